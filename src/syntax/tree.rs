//! The form that every syntax is parsed into.

use std::ops::{Index, Range};
use std::sync::Arc;

use crate::text::room_of;
use crate::text::{ByteSet, CharSet, Folding};

/// Bytes of the pattern's source.
pub(crate) type Span = Range<usize>;

/// An index into [`Tree::nodes`].
pub(crate) type NodeId = usize;

/// A parsed pattern. Children come before their parents and the root is last, so that a pass over
/// the tree is a loop, and dropping it does not recurse.
#[derive(Debug, Default)]
pub(crate) struct Tree {
    pub nodes: Vec<Node>,
    /// The number of groups, not counting the whole match.
    pub groups: usize,
    /// The names of the groups that have one, with their numbers.
    pub names: Option<Arc<Vec<(String, usize)>>>,
    /// A regular expression: a group may take no part, and a backreference may come before it.
    pub is_regex: bool,
    /// It has PCRE's rules: a group keeps its value over later repetitions, a repetition that takes
    /// nothing ends a loop with no maximum, and a reference to a group that took no part fails.
    pub is_pcre: bool,
    /// It has `\K`, which is the position of group 0: a match starts at the last one that it passed.
    pub moves_start: bool,
    /// After an empty match, the search goes on at the same place. The analysis decides this.
    pub retries_empty: bool,
    /// Though the unit is a code point.
    pub folds_only_ascii: bool,
    /// The unit is a code point: iteration steps by one, and case folds beyond ASCII.
    pub by_code_point: bool,
    /// In character mode, the offsets of the source's bytes that continue a character.
    pub continuations: Vec<u32>,
    /// Each match must start where the search does.
    pub sticky: bool,
    /// The root is a `|` of whole patterns, and a search tells which of them matched.
    pub is_union: bool,
}

#[derive(Debug)]
pub(crate) struct Node {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "regex-syntaxes"), allow(dead_code))]
pub(crate) enum Kind {
    /// These bytes, in either ASCII case if `fold`.
    Literal {
        bytes: Vec<u8>,
        fold: bool,
    },
    /// One byte of the set.
    Byte(ByteSet),
    /// One member of a set that has multibyte characters.
    Chars(Box<CharSet>),
    /// One after the other: the whole pattern, a group's body, or a metasequence. What makes a
    /// metasequence atomic is that its repeats are possessive and its `|` atomic.
    Sequence(Vec<NodeId>),
    /// `<^body>`
    Except(NodeId),
    Repeat {
        body: NodeId,
        count: Count,
        greed: Greed,
    },
    /// The first side that matches; unless `atomic`, later ones on backtracking.
    Or {
        sides: Vec<NodeId>,
        atomic: bool,
    },
    /// The first way in which the body matches, and no other.
    Atomic(NodeId),
    /// All sides; consumes the longest.
    And(Vec<NodeId>),
    /// Lookahead, or lookbehind in a regular expression.
    Look {
        body: NodeId,
        negated: bool,
        behind: bool,
    },
    /// `!body`
    Boundary(NodeId),
    /// `%pq`, or `%pq?` if `innermost`.
    Balanced {
        open: NodeId,
        close: NodeId,
        innermost: bool,
    },
    Backreference {
        group: usize,
        fold: bool,
    },
    Anchor(Anchor),
    /// A capture; groups are numbered from 1.
    Group {
        number: usize,
        body: NodeId,
    },
    /// `()`, or with the number 0 PCRE's `\K`.
    Position {
        number: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Count {
    pub min: usize,
    pub max: usize,
}

impl Anchor {
    /// Whether it depends on where the search started or last matched, and not on the text alone.
    pub fn asks_about_search(self) -> bool {
        matches!(self, Self::SearchStart | Self::Resumed | Self::PastEmptyMatch)
    }
}

impl Count {
    /// The furthest that so many single bytes from `at` reach, in a text of this length.
    #[inline(always)]
    pub fn limit(self, len: usize, at: usize) -> usize {
        len.min(at.saturating_add(self.max))
    }

    /// The `max` of a count that has none.
    pub const UNBOUNDED: usize = usize::MAX;

    pub fn is_unbounded(self) -> bool {
        self.max == Self::UNBOUNDED
    }

    /// Reads `* + ?` or a well-formed `{n,m}` at the start of `source`, with its length.
    /// Numbers too large to hold saturate, short of `UNBOUNDED`.
    pub fn parse(source: &[u8]) -> Option<(Self, usize)> {
        let number = |at: usize| {
            let digits = source[at..].iter().take_while(|byte| byte.is_ascii_digit());
            let (value, end) = digits.fold((0usize, at), |(value, end), digit| {
                (value.saturating_mul(10).saturating_add(usize::from(digit - b'0')), end + 1)
            });
            ((end > at).then_some(value.min(Self::UNBOUNDED - 1)), end)
        };
        let (min, max, length) = match source.first()? {
            b'*' => (0, Self::UNBOUNDED, 1),
            b'+' => (1, Self::UNBOUNDED, 1),
            b'?' => (0, 1, 1),
            b'{' => {
                let (min, end) = number(1);
                let (max, end) =
                    if source.get(end) == Some(&b',') { number(end + 1) } else { (min, end) };
                if source.get(end) != Some(&b'}') || min.or(max).is_none() {
                    return None;
                }
                (min.unwrap_or(0), max.unwrap_or(Self::UNBOUNDED), end + 1)
            }
            _ => return None,
        };
        Some((Self { min, max }, length))
    }

    /// The largest number that was written.
    pub fn largest(self) -> usize {
        if self.is_unbounded() { self.min } else { self.min.max(self.max) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Greed {
    Greedy,
    Lazy,
    /// Takes all it can and gives nothing back.
    Possessive,
}

/// A test of the position alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "regex-syntaxes"), allow(dead_code))]
pub(crate) enum Anchor {
    /// `^`: where the search or iteration was asked to start.
    SearchStart,
    /// `$`
    TextEnd,
    /// A final `!`: the end of a text that is not empty.
    NonEmptyEnd,
    /// Not inside a UTF-8 character.
    CharEdge,
    /// Between characters, and not after a letter, digit or `_` of any script.
    NoWordBehind,
    /// The same, and not before one.
    NoWordAhead,
    // The rest are for regular expressions.
    TextStart,
    /// The text's start, or after LF; if `any_break`, also after CR, U+2028 or U+2029.
    LineStart {
        any_break: bool,
    },
    /// The text's end, or before such a line break.
    LineEnd {
        any_break: bool,
    },
    /// `\b`, or `\B` if `negated`.
    WordEdge {
        negated: bool,
    },
    // The rest are PCRE's.
    /// The same for the words of all scripts.
    UnicodeWordEdge {
        negated: bool,
    },
    /// The text's start, or after any LF but a last one.
    InnerLineStart,
    /// The text's end, or before an LF that is its last byte.
    LastLineEnd,
    /// `\G`: where the search starts, or in an iteration where the last match ended.
    Resumed,
    /// Not where the last match was, if that was empty.
    PastEmptyMatch,
}

impl Tree {
    /// Adds a node. Its children must have been added, and belong to no other node.
    pub fn add(&mut self, kind: Kind, span: Span) -> NodeId {
        self.nodes.push(Node { kind, span });
        self.root()
    }

    pub fn root(&self) -> NodeId {
        self.nodes.len() - 1
    }

    pub fn span(&self, id: NodeId) -> Span {
        self.nodes[id].span.clone()
    }

    /// The length of the node's source in bytes, or in character mode in characters.
    pub fn source_len(&self, id: NodeId) -> usize {
        let continued = |end| self.continuations.partition_point(|&at| (at as usize) < end);
        let span = self.span(id);
        span.len() - (continued(span.end) - continued(span.start))
    }

    pub fn is_in_character_mode(&self) -> bool {
        self.by_code_point && !self.is_regex
    }

    /// What `.` matches, in a word.
    pub fn unit_name(&self) -> &'static str {
        if self.is_in_character_mode() { "character" } else { "byte" }
    }

    /// Whether to ignore case is to compare characters, and not bytes.
    pub fn folds_characters(&self) -> bool {
        self.by_code_point && !self.folds_only_ascii
    }

    /// How case is ignored then.
    pub fn folding(&self) -> Folding {
        if self.is_regex && !self.is_pcre { Folding::EcmaScript } else { Folding::Simple }
    }

    pub fn heap_bytes(&self) -> usize {
        let of_node = |node: &Node| match &node.kind {
            Kind::Literal { bytes, .. } => room_of(bytes),
            Kind::Chars(set) => size_of::<CharSet>() + set.heap_bytes() + set.shared_bytes(),
            Kind::Sequence(items) | Kind::Or { sides: items, .. } | Kind::And(items) => {
                room_of(items)
            }
            _ => 0,
        };
        let names = self.names.iter().flat_map(|names| names.iter());
        room_of(&self.nodes)
            + room_of(&self.continuations)
            + self.nodes.iter().map(of_node).sum::<usize>()
            + names.map(|name| size_of_val(name) + name.0.capacity()).sum::<usize>()
    }
}

impl Index<NodeId> for Tree {
    type Output = Kind;

    #[inline]
    fn index(&self, id: NodeId) -> &Kind {
        &self.nodes[id].kind
    }
}

impl Kind {
    pub fn is(&self, anchor: Anchor) -> bool {
        matches!(*self, Self::Anchor(found) if found == anchor)
    }

    /// Whether it is a choice that is never gone back to.
    #[cfg(feature = "regex-syntaxes")]
    pub fn is_final_choice(&self) -> bool {
        matches!(
            self,
            Self::Or { atomic: true, .. } | Self::Repeat { greed: Greed::Possessive, .. }
        )
    }

    /// The sides of an atomic `|` that has too many to try one by one.
    pub fn many_atomic_sides(&self) -> Option<&[NodeId]> {
        match self {
            Self::Or { sides, atomic: true } if sides.len() > 8 => Some(sides),
            _ => None,
        }
    }

    pub fn children(&self) -> impl Iterator<Item = NodeId> {
        let (list, last): (&[NodeId], _) = match self {
            Self::Sequence(list) | Self::Or { sides: list, .. } | Self::And(list) => (list, None),
            Self::Balanced { open, close, .. } => (std::slice::from_ref(open), Some(*close)),
            Self::Except(body)
            | Self::Atomic(body)
            | Self::Boundary(body)
            | Self::Repeat { body, .. }
            | Self::Look { body, .. }
            | Self::Group { body, .. } => (&[], Some(*body)),
            _ => (&[], None),
        };
        list.iter().copied().chain(last)
    }

    pub fn children_mut(&mut self) -> impl Iterator<Item = &mut NodeId> {
        let (list, last): (&mut [NodeId], _) = match self {
            Self::Sequence(list) | Self::Or { sides: list, .. } | Self::And(list) => (list, None),
            Self::Balanced { open, close, .. } => (std::slice::from_mut(open), Some(close)),
            Self::Except(body)
            | Self::Atomic(body)
            | Self::Boundary(body)
            | Self::Repeat { body, .. }
            | Self::Look { body, .. }
            | Self::Group { body, .. } => (&mut [], Some(body)),
            _ => (&mut [], None),
        };
        list.iter_mut().chain(last)
    }
}
