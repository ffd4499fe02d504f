//! Second stage: what holds for every match of a node. Each shortcut rests on one of these facts.

mod columns;
mod facts;
mod frequency;
#[cfg(feature = "regex-syntaxes")]
mod loops;
#[cfg(feature = "regex-syntaxes")]
mod pcre;
mod regular;
mod reverse;
mod trie;

pub(crate) use columns::Columns;
pub(crate) use facts::Facts;
pub(crate) use frequency::frequency;
#[cfg(feature = "regex-syntaxes")]
pub(crate) use pcre::prefers_empty;
pub(crate) use reverse::{Extent, ReverseScan};
pub(crate) use trie::Trie;

use std::borrow::Cow;

use crate::syntax::{Anchor, Kind, Node, NodeId, Tree};
use crate::text::room_of;
use crate::text::{ByteSet, CharSet, utf8};
use crate::tuning::{Shortcut, Tuning};

/// A tree, and what is known about each of its nodes.
#[derive(Debug)]
pub(crate) struct Analysis {
    pub tree: Tree,
    pub facts: Vec<Facts>,
    /// The items that every match passes through, in order: the pattern with its groups and
    /// metasequences opened.
    pub spine: Vec<NodeId>,
    /// For each `|` of many literals, in the order of their nodes.
    pub tries: Vec<(NodeId, Trie)>,
}

/// Respells what a regular expression can say more cheaply. Each step tells whether it changed nodes.
#[cfg(feature = "regex-syntaxes")]
fn lower(mut tree: Tree, mut facts: Vec<Facts>, simplify: bool) -> (Tree, Vec<Facts>) {
    type Step = fn(&mut Tree, &[Facts]) -> bool;
    let steps: [(bool, Step); 4] = [
        (simplify && tree.is_regex, loops::forbid_empty_repetitions),
        (simplify && tree.is_regex, loops::unnest_runs),
        (simplify && tree.is_pcre, pcre::dissolve_atomic_groups),
        // A union has its own rule for empty matches.
        (tree.is_pcre && !tree.is_union && !tree.retries_empty, pcre::plan_iteration),
    ];
    for (applies, step) in steps {
        if applies && step(&mut tree, &facts) {
            facts = study(&tree, simplify);
        }
    }
    (tree, facts)
}

impl Analysis {
    pub fn new(tree: Tree, tuning: &Tuning) -> Self {
        let simplify = tuning.allows(Shortcut::Flatten);
        let facts = study(&tree, simplify);
        #[cfg(feature = "regex-syntaxes")]
        let (tree, facts) = lower(tree, facts, simplify);
        let mut spine = Vec::with_capacity(tree.nodes.len());
        open(&tree, tree.root(), &mut spine);
        let trie = |(id, node): (NodeId, &Node)| match &node.kind {
            Kind::Or { sides, .. } if tuning.allows(Shortcut::Trie) && !facts[id].is_byte => {
                Some((id, Trie::new(&tree, &facts, sides, tuning.forces_trie)?))
            }
            _ => None,
        };
        let tries = tree.nodes.iter().enumerate().filter_map(trie).collect();
        Self { tree, facts, spine, tries }
    }

    /// The index in [`Self::tries`] of this node's.
    pub fn trie_of(&self, id: NodeId) -> Option<usize> {
        self.tries.binary_search_by_key(&id, |trie| trie.0).ok()
    }

    /// The items that every match of the node passes through.
    pub fn spine_of(&self, id: NodeId) -> Vec<NodeId> {
        let mut spine = Vec::new();
        open(&self.tree, id, &mut spine);
        spine
    }

    /// Whether a match can start only where the search or iteration did.
    pub fn is_anchored_at_start(&self) -> bool {
        let is_anchor = |item: Option<&NodeId>| {
            matches!(
                item.map(|&item| &self.tree[item]),
                Some(Kind::Anchor(Anchor::SearchStart | Anchor::TextStart))
            )
        };
        match self.spine.first().map(|&item| &self.tree[item]) {
            Some(Kind::Or { sides, .. }) => {
                sides.iter().all(|&side| is_anchor(self.spine_of(side).first()))
            }
            _ => is_anchor(self.spine.first()),
        }
    }

    /// The `^` that the pattern starts with, unless the pattern is sticky.
    pub fn leading_anchor(&self) -> Option<NodeId> {
        self.spine.first().copied().filter(|&item| {
            matches!(self.tree[item], Kind::Anchor(Anchor::SearchStart | Anchor::TextStart))
                && !self.tree.sticky
        })
    }

    /// Whether the next byte leaves at most one side of this `|`.
    pub fn is_decided_by_first_byte(&self, id: NodeId) -> bool {
        facts::exclude_each_other(self.tree[id].children().map(|side| &self.facts[side]))
    }

    pub fn is_anchored_at_end(&self) -> bool {
        let last = self.spine.last().map(|&item| &self.tree[item]);
        matches!(last, Some(Kind::Anchor(Anchor::TextEnd | Anchor::NonEmptyEnd)))
    }

    /// How many bytes a text can have after a match, if the pattern ends in a `$` of any kind.
    pub fn end_margin(&self) -> Option<usize> {
        let allows_lf =
            self.spine.last().is_some_and(|&item| self.tree[item].is(Anchor::LastLineEnd));
        (allows_lf || self.is_anchored_at_end()).then_some(allows_lf.into())
    }

    /// The multibyte set that the node equals, such as `<:|.>`.
    pub fn as_char_set(&self, id: NodeId) -> Option<Cow<'_, CharSet>> {
        let sides = match &self.tree[self.facts[id].core] {
            Kind::Chars(set) => return Some(Cow::Borrowed(set)),
            Kind::Or { sides, atomic: true } if sides.len() <= 8 => sides,
            _ => return None,
        };
        let (mut bytes, mut ranges) = (ByteSet::EMPTY, Vec::new());
        for side in sides.iter().map(|&side| &self.facts[side]) {
            match &self.tree[side.core] {
                _ if side.is_byte => bytes |= side.first,
                // In a set a character wins over its first byte, but an earlier side would not let it.
                _ if bytes.overlaps(side.first & !ByteSet::ASCII) => return None,
                Kind::Chars(set) if !set.negated => {
                    bytes |= set.bytes;
                    ranges.extend(&set.ranges);
                }
                Kind::Literal { bytes: text, .. } => {
                    let (code, _) = utf8::multibyte_at(text, 0).filter(|c| c.1 == text.len())?;
                    ranges.push((code, code));
                }
                _ => return None,
            }
        }
        (!ranges.is_empty()).then(|| Cow::Owned(CharSet::new(bytes, ranges, false)))
    }

    /// The pattern's only item, if it has just one and every group is around that.
    pub fn sole_item(&self) -> Option<NodeId> {
        let &[item] = &self.spine[..] else { return None };
        let is_beside = |(node, facts): (&Node, &Facts)| {
            matches!(node.kind, Kind::Group { .. } | Kind::Position { .. }) && facts.min_len == 0
        };
        (self.facts[item].groups.is_empty()
            && !self.tree.nodes.iter().zip(&self.facts).any(is_beside))
        .then_some(item)
    }

    /// The bytes at which an atomic node surely matches that one byte, whatever follows it.
    pub fn sure_bytes(&self, id: NodeId) -> ByteSet {
        self.sure_bytes_within(id, 6)
    }

    fn sure_bytes_within(&self, id: NodeId, depth: usize) -> ByteSet {
        let of = |id| self.sure_bytes_within(id, depth - 1);
        match &self.tree[id] {
            _ if self.facts[id].is_byte => self.facts[id].first,
            _ if depth == 0 => ByteSet::EMPTY,
            Kind::Chars(set) => set.sure_bytes(),
            Kind::Sequence(items) => match items[..] {
                [item] => of(item),
                [guard, item] => match self.tree[guard] {
                    Kind::Look { body, negated: true, behind: false } => {
                        of(item) & !self.facts[body].admits()
                    }
                    _ => ByteSet::EMPTY,
                },
                _ => ByteSet::EMPTY,
            },
            Kind::Or { sides, .. } => (sides.iter().rev())
                .fold(ByteSet::EMPTY, |later, &side| of(side) | later & !self.facts[side].admits()),
            _ => ByteSet::EMPTY,
        }
    }

    pub fn whole(&self) -> &Facts {
        &self.facts[self.tree.root()]
    }

    pub fn heap_bytes(&self) -> usize {
        let tries = self.tries.iter().map(|(_, trie)| trie.heap_bytes());
        self.tree.heap_bytes()
            + room_of(&self.facts)
            + room_of(&self.spine)
            + room_of(&self.tries)
            + tries.sum::<usize>()
    }
}

fn study(tree: &Tree, simplify: bool) -> Vec<Facts> {
    let mut facts = facts::of_every_node(tree, simplify);
    find_what_follows(tree, &mut facts);
    facts
}

fn open(tree: &Tree, id: NodeId, spine: &mut Vec<NodeId>) {
    match &tree[id] {
        Kind::Sequence(items) => items.iter().for_each(|&item| open(tree, item, spine)),
        Kind::Group { body, .. } => open(tree, *body, spine),
        Kind::Position { .. } => {}
        _ => spine.push(id),
    }
}

/// What comes after a node: see the fields of [`Facts`].
#[derive(Clone, Copy)]
struct After {
    follow: ByteSet,
    retry: ByteSet,
    is_last: bool,
}

impl After {
    const NOTHING: Self = Self { follow: ByteSet::ALL, retry: ByteSet::EMPTY, is_last: true };

    /// Tells the node, and gives what comes after the item before it.
    fn hand_to(self, facts: &mut Facts) -> Self {
        (facts.follow, facts.retry, facts.is_last) = (self.follow, self.retry, self.is_last);
        let (follow, is_last) = (facts.ahead(), self.is_last && facts.never_fails);
        let retry = match facts.never_fails {
            true if is_last => ByteSet::EMPTY,
            true => facts.first | facts.passes & self.retry,
            false => follow,
        };
        Self { follow, retry, is_last }
    }
}

/// Parents come after their children, so going backwards hands each node its facts in time.
fn find_what_follows(tree: &Tree, facts: &mut [Facts]) {
    After::NOTHING.hand_to(&mut facts[tree.root()]);
    for id in (0..tree.nodes.len()).rev() {
        let Facts { follow, retry, is_last, .. } = facts[id];
        let after = After { follow, retry, is_last };
        match &tree[id] {
            Kind::Sequence(items) => {
                items.iter().rfold(after, |after, &item| after.hand_to(&mut facts[item]));
            }
            // Such a side is picked by its first byte, and must be taken even if what follows fails.
            kind if kind.many_atomic_sides().is_some() => {}
            kind @ (Kind::Or { .. } | Kind::Group { .. }) => {
                kind.children().for_each(|child| _ = after.hand_to(&mut facts[child]));
            }
            &Kind::Repeat { body, count, .. } => {
                let body = &mut facts[body];
                let again = if count.max > 1 { body.first } else { ByteSet::EMPTY };
                let (follow, is_settled) = (follow | again, is_last && count.min <= 1);
                // In `(?:\u\l+ ?){9,}` a failure means too few repetitions, and only one more helps.
                let retry = match is_last {
                    true if is_settled => ByteSet::EMPTY,
                    true if body.min_len > 0 => again,
                    _ => follow,
                };
                After { follow, retry, is_last: is_settled }.hand_to(body);
            }
            &Kind::Atomic(body) => _ = After::NOTHING.hand_to(&mut facts[body]),
            // Under any other operator, anything may follow.
            other => {
                debug_assert!(other.children().all(|child| facts[child].follow == ByteSet::ALL))
            }
        }
    }
}
