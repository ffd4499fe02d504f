//! The arguments of `compile`, other than the source.

use aardio_pattern::{Budget, PatternBuilder, Syntax, hosting};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

// All but the last have the values of `re`'s.
const IGNORECASE: u32 = 2;
const MULTILINE: u32 = 8;
const DOTALL: u32 = 16;
const UNICODE: u32 = 32;
const VERBOSE: u32 = 64;
const ASCII: u32 = 256;
const UNICODE_SETS: u32 = 1 << 16;

const SYNTAXES: [(&str, Syntax); 4] = [
    ("aardio", Syntax::Aardio),
    ("ecmascript", Syntax::EcmaScript),
    ("ox", Syntax::Ox),
    ("pcre", Syntax::Pcre),
];

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Options {
    pub flags: u32,
    pub syntax: Syntax,
    pub max_steps: Option<u64>,
    pub max_memory: Option<usize>,
}

impl Options {
    #[inline]
    pub fn new(flags: u32, syntax: &str) -> PyResult<Self> {
        let Some(&(_, syntax)) = SYNTAXES.iter().find(|(name, _)| *name == syntax) else {
            let message =
                format!("the syntax is 'aardio', 'ecmascript' or 'ox', or 'pcre', not '{syntax}'");
            return Err(PyValueError::new_err(message));
        };
        let own = if syntax == Syntax::Pcre { VERBOSE | ASCII } else { 0 };
        match flags & !(IGNORECASE | MULTILINE | DOTALL | UNICODE | UNICODE_SETS | own) {
            0 => Ok(Self { flags, syntax, ..Self::default() }),
            unknown => Err(PyValueError::new_err(format!(
                "unknown flag {unknown}: the flags are IGNORECASE, MULTILINE, DOTALL, UNICODE and \
                 UNICODE_SETS, and with syntax='pcre' also ASCII and VERBOSE"
            ))),
        }
    }

    pub fn syntax(&self) -> &'static str {
        SYNTAXES.iter().find(|(_, syntax)| *syntax == self.syntax).map_or("", |(name, _)| name)
    }

    pub fn builder(&self, is_str: bool) -> PatternBuilder {
        let has = |flag| self.flags & flag != 0;
        let mut builder = PatternBuilder::new();
        builder
            .syntax(self.syntax)
            .case_insensitive(has(IGNORECASE))
            .multi_line(has(MULTILINE))
            // aardio's `.` matches LF anyway, and ECMAScript reads characters anyway.
            .dot_all(has(DOTALL) && self.syntax != Syntax::Aardio)
            .unicode(has(UNICODE) || is_str && self.syntax != Syntax::EcmaScript)
            .unicode_sets(has(UNICODE_SETS));
        for (flag, letter) in [(VERBOSE, "x"), (ASCII, "a")] {
            if has(flag) {
                hosting::add_flags(&mut builder, letter).expect("only PCRE is let have this flag");
            }
        }
        hosting::trust_utf8(&mut builder, is_str);
        builder
    }

    pub fn budget(&self) -> Budget {
        let budget = self.max_steps.into_iter().fold(Budget::new(), Budget::steps);
        self.max_memory.into_iter().fold(budget, Budget::memory)
    }

    /// The keyword arguments that give these, where they are not the defaults.
    pub fn keywords(&self) -> String {
        let keywords = [
            (self.flags != 0).then(|| format!(", flags={}", self.flags)),
            (self.syntax != Syntax::Aardio).then(|| format!(", syntax='{}'", self.syntax())),
            self.max_steps.map(|steps| format!(", max_steps={steps}")),
            self.max_memory.map(|bytes| format!(", max_memory={bytes}")),
        ];
        keywords.into_iter().flatten().collect()
    }
}
