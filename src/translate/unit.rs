//! Whether a translation can do without character mode, which aardio itself does not have.

use crate::analysis::Analysis;
use crate::syntax::{Greed, Kind, NodeId, Tree};
use crate::text::ByteSet;
use crate::tuning::Tuning;

/// Whether, in UTF-8, a pattern over bytes never starts, stops or tests inside a character on a way
/// that matches. False when in doubt.
pub(super) fn bytes_will_do(tree: Tree) -> bool {
    let analysis = Analysis::new(tree, &Tuning::default());
    let Analysis { tree, facts, spine, .. } = &analysis;
    let is_byte = |id: NodeId| matches!(tree[id], Kind::Byte(_));
    let splits = |&id: &NodeId| match &tree[id] {
        Kind::Byte(set) => set.overlaps(!ByteSet::ASCII),
        Kind::Chars(set) => set.negated,
        _ => false,
    };
    let is_harmless = |id: NodeId| match tree[id] {
        ref kind if !kind.children().any(|child| splits(&child)) => true,
        Kind::Look { .. } => true,
        // The byte behind tells of its character only if all multibyte ones are alike.
        Kind::Boundary(body) => is_byte(body),
        // A run stops between characters, unless it is cut short and what follows goes on from there.
        Kind::Repeat { count, greed, .. } if count.min <= 1 && count.is_unbounded() => {
            let is_never_cut =
                greed == Greed::Possessive || greed == Greed::Greedy && facts[id].is_last;
            is_never_cut || !facts[id].follow.overlaps(ByteSet::CONTINUATION)
        }
        _ => false,
    };
    // Such a run would have matched from the character's first byte already.
    let starts_with_run = spine.first().is_some_and(
        |&first| matches!(tree[first], Kind::Repeat { body, .. } if is_byte(body) && splits(&body)),
    );
    let whole = analysis.whole();
    (0..facts.len()).all(is_harmless)
        && (analysis.is_anchored_at_start()
            || !whole.ahead().overlaps(ByteSet::CONTINUATION)
            || starts_with_run && whole.min_len > 0 && !whole.has_backreference)
}
