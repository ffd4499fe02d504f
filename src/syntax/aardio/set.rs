//! Sets and ranges.

use super::characters::of_set;
use super::class::class;
use super::fault::{Fault, Parsed};
use super::subpattern::Subpattern;
use super::{ErrorKind, Parser};
use crate::text::{ByteSet, CharSet, utf8};

impl Parser<'_> {
    #[inline(never)]
    pub(super) fn set(&mut self) -> Parsed<Subpattern> {
        let start = self.at;
        self.at += 1;
        let negated = self.eat(b'^');
        let first = self.at;
        // Kept apart because classes never fold.
        let (mut classes, mut literals) = (ByteSet::EMPTY, Vec::new());
        let mut characters = Vec::new();
        while self.at == first || !self.eat(b']') {
            if let Some(set) = self.class_ahead() {
                classes |= set;
                self.at += 2;
                continue;
            }
            match *self.rest() {
                [] => return Err(self.unclosed_set(start, first)),
                [b':', ..] => {
                    characters.push(CharSet::EVERY_MULTIBYTE);
                    self.at += 1;
                }
                _ => {
                    let member_start = self.at;
                    let member = self.literal(true)?;
                    match self.unit(&member) {
                        _ if self.at_range_in_set() => {
                            literals.push(self.range(member, member_start)?);
                        }
                        Ok(unit) => literals.push((unit, unit)),
                        Err(code) => characters.push((code, code)),
                    }
                }
            }
        }
        let mut listed = self.listed(literals);
        characters.append(&mut listed.ranges);
        let set = CharSet::new(classes | listed.bytes, characters, negated);
        Ok(Subpattern::Node(self.add(of_set(set), start)))
    }

    /// The class, such as `\d`, that the next two bytes name.
    pub(super) fn class_ahead(&self) -> Option<ByteSet> {
        let [b'\\', letter, ..] = *self.rest() else { return None };
        class(letter)
    }

    /// The units in these ranges, and their other cases if case is ignored.
    pub(super) fn listed(&self, ranges: Vec<(u32, u32)>) -> CharSet {
        if self.tree.by_code_point {
            let set = CharSet::of_code_points(ranges);
            return if self.fold { set.folded() } else { set };
        }
        let add = |set: ByteSet, (first, last)| set.with(first as u8, last as u8);
        let bytes = ranges.into_iter().fold(ByteSet::EMPTY, add);
        CharSet::new(if self.fold { bytes.folded() } else { bytes }, Vec::new(), false)
    }

    /// The literal's byte, or in character mode its code point. A character that is no unit, as it
    /// has several bytes, is the error.
    fn unit(&self, literal: &Subpattern) -> Result<u32, u32> {
        let bytes = self.literal_bytes(literal).unwrap_or_default();
        match utf8::multibyte_at(bytes, 0) {
            Some((code, _)) if self.tree.by_code_point => Ok(code),
            Some((code, _)) => Err(code),
            None => Ok(bytes[0].into()),
        }
    }

    fn at_range_in_set(&self) -> bool {
        match *self.rest() {
            [b'-', b'\\', next, ..] => class(next).is_none(),
            [b'-', next, ..] => next != b']' && next != b':',
            _ => false,
        }
    }

    /// Reads the `-` and the literal after `first`, which began at `start`.
    pub(super) fn range(&mut self, first: Subpattern, start: usize) -> Parsed<(u32, u32)> {
        let hyphen = self.at;
        self.at += 1;
        let last = self.literal(true)?;
        match (self.unit(&first), self.unit(&last)) {
            (Ok(first), Ok(last)) if first <= last => Ok((first, last)),
            (Ok(_), Ok(_)) => {
                Err(Fault::new(ErrorKind::ReversedRange, start..self.at).escaping(hyphen))
            }
            _ => Err(Fault::new(ErrorKind::MultibyteRange, start..self.at)),
        }
    }
}
