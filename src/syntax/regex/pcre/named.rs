//! The classes that have a name: `\d` and its like, `[:alpha:]`, and `\p{...}`.

use super::super::ranges::Ranges;
use super::super::{Class, Error, Parser, Span};
use super::PcreFlags;

const HORIZONTAL_SPACE: &Ranges = &[
    (0x09, 0x09),
    (0x20, 0x20),
    (0xA0, 0xA0),
    (0x1680, 0x1680),
    (0x180E, 0x180E),
    (0x2000, 0x200A),
    (0x202F, 0x202F),
    (0x205F, 0x205F),
    (0x3000, 0x3000),
];
const VERTICAL_SPACE: &Ranges = &[(0x0A, 0x0D), (0x85, 0x85), (0x2028, 0x2029)];
const FULLWIDTH_HEX: &Ranges = &[(0xFF10, 0xFF19), (0xFF21, 0xFF26), (0xFF41, 0xFF46)];

/// Each class, with the ends of its ASCII ranges.
const POSIX: [(&str, &[u8]); 14] = [
    ("alnum", b"09AZaz"),
    ("alpha", b"AZaz"),
    ("ascii", b"\0\x7F"),
    ("blank", b"\t\t  "),
    ("cntrl", b"\0\x1F\x7F\x7F"),
    ("digit", b"09"),
    ("graph", b"!~"),
    ("lower", b"az"),
    ("print", b" ~"),
    ("punct", b"!/:@[`{~"),
    ("space", b"\t\r  "),
    ("upper", b"AZ"),
    ("word", b"09AZ__az"),
    ("xdigit", b"09AFaf"),
];

impl Parser<'_> {
    /// Whether these classes, of [`PcreFlags`], know only ASCII.
    pub(super) fn is_ascii(&self, classes: u8) -> bool {
        !self.tree.by_code_point || self.flags.pcre.ascii_classes & classes != 0
    }

    /// `\d`, `\s`, `\w`, `\h` or `\v`; a capital letter is the complement.
    pub(super) fn lettered_class(&mut self, letter: u8, start: usize) -> Result<Class, Error> {
        let mut like = |name, classes| self.class_named(name, classes, start..start + 2);
        let class = match letter.to_ascii_lowercase() {
            b'd' => like("digit", PcreFlags::DIGITS)?,
            b's' => like("space", PcreFlags::SPACES)?,
            b'w' => like("word", PcreFlags::WORDS)?,
            b'h' => Class::of(HORIZONTAL_SPACE),
            _ => Class::of(VERTICAL_SPACE),
        };
        Ok(self.in_units(class, letter.is_ascii_uppercase()))
    }

    /// Reads `[:name:]`.
    pub(super) fn posix_class(&mut self, name: &[u8]) -> Result<Class, Error> {
        let (span, is_class) = (self.at..self.at + name.len() + 4, self.rest()[1] == b':');
        self.at = span.end;
        let bare = name.strip_prefix(b"^").unwrap_or(name);
        let Some(&(known, _)) = POSIX.iter().find(|class| is_class && class.0.as_bytes() == bare)
        else {
            return Err(match name {
                _ if !is_class => self.invalid("PCRE has no collating elements", span),
                b"<" | b">" => self.unsupported(r"these edges of a word; write `\b`", span),
                _ => self.invalid("no POSIX class has this name", span),
            });
        };
        let is_digit = known.ends_with("digit");
        let classes = if is_digit { PcreFlags::POSIX_DIGITS } else { PcreFlags::POSIX };
        let class = self.class_named(known, classes, span)?;
        Ok(self.in_units(class, bare != name))
    }

    fn class_named(&mut self, name: &str, classes: u8, span: Span) -> Result<Class, Error> {
        let is_either_case =
            self.fold && self.is_ascii(classes) && matches!(name, "lower" | "upper");
        let in_ascii = if is_either_case { "alpha" } else { name };
        let ends = POSIX.iter().find(|class| class.0 == in_ascii).map_or(&[][..], |class| class.1);
        let mut class =
            Class(ends.chunks(2).map(|ends| (ends[0].into(), ends[1].into())).collect());
        let property = match name {
            _ if self.is_ascii(classes) => return Ok(class),
            "blank" => return Ok(Class::of(HORIZONTAL_SPACE)),
            "space" => return Ok(spaces()),
            "ascii" => return Ok(class),
            "xdigit" => return Ok(Class([&class.0, FULLWIDTH_HEX].concat())),
            "graph" | "print" => return self.visible(name == "print", span),
            "alnum" => "Xan",
            "alpha" => "L",
            "cntrl" => "Cc",
            "digit" => "Nd",
            "lower" => "Ll",
            "punct" => "P",
            "upper" => "Lu",
            _ => "Xwd",
        };
        class.0.append(&mut self.unicode_class(property, span)?.0);
        Ok(class)
    }

    /// All but controls, what is unassigned or private, separators, and a few formats.
    fn visible(&mut self, with_spaces: bool, span: Span) -> Result<Class, Error> {
        let mut hidden = Class::of(&[(0x61C, 0x61C), (0x2028, 0x2029), (0x2066, 0x2069)]);
        for name in ["Cc", "Cn", "Co", "Cs"] {
            hidden.0.append(&mut self.unicode_class(name, span.clone())?.0);
        }
        if !with_spaces {
            hidden.0.extend(HORIZONTAL_SPACE);
        }
        Ok(self.complement(hidden))
    }

    /// Reads `\pL`, `\p{name}` or `\p{^name}`.
    pub(super) fn pcre_property(&mut self) -> Result<Class, Error> {
        let (start, rest) = (self.at, self.rest());
        let close =
            rest.get(2).filter(|&&byte| byte == b'{').and_then(|_| memchr::memchr(b'}', rest));
        let (name, length) = match (rest.get(2), close) {
            (_, Some(close)) => (&rest[3..close], close + 1),
            (Some(letter), _) if letter.is_ascii_alphabetic() => (&rest[2..3], 3),
            _ => {
                let detail = r"a property is written as `\pL` or `\p{Greek}`";
                return Err(self.invalid(detail, start..start + 2));
            }
        };
        self.at += length;
        let mut name = String::from_utf8_lossy(name).to_ascii_lowercase();
        name.retain(|c| !matches!(c, '\t'..='\r' | ' ' | '-' | '_'));
        let bare = name.strip_prefix('^').unwrap_or(&name);
        let class = match bare {
            "xsp" | "xps" => spaces(),
            "lu" | "ll" | "lt" if self.fold => self.unicode_class("LC", start..self.at)?,
            _ => self.unicode_class(bare, start..self.at)?,
        };
        Ok(self.in_units(class, (rest[1] == b'P') != (bare != name)))
    }

    /// The class or its complement. Where the unit is a byte, that is a code point up to U+00FF.
    fn in_units(&self, mut class: Class, negated: bool) -> Class {
        if !self.tree.by_code_point {
            class.0.retain(|&(first, _)| first <= 0xFF);
            class.0.iter_mut().for_each(|(_, last)| *last = 0xFF.min(*last));
        }
        if negated { self.complement(class) } else { class }
    }

    #[cfg(feature = "unicode-properties")]
    pub(super) fn unicode_class(&mut self, name: &str, span: Span) -> Result<Class, Error> {
        let Some(class) = super::super::unicode::loose_property(name) else {
            let detail = "no property that is known here has this name; there are general \
                          categories, scripts and most binary properties, but no bidi classes";
            return Err(self.invalid(detail, span));
        };
        self.expand(class.0.len(), span).map(|()| class)
    }

    #[cfg(not(feature = "unicode-properties"))]
    pub(super) fn unicode_class(&mut self, _name: &str, span: Span) -> Result<Class, Error> {
        let detail = "Unicode's classes need the cargo feature `unicode-properties`";
        Err(self.unsupported(detail, span))
    }
}

fn spaces() -> Class {
    Class([HORIZONTAL_SPACE, VERTICAL_SPACE].concat())
}
