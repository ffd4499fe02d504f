//! What follows a backslash, with the legacy forms of ECMAScript's Annex B.

use super::{Atom, Class, Error, ErrorKind, Kind, Parser};

pub(super) enum Escape {
    Unit(u32),
    /// A character that is not ASCII, where the unit is a byte.
    Wide(char),
    Class(Class),
}

impl Parser<'_> {
    /// Reads an escape outside a set.
    pub(super) fn escaped_atom(&mut self) -> Result<Atom, Error> {
        let (start, fold) = (self.at, self.fold);
        if let Some(group) = self.group_number()? {
            return Ok(Atom::Node(self.add(Kind::Backreference { group, fold }, start)));
        }
        if self.has_names && self.eat(br"\k") {
            return self.named_reference(start).map(Atom::Node);
        }
        if self.is_at_property() {
            let members = self.property()?;
            return Ok(Atom::Node(self.add_members(members, start)));
        }
        Ok(match self.escape(false)? {
            Escape::Unit(unit) => Atom::Unit(unit),
            Escape::Wide(c) => {
                Atom::Node(self.add(Kind::Literal { bytes: c.to_string().into(), fold }, start))
            }
            Escape::Class(class) => Atom::Node(self.add_class(class, start)),
        })
    }

    /// Reads `\1`, if the pattern has that group.
    fn group_number(&mut self) -> Result<Option<usize>, Error> {
        let [_, b'1'..=b'9', ..] = self.rest() else { return Ok(None) };
        let (number, digits) = number(&self.rest()[1..], 10, usize::MAX);
        let end = self.at + 1 + digits;
        if number as usize <= self.all_groups {
            self.at = end;
            Ok(Some(number as usize))
        } else if self.is_ox {
            Err(Error::new(ErrorKind::InvalidBackreference).at(self.source, self.at..end))
        } else {
            Ok(None)
        }
    }

    /// Reads an escape that stands for characters.
    pub(super) fn escape(&mut self, in_set: bool) -> Result<Escape, Error> {
        let (start, after) = (self.at, &self.rest()[1..]);
        if let Some(code) = self.code_point()? {
            return match char::from_u32(code) {
                _ if self.tree.by_code_point || code < 0x80 => Ok(Escape::Unit(code)),
                Some(c) => Ok(Escape::Wide(c)),
                None => Err(self.invalid("a lone surrogate has no bytes", start..self.at)),
            };
        }
        let (unit, length) = match *after {
            [] => {
                return Err(
                    Error::new(ErrorKind::TrailingBackslash).at(self.source, start..start + 1)
                );
            }
            [letter @ (b'd' | b'D' | b's' | b'S' | b'w' | b'W'), ..] => {
                self.at += 2;
                return Ok(Escape::Class(self.named_class(letter)));
            }
            _ if self.is_at_property() => return Ok(Escape::Class(self.property()?.class)),
            [b'k', ..] if self.has_names => {
                return Err(self.invalid("a set cannot hold a backreference", start..start + 2));
            }
            [b'a', ..] if self.is_ox => (0x07, 1),
            [b'b', ..] => (0x08, 1),
            [b't', ..] => (0x09, 1),
            [b'n', ..] => (0x0A, 1),
            [b'v', ..] => (0x0B, 1),
            [b'f', ..] => (0x0C, 1),
            [b'r', ..] => (0x0D, 1),
            [b'c', letter @ (b'a'..=b'z' | b'A'..=b'Z'), ..] => (u32::from(letter % 32), 2),
            [b'c', other @ (b'0'..=b'9' | b'_'), ..] if in_set => (u32::from(other % 32), 2),
            // With no letter, the backslash stands for itself.
            [b'c', ..] => (u32::from(b'\\'), 0),
            [b'0'..=b'3', ..] => number(after, 8, 3),
            [b'4'..=b'7', ..] => number(after, 8, 2),
            [b'x', ref digits @ ..] => {
                hex(digits, 2).map_or((u32::from(b'x'), 1), |byte| (byte, 3))
            }
            _ => {
                self.at += 1;
                return Ok(Escape::Unit(self.unit()));
            }
        };
        self.at += 1 + length;
        Ok(Escape::Unit(unit))
    }

    /// Reads `\u{...}`, `\uHHHH`, or two of those that are a surrogate pair.
    pub(super) fn code_point(&mut self) -> Result<Option<u32>, Error> {
        let (start, rest) = (self.at, self.rest());
        if let Some(digits) = rest.strip_prefix(br"\u{") {
            let (code, length) = number(digits, 16, usize::MAX);
            if length == 0 || digits.get(length) != Some(&b'}') {
                return Ok(None);
            }
            self.at += length + 4;
            if code > char::MAX.into() {
                return Err(self.invalid("the last code point is 10FFFF", start..self.at));
            }
            return Ok(Some(code));
        }
        let half = |at: usize| hex(rest.get(at..)?.strip_prefix(br"\u")?, 4);
        let (code, length) = match (half(0), half(6)) {
            (Some(high @ 0xD800..0xDC00), Some(low @ 0xDC00..0xE000)) => {
                (0x1_0000 + ((high - 0xD800) << 10) + (low - 0xDC00), 12)
            }
            (Some(code), _) => (code, 6),
            (None, _) => return Ok(None),
        };
        self.at += length;
        Ok(Some(code))
    }
}

/// The value of up to `most` digits, which saturates, and how many there were.
pub(crate) fn number(source: &[u8], radix: u32, most: usize) -> (u32, usize) {
    let digits = source.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
    digits.fold((0, 0), |(value, length), digit| {
        (value.saturating_mul(radix).saturating_add(digit), length + 1)
    })
}

fn hex(source: &[u8], digits: usize) -> Option<u32> {
    let (value, length) = number(source, 16, digits);
    (length == digits).then_some(value)
}
