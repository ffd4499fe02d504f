//! The parser of aardio's pattern language.
//!
//! This file reads sequences and groups, `operator` what joins or follows subpatterns,
//! `subpattern` and `set` the subpatterns themselves, and `fault` words what is wrong, with `habit`
//! for spellings from other languages. What does not recurse is kept out of line, so that the
//! functions that do have small frames. `characters` readies a tree in character mode for the engine.

pub(crate) mod characters;
mod class;
mod fault;
pub(crate) mod habit;
mod operator;
mod set;
mod subpattern;

#[cfg(feature = "regex-syntaxes")]
pub(crate) use class::class;

use super::{Kind, Limit, Limits, Mode, Node, NodeId, Span, Tree};
use crate::error::{Error, ErrorKind};
use crate::text::ByteSet;
use fault::{Fault, Parsed};
use subpattern::Subpattern;

/// The pattern as it was written.
pub(crate) fn parse(source: &[u8], mode: Mode, limits: &Limits) -> Result<Tree, Error> {
    let attempt = |source: &[u8]| Parser::new(source, mode, limits).pattern();
    attempt(source).map_err(|fault| fault.into_error(source, attempt))
}

struct Parser<'a> {
    source: &'a [u8],
    at: usize,
    fold: bool,
    limits: &'a Limits,
    tree: Tree,
    depth: usize,
    in_metasequence: bool,
    /// Bit n is set once group n, of the first nine, is closed and holds text.
    referable: u16,
    /// A bracketed subpattern that was read to see whether a `%` has two operands. Reading it
    /// again would take time exponential in the nesting.
    read_ahead: Option<NodeId>,
}

/// The items of a sequence so far. Literal bytes gather into one node.
#[derive(Default)]
struct Items {
    nodes: Vec<NodeId>,
    ends_in_literal: bool,
}

impl<'a> Parser<'a> {
    fn new(source: &'a [u8], Mode { fold, unicode }: Mode, limits: &'a Limits) -> Self {
        let nodes = Vec::with_capacity(source.len().min(48) + 2);
        Self {
            source,
            at: 0,
            fold,
            limits,
            tree: Tree { nodes, by_code_point: unicode, ..Tree::default() },
            depth: 0,
            in_metasequence: false,
            referable: 0,
            read_ahead: None,
        }
    }

    fn pattern(mut self) -> Parsed<Tree> {
        if self.tree.by_code_point {
            self.survey_characters()?;
        }
        let items = if self.eat(b'@') {
            let fold = self.eat(b'@') || self.fold;
            let bytes = self.source[self.at..].to_vec();
            self.at = self.source.len();
            vec![self.add(Kind::Literal { bytes, fold }, 0)]
        } else {
            self.sequence()?
        };
        if self.peek().is_some() {
            return Err(self.stray(ErrorKind::UnopenedGroup, self.at));
        }
        self.add(Kind::Sequence(items), 0);
        Ok(self.tree)
    }

    fn survey_characters(&mut self) -> Parsed<()> {
        if let Err(error) = std::str::from_utf8(self.source) {
            let at = error.valid_up_to();
            let detail = format!("the byte 0x{:02X} starts no character", self.source[at]);
            return Err(Fault::new(ErrorKind::InvalidUtf8, at..at + 1).detail(detail));
        }
        let continuing =
            (0..).zip(self.source).filter(|(_, b)| ByteSet::CONTINUATION.contains(**b));
        self.tree.continuations = continuing.map(|(at, _)| at).collect();
        Ok(())
    }

    /// Reads up to the end of the pattern, or of the group or metasequence.
    fn sequence(&mut self) -> Parsed<Vec<NodeId>> {
        let closer = if self.in_metasequence { b'>' } else { b')' };
        let mut items = Items::default();
        while let Some(byte) = self.peek().filter(|&byte| byte != closer) {
            let start = self.at;
            let item = match byte {
                b'(' if !self.in_metasequence => self.group(),
                b'!' => self.boundary(),
                b'%' => self.balanced(),
                b'\\' if self.at_bare_backreference() => self.bare_backreference(),
                _ => self.operated(),
            };
            self.append(&mut items, item?, start)?;
        }
        Ok(items.nodes)
    }

    #[inline(never)]
    fn append(&mut self, items: &mut Items, item: Subpattern, start: usize) -> Parsed<()> {
        // Every item that can be a side of `|` has taken its bars.
        if self.peek() == Some(b'|') {
            return Err(self.misplaced_left_side(start));
        }
        let literal = self.literal_bytes(&item);
        let last = items.nodes.last().filter(|_| items.ends_in_literal);
        match (literal, last.map(|&last| &mut self.tree.nodes[last])) {
            (Some(more), Some(Node { kind: Kind::Literal { bytes, .. }, span, .. })) => {
                bytes.extend_from_slice(more);
                span.end = self.at;
            }
            _ => items.nodes.push(self.node(item)),
        }
        items.ends_in_literal = literal.is_some();
        Ok(())
    }

    fn group(&mut self) -> Parsed<Subpattern> {
        let start = self.at;
        self.tree.groups += 1;
        let number = self.tree.groups;
        self.check(Limit::Groups, number, start..start + 1)?;
        self.descend()?;
        let items = self.sequence()?;
        self.close_group(start, number, items)
    }

    #[inline(never)]
    fn close_group(
        &mut self,
        start: usize,
        number: usize,
        items: Vec<NodeId>,
    ) -> Parsed<Subpattern> {
        self.depth -= 1;
        let kind = if items.is_empty() {
            Kind::Position { number }
        } else {
            self.referable |= if number <= 9 { 1 << number } else { 0 };
            Kind::Group { number, body: self.add(Kind::Sequence(items), start + 1) }
        };
        if !self.eat(b')') {
            return Err(self.unclosed(ErrorKind::UnclosedGroup, start, ")"));
        }
        if self.peek() == Some(b'|') || self.suffix().is_some() {
            return Err(self.operator_on_capture(start));
        }
        Ok(Subpattern::Node(self.add(kind, start)))
    }

    /// Steps over an opening bracket.
    fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        self.at += 1;
        self.check(Limit::Nesting, self.depth, self.at - 1..self.at)
    }

    fn check(&self, limit: Limit, value: usize, span: Span) -> Parsed<()> {
        (self.limits.check(limit, value))
            .map_err(|(kind, detail)| Fault::new(kind, span).detail(detail))
    }

    /// Adds a node that reaches from `start` to here.
    fn add(&mut self, kind: Kind, start: usize) -> NodeId {
        self.tree.add(kind, start..self.at)
    }

    fn rest(&self) -> &'a [u8] {
        &self.source[self.at..]
    }

    fn peek(&self) -> Option<u8> {
        self.source.get(self.at).copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    /// Whether the pattern, or the metasequence, has nothing more.
    fn at_end(&self) -> bool {
        self.peek().is_none_or(|byte| byte == b'>' && self.in_metasequence)
    }
}
