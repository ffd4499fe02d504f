//! The choice of syntax, its flags, and the `/source/flags` form that spells them.

use super::pcre::PcreFlags;
use crate::error::{Error, ErrorKind};
use crate::syntax::{Mode, Span};
use crate::text::caret::printable;
use crate::text::utf8;

/// The language that a pattern is written in. `docs/regex.md` describes the regular expressions.
///
/// ```
/// use aardio_pattern::{PatternBuilder, Syntax};
///
/// for (syntax, source) in
///     [(Syntax::Aardio, "<ab>+"), (Syntax::EcmaScript, "(?:ab)+"), (Syntax::Ox, "(:ab)+")]
/// {
///     let pattern = PatternBuilder::new().syntax(syntax).build(source)?;
///     assert_eq!(pattern.find("aabab").unwrap().range(), 1..5);
/// }
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// aardio's patterns.
    #[default]
    Aardio,
    /// JavaScript's regular expressions, over the code points of UTF-8.
    EcmaScript,
    /// The regular expressions of the OX language, over bytes unless told otherwise.
    Ox,
    /// The regular expressions of PCRE2, which are nearly those of Perl, Python, Go and Rust. Over
    /// bytes unless told otherwise.
    Pcre,
}

impl Syntax {
    fn name(self) -> &'static str {
        match self {
            Self::Aardio => "aardio",
            Self::EcmaScript => "ECMAScript",
            Self::Ox => "OX",
            Self::Pcre => "PCRE",
        }
    }
}

/// The syntax, and the flags that only regular expressions have.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Flags {
    pub syntax: Syntax,
    pub multi_line: bool,
    pub dot_all: bool,
    pub sticky: bool,
    pub unicode_sets: bool,
    pub whole_text: bool,
    pub pcre: PcreFlags,
}

impl Flags {
    /// Refuses a flag that the syntax does not have.
    pub fn check(&self) -> Result<(), Error> {
        let is_regex = self.syntax != Syntax::Aardio;
        let flags = [
            ("multi_line", self.multi_line, is_regex),
            ("dot_all", self.dot_all, is_regex),
            ("sticky", self.sticky, self.syntax == Syntax::EcmaScript),
            ("unicode_sets", self.unicode_sets, self.syntax == Syntax::EcmaScript),
            ("whole_text", self.whole_text, self.syntax == Syntax::Ox),
        ];
        match flags.into_iter().find(|&(_, is_set, belongs)| is_set && !belongs) {
            Some((name, ..)) => Err(self.lacks(&format!("{name} flag"))),
            None => Ok(()),
        }
    }

    /// Sets the flags of `/source/flags`, and gives the place of the source.
    pub fn read_literal(&mut self, literal: &[u8], mode: &mut Mode) -> Result<Span, Error> {
        if self.syntax == Syntax::Aardio {
            return Err(self.lacks("`/source/flags` form; choose that of a regular expression"));
        }
        let end = closing_slash(literal)?;
        for at in end + 1..literal.len() {
            let letter = at..at + utf8::width_at(literal, at);
            let given = &literal[end + 1..=at];
            let read = if literal[end + 1..at].contains(&literal[at]) {
                Err(invalid("this flag is given twice"))
            } else if self.syntax == Syntax::EcmaScript && b"uv".iter().all(|c| given.contains(c)) {
                Err(invalid("`v` includes `u`; give only one of them"))
            } else {
                self.set(&literal[letter.clone()], mode)
            };
            read.map_err(|error| error.at(literal, letter))?;
        }
        Ok(1..end)
    }

    fn set(&mut self, letter: &[u8], mode: &mut Mode) -> Result<(), Error> {
        use Syntax::{EcmaScript, Ox, Pcre};

        match (letter, self.syntax) {
            (b"i", _) => mode.fold = true,
            (b"m", _) => self.multi_line = true,
            (b"u", _) => mode.unicode = true,
            (b"s", EcmaScript | Pcre) | (b"a", Ox) => self.dot_all = true,
            (b"y", EcmaScript) => self.sticky = true,
            (b"v", EcmaScript) => self.unicode_sets = true,
            (b"p", Ox) => self.whole_text = true,
            (b"x", Pcre) => self.pcre.extended = true,
            (b"n", Pcre) => self.pcre.names_only = true,
            (b"U", Pcre) => self.pcre.ungreedy = true,
            (b"a", Pcre) => self.pcre.keep_to_ascii(),
            // The method called decides how many matches there are, and all have their offsets.
            (b"g", EcmaScript | Pcre) | (b"d", EcmaScript) => {}
            (_, syntax) => {
                let known = match syntax {
                    Ox => "i m a u p",
                    Pcre => "i m s x n U a u g",
                    _ => "i m s y g u v d",
                };
                let (name, letter) = (syntax.name(), printable(letter));
                return Err(invalid(&format!("{name} has no flag `{letter}`, only {known}")));
            }
        }
        Ok(())
    }

    fn lacks(&self, what: &str) -> Error {
        Error::new(ErrorKind::Unsupported)
            .detail(format!("the {} syntax has no {what}", self.syntax.name()))
    }
}

fn invalid(detail: &str) -> Error {
    Error::new(ErrorKind::InvalidRegex).detail(detail.to_owned())
}

fn closing_slash(literal: &[u8]) -> Result<usize, Error> {
    let fault = |detail, at: usize| invalid(detail).at(literal, at..literal.len().min(at + 1));
    if !literal.starts_with(b"/") {
        return Err(fault("a literal starts with `/`, as in `/source/flags`", 0));
    }
    let last = memchr::memrchr(b'/', literal).unwrap_or(0);
    match super::outside_sets(literal).find(|&at| at > 0 && literal[at] == b'/') {
        Some(first) if first < last => {
            Err(fault(r"this `/` ends the literal; `\/` is the character", first))
        }
        _ if last == 0 => Err(fault("this literal has no closing `/`", 0)),
        // If a set or a backslash hides the last one, the parser says so.
        _ => Ok(last),
    }
}
