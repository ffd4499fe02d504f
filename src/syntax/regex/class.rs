//! Sets of characters: `[...]`, `.`, and `\d` with its like.

use super::escape::Escape;
use super::{Error, ErrorKind, Kind, NodeId, Parser};
use crate::text::{ByteSet, CharSet, Folding};

type Ranges = [(u32, u32)];

const DIGIT: &Ranges = &[(0x30, 0x39)];
const WORD: &Ranges = &[(0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)];
const ASCII_SPACE: &Ranges = &[(0x09, 0x0D), (0x20, 0x20)];
const SPACE: &Ranges = &[
    (0x09, 0x0D),
    (0x20, 0x20),
    (0xA0, 0xA0),
    (0x1680, 0x1680),
    (0x2000, 0x200A),
    (0x2028, 0x2029),
    (0x202F, 0x202F),
    (0x205F, 0x205F),
    (0x3000, 0x3000),
    (0xFEFF, 0xFEFF),
];
const LINE_FEED: &Ranges = &[(0x0A, 0x0A)];
const LINE_BREAK: &Ranges = &[(0x0A, 0x0A), (0x0D, 0x0D), (0x2028, 0x2029)];

/// Inclusive ranges of units, which may overlap and come in any order.
#[derive(Default)]
pub(super) struct Class(Vec<(u32, u32)>);

impl Class {
    pub fn of(ranges: &Ranges) -> Self {
        Self(ranges.into())
    }

    /// The units up to `last_unit` that it lacks.
    fn complement(mut self, last_unit: u32) -> Self {
        self.0.sort_unstable();
        let (mut gaps, mut next) = (Vec::new(), 0);
        for (first, last) in self.0.into_iter().chain([(last_unit + 1, last_unit)]) {
            if next < first {
                gaps.push((next, first - 1));
            }
            next = next.max(last + 1);
        }
        Self(gaps)
    }

    /// Its members up to `last_byte`.
    fn bytes(&self, last_byte: u8) -> ByteSet {
        let last_byte = u32::from(last_byte);
        let low = self.0.iter().filter(|&&(first, _)| first <= last_byte);
        low.fold(ByteSet::EMPTY, |set, &(first, last)| {
            set.with(first as u8, last.min(last_byte) as u8)
        })
    }
}

impl Parser<'_> {
    pub(super) fn set(&mut self) -> Result<NodeId, Error> {
        let start = self.at;
        self.at += 1;
        let negated = self.eat(b"^");
        // Classes such as `\W` already have every case of their members.
        let (mut listed, mut named) = (Class::default(), Class::default());
        while !self.eat(b"]") {
            if self.rest().is_empty() {
                let detail = r"this set has no closing `]`; `\[` is the character";
                return Err(self.invalid(detail, start..start + 1));
            }
            self.member_or_range(&mut listed, &mut named)?;
        }
        let mut class = self.cased(listed);
        class.0.append(&mut named.0);
        Ok(self.add_class(if negated { self.complement(class) } else { class }, start))
    }

    fn member_or_range(&mut self, listed: &mut Class, named: &mut Class) -> Result<(), Error> {
        let start = self.at;
        let first = self.member(named)?;
        if !matches!(self.rest(), [b'-', next, ..] if *next != b']') {
            listed.0.extend(first.map(|unit| (unit, unit)));
            return Ok(());
        }
        let hyphen = self.unit();
        match (first, self.member(named)?) {
            (Some(first), Some(last)) if first > last => {
                return Err(Error::new(ErrorKind::ReversedRange).at(self.source, start..self.at));
            }
            (Some(first), Some(last)) => listed.0.push((first, last)),
            // Beside a class, the hyphen is a member.
            (first, last) => {
                listed.0.extend([first, Some(hyphen), last].iter().flatten().map(|&c| (c, c)));
            }
        }
        Ok(())
    }

    /// Reads a unit, or else a class, which it adds to `named`.
    fn member(&mut self, named: &mut Class) -> Result<Option<u32>, Error> {
        let start = self.at;
        if !self.rest().starts_with(br"\") {
            return Ok(Some(self.unit()));
        }
        match self.escape(true)? {
            Escape::Unit(unit) => Ok(Some(unit)),
            Escape::Class(mut class) => {
                named.0.append(&mut class.0);
                Ok(None)
            }
            Escape::Wide(_) => {
                let detail = "a set holds single bytes unless the `u` flag is given";
                Err(self.invalid(detail, start..self.at))
            }
        }
    }

    pub(super) fn dot(&mut self) -> NodeId {
        let excluded = match (self.flags.dot_all, self.is_ox) {
            (true, _) => &[],
            (false, true) => LINE_FEED,
            (false, false) => LINE_BREAK,
        };
        self.at += 1;
        self.add_class(self.complement(Class::of(excluded)), self.at - 1)
    }

    /// `\d`, `\s` or `\w`; a capital letter is the complement.
    pub(super) fn named_class(&self, letter: u8) -> Class {
        let class = Class::of(match letter.to_ascii_lowercase() {
            b'd' => DIGIT,
            b'w' => WORD,
            _ if self.is_ox => ASCII_SPACE,
            _ => SPACE,
        });
        if letter.is_ascii_uppercase() { self.complement(class) } else { class }
    }

    /// The class, with the other cases of its members if case is ignored.
    pub(super) fn cased(&self, mut class: Class) -> Class {
        if !self.fold {
            return class;
        }
        let letters = (class.bytes(0x7F) & ByteSet::ALPHA).iter();
        let mut others: Vec<u32> = letters.map(|letter| u32::from(letter ^ 0x20)).collect();
        if self.tree.by_code_point {
            // Merged, so that no letter is looked up twice.
            let wide = CharSet::new(ByteSet::EMPTY, beyond_ascii(&class), false).ranges;
            others.extend(
                wide.iter().flat_map(|&(first, last)| Folding::EcmaScript.others(first, last)),
            );
        }
        class.0.extend(others.into_iter().map(|other| (other, other)));
        class
    }

    fn complement(&self, class: Class) -> Class {
        class.complement(if self.tree.by_code_point { char::MAX.into() } else { 0xFF })
    }

    pub(super) fn add_class(&mut self, class: Class, start: usize) -> NodeId {
        let kind = match beyond_ascii(&class) {
            wide if self.tree.by_code_point && !wide.is_empty() => {
                let mut set = CharSet::new(class.bytes(0x7F), wide, false);
                set.ranges.shrink_to_fit();
                Kind::Chars(Box::new(set))
            }
            _ => Kind::Byte(class.bytes(0xFF)),
        };
        self.add(kind, start)
    }
}

fn beyond_ascii(class: &Class) -> Vec<(u32, u32)> {
    let wide = class.0.iter().filter(|&&(_, last)| last >= 0x80);
    wide.map(|&(first, last)| (first.max(0x80), last)).collect()
}
