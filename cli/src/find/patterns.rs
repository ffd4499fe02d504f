//! The patterns of a run, compiled, each with its template.

use std::ops::ControlFlow;

use aardio_pattern::{
    Budget, Budgeted, Captures, Error, Pattern, PatternBuilder, Prefilter, Syntax, Warning,
};
use anyhow::{Context, Result, ensure};
use bstr::ByteSlice;

use super::merge::{Alternative, Merge};
use super::spelling;
use super::template::Template;
use crate::args::{Args, Language};

pub struct Patterns {
    alternatives: Vec<Alternative>,
    templates: Vec<Template>,
    prefilters: Vec<Prefilter>,
    budget: Budget,
    language: Language,
    reads_code_points: bool,
}

impl Patterns {
    pub fn compile(args: &Args) -> Result<Self> {
        let (builder, language) = (builder(args)?, args.matching.syntax);
        let (mut alternatives, mut templates) = (Vec::new(), Vec::new());
        for source in args.patterns() {
            let pattern = builder.build(source.as_encoded_bytes())?;
            if let Some(template) = args.template() {
                templates.push(Template::new(template, &pattern).context("-r")?);
            }
            let resumed = match language {
                Language::Aardio => without_start(&pattern, &builder)?,
                Language::Ecmascript | Language::Ox => Some(pattern.clone()),
            };
            alternatives.push(Alternative { pattern, resumed });
        }
        let prefilters: Option<_> =
            alternatives.iter().map(|one| one.pattern.prefilter()).collect();
        Ok(Self {
            prefilters: prefilters.unwrap_or_default(),
            budget: Budget::new(),
            reads_code_points: language == Language::Ecmascript
                || args.matching.flags.as_ref().is_some_and(|flags| flags.contains('u')),
            language,
            alternatives,
            templates,
        })
    }

    pub fn iter(&self) -> impl Iterator<Item = &Pattern> {
        self.alternatives.iter().map(|alternative| &alternative.pattern)
    }

    /// Whether text in another encoding would silently fail to match.
    pub fn needs_utf8(&self) -> bool {
        let has_multibyte =
            |pattern: &Pattern| spelling::has_multibyte(pattern.source(), self.language);
        self.reads_code_points || self.iter().any(has_multibyte)
    }

    pub fn spells_line_end(&self) -> bool {
        self.iter().any(|pattern| spelling::has_line_end(pattern.source(), self.language))
    }

    /// The template is the same for all patterns, so those of the first that has any will do.
    pub fn template_warnings(&self, args: &Args) -> impl Iterator<Item = Warning> {
        let template = args.template().unwrap_or_default();
        let mut lists = self.iter().map(|pattern| pattern.template_warnings(template));
        lists.find(|warnings| !warnings.is_empty()).into_iter().flatten()
    }

    pub(super) fn prefilters(&self) -> &[Prefilter] {
        &self.prefilters
    }

    pub(super) fn template(&self, index: usize) -> Option<&Template> {
        self.templates.get(index)
    }

    #[inline]
    pub(super) fn only(&self) -> Option<Budgeted<'_>> {
        match &self.alternatives[..] {
            [only] => Some(only.pattern.with_budget(&self.budget)),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn is_match(&self, text: &[u8]) -> Result<bool, Error> {
        for pattern in self.iter() {
            if pattern.with_budget(&self.budget).is_match(text)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Gives each match, with the index of its pattern, until `found` breaks.
    #[inline]
    pub(super) fn each_match<E: From<Error>>(
        &self,
        text: &[u8],
        mut found: impl FnMut(usize, &Captures) -> Result<ControlFlow<()>, E>,
    ) -> Result<(), E> {
        if let Some(only) = self.only() {
            for captures in only.captures_iter(text) {
                if found(0, &captures?)?.is_break() {
                    break;
                }
            }
        } else {
            let mut merge = Merge::new(&self.alternatives, text);
            while let Some((index, captures)) = merge.next_match()?
                && found(index, &captures)?.is_continue()
            {}
        }
        Ok(())
    }
}

fn builder(args: &Args) -> Result<PatternBuilder> {
    let mut builder = PatternBuilder::new();
    builder.case_insensitive(args.matching.ignore_case).deny_warnings(args.matching.deny_warnings);
    builder.syntax(match args.matching.syntax {
        Language::Aardio => Syntax::Aardio,
        Language::Ecmascript => Syntax::EcmaScript,
        Language::Ox => Syntax::Ox,
    });
    let Some(flags) = &args.matching.flags else { return Ok(builder) };
    ensure!(
        args.matching.syntax != Language::Aardio,
        "--flags needs --syntax ecmascript or --syntax ox"
    );
    // The library knows which letters each syntax has.
    builder.build_literal(format!("/source/{flags}")).context("--flags")?;
    builder
        .case_insensitive(args.matching.ignore_case || flags.contains('i'))
        .multi_line(flags.contains('m'))
        .dot_all(flags.contains(['s', 'a']))
        .sticky(flags.contains('y'))
        .unicode(flags.contains('u'))
        .whole_text(flags.contains('p'));
    Ok(builder)
}

/// The pattern with a `^` that never holds; `None` if that leaves nothing that can match.
fn without_start(pattern: &Pattern, builder: &PatternBuilder) -> Result<Option<Pattern>, Error> {
    Ok(match pattern.source().as_bytes() {
        [b'^', rest @ ..] if rest.starts_with(b"|") => {
            Some(builder.clone().deny_warnings(false).build([br"[^\s\S]", rest].concat())?)
        }
        [b'^', ..] => None,
        _ => Some(pattern.clone()),
    })
}
