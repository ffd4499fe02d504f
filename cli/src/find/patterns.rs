//! The patterns of a run, compiled, each with its template.

use std::ops::ControlFlow;

use aardio_pattern::{Budget, Budgeted, Captures, Error, Pattern, PatternBuilder, Prefilter};
use anyhow::{Context, Result};
use bstr::ByteSlice;

use super::merge::{Alternative, Merge};
use super::template::Template;
use crate::args::Args;

pub struct Patterns {
    alternatives: Vec<Alternative>,
    templates: Vec<Template>,
    prefilters: Vec<Prefilter>,
    budget: Budget,
    needs_utf8: bool,
}

impl Patterns {
    pub fn compile(args: &Args) -> Result<Self> {
        let mut builder = PatternBuilder::new();
        builder.case_insensitive(args.ignore_case);
        let (mut alternatives, mut templates) = (Vec::new(), Vec::new());
        for source in args.patterns() {
            let pattern = builder.build(source.as_encoded_bytes())?;
            if let Some(template) = args.template() {
                templates.push(Template::new(template, &pattern).context("-r")?);
            }
            alternatives.push(Alternative { resumed: without_start(&pattern, &builder)?, pattern });
        }
        let patterns = || alternatives.iter().map(|alternative| &alternative.pattern);
        Ok(Self {
            prefilters: patterns()
                .map(Pattern::prefilter)
                .collect::<Option<_>>()
                .unwrap_or_default(),
            needs_utf8: patterns().any(|pattern| has_multibyte(pattern.source())),
            budget: Budget::new(),
            alternatives,
            templates,
        })
    }

    pub fn iter(&self) -> impl Iterator<Item = &Pattern> {
        self.alternatives.iter().map(|alternative| &alternative.pattern)
    }

    /// Whether text in another encoding would silently fail to match.
    pub fn needs_utf8(&self) -> bool {
        self.needs_utf8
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

    #[inline]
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

/// The pattern with a `^` that never holds; `None` if that leaves nothing that can match.
fn without_start(pattern: &Pattern, builder: &PatternBuilder) -> Result<Option<Pattern>, Error> {
    Ok(match pattern.source().as_bytes() {
        [b'^', rest @ ..] if rest.starts_with(b"|") => {
            Some(builder.build([br"[^\s\S]", rest].concat())?)
        }
        [b'^', ..] => None,
        _ => Some(pattern.clone()),
    })
}

/// Whether the pattern has a multibyte character, or the `:` that stands for any.
fn has_multibyte(source: &[u8]) -> bool {
    if !source.is_ascii() {
        // A pattern that is not UTF-8 itself asks for bytes.
        return source.is_utf8();
    }
    let mut rest = if source.starts_with(b"@") { &[] } else { source };
    loop {
        rest = match rest {
            [] => return false,
            [b':', ..] => return true,
            [b'<', b'@', raw @ ..] => raw.split_once_str("@>").map_or(raw, |(_, after)| after),
            [b'\\', _, after @ ..] | [_, after @ ..] => after,
        };
    }
}
