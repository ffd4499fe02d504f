//! One pass that tells which patterns of a union match anywhere in a text.

use super::dfa::{SET_CELLS, flag};
use super::nfa::Nfa;
use super::scan::cell;
use super::{Dfa, Halt};
use crate::search::{Matcher, Search};

/// A DFA whose states know, as a bit for each, the patterns whose twins have just matched.
#[derive(Debug)]
pub(crate) struct Census {
    dfa: Dfa,
    /// For each pattern, whether a part of its twin was too large to be spelled out.
    pub is_loosened: Vec<bool>,
}

impl Census {
    pub const MOST_PATTERNS: usize = 32 * SET_CELLS;

    /// `None` if the patterns are too many, or too large.
    pub fn new(Matcher { analysis, tuning, .. }: &Matcher) -> Option<Self> {
        let count = analysis.tree[analysis.tree.root()].children().count();
        let (nfa, is_loosened) =
            (count <= Self::MOST_PATTERNS).then(|| Nfa::of_each_side(analysis))??;
        Some(Self { dfa: Dfa::new(nfa, tuning.most_states), is_loosened })
    }

    pub fn bytes(&self) -> usize {
        self.dfa.bytes()
    }

    /// The numbers of the patterns whose twins match.
    pub fn take(&self, search: &mut Search) -> Result<impl Iterator<Item = usize> + use<>, Halt> {
        /// The bytes between two looks at the meter.
        const STRETCH: usize = 4096;

        let (dfa, text) = (&self.dfa, search.text);
        let epoch = dfa.begin()?;
        let (mut state, mut noted, mut seen) =
            (dfa.next_state(search, epoch, 0, None)?, 0, [0; SET_CELLS]);
        let mut note = |table, state| {
            seen.iter_mut().zip(dfa.trailer(table, state)).for_each(|(seen, bits)| *seen |= bits);
        };
        for stretch in text.chunks(STRETCH) {
            let mut table = dfa.table();
            for byte in stretch {
                state = match cell(dfa.column(table, *byte), state) as usize {
                    0 => {
                        let next = dfa.next_state(search, epoch, state, Some(byte))?;
                        table = dfa.table();
                        next
                    }
                    next => next,
                };
                if cell(table, state) & flag::MATCH != 0 && state != noted {
                    note(table, state);
                    noted = state;
                }
            }
            search.charge_directly(1 + stretch.len() / 2).then_some(()).ok_or(Halt::Budget)?;
        }
        let last = dfa.next_state(search, epoch, state, None)?;
        note(dfa.table(), last);
        dfa.end(epoch)?;
        Ok((0..).step_by(32).zip(seen).flat_map(|(first, bits)| {
            let rest = std::iter::successors(Some(bits), |&bits| Some(bits & bits.checked_sub(1)?));
            rest.take_while(|&bits| bits != 0)
                .map(move |bits| first + bits.trailing_zeros() as usize)
        }))
    }
}
