//! Sets of characters: `[...]`, `.`, and `\d` with its like.

use super::escape::Escape;
use super::ranges::Ranges;
use super::{Class, Error, ErrorKind, Kind, NodeId, Parser};
use crate::text::{ByteSet, CharSet, Folding};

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

impl Parser<'_> {
    pub(super) fn set(&mut self) -> Result<NodeId, Error> {
        if self.flags.unicode_sets {
            return self.nested_set();
        }
        let start = self.at;
        self.at += 1;
        let negated = self.eat(b"^");
        // Classes such as `\W` already have every case of their members.
        let (mut listed, mut named) = (Class::default(), Class::default());
        while !self.eat(b"]") {
            if self.rest().is_empty() {
                return Err(self.unclosed_set(start));
            }
            self.member_or_range(&mut listed, &mut named)?;
        }
        let mut class = self.cased(listed);
        class.0.append(&mut named.0);
        Ok(self.add_class(if negated { self.complement(class) } else { class }, start))
    }

    pub(super) fn unclosed_set(&self, start: usize) -> Error {
        self.invalid(r"this set has no closing `]`; `\[` is the character", start..start + 1)
    }

    fn member_or_range(&mut self, listed: &mut Class, named: &mut Class) -> Result<(), Error> {
        let (start, starts_with_property) = (self.at, self.is_at_property());
        let first = self.member(named)?;
        if !matches!(self.rest(), [b'-', next, ..] if *next != b']') {
            listed.0.extend(first.map(|unit| (unit, unit)));
            return Ok(());
        }
        let hyphen = self.unit();
        let has_property = starts_with_property || self.is_at_property();
        match (first, self.member(named)?) {
            _ if has_property => {
                let detail = r"a range cannot start or end at a property; `\-` is the character";
                return Err(self.invalid(detail, start..self.at));
            }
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
        let excluded = match (self.flags.dot_all, self.is_ox || self.tree.is_pcre) {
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
        let class = if self.folding == Folding::Simple { self.cased(class) } else { class };
        if letter.is_ascii_uppercase() { self.complement(class) } else { class }
    }

    /// The class, with the other cases of its members if case is ignored.
    pub(super) fn cased(&self, mut class: Class) -> Class {
        if !self.fold {
            return class;
        }
        let others: Vec<u32> = if self.tree.folds_characters() && !self.is_ascii_closed(&class) {
            // Merged, so that no letter is looked up twice.
            class = class.merged();
            class.0.iter().flat_map(|&(first, last)| self.folding.others(first, last)).collect()
        } else {
            let letters = (class.bytes(0x7F) & ByteSet::ALPHA).iter();
            letters.map(|letter| u32::from(letter ^ 0x20)).collect()
        };
        class.0.extend(others.into_iter().map(|other| (other, other)));
        class
    }

    /// Whether it and its other cases are sure to be ASCII, which needs no table.
    fn is_ascii_closed(&self, class: &Class) -> bool {
        self.folding == Folding::EcmaScript && class.0.iter().all(|&(_, last)| last < 0x80)
    }

    pub(super) fn complement(&self, class: Class) -> Class {
        class.complement(if self.tree.by_code_point { char::MAX.into() } else { 0xFF })
    }

    pub(super) fn add_class(&mut self, class: Class, start: usize) -> NodeId {
        let kind = match class.beyond_ascii() {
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
