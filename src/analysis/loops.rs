//! Takes needless quantifiers out of the loops of a regular expression.
//!
//! Where an empty repetition fails, `(.*)?` is `(.+)?`, and `(?:[^"]*|"")*` is `(?:[^"]+|"")*`. That
//! in turn tries its ends in the same order as `(?:[^"]|"")*`, which is a run with a rare exception.

use super::Facts;
use super::facts::exclude_each_other;
use crate::syntax::{Count, Greed, Kind, NodeId, Tree};

/// Raises the minimum of each quantifier that is all of an optional repetition. True if it found any.
pub(super) fn forbid_empty_repetitions(tree: &mut Tree, facts: &[Facts]) -> bool {
    let (mut has_changed, mut wholes) = (false, Vec::new());
    if tree.is_pcre {
        return false;
    }
    for id in 0..tree.nodes.len() {
        match tree[id] {
            Kind::Repeat { body, count, greed } if count.min == 0 && greed != Greed::Possessive => {
                wholes.push(body)
            }
            _ => continue,
        }
        while let Some(whole) = wholes.pop() {
            match &mut tree.nodes[whole].kind {
                _ if facts[whole].min_len > 0 => {}
                Kind::Group { body, .. } => wholes.push(*body),
                Kind::Sequence(items) if items.len() == 1 => wholes.push(items[0]),
                Kind::Or { sides, atomic: false } => wholes.extend(&*sides),
                Kind::Repeat { body, count, .. } if facts[*body].min_len > 0 && count.max > 0 => {
                    (count.min, has_changed) = (1, true);
                }
                _ => {}
            }
        }
    }
    has_changed
}

/// Drops the `+` of each run that is all of a greedy loop's repetition. True if it found any.
pub(super) fn unnest_runs(tree: &mut Tree, facts: &[Facts]) -> bool {
    let mut has_changed = false;
    for id in 0..tree.nodes.len() {
        let Some(body) = open_ended(tree, id, 0..=1).filter(|&body| facts[body].groups.is_empty())
        else {
            continue;
        };
        let sides = match &tree[sole(tree, body)] {
            Kind::Or { sides, atomic: false } => sides.clone(),
            _ => continue,
        };
        if facts[body].min_len == 0 || !exclude_each_other(sides.iter().map(|&side| &facts[side])) {
            continue;
        }
        for side in sides {
            let run = sole(tree, side);
            if let Some(class) = open_ended(tree, run, 1..=1).filter(|&class| facts[class].is_byte)
            {
                (tree.nodes[run].kind, has_changed) = (Kind::Sequence(vec![class]), true);
            }
        }
    }
    has_changed
}

/// The body of a greedy quantifier with such a minimum, and no maximum.
fn open_ended(tree: &Tree, id: NodeId, least: std::ops::RangeInclusive<usize>) -> Option<NodeId> {
    match tree[id] {
        Kind::Repeat {
            body,
            count: Count { min, max: Count::UNBOUNDED },
            greed: Greed::Greedy,
        } => least.contains(&min).then_some(body),
        _ => None,
    }
}

/// The node, without the sequences of one item around it.
fn sole(tree: &Tree, mut id: NodeId) -> NodeId {
    while let Kind::Sequence(items) = &tree[id] {
        let &[item] = &items[..] else { break };
        id = item;
    }
    id
}
