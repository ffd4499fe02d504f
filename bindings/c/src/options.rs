//! How patterns are compiled.

use std::ffi::c_int;

use aardio_pattern::{PatternBuilder, Syntax};

use crate::argument::required;
use crate::{APAT_OK, Error, Status, guard};

/// Ignores ASCII case, or in character mode that of any script: 0 or 1.
pub const APAT_OPTION_CASE_INSENSITIVE: c_int = 1;
/// Makes a pattern with a warning an error: 0 or 1.
pub const APAT_OPTION_DENY_WARNINGS: c_int = 2;
/// The longest pattern, in bytes.
pub const APAT_OPTION_MAX_LENGTH: c_int = 3;
/// The deepest nesting.
pub const APAT_OPTION_MAX_NESTING: c_int = 4;
/// The most groups.
pub const APAT_OPTION_MAX_GROUPS: c_int = 5;
/// The largest number in `{n,m}`.
pub const APAT_OPTION_MAX_COUNT: c_int = 6;
/// The language of patterns and templates: one of APAT_SYNTAX_*.
pub const APAT_OPTION_SYNTAX: c_int = 7;
/// A regular expression is written `/source/flags`: 0 or 1.
pub const APAT_OPTION_SLASHES: c_int = 8;
/// In a regular expression, `^` and `$` also hold at line breaks: 0 or 1.
pub const APAT_OPTION_MULTI_LINE: c_int = 9;
/// In a regular expression, `.` also matches line breaks: 0 or 1.
pub const APAT_OPTION_DOT_ALL: c_int = 10;
/// In ECMAScript, a match starts where the search does: 0 or 1.
pub const APAT_OPTION_STICKY: c_int = 11;
/// Character mode, in which the unit is a UTF-8 character and no match splits one: 0 or 1.
pub const APAT_OPTION_UNICODE: c_int = 12;
/// In OX, only the whole text is a match: 0 or 1.
pub const APAT_OPTION_WHOLE_TEXT: c_int = 13;

/// aardio's patterns, the default.
pub const APAT_SYNTAX_AARDIO: usize = 0;
/// ECMAScript's regular expressions.
pub const APAT_SYNTAX_ECMASCRIPT: usize = 1;
/// OX's regular expressions.
pub const APAT_SYNTAX_OX: usize = 2;
/// PCRE's regular expressions.
pub const APAT_SYNTAX_PCRE: usize = 3;

/// Options for apat_compile.
#[derive(Default)]
pub struct Options {
    builder: PatternBuilder,
    slashes: bool,
}

impl Options {
    pub(crate) fn build(&self, source: &[u8]) -> Result<aardio_pattern::Pattern, Error> {
        let Self { builder, slashes } = self;
        Ok(if *slashes { builder.build_literal(source) } else { builder.build(source) }?)
    }
}

/// The default options.
#[unsafe(no_mangle)]
pub extern "C" fn apat_options_new() -> Box<Options> {
    Box::default()
}

/// Sets one of APAT_OPTION_*. One that this version does not know is APAT_ERROR_ARGUMENT.
#[unsafe(no_mangle)]
pub extern "C" fn apat_options_set(
    options: Option<&mut Options>,
    option: c_int,
    value: usize,
) -> Status {
    guard(None, || {
        let (Options { builder, slashes }, yes) = (required(options, "options")?, value != 0);
        match (option, value) {
            (APAT_OPTION_CASE_INSENSITIVE, _) => builder.case_insensitive(yes),
            (APAT_OPTION_DENY_WARNINGS, _) => builder.deny_warnings(yes),
            (APAT_OPTION_MAX_LENGTH, _) => builder.max_length(value),
            (APAT_OPTION_MAX_NESTING, _) => builder.max_nesting(value),
            (APAT_OPTION_MAX_GROUPS, _) => builder.max_groups(value),
            (APAT_OPTION_MAX_COUNT, _) => builder.max_count(value),
            (APAT_OPTION_SYNTAX, APAT_SYNTAX_AARDIO) => builder.syntax(Syntax::Aardio),
            (APAT_OPTION_SYNTAX, APAT_SYNTAX_ECMASCRIPT) => builder.syntax(Syntax::EcmaScript),
            (APAT_OPTION_SYNTAX, APAT_SYNTAX_OX) => builder.syntax(Syntax::Ox),
            (APAT_OPTION_SYNTAX, APAT_SYNTAX_PCRE) => builder.syntax(Syntax::Pcre),
            (APAT_OPTION_MULTI_LINE, _) => builder.multi_line(yes),
            (APAT_OPTION_DOT_ALL, _) => builder.dot_all(yes),
            (APAT_OPTION_STICKY, _) => builder.sticky(yes),
            (APAT_OPTION_UNICODE, _) => builder.unicode(yes),
            (APAT_OPTION_WHOLE_TEXT, _) => builder.whole_text(yes),
            (APAT_OPTION_SLASHES, _) => {
                *slashes = yes;
                builder
            }
            _ => return Err(Error::argument(format!("no option {option} takes {value}"))),
        };
        Ok(APAT_OK)
    })
}

/// Frees options.
#[unsafe(no_mangle)]
pub extern "C" fn apat_options_free(options: Option<Box<Options>>) {
    drop(options);
}
