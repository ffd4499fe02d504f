//! Classes, sets and ranges.

use super::fault::{Fault, Parsed};
use super::subpattern::Subpattern;
use super::{ErrorKind, Kind, Parser};
use crate::text::{ByteSet, CharSet, utf8};

/// The class that a backslash and `letter` name.
pub(super) fn class(letter: u8) -> Option<ByteSet> {
    let set = match letter.to_ascii_lowercase() {
        b'a' => ByteSet::ALPHA,
        b'c' => const { ByteSet::range(0, 0x1F).with(0x7F, 0x7F) },
        b'd' => ByteSet::DIGIT,
        b'f' => ByteSet::of(0x0C),
        b'i' => ByteSet::ASCII,
        b'l' => ByteSet::LOWER,
        b'n' => ByteSet::of(b'\n'),
        b'p' => {
            const { ByteSet::range(b'!', b'/').with(b':', b'@').with(b'[', b'`').with(b'{', b'~') }
        }
        b'r' => ByteSet::of(b'\r'),
        b's' => ByteSet::SPACE,
        b't' => ByteSet::of(b'\t'),
        b'u' => ByteSet::UPPER,
        b'v' => ByteSet::of(0x0B),
        b'w' => ByteSet::WORD,
        b'x' => const { ByteSet::DIGIT.with(b'a', b'f').with(b'A', b'F') },
        b'z' => ByteSet::of(0),
        _ => return None,
    };
    Some(if letter.is_ascii_uppercase() { !set } else { set })
}

impl Parser<'_> {
    #[inline(never)]
    pub(super) fn set(&mut self) -> Parsed<Subpattern> {
        let start = self.at;
        self.at += 1;
        let negated = self.eat(b'^');
        let first = self.at;
        // Kept apart because classes never fold.
        let (mut classes, mut literals) = (ByteSet::EMPTY, ByteSet::EMPTY);
        let mut characters = Vec::new();
        while self.at == first || !self.eat(b']') {
            match *self.rest() {
                [] => return Err(self.unclosed_set(start, first)),
                [b':', ..] => {
                    characters.push(CharSet::EVERY_MULTIBYTE);
                    self.at += 1;
                }
                [b'\\', letter, ..] if let Some(set) = class(letter) => {
                    classes |= set;
                    self.at += 2;
                }
                _ => {
                    let member_start = self.at;
                    let member = self.literal(true)?;
                    let bytes = self.literal_bytes(&member).unwrap_or_default();
                    if self.at_range_in_set() {
                        literals |= self.range(member, member_start)?;
                    } else if let Some((code, _)) = utf8::multibyte_at(bytes, 0) {
                        characters.push((code, code));
                    } else {
                        literals |= ByteSet::of(bytes[0]);
                    }
                }
            }
        }
        let bytes = classes | if self.fold { literals.folded() } else { literals };
        let kind = if characters.is_empty() {
            Kind::Byte(if negated { !bytes } else { bytes })
        } else {
            Kind::Chars(Box::new(CharSet::new(bytes, characters, negated)))
        };
        Ok(Subpattern::Node(self.add(kind, start)))
    }

    fn at_range_in_set(&self) -> bool {
        match *self.rest() {
            [b'-', b'\\', next, ..] => class(next).is_none(),
            [b'-', next, ..] => next != b']' && next != b':',
            _ => false,
        }
    }

    /// Reads the `-` and the literal after `first`, which began at `start`.
    pub(super) fn range(&mut self, first: Subpattern, start: usize) -> Parsed<ByteSet> {
        let hyphen = self.at;
        self.at += 1;
        let last = self.literal(true)?;
        match (self.literal_bytes(&first), self.literal_bytes(&last)) {
            (Some(&[first]), Some(&[last])) if first <= last => Ok(ByteSet::range(first, last)),
            (Some([_]), Some([_])) => {
                Err(Fault::new(ErrorKind::ReversedRange, start..self.at).escaping(hyphen))
            }
            _ => Err(Fault::new(ErrorKind::MultibyteRange, start..self.at)),
        }
    }
}
