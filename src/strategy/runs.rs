//! A pattern that is one byte class, or `+` of one, has its matches read off the class's bit mask,
//! 64 bytes at a time.

use std::ops::Range;

use super::ready::Masked;
use crate::analysis::Analysis;
use crate::search::Search;
use crate::simd::{self, Block, LANES, Probe, Sieve, Simd, with_simd};
use crate::syntax::{Count, Greed, Kind};
use crate::text::ByteSet;

#[derive(Debug)]
pub(super) struct Runs {
    class: ByteSet,
    repeats: bool,
    sieve: Sieve,
}

impl Runs {
    pub fn plan(analysis: &Analysis) -> Option<Self> {
        let item = analysis.sole_item()?;
        let (body, repeats) = match analysis.tree[item] {
            Kind::Repeat { body, count: Count { min: 1, max: Count::UNBOUNDED }, greed } => {
                (body, greed != Greed::Lazy)
            }
            _ => (item, false),
        };
        let class = analysis.facts[body].first;
        analysis.facts[body].is_byte.then(|| Self {
            class,
            repeats,
            sieve: Sieve::of_probes(&mut [Probe { offset: 0, set: class }]),
        })
    }

    #[inline(always)]
    pub fn find(
        &self,
        search: &mut Search,
        from: usize,
        block: &mut Block,
        ready: &mut Masked,
    ) -> Option<Range<usize>> {
        let (text, pending) = (search.text, &mut *ready);
        let found = with_simd!(search.matcher.tuning.level, |simd| self
            .next(simd, text, from, block, pending));
        let reached = found.as_ref().map_or(text.len(), |found| found.end);
        if !search.charge(1 + (reached - from) / LANES, reached) {
            *ready = Masked::default();
            return None;
        }
        found
    }

    #[inline(always)]
    fn next<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        from: usize,
        block: &mut Block,
        ready: &mut Masked,
    ) -> Option<Range<usize>> {
        let (mut base, mut members) = (from, simd::wide_mask(simd, &self.class, text, from));
        if members == 0 {
            base = self.sieve.next(simd, text, text.len().min(from + 64), block);
            members = simd::wide_mask(simd, &self.class, text, base);
        }
        *ready = if self.repeats {
            // A run that reaches the mask's last bit may go on, so it is left for the next mask.
            Masked {
                base,
                firsts: members & !(members << 1),
                lasts: members & !(members >> 1) & u64::MAX >> 1,
            }
        } else {
            Masked { base, firsts: members, lasts: members }
        };
        if let Some(first) = ready.pop() {
            return Some(first);
        }
        (members != 0).then_some(())?;
        let start = base + members.trailing_zeros() as usize;
        Some(start..simd::find(simd, &!self.class, text, base + 64, text.len()))
    }

    pub fn describe(&self) -> String {
        format!(
            "a vector scan for {} of {:?}",
            if self.repeats { "runs" } else { "bytes" },
            self.class
        )
    }
}
