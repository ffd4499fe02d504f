//! Compiled patterns, and the pattern argument.

use std::ffi::c_int;
use std::ops::RangeInclusive;

use aardio_pattern::{Budget, Pattern, PatternBuilder, Syntax, string};

use crate::bridge::{Arguments, Class, Item, Object, Reply, Result, Scalar, extend};

/// A pattern with the budget of each call that uses it.
pub struct Compiled {
    pub pattern: Pattern,
    pub budget: Budget,
}

impl Object for Compiled {
    fn class() -> &'static Class {
        static CLASS: Class = Class("apat.Pattern");
        &CLASS
    }
}

/// Evaluates the expression with the pattern in place 2, compiled or not, without copying it.
macro_rules! with_pattern {
    ($arguments:expr, |$pattern:ident| $work:expr) => {
        match $arguments.object::<$crate::pattern::Compiled>(2) {
            Some(compiled) => {
                let $pattern = compiled.pattern.with_budget(&compiled.budget);
                $work
            }
            None => {
                let $pattern = $arguments.string(2, "pattern")?;
                $work
            }
        }
    };
}
pub(crate) use with_pattern;

pub fn pattern(arguments: Arguments, place: c_int) -> Result<(Pattern, Budget)> {
    Ok(match arguments.object::<Compiled>(place) {
        Some(compiled) => (compiled.pattern.clone(), compiled.budget.clone()),
        None => (string::compile(arguments.string(place, "pattern")?)?, Budget::new()),
    })
}

/// The pattern in a place that may be nil.
pub fn pattern_or(arguments: Arguments, place: c_int, default: &str) -> Result<(Pattern, Budget)> {
    if arguments.is_nil(place) {
        return Ok((string::compile(default)?, Budget::new()));
    }
    pattern(arguments, place)
}

/// The patterns in the list in a place.
pub fn listed_patterns(arguments: Arguments, place: c_int) -> Result<Vec<(Pattern, Budget)>> {
    arguments.items(place, |item| pattern(item, place))
}

pub fn patterns(
    arguments: Arguments,
    places: RangeInclusive<c_int>,
) -> Result<Vec<(Pattern, Budget)>> {
    places.map(|place| pattern(arguments, place)).collect()
}

pub fn compile(arguments: Arguments, reply: &mut Reply) -> Result {
    let (source, options) = (arguments.text()?, Options::read(arguments, 2)?);
    reply.stack.push_object(Compiled { pattern: options.build(source)?, budget: options.budget })
}

#[derive(Default)]
pub struct Options {
    builder: PatternBuilder,
    pub budget: Budget,
    slashes: bool,
}

impl Options {
    /// The table in a place that may be nil.
    pub fn read(arguments: Arguments, place: c_int) -> Result<Self> {
        let mut options = Self::default();
        if !arguments.is_nil(place) {
            arguments.fields(place, |key, value| {
                let Scalar::Text(name) = key else {
                    return Err(arguments.bad(place, "a key is not a string"));
                };
                let name = String::from_utf8_lossy(name);
                options
                    .set(&name, value)
                    .map_err(|why| arguments.bad(place, &format!("'{name}' {why}")))
            })?;
        }
        Ok(options)
    }

    pub fn build(&self, source: &[u8]) -> Result<Pattern> {
        let Self { builder, slashes, .. } = self;
        Ok(if *slashes { builder.build_literal(source) } else { builder.build(source) }?)
    }

    fn set(&mut self, name: &str, value: Scalar) -> std::result::Result<(), &'static str> {
        let flag = match value {
            Scalar::Boolean(yes) => Ok(yes),
            _ => Err("must be a boolean"),
        };
        let number = match value {
            Scalar::Integer(number @ 0..) => Ok(number as u64),
            _ => Err("must be an integer that is not negative"),
        };
        let size = number.map(|number| number.try_into().unwrap_or(usize::MAX));
        let syntax = match value {
            Scalar::Text(b"aardio") => Ok(Syntax::Aardio),
            Scalar::Text(b"ecmascript") => Ok(Syntax::EcmaScript),
            Scalar::Text(b"ox") => Ok(Syntax::Ox),
            Scalar::Text(b"pcre") => Ok(Syntax::Pcre),
            _ => Err("must be 'aardio', 'ecmascript' or 'ox', or 'pcre'"),
        };
        match name {
            "steps" => self.budget = self.budget.clone().steps(number?),
            "memory" => self.budget = self.budget.clone().memory(size?),
            "slashes" => self.slashes = flag?,
            "syntax" => _ = self.builder.syntax(syntax?),
            "ignoreCase" => _ = self.builder.case_insensitive(flag?),
            "denyWarnings" => _ = self.builder.deny_warnings(flag?),
            "multiLine" => _ = self.builder.multi_line(flag?),
            "dotAll" => _ = self.builder.dot_all(flag?),
            "sticky" => _ = self.builder.sticky(flag?),
            "unicode" => _ = self.builder.unicode(flag?),
            "wholeText" => _ = self.builder.whole_text(flag?),
            "maxLength" => _ = self.builder.max_length(size?),
            "maxNesting" => _ = self.builder.max_nesting(size?),
            "maxGroups" => _ = self.builder.max_groups(size?),
            "maxCount" => _ = self.builder.max_count(size?),
            _ => return Err("is not an option"),
        }
        Ok(())
    }
}

pub fn escape(arguments: Arguments, reply: &mut Reply) -> Result {
    let mut escaped = Vec::new();
    // In pieces, so that only this vector grows with the text.
    for piece in arguments.text()?.chunks(4096) {
        extend(&mut escaped, &aardio_pattern::escape(piece))?;
    }
    reply.stack.push(Item::Text(&escaped))
}

pub fn source(arguments: Arguments, reply: &mut Reply) -> Result {
    reply.stack.push(Item::Text(pattern(arguments, 1)?.0.source()))
}

pub fn is_linear(arguments: Arguments, reply: &mut Reply) -> Result {
    reply.add(Item::Boolean(pattern(arguments, 1)?.0.is_linear()))
}

pub fn warnings(arguments: Arguments, reply: &mut Reply) -> Result {
    let warnings = pattern(arguments, 1)?.0.warnings();
    reply.stack.push_table()?;
    (warnings.iter())
        .try_for_each(|warning| reply.stack.append_item(Item::Text(warning.to_string().as_bytes())))
}
