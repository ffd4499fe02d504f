//! Finds what deserves a warning, one family to a file.
//!
//! `dead` and `shadow` prove what they say. The others guess at a wish, and stay quiet when in
//! doubt. None recurses, and each is linear in the pattern.

mod colon;
mod dead;
mod lua;
mod multibyte;
mod operator;
mod punctuation;
mod regex;
mod scene;
mod shadow;
mod tag;
mod template;

use std::borrow::Cow;

pub(super) use template::in_template;

use super::WarningKind;
use crate::syntax::aardio::habit::Edit;
use crate::syntax::{self, Limit, Limits, Span};
use crate::text::utf8;
use scene::{Role, Scene};

pub(super) struct Finding {
    pub kind: WarningKind,
    pub span: Span,
    pub meaning: Cow<'static, str>,
    /// Each edit replaces at least one byte. There are none if another finding's fix covers this.
    pub fix: Option<Vec<Edit>>,
}

impl Finding {
    fn new(kind: WarningKind, span: Span, meaning: impl Into<Cow<'static, str>>) -> Self {
        Self { kind, span, meaning: meaning.into(), fix: None }
    }

    fn fix(self, edits: impl Into<Option<Vec<Edit>>>) -> Self {
        Self { fix: edits.into(), ..self }
    }

    /// Mended by writing this in place of its span.
    fn respelled(self, with: impl Into<Vec<u8>>) -> Self {
        let edit = (self.span.clone(), with.into());
        self.fix(vec![edit])
    }
}

/// The findings in order, or `None` if the pattern does not compile.
pub(super) fn in_pattern(source: &[u8], fold: bool, limits: &Limits) -> Option<Vec<Finding>> {
    /// Where two families speak of the same bytes, the earlier knows the cause better.
    const FAMILIES: [fn(&Scene) -> Vec<Finding>; 9] = [
        regex::find,
        lua::find,
        tag::find,
        operator::find,
        punctuation::find,
        multibyte::find,
        colon::find,
        dead::find,
        shadow::find,
    ];

    limits.check(Limit::Length, source.len()).ok()?;
    if source.starts_with(b"@") {
        return Some(punctuation::leading_at(source).into_iter().collect());
    }
    let scene = Scene::new(source, syntax::aardio::parse(source, fold, limits).ok()?);
    let (mut all, mut claimed) = (Vec::new(), vec![false; source.len()]);
    for find in FAMILIES {
        let mut findings = find(&scene);
        findings.retain(|finding| !claimed[finding.span.clone()].contains(&true));
        for Finding { span, .. } in &mut findings {
            *span = whole_characters(source, span.clone());
            claimed[span.clone()].fill(true);
        }
        all.append(&mut findings);
    }
    all.sort_by_key(|finding| finding.span.start);
    Some(all)
}

/// So that a span can slice a pattern that is a `str`.
fn whole_characters(source: &[u8], span: Span) -> Span {
    let last = utf8::floor(source, span.end - 1);
    utf8::floor(source, span.start)..last + utf8::width_at(source, last)
}
