//! A pattern that can start in one place only is tried there once.

use super::{Found, NOTHING};
use crate::analysis::Analysis;
use crate::search::{Attempt, Search};
use crate::simd::with_simd;

use crate::syntax::{Anchor, Kind};

#[derive(Debug)]
pub(super) enum Anchored {
    /// `^`
    AtOrigin,
    /// The sticky flag: each match starts where the one before ended.
    AtEachSearch,
}

impl Anchored {
    pub fn applies(analysis: &Analysis) -> bool {
        let first = analysis.spine.first().map(|&item| &analysis.tree[item]);
        matches!(first, Some(Kind::Anchor(Anchor::SearchStart | Anchor::TextStart)))
    }

    #[inline(always)]
    pub fn find(&self, search: &mut Search, from: usize) -> Found {
        if matches!(self, Self::AtOrigin) && from != search.scratch.origin {
            return NOTHING;
        }
        with_simd!(search.matcher.tuning.level, |simd| match search.attempt::<_, false>(simd, from)
        {
            Attempt::Match { end } => (from, end),
            Attempt::Fail { .. } | Attempt::Halted => NOTHING,
        })
    }

    pub fn describe(&self) -> String {
        "tried only where the search starts".into()
    }
}
