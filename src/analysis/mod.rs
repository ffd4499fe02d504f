//! Second stage: what holds for every match of a node. Each shortcut rests on one of these facts.

mod columns;
mod facts;
mod frequency;
mod retreat;

pub(crate) use columns::Columns;
pub(crate) use facts::Facts;
pub(crate) use frequency::frequency;
pub(crate) use retreat::Retreat;

use crate::syntax::{Kind, Node, NodeId, Tree};
use crate::text::ByteSet;
use crate::tuning::{Shortcut, Tuning};

/// A tree, and what is known about each of its nodes.
#[derive(Debug)]
pub(crate) struct Analysis {
    pub tree: Tree,
    pub facts: Vec<Facts>,
    /// The items that every match passes through, in order: the pattern with its groups and
    /// metasequences opened.
    pub spine: Vec<NodeId>,
}

impl Analysis {
    pub fn new(tree: Tree, tuning: &Tuning) -> Self {
        let mut facts = facts::of_every_node(&tree, tuning.allows(Shortcut::Flatten));
        find_follow_sets(&tree, &mut facts);
        let mut spine = Vec::with_capacity(tree.nodes.len());
        open(&tree, tree.root(), &mut spine);
        Self { tree, facts, spine }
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
                [guard, item]
                    if let Kind::Look { body, negated: true, behind: false } = self.tree[guard] =>
                {
                    of(item) & !self.facts[body].admits()
                }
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
}

fn open(tree: &Tree, id: NodeId, spine: &mut Vec<NodeId>) {
    match &tree[id] {
        Kind::Sequence(items) => items.iter().for_each(|&item| open(tree, item, spine)),
        Kind::Group { body, .. } => open(tree, *body, spine),
        Kind::Position { .. } => {}
        _ => spine.push(id),
    }
}

/// Parents come after their children, so going backwards hands each node its set in time.
fn find_follow_sets(tree: &Tree, facts: &mut [Facts]) {
    for id in (0..tree.nodes.len()).rev() {
        let mut follow = facts[id].follow;
        match &tree[id] {
            Kind::Sequence(items) => {
                for &item in items.iter().rev() {
                    facts[item].follow = follow;
                    follow = facts[item].ahead();
                }
            }
            // Such a side is picked by its columns, and must be taken even if what follows fails.
            kind if kind.many_atomic_sides().is_some() => {}
            Kind::Or { sides, .. } => sides.iter().for_each(|&side| facts[side].follow = follow),
            Kind::Group { body, .. } => facts[*body].follow = follow,
            Kind::Repeat { body, .. } => facts[*body].follow = follow | facts[*body].first,
            // Under any other operator, anything may follow.
            other => {
                debug_assert!(other.children().all(|child| facts[child].follow == ByteSet::ALL))
            }
        }
    }
}
