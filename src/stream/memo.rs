//! What the machine that can wait remembers, to stay linear: as the engine's memo does, where it
//! has been and failed, and where loops and pairs end. The text still grows, so these are hashed.

use std::collections::{HashMap, HashSet};

use super::account::refused;
use super::machine::Run;
use super::program::Pc;
use crate::error::Error;

#[derive(Debug, Default)]
pub(super) struct Memo {
    /// For a row and a block of 64 positions, a bit for each that was visited.
    visited: HashMap<(usize, usize), u64>,
    /// Where the last match ended. There the bits may stand for success, and do not count.
    reopened: Option<usize>,
    /// The rows that were visited there since.
    visited_anew: HashSet<usize>,
    /// A row for each instruction and state of the loops around it.
    rows: HashMap<Vec<usize>, usize>,
    /// Room to spell such a state out.
    key: Vec<usize>,
    key_bytes: usize,
    ends: HashMap<(Pc, usize), usize>,
}

impl Memo {
    pub fn reopen(&mut self, end: usize) {
        self.reopened = Some(end);
        self.visited_anew.clear();
    }

    pub fn end(&self, owner: Pc, from: usize) -> Option<usize> {
        self.ends.get(&(owner, from)).copied()
    }

    pub fn note_end(&mut self, owner: Pc, from: usize, end: usize) {
        self.ends.insert((owner, from), end);
    }

    /// For so many more entries in each table that grows with the text.
    pub fn make_room(&mut self, entries: usize) -> Result<(), Error> {
        self.visited.try_reserve(entries.min(1 << 10)).map_err(refused)?;
        self.ends.try_reserve(entries).map_err(refused)
    }

    pub fn memory(&self) -> usize {
        (self.visited.len() + self.ends.len() + self.rows.len()) * 40 + self.key_bytes
    }

    /// Marks the state in `key` at this position, and says whether that is new.
    fn visit(&mut self, at: usize) -> bool {
        let row = self.rows.get(&self.key).copied().unwrap_or_else(|| {
            self.key_bytes += size_of_val(&self.key[..]);
            self.rows.insert(self.key.clone(), self.rows.len());
            self.rows.len() - 1
        });
        if self.reopened == Some(at) {
            return self.visited_anew.insert(row);
        }
        let (word, bit) = (self.visited.entry((row, at / 64)).or_default(), 1 << (at % 64));
        std::mem::replace(word, *word | bit) & bit == 0
    }
}

impl Run<'_, '_> {
    pub(super) fn remembers(&self, pc: Pc) -> bool {
        self.machine.memo.is_some() && self.program.insts[pc].remembers
    }

    /// Whether to go on from this instruction and position: not if that was done before. Inside
    /// loops, what happens next also depends on their counts, and on whether a repetition has yet
    /// to consume.
    pub(super) fn first_visit(&mut self, pc: Pc) -> bool {
        let (inst, machine) = (&self.program.insts[pc], &mut *self.machine);
        let Some(memo) = machine.memo.as_mut().filter(|_| inst.remembers) else { return true };
        memo.key.clear();
        memo.key.push(pc);
        let (mut within, mut must_consume) = (inst.within, false);
        while let Some(the_loop) = within.map(|index| &self.program.loops[index]) {
            // Once the innermost repetition that must consume does, all around it have too.
            let matters =
                !must_consume && pc != the_loop.head && machine.slots[the_loop.place] == machine.at;
            must_consume |= matters && !the_loop.is_pcre;
            memo.key.push(2 * machine.slots[the_loop.counter] + usize::from(matters));
            within = the_loop.within;
        }
        self.account.charge(memo.key.len());
        memo.visit(machine.at)
    }
}
