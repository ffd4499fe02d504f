//! What follows a backslash.

use super::super::escape::number;
use super::super::{Anchor, Atom, Class, Error, ErrorKind, Kind, NodeId, Parser};
use super::PcreFlags;

/// What may stand in a set.
pub(super) enum Member {
    Unit(u32),
    Class(Class),
}

impl Parser<'_> {
    /// Reads an escape outside a set, with its quantifier.
    pub(super) fn pcre_escaped_term(&mut self) -> Result<(), Error> {
        let start = self.at;
        let node = match self.rest()[1..] {
            [b'A', ..] => return self.anchor(Anchor::TextStart, 2),
            [b'z', ..] => return self.anchor(Anchor::TextEnd, 2),
            [b'Z', ..] => return self.anchor(Anchor::LastLineEnd, 2),
            [b'G', ..] => return self.anchor(Anchor::Resumed, 2),
            [letter @ (b'b' | b'B'), ..] => return self.pcre_word_edge(letter == b'B'),
            [b'K', ..] => {
                self.at += 2;
                let item = self.add(Kind::Position { number: 0 }, start);
                self.body.items.push(item);
                self.tree.moves_start = true;
                return Ok(());
            }
            [b'X', ..] => return Err(self.unsupported("grapheme clusters", start..start + 2)),
            [b'C', ..] => return Err(self.unsupported("single code units", start..start + 2)),
            [b'g', b'<' | b'\'', ..] => return Err(self.recursion(start..start + 3)),
            [b'g' | b'k', ..] => self.lettered_reference()?,
            [b'R', ..] => self.line_break()?,
            [b'N', ..] if !self.is_at_named_code() => {
                self.at += 2;
                if self.rest().starts_with(b"{") && self.count().is_none() {
                    let what = r"names of characters; write the code, as in `\x{2014}`";
                    return Err(self.unsupported(what, start..start + 3));
                }
                self.add_class(self.complement(Class::of(&[(0xA, 0xA)])), start)
            }
            _ => match self.numbered_reference() {
                Some(node) => node,
                None => match self.pcre_escape()? {
                    Member::Unit(unit) => return self.quantify(Atom::Unit(unit), start),
                    Member::Class(class) => self.add_class(class, start),
                },
            },
        };
        self.quantify(Atom::Node(node), start)
    }

    fn pcre_word_edge(&mut self, negated: bool) -> Result<(), Error> {
        if self.is_ascii(PcreFlags::WORDS) {
            return self.anchor(Anchor::WordEdge { negated }, 2);
        }
        // The matcher needs the tables too.
        self.unicode_class("Xwd", self.at..self.at + 2)?;
        self.anchor(Anchor::UnicodeWordEdge { negated }, 2)
    }

    /// `\R`, which never takes half of CRLF.
    fn line_break(&mut self) -> Result<NodeId, Error> {
        let start = self.at;
        self.at += 2;
        let pair = self.add(Kind::Literal { bytes: b"\r\n".into(), fold: false }, start);
        let class = self.lettered_class(b'v', start)?;
        let sides = vec![pair, self.add_class(class, start)];
        Ok(self.add(Kind::Or { sides, atomic: true }, start))
    }

    /// Reads `\1`. From `\10` on it is octal, unless so many groups have begun.
    fn numbered_reference(&mut self) -> Option<NodeId> {
        let (start, digits) = (self.at, &self.rest()[1..]);
        let (group, length) = number(digits, 10, usize::MAX);
        let group = group as usize;
        let is_octal = group > self.tree.groups.max(9) && digits[0] < b'8';
        (length > 0 && digits[0] != b'0' && !is_octal).then(|| {
            self.at += 1 + length;
            self.add(Kind::Backreference { group, fold: self.fold }, start)
        })
    }

    /// Reads `\k<name>`, `\k'name'`, `\k{name}`, `\g{name}`, `\g1`, `\g{1}` or `\g{-1}`.
    fn lettered_reference(&mut self) -> Result<NodeId, Error> {
        let (start, is_k) = (self.at, self.rest()[1] == b'k');
        self.at += 2;
        let closer = match self.rest() {
            [b'{', ..] => Some(b'}'),
            [b'<', ..] => Some(b'>'),
            [b'\'', ..] => Some(b'\''),
            _ => None,
        };
        if closer.is_some() {
            self.at += 1;
        }
        let inside = self.at;
        if !is_k {
            closer.inspect(|_| self.skip_blanks());
            let (is_back, before) = (self.rest().starts_with(b"-"), self.tree.groups);
            let is_relative = self.eat(b"-") || self.eat(b"+");
            let (offset, length) = number(self.rest(), 10, usize::MAX);
            self.at += length;
            closer.inspect(|_| self.skip_blanks());
            if length > 0 && closer.is_none_or(|closer| self.eat(&[closer])) {
                // A number of 0 is refused with those that are too large.
                let group = match offset as usize {
                    offset if offset == 0 || !is_relative => offset,
                    offset if is_back => (before + 1).saturating_sub(offset),
                    offset => before.saturating_add(offset),
                };
                return Ok(self.add(Kind::Backreference { group, fold: self.fold }, start));
            }
        }
        self.at = inside;
        let detail = r"a reference is written as `\k<name>`, `\g{1}` or `\g{-1}`";
        let name = self.pcre_name(closer.ok_or_else(|| self.invalid(detail, start..start + 2))?)?;
        Ok(self.reference_by_name(name, start))
    }

    /// Reads an escape that stands for characters.
    pub(super) fn pcre_escape(&mut self) -> Result<Member, Error> {
        let (start, after) = (self.at, &self.rest()[1..]);
        if self.is_at_named_code() {
            if !self.tree.by_code_point {
                return Err(self.invalid("a code point needs `unicode`", start..start + 3));
            }
            self.at += 3;
            self.skip_blanks();
            self.at += 2;
            return self.braced_code(16, start).map(Member::Unit);
        }
        let (unit, length) = match *after {
            [] => {
                let error = Error::new(ErrorKind::TrailingBackslash);
                return Err(error.at(self.source, start..start + 1));
            }
            [letter, ..] if b"dDsSwWhHvV".contains(&letter) => {
                self.at += 2;
                return self.lettered_class(letter, start).map(Member::Class);
            }
            [b'p' | b'P', ..] => return self.pcre_property().map(Member::Class),
            [letter @ (b'x' | b'o'), b'{', ..] => {
                self.at += 3;
                self.skip_blanks();
                let radix = if letter == b'x' { 16 } else { 8 };
                return self.braced_code(radix, start).map(Member::Unit);
            }
            [b'x', digit, ..] if digit.is_ascii_hexdigit() => {
                let (unit, digits) = number(&after[1..], 16, 2);
                (unit, digits + 1)
            }
            [b'0'..=b'7', ..] => number(after, 8, 3),
            [b'c', sign @ b' '..=b'~', ..] => (u32::from(sign.to_ascii_uppercase() ^ 0x40), 2),
            [b'a', ..] => (0x07, 1),
            [b'b', ..] => (0x08, 1),
            [b't', ..] => (0x09, 1),
            [b'n', ..] => (0x0A, 1),
            [b'f', ..] => (0x0C, 1),
            [b'r', ..] => (0x0D, 1),
            [b'e', ..] => (0x1B, 1),
            [letter, ..] if letter.is_ascii_alphabetic() && !b"gk".contains(&letter) => {
                return Err(self.unknown_escape(letter));
            }
            _ => {
                self.at += 1;
                return Ok(Member::Unit(self.unit()));
            }
        };
        self.at += 1 + length;
        self.checked_unit(unit, start).map(Member::Unit)
    }

    /// `\N{U+41}`
    fn is_at_named_code(&self) -> bool {
        let inside = self.rest().strip_prefix(br"\N{").unwrap_or_default();
        let blanks = inside.iter().take_while(|byte| b" \t".contains(byte)).count();
        inside[blanks..].starts_with(b"U+")
    }

    /// Reads digits and a `}`, for the escape that began at `start`.
    fn braced_code(&mut self, radix: u32, start: usize) -> Result<u32, Error> {
        let (code, length) = number(self.rest(), radix, usize::MAX);
        self.at += length;
        self.skip_blanks();
        if length == 0 || !self.eat(b"}") {
            return Err(self.invalid("these braces must hold a number", self.through_next(start)));
        }
        self.checked_unit(code, start)
    }

    fn checked_unit(&self, unit: u32, start: usize) -> Result<u32, Error> {
        let detail = match self.tree.by_code_point {
            false if unit > 0xFF => "this is more than a byte, which is the unit without `unicode`",
            true if char::from_u32(unit).is_none() => "no character has this code",
            _ => return Ok(unit),
        };
        Err(self.invalid(detail, start..self.at))
    }

    fn unknown_escape(&self, letter: u8) -> Error {
        let (start, digits) = (self.at, &self.rest()[2..]);
        let wanted = if letter == b'U' { 8 } else { 4 };
        let (code, length) = number(digits, 16, wanted);
        let detail = match letter {
            b'u' | b'U' if length == wanted => {
                let (before, after) = (&self.source[..start], &digits[length..]);
                let mended = [before, format!(r"\x{{{code:X}}}").as_bytes(), after].concat();
                let detail = r"a code point is written as `\x{...}`";
                return self.invalid(detail, start..start + 2 + length).suggesting(Some(mended));
            }
            b'x' | b'o' => r"a code is written as `\x41`, `\x{41}` or `\o{101}`",
            b'c' => r"`\c` goes on with a printable ASCII character",
            _ if b"ABCGKNRXZz".contains(&letter) => "a set cannot hold this",
            _ => "this letter means nothing after a backslash",
        };
        self.invalid(detail, start..start + 2)
    }
}
