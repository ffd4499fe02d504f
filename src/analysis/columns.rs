//! The bytes that every match has at fixed offsets from one of its places.

use std::ops::Range;

use super::Analysis;
use crate::syntax::{Anchor, Kind, NodeId};
use crate::text::{ByteSet, CharSet};

/// For each offset, the bytes that can stand there, if the text has a byte there at all.
pub(crate) struct Columns<'a> {
    analysis: &'a Analysis,
    sets: [ByteSet; 32],
    /// The offsets that were narrowed.
    pub known: Range<isize>,
    /// The offsets that the match consumes, and which therefore are in the text.
    pub consumed: Range<isize>,
    /// The first `|` at a fixed offset: the offset, and its node.
    pub fork: Option<(isize, NodeId)>,
    word_edges: u32,
    depth: usize,
}

impl<'a> Columns<'a> {
    /// The columns from a place on.
    pub const REACH: usize = 28;
    const OFFSETS: Range<isize> = -4..Self::REACH as isize;

    /// Deeper nodes only tell their first byte, which keeps the stack small.
    const DEEPEST: usize = 6;

    fn new(analysis: &'a Analysis, depth: usize) -> Self {
        Self {
            analysis,
            sets: [ByteSet::ALL; 32],
            known: 0..0,
            consumed: 0..0,
            fork: None,
            word_edges: 0,
            depth,
        }
    }

    /// More sides than this are not looked at one by one.
    pub const MOST_SIDES: usize = 64;

    /// Around the place where item `index` of a spine starts.
    pub fn before_item(analysis: &'a Analysis, spine: &[NodeId], index: usize) -> Self {
        let mut columns = Self::new(analysis, 0);
        let (before, after) = spine.split_at(index);
        if let Some(earlier) = before.last().map(|&item| &analysis.facts[item]) {
            columns.consumed.start = -(earlier.min_len.min(4) as isize);
            (columns.consumed.start..0).for_each(|at| columns.narrow(at, earlier.alphabet));
        }
        columns.sequence(after, 0);
        columns.resolve_word_edges();
        columns
    }

    /// From the place where one node starts.
    pub fn of_node(analysis: &'a Analysis, id: NodeId) -> Self {
        let mut columns = Self::new(analysis, 0);
        columns.node(id, 0);
        columns
    }

    pub fn at(&self, offset: isize) -> ByteSet {
        Self::index(offset).map_or(ByteSet::ALL, |index| self.sets[index])
    }

    fn index(offset: isize) -> Option<usize> {
        Self::OFFSETS.contains(&offset).then_some((offset - Self::OFFSETS.start) as usize)
    }

    fn narrow(&mut self, offset: isize, set: ByteSet) {
        if let Some(index) = Self::index(offset) {
            self.sets[index] &= set;
            self.known = self.known.start.min(offset)..self.known.end.max(offset + 1);
        }
    }

    /// Narrows one column after another, and gives the offset after them.
    fn consume(
        &mut self,
        mut offset: isize,
        sets: impl IntoIterator<Item = ByteSet>,
    ) -> Option<isize> {
        for set in sets {
            Self::index(offset)?;
            self.narrow(offset, set);
            offset += 1;
            self.consumed.end = self.consumed.end.max(offset);
        }
        Some(offset)
    }

    fn sequence(&mut self, items: &[NodeId], offset: isize) -> Option<isize> {
        items.iter().try_fold(offset, |offset, &item| self.node(item, offset))
    }

    /// Adds what a node at `offset` demands, and gives the offset after it if that is fixed.
    fn node(&mut self, id: NodeId, offset: isize) -> Option<isize> {
        let facts = &self.analysis.facts[id];
        if facts.is_byte {
            return self.consume(offset, [facts.first]);
        }
        self.narrow(offset, facts.ahead());
        if self.depth == Self::DEEPEST {
            return None;
        }
        self.depth += 1;
        let end = self.parts(id, offset);
        self.depth -= 1;
        end
    }

    fn parts(&mut self, id: NodeId, offset: isize) -> Option<isize> {
        let Analysis { tree, facts, .. } = self.analysis;
        match tree[id] {
            Kind::Literal { ref bytes, fold } => {
                return self.consume(offset, bytes.iter().map(|&byte| ByteSet::cased(byte, fold)));
            }
            Kind::Chars(ref set) => return self.chars(set, offset),
            Kind::Sequence(ref items) => return self.sequence(items, offset),
            Kind::Group { body, .. } | Kind::Atomic(body) => return self.node(body, offset),
            Kind::Or { ref sides, .. } => return self.either(id, sides, offset),
            Kind::Repeat { body, count, .. } => {
                // A body that is empty every time is just as well tested once.
                let times = if facts[body].max_len == 0 { count.min.min(1) } else { count.min };
                let end = (0..times).try_fold(offset, |offset, _| {
                    // Past the last column there is nothing to learn, however large the count.
                    Self::index(offset)?;
                    self.node(body, offset)
                });
                return end.filter(|_| count.min == count.max);
            }
            Kind::Look { body, negated: false, behind: false } => _ = self.node(body, offset),
            Kind::Look { body, negated, behind: true } if facts[body].is_byte => {
                self.narrow(
                    offset - 1,
                    if negated { !facts[body].first } else { facts[body].first },
                );
            }
            Kind::Boundary(body) => self.narrow(offset - 1, !self.analysis.sure_bytes(body)),
            Kind::Balanced { open, .. } => _ = self.node(open, offset),
            Kind::Anchor(
                Anchor::WordEdge { negated: false } | Anchor::UnicodeWordEdge { negated: false },
            ) => self.word_edges |= 1 << Self::index(offset)?,
            Kind::Anchor(Anchor::InnerLineStart) => self.narrow(offset - 1, ByteSet::of(b'\n')),
            Kind::Anchor(Anchor::LineStart { any_break }) => {
                let others = ByteSet::of(b'\r').with(0xA8, 0xA9);
                self.narrow(
                    offset - 1,
                    ByteSet::of(b'\n') | if any_break { others } else { ByteSet::EMPTY },
                );
            }
            _ => {}
        }
        (facts[id].max_len == 0).then_some(offset)
    }

    fn chars(&mut self, set: &CharSet, offset: isize) -> Option<isize> {
        const MOST_SPELLED_OUT: usize = 64;

        if set.negated || !set.bytes.is_empty() {
            return self.consume(offset, [ByteSet::ALL]).filter(|_| set.negated);
        }
        let codes = set.ranges.iter().flat_map(|range| range.0..=range.1);
        if codes.clone().nth(MOST_SPELLED_OUT).is_some() {
            self.consume(offset, [set.leads, ByteSet::CONTINUATION]);
            return None;
        }
        let (mut sets, mut widths) = ([ByteSet::EMPTY; 4], (4, 2));
        for c in codes.filter_map(char::from_u32) {
            for (set, byte) in sets.iter_mut().zip(c.encode_utf8(&mut [0; 4]).bytes()) {
                *set |= ByteSet::of(byte);
            }
            widths = (c.len_utf8().min(widths.0), c.len_utf8().max(widths.1));
        }
        self.consume(offset, sets.into_iter().take(widths.0)).filter(|_| widths.0 == widths.1)
    }

    fn either(&mut self, id: NodeId, sides: &[NodeId], offset: isize) -> Option<isize> {
        self.fork.get_or_insert((offset, id));
        if sides.len() > Self::MOST_SIDES {
            let (_, trie) = &self.analysis.tries[self.analysis.trie_of(id)?];
            trie.loose.is_empty().then(|| self.consume(offset, trie.columns.iter().copied()));
            return None;
        }
        let mut union = [ByteSet::EMPTY; 8];
        let (mut common_width, mut consumed) = (None, isize::MAX);
        for &side in sides {
            let mut columns = Self::new(self.analysis, self.depth);
            let width = columns.node(side, 0);
            common_width =
                Some(width.filter(|_| common_width.is_none_or(|common| common == width)));
            consumed = consumed.min(columns.consumed.end);
            (0..).zip(&mut union).for_each(|(at, set)| *set |= columns.at(at));
        }
        (offset..)
            .zip(union)
            .filter(|(_, set)| *set != ByteSet::ALL)
            .for_each(|(at, set)| self.narrow(at, set));
        self.consumed.end = self.consumed.end.max(offset + consumed);
        Some(offset + common_width??)
    }

    /// At a `\b`, a byte that is surely part of a word has none on its other side.
    fn resolve_word_edges(&mut self) {
        while self.word_edges != 0 {
            let edge = self.word_edges.trailing_zeros() as isize + Self::OFFSETS.start;
            self.word_edges &= self.word_edges - 1;
            for (inside, outside) in [(edge, edge - 1), (edge - 1, edge)] {
                if self.consumed.contains(&inside) && !self.at(inside).overlaps(!ByteSet::WORD) {
                    self.narrow(outside, !ByteSet::WORD);
                }
            }
        }
    }
}
