//! Works out a DFA's states: each stands for the NFA's states that the bytes so far can lead to.
//!
//! An assertion may test the next byte, so a state learns of a match one byte late.

use super::nfa::{Id, Nfa, State};
use crate::text::ByteSet;

/// A DFA state.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Key {
    /// The NFA's states, in the order of their priority.
    pub threads: Box<[Id]>,
    /// A byte that assertions cannot tell from the one just read; `None` at the text's edge.
    behind: Option<u8>,
    /// A match ended before the byte just read.
    pub is_match: bool,
}

#[derive(Debug)]
pub(super) struct Stepper {
    pub nfa: Nfa,
    /// For each byte, the first that no look behind can tell from it.
    contexts: [u8; 256],
    /// For each NFA state, whether it leads to a look behind without reading.
    looks_behind: Vec<bool>,
    /// For each NFA state, the last round that passed it, and the last that made it a thread.
    marks: Vec<[u64; 2]>,
    round: u64,
    /// The NFA states passed so far.
    pub work: u64,
}

/// For each byte, the first that is in exactly the same of the sets.
pub(super) fn representatives<'a>(sets: impl Iterator<Item = &'a ByteSet>) -> [u8; 256] {
    sets.fold([0; 256], |coarser, set| {
        let mut firsts = [[None; 2]; 256];
        std::array::from_fn(|byte| {
            let part =
                &mut firsts[usize::from(coarser[byte])][usize::from(set.contains(byte as u8))];
            *part.get_or_insert(byte as u8)
        })
    })
}

impl Stepper {
    pub fn new(nfa: Nfa) -> Self {
        let mut is_looked_for = vec![false; nfa.sets.len()];
        let mut looks_behind = vec![false; nfa.states.len()];
        // Only a loop leads to a later state, so few passes settle it.
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (id, &state) in nfa.states.iter().enumerate() {
                let looks = match state {
                    State::Look { set, is_behind, next, .. } => {
                        is_looked_for[set as usize] |= is_behind;
                        is_behind || looks_behind[next as usize]
                    }
                    State::Fork(a, b) => looks_behind[a as usize] || looks_behind[b as usize],
                    State::Byte { .. } | State::Match => false,
                };
                has_changed |= std::mem::replace(&mut looks_behind[id], looks) != looks;
            }
        }
        let sets = nfa.sets.iter().zip(is_looked_for).filter_map(|(set, is)| is.then_some(set));
        let (contexts, marks) = (representatives(sets), vec![[0; 2]; nfa.states.len()]);
        Self { nfa, contexts, looks_behind, marks, round: 0, work: 0 }
    }

    /// The state for a scan that starts after this byte.
    pub fn start(&self, behind: Option<u8>) -> Key {
        self.key(vec![self.nfa.start], behind, false)
    }

    /// The state after reading a byte, or the text's edge.
    pub fn step(&mut self, from: &Key, byte: Option<u8>) -> Key {
        self.round += 1;
        let (mut threads, mut is_match) = (Vec::new(), false);
        let mut pending: Vec<Id> = from.threads.iter().rev().copied().collect();
        while let Some(id) = pending.pop() {
            self.work += 1;
            if !self.mark(id, 0) {
                continue;
            }
            let holds = |set: u32, byte: Option<u8>| {
                byte.map(|byte| self.nfa.sets[set as usize].contains(byte))
            };
            match self.nfa.states[id as usize] {
                State::Byte { set, next } => {
                    if holds(set, byte) == Some(true) && self.mark(next, 1) {
                        threads.push(next);
                    }
                }
                State::Fork(first, second) => pending.extend([second, first]),
                State::Look { set, is_behind, at_edge, next } => {
                    let seen = if is_behind { from.behind } else { byte };
                    pending.extend(holds(set, seen).unwrap_or(at_edge).then_some(next));
                }
                State::Match if self.nfa.is_backward => is_match = true,
                // A backtracker would never come to the ways of lower priority.
                State::Match => return self.key(threads, byte, true),
            }
        }
        if self.nfa.is_backward {
            threads.sort_unstable();
        }
        self.key(threads, byte, is_match)
    }

    /// Whether the state had no such mark in this round.
    fn mark(&mut self, id: Id, which: usize) -> bool {
        std::mem::replace(&mut self.marks[id as usize][which], self.round) != self.round
    }

    fn key(&self, threads: Vec<Id>, behind: Option<u8>, is_match: bool) -> Key {
        let matters = threads.iter().any(|&id| self.looks_behind[id as usize]);
        let behind = behind.filter(|_| matters).map(|byte| self.contexts[usize::from(byte)]);
        Key { threads: threads.into(), behind, is_match }
    }
}
