//! Which group of a match closed last, as Python's `lastindex` tells.
//!
//! The matcher does not note that, so it is worked out from the spans. Groups close in the order of
//! their `)`, unless a loop holds both: in `(?:(a)|(b))+` on `ba`, group 2 starts before group 1
//! ends, so it is of an earlier repetition.

use std::ops::Range;

use super::Pattern;
use crate::syntax::{Kind, NodeId};

/// A pattern's groups, in the order of their `)`.
pub struct ClosingOrder(Vec<Group>);

#[derive(Clone, Copy, Default)]
struct Group {
    number: usize,
    outermost_loop: Option<NodeId>,
    /// It is in a lookaround, and whether the outermost looks behind.
    looks_behind: Option<bool>,
}

impl ClosingOrder {
    /// It takes a pass over the pattern, so keep it.
    pub fn new(pattern: &Pattern) -> Self {
        let tree = &pattern.engine().matcher.analysis.tree;
        let (mut around, mut groups) = (vec![Group::default(); tree.nodes.len()], Vec::new());
        for id in (0..around.len()).rev() {
            let mut own = around[id];
            match tree[id] {
                Kind::Group { number, .. } | Kind::Position { number: number @ 1.. } => {
                    groups.push(Group { number, ..own });
                }
                Kind::Repeat { count, .. } if count.max > 1 => {
                    own.outermost_loop = own.outermost_loop.or(Some(id));
                }
                Kind::Look { behind, .. } => own.looks_behind = own.looks_behind.or(Some(behind)),
                _ => {}
            }
            tree[id].children().for_each(|child| around[child] = own);
        }
        groups.reverse();
        Self(groups)
    }

    /// The group's number. `span` gives `None` for a group that took no part.
    pub fn last(&self, span: impl Fn(usize) -> Option<Range<usize>>) -> Option<usize> {
        let passed = |group: &Group| {
            let Range { start, end } = span(group.number)?;
            Some(match group.looks_behind {
                None => start..end,
                Some(false) => start..start,
                Some(true) => end..end,
            })
        };
        let taking_part = self.0.iter().filter_map(|group| Some((group, passed(group)?)));
        let last = taking_part.reduce(|last, next| {
            let share_loop =
                last.0.outermost_loop.is_some() && last.0.outermost_loop == next.0.outermost_loop;
            let next_encloses = next.0.number < last.0.number;
            if share_loop && !next_encloses && next.1.start < last.1.end { last } else { next }
        });
        last.map(|(group, _)| group.number)
    }
}
