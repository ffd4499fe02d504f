//! How far back from a place some items can have started.

use super::Analysis;
use crate::simd::{self, Simd};
use crate::syntax::NodeId;
use crate::text::ByteSet;

/// Walks back over items, last first, giving each as many bytes of its alphabet as it could take.
///
/// No item has to take any. So the walk also passes the start of every match of the items that
/// merely *covers* the place and ends later, which is why the leftmost match cannot be missed.
#[derive(Clone, Debug)]
pub(crate) struct Retreat {
    /// The bytes that stop each step, and its longest length.
    steps: [(ByteSet, usize); Self::MOST_STEPS],
    len: usize,
}

impl Retreat {
    /// Earlier items share the last step.
    const MOST_STEPS: usize = 8;

    /// `None` if the items can take any text, so that a walk would tell nothing.
    pub fn over(analysis: &Analysis, items: &[NodeId]) -> Option<Self> {
        let mut retreat = Self { steps: [(ByteSet::ALL, 0); _], len: 0 };
        for facts in
            items.iter().rev().map(|&item| &analysis.facts[item]).filter(|facts| facts.max_len > 0)
        {
            retreat.len = Self::MOST_STEPS.min(retreat.len + 1);
            let (stop, length) = &mut retreat.steps[retreat.len - 1];
            *stop &= !facts.alphabet;
            *length = length.saturating_add(facts.max_len);
        }
        (!retreat.steps.contains(&(ByteSet::EMPTY, usize::MAX))).then_some(retreat)
    }

    /// Whether a walk is likely to stop soon.
    pub fn is_short(&self) -> bool {
        self.steps.iter().all(|(stop, length)| stop.len() > 128 || *length < usize::MAX)
    }

    /// The earliest place, not before `floor`, from which the items can reach `from`.
    #[inline(always)]
    pub fn walk<S: Simd>(&self, simd: S, text: &[u8], floor: usize, from: usize) -> usize {
        let mut at = from;
        for (stop, length) in &self.steps[..self.len] {
            let earliest = floor.max(at.saturating_sub(*length));
            at = match simd::rfind(simd, stop, text, earliest, at) {
                Some(stopper) => stopper + 1,
                None => earliest,
            };
        }
        at
    }
}
