//! A pattern that can start in one place only is tried there once.

use crate::analysis::Analysis;
use crate::search::Search;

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

    /// Whether a search from `from` may start at `at`.
    #[inline(always)]
    pub fn allows(&self, search: &Search, from: usize, at: usize) -> bool {
        at == if matches!(self, Self::AtOrigin) { search.scratch.origin } else { from }
    }

    pub fn describe(&self) -> String {
        "tried only where the search starts".into()
    }
}
