//! What a run looks for beyond the next byte, so that it stops at fewer places where what follows fails.

use super::compile::Compiler;
use crate::analysis::{Analysis, Columns, ReverseScan, frequency};
use crate::simd::QuickSet;
use crate::syntax::{Anchor, Kind, NodeId};
use crate::text::ByteSet;
use crate::tuning::Shortcut;

/// A later byte that what follows a run needs too.
#[derive(Debug)]
pub(crate) struct Hint {
    pub offset: usize,
    pub set: QuickSet,
}

/// A place soon after a lazy run that is rarer than what follows it directly: the `;` of
/// `(.+?)\s*;`, or a final `$`. The run goes straight there, less what the items between can take.
#[derive(Debug)]
pub(crate) struct Landmark {
    /// Its first bytes with those that stop the run, and a hint. `None` for the text's end.
    pub place: Option<(QuickSet, Option<Hint>)>,
    pub way_back: ReverseScan,
}

impl Compiler<'_> {
    /// The rarest of the next few bytes of the spine from item `index` on, if the first is common.
    pub(super) fn hint(&mut self, index: usize, first: ByteSet) -> Option<Hint> {
        (frequency(&first) > 0.008).then_some(())?;
        let columns = Columns::before_item(self.analysis, &self.analysis.spine, index);
        let (rate, offset) = (1..columns.consumed.end.min(8))
            .map(|offset| (frequency(&columns.at(offset)), offset))
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        let set = QuickSet::new(columns.at(offset));
        self.take(Shortcut::Hint, rate < 0.3).then_some(Hint { offset: offset as usize, set })
    }

    /// That of the lazy run `id`, which `follow` can follow and `stop` ends.
    pub(super) fn landmark(
        &mut self,
        id: NodeId,
        follow: ByteSet,
        stop: ByteSet,
    ) -> Option<Landmark> {
        const MOST_ITEMS: usize = 8;

        let analysis @ Analysis { tree, spine, facts, .. } = self.analysis;
        let next = spine.binary_search(&id).ok()? + 1;
        let way_back = |end: usize| {
            Some(ReverseScan::new(analysis, &spine[next..end], &[]))
                .filter(|scan| scan.likely_length() < 32.0)
        };
        let is_end = |&item: &NodeId| {
            matches!(tree[item], Kind::Anchor(Anchor::TextEnd | Anchor::LastLineEnd))
        };
        let is_near_end = spine.len() - next < MOST_ITEMS && spine.last().is_some_and(is_end);
        if let Some(way_back) = is_near_end.then(|| way_back(spine.len())).flatten() {
            return self
                .take(Shortcut::Landmark, true)
                .then_some(Landmark { place: None, way_back });
        }
        let is_fixed = |&item: &NodeId| facts[item].min_len == facts[item].max_len;
        let is_literal = |item: &NodeId| {
            is_fixed(item) && facts[*item].min_len > 0 && facts[*item].first.len() <= 2
        };
        let index = next + spine[next..].iter().take(MOST_ITEMS).position(is_literal)?;
        let first = facts[spine[index]].first;
        // At a fixed distance, the run's own hint does as well.
        let is_better =
            !spine[next..index].iter().all(is_fixed) && frequency(&(follow & !first)) > 0.02;
        let way_back = way_back(index).filter(|_| self.take(Shortcut::Landmark, is_better))?;
        let place = Some((QuickSet::new(first | stop), self.hint(index, first)));
        Some(Landmark { place, way_back })
    }
}
