//! For a pattern that does not match: tries every start, to find the attempt that came closest.

use crate::analysis::Analysis;
use crate::program::{self, Op, Pc};
use crate::search::{Allowance, Cancel, Matcher, Scratch, Search, Slots, Starts};
use crate::simd::{Padding, Portable};
use crate::syntax::{Kind, NodeId, Tree};
use crate::text::utf8;
use crate::tuning::{Shortcut, Taken, Tuning};

/// Where an attempt failed.
#[derive(Default)]
pub(crate) struct Miss {
    /// Where the attempt started.
    pub start: usize,
    pub item: NodeId,
    /// Where the item was tried.
    pub at: usize,
    /// The bytes from there that agreed with the item.
    pub agreed: usize,
    /// The allowance ran out before every start was tried.
    pub is_partial: bool,
}

/// A matcher that visits every item as written: a shortcut would fail early, at the wrong item.
pub(crate) fn matcher(tree: Tree) -> Matcher {
    let tuning = Tuning::plain().with(Shortcut::Flatten, true);
    let analysis = Analysis::new(tree, &tuning);
    let program = program::compile(&analysis, &tuning, &mut Taken::default());
    Matcher { analysis, program, tuning }
}

/// The first of the attempts that came furthest in the pattern, and then in the text. The place in
/// the text alone would not do, since the last attempt always starts at its end.
pub(crate) fn best_attempt(
    matcher: &Matcher,
    text: &[u8],
    allowance: Allowance,
    cancel: Option<&Cancel>,
) -> Miss {
    let tree = &matcher.analysis.tree;
    let blamed = blamed_items(tree);
    let rank =
        |miss: &Miss| (tree.span(miss.item).start, miss.agreed, miss.at.saturating_sub(miss.start));
    let mut scratch = Scratch::new(matcher, 0, allowance);
    let mut slots = Slots::new(matcher.program.slots);
    let mut search = Search::new(matcher, text, &mut scratch, &mut slots, cancel, 0);
    search.is_careful = true;
    let (mut best, mut pending) = (None::<Miss>, Vec::new());
    let (mut start, last_start) = (0, if tree.sticky { 0 } else { text.len() });
    let padding = Padding::new(Portable, text);
    let padded = padding.text();
    let mut is_partial = false;
    while start <= last_start && !is_partial {
        is_partial =
            search.attempt(Portable, padded, Starts::one(start)).is_none() && search.is_stopped();
        if let Some((at, pc)) = search.furthest.take() {
            let item = blamed[matcher.program.insts[pc].node];
            let at = at.saturating_sub(bytes_before(matcher, pc));
            let agreed = agreement(&mut search, item, at, &mut pending);
            let miss = Miss { start, item, at, agreed, is_partial };
            if best.as_ref().is_none_or(|best| rank(&miss) > rank(best)) {
                best = Some(miss);
            }
        }
        start += if tree.by_code_point { utf8::width_at(text, start) } else { 1 };
    }
    Miss { is_partial, ..best.unwrap_or(Miss { item: tree.root(), ..Miss::default() }) }
}

/// For each node, the item to name when it fails: itself, or the `|` of which it starts a side.
fn blamed_items(tree: &Tree) -> Vec<NodeId> {
    let mut starts: Vec<Option<NodeId>> = vec![None; tree.nodes.len()];
    for id in (0..tree.nodes.len()).rev() {
        let outer = starts[id];
        match &tree[id] {
            Kind::Or { sides, .. } => sides.iter().for_each(|&s| starts[s] = outer.or(Some(id))),
            kind @ (Kind::Sequence(_) | Kind::Group { .. }) => {
                kind.children().take(1).for_each(|first| starts[first] = outer);
            }
            _ => {}
        }
    }
    starts.into_iter().enumerate().map(|(id, choice)| choice.unwrap_or(id)).collect()
}

/// How much of a literal the instructions before `pc` have matched.
fn bytes_before(matcher: &Matcher, pc: Pc) -> usize {
    let insts = &matcher.program.insts;
    let same_node = insts[..pc].iter().rev().take_while(|inst| inst.node == insts[pc].node);
    same_node.map(|inst| inst.then.len + usize::from(matches!(inst.op, Op::Byte(_)))).sum()
}

/// How many bytes at `at` agree with a literal or a counted class that the item can start with.
fn agreement(search: &mut Search, item: NodeId, at: usize, pending: &mut Vec<NodeId>) -> usize {
    let (Analysis { tree, facts, .. }, text) = (&search.matcher.analysis, search.text);
    let mut most = 0;
    pending.push(item);
    while let Some(id) = pending.pop() {
        let mut agreed = 0;
        match &tree[id] {
            Kind::Literal { bytes, fold } => {
                let same = |(a, b): &(&u8, &u8)| a == b || *fold && a.eq_ignore_ascii_case(b);
                agreed = bytes.iter().zip(&text[at..]).take_while(same).count();
            }
            Kind::Repeat { body, count, .. } if facts[*body].is_byte => {
                let needed = text[at..].iter().take(count.min);
                agreed = needed.take_while(|&&byte| facts[*body].first.contains(byte)).count();
            }
            Kind::Or { sides, .. } => pending.extend(sides),
            kind @ (Kind::Sequence(_) | Kind::Group { .. } | Kind::Repeat { .. }) => {
                pending.extend(kind.children().next());
            }
            _ => {}
        }
        search.tally(1 + agreed);
        most = most.max(agreed);
    }
    // Two Chinese characters often share their first bytes.
    utf8::floor(text, at + most).saturating_sub(at)
}
