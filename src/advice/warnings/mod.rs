//! Finds what deserves a warning, one family to a file.
//!
//! `dead` and `shadow` prove what they say. The others guess at a wish, and stay quiet when in
//! doubt. None recurses, and each is linear in the pattern.

mod colon;
mod dead;
#[cfg(feature = "regex-syntaxes")]
mod javascript;
mod lua;
mod multibyte;
mod operator;
mod path;
#[cfg(feature = "regex-syntaxes")]
mod pcre;
mod punctuation;
mod regex;
mod scene;
mod shadow;
mod tag;
mod template;

use std::borrow::Cow;

#[cfg(feature = "regex-syntaxes")]
pub(super) use javascript::in_regex;
#[cfg(feature = "regex-syntaxes")]
pub(super) use pcre::in_template as in_regex_template;
pub(super) use template::in_template;

use super::WarningKind;
use crate::syntax::aardio::characters::spell_out_cases;
use crate::syntax::aardio::habit::Edit;
use crate::syntax::{self, Limit, Limits, Mode, Span};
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
pub(super) fn in_pattern(source: &[u8], mode: Mode, limits: &Limits) -> Option<Vec<Finding>> {
    type Family = fn(&Scene) -> Vec<Finding>;
    /// Where two families speak of the same bytes, the earlier knows the cause better.
    const GUESSES: [Family; 8] = [
        path::find,
        regex::find,
        lua::find,
        tag::find,
        operator::find,
        punctuation::find,
        multibyte::find,
        colon::find,
    ];
    const PROOFS: [Family; 2] = [dead::find, shadow::find];

    limits.check(Limit::Length, source.len()).ok()?;
    if source.starts_with(b"@") {
        return Some(punctuation::leading_at(source).into_iter().collect());
    }
    let parse = || syntax::aardio::parse(source, mode, limits).ok();
    let written = Scene::new(source, parse()?);
    let cased =
        if mode.unicode { Some(Scene::new(source, spell_out_cases(parse()?))) } else { None };
    let guesses = GUESSES.iter().map(|find| find(&written));
    let proofs = PROOFS.iter().map(|find| find(cased.as_ref().unwrap_or(&written)));
    let (mut all, mut claimed) = (Vec::new(), vec![false; source.len()]);
    for mut findings in guesses.chain(proofs) {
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
