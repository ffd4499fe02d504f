//! The patterns of a run, compiled, each with its template.

use aardio_pattern::{Budget, Pattern, PatternBuilder, Syntax, escape, hosting};
use anyhow::{Context, Result};
use bstr::ByteSlice;

use super::set::Set;
use super::sources::{self, Written};
use super::spelling::Spelling;
use super::template::Template;
use crate::args::{Args, Language, Limit, Matching};
use crate::status::Status;

pub struct Patterns {
    set: Set,
    templates: Vec<Template>,
    language: Language,
    pub ignores_case: bool,
    /// The unit is a character, and not a byte.
    pub reads_characters: bool,
}

impl Patterns {
    pub fn compile(args: &Args, status: &Status) -> Result<Self> {
        let (flags, language) = (&args.matching, args.matching.syntax);
        let mut written = sources::gather(args, status)?;
        if flags.fixed_strings {
            // Regular expressions take the same escapes.
            written.iter_mut().for_each(|one| one.source = escape(&one.source).into());
        }
        let ignores_case = flags.ignore_case
            || flags.has_letter('i')
            || flags.smart_case && is_lower_case(&written, language);
        flags.check_letters(&[language])?;
        let builder = builder(flags, language, ignores_case)?;
        let build = |(Written { source, place }, number): (&Written, usize)| match place {
            Some((file, line)) => builder.build(source).with_context(|| format!("{file}:{line}")),
            None if written.len() > 1 => {
                builder.build(source).with_context(|| format!("-e #{number}"))
            }
            None => Ok(builder.build(source)?),
        };
        let patterns = written.iter().zip(1..).map(build).collect::<Result<Vec<_>>>()?;
        let templates = args.template().into_iter().flat_map(|template| {
            patterns.iter().map(move |pattern| Template::new(template, pattern).context("-r"))
        });
        Ok(Self {
            templates: templates.collect::<Result<_>>()?,
            set: Set::new(patterns, flags.budget.map_or(Budget::new(), Limit::to_budget))?,
            reads_characters: language == Language::Ecmascript || flags.is_unicode(),
            language,
            ignores_case,
        })
    }

    pub fn iter(&self) -> impl Iterator<Item = &Pattern> {
        self.set.patterns().iter()
    }

    pub fn spellings(&self) -> impl Iterator<Item = Spelling<'_>> {
        self.iter().map(|pattern| Spelling::new(pattern.source().as_bytes(), self.language))
    }

    pub(super) fn set(&self) -> &Set {
        &self.set
    }

    pub(super) fn template(&self, index: usize) -> Option<&Template> {
        self.templates.get(index)
    }
}

/// Whether the patterns spell out letters, and none in upper case.
fn is_lower_case(written: &[Written], language: Language) -> bool {
    let literals =
        || written.iter().flat_map(|one| Spelling::new(&one.source, language).literals());
    literals().any(|literal| literal.character.is_lowercase())
        && !literals().any(|literal| literal.character.is_uppercase())
}

/// `--flags` is for regular expressions alone.
pub fn builder(flags: &Matching, language: Language, ignores_case: bool) -> Result<PatternBuilder> {
    let mut builder = PatternBuilder::new();
    builder.syntax(match language {
        Language::Aardio => Syntax::Aardio,
        Language::Ecmascript => Syntax::EcmaScript,
        Language::Ox => Syntax::Ox,
        Language::Pcre => Syntax::Pcre,
    });
    builder
        .case_insensitive(ignores_case)
        .deny_warnings(flags.deny_warnings)
        .unicode(flags.is_unicode())
        .whole_words(flags.word_regexp)
        .whole_lines(flags.line_regexp);
    if let Some(letters) = flags.flags.as_ref().filter(|_| language != Language::Aardio) {
        hosting::add_flags(&mut builder, letters).context("--flags")?;
    }
    Ok(builder)
}
