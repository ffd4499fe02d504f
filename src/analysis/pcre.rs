//! Takes out of a tree with PCRE's rules what they cannot change, so that it costs nothing.
//!
//! In `(?>\d+\.\d+|x)` no choice is ever gone back to: the first run cannot end before a digit, and
//! after the other run and the `|` nothing can fail. So it is aardio's `<\d+\.\d+>|x`.

use super::Facts;
use super::facts::exclude_each_other;
use crate::syntax::{Anchor, Greed, Kind, NodeId, Tree};

/// Respells each atomic group that needs no backtracking in the tree's atomic nodes.
pub(super) fn dissolve_atomic_groups(tree: &mut Tree, facts: &[Facts]) -> bool {
    if !tree.nodes.iter().any(|node| matches!(node.kind, Kind::Atomic(_))) {
        return false;
    }
    // `fits`: its choices need no backtracking. `is_pure`: with those final, it is atomic.
    let (mut fits, mut is_pure) = (Vec::<bool>::new(), Vec::<bool>::new());
    for (node, own) in tree.nodes.iter().zip(facts) {
        let all = |list: &[bool]| node.kind.children().all(|child| list[child]);
        let (inside_fits, inside_is_pure) = (all(&fits), all(&is_pure));
        let is_settled = own.is_last && inside_is_pure;
        let verdicts = match node.kind {
            Kind::Look { .. } => (true, own.is_atomic),
            Kind::Atomic(_) => (true, inside_fits && inside_is_pure),
            Kind::Group { .. } | Kind::Position { .. } => (inside_fits, false),
            Kind::Or { ref sides, atomic: false } => {
                let is_decided = exclude_each_other(sides.iter().map(|&side| &facts[side]));
                (inside_fits && (is_decided || is_settled || own.is_byte), inside_is_pure)
            }
            Kind::Repeat { body, count, greed } if greed != Greed::Possessive => {
                let is_decided = count.min == count.max
                    || !own.follow.overlaps(facts[body].first) && !own.is_last
                    || is_settled && greed == Greed::Greedy;
                (inside_fits && facts[body].min_len > 0 && is_decided, inside_is_pure)
            }
            _ => (inside_fits, inside_is_pure),
        };
        fits.push(verdicts.0);
        is_pure.push(verdicts.1);
    }
    let mut is_inside = vec![false; facts.len()];
    for (id, node) in tree.nodes.iter_mut().enumerate().rev() {
        let mut reaches_children = is_inside[id];
        match node.kind {
            Kind::Atomic(body) if fits[body] => {
                (node.kind, reaches_children) = (Kind::Sequence(vec![body]), true);
            }
            Kind::Atomic(_) | Kind::Look { .. } => reaches_children = false,
            _ if !(is_inside[id] && is_pure[id]) => {}
            Kind::Or { ref mut atomic, .. } => *atomic = true,
            Kind::Repeat { ref mut greed, .. } => *greed = Greed::Possessive,
            _ => {}
        }
        node.kind.children().for_each(|child| is_inside[child] = reaches_children);
    }
    true
}

/// After an empty match PCRE looks for a longer one at the same place. Few patterns can have one,
/// as `\d*?` can and `\d*` cannot. The rest step on, as in the other syntaxes.
pub(super) fn plan_iteration(tree: &mut Tree, facts: &[Facts]) -> bool {
    let (whole, is_resumed) = (&facts[tree.root()], |id: NodeId| tree[id].is(Anchor::Resumed));
    let mut resumptions = (0..facts.len()).filter(|&id| is_resumed(id));
    let (first, is_alone) = (resumptions.next(), resumptions.next().is_none());
    let leader =
        first.filter(|&id| is_alone && tree[tree.root()].children().any(|item| item == id));
    let may_be_empty = whole.min_len == 0;
    let has_longer = may_be_empty
        && whole.first.overlaps(whole.passes)
        && prefers_empty(tree, facts)[tree.root()];
    // With `\K` an empty match may have consumed, and `\G` may hold only the second time.
    tree.retries_empty = has_longer || tree.moves_start || may_be_empty && first != leader;
    if let Some(leader) = leader.filter(|_| !tree.retries_empty) {
        (tree.sticky, tree.nodes[leader].kind) = (true, Kind::Sequence(Vec::new()));
        return true;
    }
    if tree.retries_empty && may_be_empty {
        tree.end_with(Anchor::PastEmptyMatch);
    }
    tree.retries_empty && may_be_empty
}

/// For each node, whether a way that takes nothing may come before one that takes something.
pub(crate) fn prefers_empty(tree: &Tree, facts: &[Facts]) -> Vec<bool> {
    let mut all: Vec<bool> = Vec::with_capacity(facts.len());
    for (node, own) in tree.nodes.iter().zip(facts) {
        let by_itself = match node.kind {
            Kind::Repeat { count, greed, .. } => greed == Greed::Lazy && count.min < count.max,
            Kind::Or { ref sides, .. } => {
                let from_empty = sides.iter().skip_while(|&&side| facts[side].min_len > 0);
                from_empty.skip(1).any(|&side| facts[side].max_len > 0)
            }
            _ => false,
        };
        // One empty way may set a group that another does not.
        let may =
            by_itself || own.has_backreference || node.kind.children().any(|child| all[child]);
        let has_one_way = own.is_atomic || matches!(node.kind, Kind::Atomic(_) | Kind::Look { .. });
        all.push(may && !has_one_way && own.min_len == 0 && own.max_len > 0);
    }
    all
}
