//! Which patterns of a union may match somewhere in a text, found in one pass.

use std::sync::OnceLock;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::analysis::Trie;
use crate::automaton::{Census, Dfas, Halt};
use crate::search::Search;
use crate::tuning::Shortcut;

#[derive(Debug, Default)]
pub(crate) struct Which {
    census: OnceLock<Option<Census>>,
    /// The bytes that searches for one pattern at a time have had to read.
    read: AtomicUsize,
    overflows: AtomicUsize,
}

/// A pattern that may match.
pub(crate) struct Suspect {
    pub index: usize,
    pub verdict: Verdict,
}

pub(crate) enum Verdict {
    Matches,
    /// Its regular twin matches.
    TwinMatches,
    Unknown,
}

impl Which {
    /// Calls `suspect` in order, for all patterns but some that cannot match. Gives up if the meter halts.
    pub fn suspects(&self, search: &mut Search, mut suspect: impl FnMut(&mut Search, Suspect)) {
        let analysis = &search.matcher.analysis;
        let count = analysis.tree[analysis.tree.root()].children().count();
        if let Some(census) = self.census(search, count) {
            match census.take(search) {
                Ok(indices) => {
                    let verdict = |index| {
                        if census.is_loosened[index] {
                            Verdict::Unknown
                        } else {
                            Verdict::TwinMatches
                        }
                    };
                    return indices.for_each(|index| {
                        suspect(search, Suspect { index, verdict: verdict(index) })
                    });
                }
                Err(Halt::Budget) => return,
                Err(Halt::Emptied { .. }) => _ = self.overflows.fetch_add(1, Relaxed),
            }
        }
        let trie = analysis.trie_of(analysis.tree.root()).map(|trie| &analysis.tries[trie].1);
        match trie.filter(|_| count > Census::MOST_PATTERNS) {
            Some(trie) => {
                for index in literals_found(search, trie) {
                    let verdict = if trie.is_whole[index] && !analysis.tree.sticky {
                        Verdict::Matches
                    } else {
                        Verdict::Unknown
                    };
                    suspect(search, Suspect { index, verdict });
                }
            }
            None => (0..count)
                .for_each(|index| suspect(search, Suspect { index, verdict: Verdict::Unknown })),
        }
    }

    /// The automaton, once it is worth building, and while it is worth using.
    fn census(&self, search: &mut Search, count: usize) -> Option<&Census> {
        /// Fewer patterns are quicker to seek one by one, by vector.
        const FEWEST: usize = 16;
        /// About half a millisecond of that.
        const PATIENCE: usize = 1 << 22;
        const MOST_OVERFLOWS: usize = 3;

        let (matcher, meter) = (search.matcher, &mut search.scratch.meter);
        let is_allowed =
            matcher.tuning.allows(Shortcut::Automaton) && !matcher.analysis.tree.sticky;
        (is_allowed && meter.left().memory >= 2 * Dfas::MOST_BYTES).then_some(())?;
        if !matcher.tuning.forces_automaton {
            (count >= FEWEST && self.overflows.load(Relaxed) < MOST_OVERFLOWS).then_some(())?;
            let bytes = (search.text.len() + 64).saturating_mul(count).min(PATIENCE);
            (self.census.get().is_some()
                || self.read.fetch_add(bytes, Relaxed) + bytes >= PATIENCE)
                .then_some(())?;
        }
        self.census
            .get_or_init(|| Census::new(matcher))
            .as_ref()
            .filter(|census| meter.reserve(census.bytes()))
    }
}

/// The sides whose literals are in the text and those that have none, in order.
fn literals_found(search: &mut Search, trie: &Trie) -> Vec<usize> {
    let mut found: std::collections::BTreeSet<usize> =
        trie.loose.iter().map(|&side| side as usize).collect();
    for at in 0..search.text.len() {
        let mut from = 0;
        loop {
            let lookup = trie.look_up(search.text, at, from);
            if !search.charge_directly(1 + lookup.depth / 2) {
                return Vec::new();
            }
            found.extend(Some(lookup.side).filter(|&side| side != usize::MAX));
            if !lookup.has_later_sides {
                break;
            }
            from = lookup.side + 1;
        }
    }
    found.into_iter().collect()
}
