//! Subpatterns: literals, classes, anchors, backreferences and metasequences.

use super::characters::of_set;
use super::class::class;
use super::fault::{Fault, Parsed};
use super::{ErrorKind, Kind, NodeId, Parser};
use crate::syntax::Anchor;
use crate::text::{ByteSet, CharSet, utf8};

/// A subpattern just read. A literal is no node yet, since it usually joins the one before.
#[derive(Clone, Copy)]
pub(super) enum Subpattern {
    /// The `width` bytes of the source before `end`, and before them a backslash if `escaped`.
    Literal {
        end: usize,
        width: u8,
        escaped: bool,
    },
    Node(NodeId),
}

impl Subpattern {
    pub fn is_unescaped_literal(&self) -> bool {
        matches!(self, Self::Literal { escaped: false, .. })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Item,
    /// After `!` or `%`, where there are no anchors and no ranges.
    Operand,
}

impl<'a> Parser<'a> {
    /// Reads one subpattern; an operator character here is a literal.
    pub(super) fn subpattern(&mut self, place: Place) -> Parsed<Subpattern> {
        if let Some(node) = self.read_ahead.take_if(|node| self.tree.span(*node).start == self.at) {
            self.at = self.tree.span(node).end;
            return Ok(Subpattern::Node(node));
        }
        match self.rest() {
            [b'<', b'@', ..] => self.raw(),
            [b'<', ..] => self.metasequence(),
            [b'[', ..] => self.set(),
            _ => self.unbracketed(place),
        }
    }

    #[inline(never)]
    fn unbracketed(&mut self, place: Place) -> Parsed<Subpattern> {
        let start = self.at;
        if let Some(set) = self.class_ahead() {
            self.at += 2;
            return Ok(Subpattern::Node(self.add(Kind::Byte(set), start)));
        }
        let may_anchor = place == Place::Item && !self.in_metasequence;
        let (kind, length) = match *self.rest() {
            [b'.', ..] => (Kind::Byte(ByteSet::ALL), 1),
            [b':', ..] => {
                let set = CharSet::new(ByteSet::EMPTY, vec![CharSet::EVERY_MULTIBYTE], false);
                (Kind::Chars(Box::new(set)), 1)
            }
            [b'^', ..] if may_anchor && start == 0 => (Kind::Anchor(Anchor::SearchStart), 1),
            [b'$'] if may_anchor => (Kind::Anchor(Anchor::TextEnd), 1),
            [b'\\', digit @ b'0'..=b'9', ..] => (self.backreference(digit - b'0')?, 2),
            _ => {
                let literal = self.literal(self.reads_characters())?;
                if !(self.in_metasequence
                    && place == Place::Item
                    && self.at_range_in_metasequence())
                {
                    return Ok(literal);
                }
                let range = self.range(literal, start)?;
                (of_set(self.listed(vec![range])), 0)
            }
        };
        self.at += length;
        Ok(Subpattern::Node(self.add(kind, start)))
    }

    /// Whether a multibyte character is one subpattern here.
    fn reads_characters(&self) -> bool {
        self.in_metasequence || self.tree.by_code_point
    }

    /// One literal, escaped or not: a whole character if `whole`, else a byte.
    pub(super) fn literal(&mut self, whole: bool) -> Parsed<Subpattern> {
        let escaped = self.eat(b'\\');
        if self.peek().is_none() {
            return Err(self.stray(ErrorKind::TrailingBackslash, self.at - 1));
        }
        let width = if whole { utf8::width_at(self.source, self.at) } else { 1 };
        self.at += width;
        Ok(Subpattern::Literal { end: self.at, width: width as u8, escaped })
    }

    /// Steps over one subpattern that has no brackets.
    pub(super) fn skip_character(&mut self) {
        self.eat(b'\\');
        let width = if self.reads_characters() { utf8::width_at(self.source, self.at) } else { 1 };
        self.at = self.source.len().min(self.at + width);
    }

    pub(super) fn at_literal_byte(&self) -> bool {
        match *self.rest() {
            [b'\\', next, ..] => !next.is_ascii_digit() && class(next).is_none(),
            [b'.' | b':' | b'[' | b'<', ..] | [] => false,
            _ => true,
        }
    }

    fn at_range_in_metasequence(&mut self) -> bool {
        if !self.eat(b'-') {
            return false;
        }
        let is_range =
            self.at_literal_byte() && self.peek().is_some_and(|b| !b">+*?|!%{".contains(&b));
        self.at -= 1;
        is_range
    }

    fn metasequence(&mut self) -> Parsed<Subpattern> {
        let start = self.at;
        self.descend()?;
        let negated = self.eat(b'^');
        let outer = std::mem::replace(&mut self.in_metasequence, true);
        let items = self.sequence()?;
        self.in_metasequence = outer;
        self.close_metasequence(start, negated, items)
    }

    #[inline(never)]
    fn close_metasequence(
        &mut self,
        start: usize,
        negated: bool,
        items: Vec<NodeId>,
    ) -> Parsed<Subpattern> {
        self.depth -= 1;
        if !self.eat(b'>') {
            return Err(self.stray(ErrorKind::UnclosedMetasequence, start));
        }
        let body = self.add(Kind::Sequence(items), start);
        Ok(Subpattern::Node(if negated { self.add(Kind::Except(body), start) } else { body }))
    }

    #[inline(never)]
    fn raw(&mut self) -> Parsed<Subpattern> {
        let start = self.at;
        self.at += 2;
        let fold = (!self.rest().starts_with(b"@>") && self.eat(b'@')) || self.fold;
        let Some(length) = memchr::memmem::find(self.rest(), b"@>") else {
            let fault = Fault::new(ErrorKind::UnclosedRaw, start..self.at);
            return Err(match memchr::memchr(b'>', self.rest()) {
                Some(offset) => fault.fix(self.at + offset..self.at + offset, "@"),
                None => fault.fix(self.source.len()..self.source.len(), "@>"),
            });
        };
        let bytes = self.rest()[..length].to_vec();
        self.at += length + 2;
        Ok(Subpattern::Node(self.add(Kind::Literal { bytes, fold }, start)))
    }

    /// Outside `<>` a backreference is no subpattern, and takes no operator.
    pub(super) fn at_bare_backreference(&self) -> bool {
        !self.in_metasequence && matches!(self.rest(), [b'\\', b'0'..=b'9', ..])
    }

    pub(super) fn bare_backreference(&mut self) -> Parsed<Subpattern> {
        let backreference = self.unbracketed(Place::Item)?;
        if self.peek() == Some(b'|') {
            self.at -= 2;
            return Err(self.operator_on_backreference());
        }
        Ok(backreference)
    }

    fn backreference(&self, group: u8) -> Parsed<Kind> {
        if self.referable & 1 << group != 0 {
            return Ok(Kind::Backreference { group: group.into(), fold: self.fold });
        }
        let detail = match usize::from(group) {
            0 => r"groups count from 1, and `\z` is NUL".to_string(),
            group if group > self.tree.groups => format!("no group {group} comes before it"),
            group => format!("group {group} is still open, or captures a position"),
        };
        Err(Fault::new(ErrorKind::InvalidBackreference, self.at..self.at + 2).detail(detail))
    }

    pub(super) fn is_anchor(&self, subpattern: &Subpattern) -> bool {
        matches!(subpattern, Subpattern::Node(id) if matches!(self.tree[*id], Kind::Anchor(_)))
    }

    pub(super) fn literal_bytes(&self, subpattern: &Subpattern) -> Option<&'a [u8]> {
        match *subpattern {
            Subpattern::Literal { end, width, .. } => {
                Some(&self.source[end - usize::from(width)..end])
            }
            Subpattern::Node(_) => None,
        }
    }

    pub(super) fn node(&mut self, subpattern: Subpattern) -> NodeId {
        match subpattern {
            Subpattern::Node(id) => id,
            Subpattern::Literal { end, width, escaped } => {
                let start = end - usize::from(width);
                let kind =
                    Kind::Literal { bytes: self.source[start..end].to_vec(), fold: self.fold };
                self.tree.add(kind, start - usize::from(escaped)..end)
            }
        }
    }
}
