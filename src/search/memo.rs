//! What a search remembers once it has done too much work.
//!
//! Without backreferences, what happens after an instruction depends on the position alone. So each
//! instruction that chooses keeps a bit for each position at which it let the search go on: coming
//! there again can only fail again. That holds across starts, and across matches too, since all
//! that a match leaves unfinished lies at or before its end.
//!
//! A subpattern is a function of the position, so where its loops and pairs end is simply cached.

use std::collections::HashMap;
use std::ops::Range;

use super::boundary::CutKey;
use super::paged::{Distance, Paged};
use super::{Matcher, Meter, Search};
use crate::program::{Inst, Pc};
use crate::syntax::NodeId;

#[derive(Debug)]
pub(super) struct Memo {
    pub text_len: usize,
    pub floor: usize,
    /// Two rows of bits for each instruction, for its ends and for the ways that meet at it; then those of `rows_in_loops`.
    tried: Vec<Paged<u64>>,
    /// The rows that hold anything: few, even of a large program.
    in_use: Vec<usize>,
    /// The row for an instruction and the state of the loops around it.
    #[cfg(feature = "regex-syntaxes")]
    pub rows_in_loops: HashMap<Vec<usize>, usize>,
    /// Room to spell such a state out.
    #[cfg(feature = "regex-syntaxes")]
    pub key: Vec<usize>,
    #[cfg(feature = "regex-syntaxes")]
    pub proofs: super::look::Proofs,
    /// For each node that is a loop or a pair, what is known of its ends.
    pub ends: Vec<Option<Box<Ends>>>,
    /// Where subpatterns ended while a boundary looked back.
    pub in_cut_texts: HashMap<CutKey, Option<usize>>,
}

#[derive(Debug)]
pub(super) struct Ends {
    pub table: Paged<Distance>,
    /// For a run: the stretch that was asked about last, up to its end.
    pub last_run: Range<usize>,
    /// For a pair: the table is complete from here to the text's end.
    pub complete_from: usize,
    /// For a pair: the steps spent without the table.
    pub spent: u64,
    /// For a pair of bytes: see `byte_pair`.
    pub spare_closers: Option<Paged<Distance>>,
}

/// How far a run may go without repeating work.
pub(super) enum Claim {
    /// To its own end.
    Whole(usize),
    /// This position and all after it in the run were tried before.
    Before(usize),
}

impl Memo {
    pub fn new(matcher: &Matcher, text_len: usize, meter: &mut Meter) -> Option<Box<Self>> {
        let (rows, nodes) = (2 * matcher.program.insts.len(), matcher.analysis.facts.len());
        meter.reserve(rows * size_of::<Paged<u64>>() + (rows + nodes) * size_of::<usize>()).then(
            || {
                Box::new(Self {
                    text_len,
                    floor: 0,
                    tried: (0..rows).map(|_| Paged::new(6, 0, text_len)).collect(),
                    in_use: Vec::with_capacity(rows),
                    #[cfg(feature = "regex-syntaxes")]
                    rows_in_loops: HashMap::new(),
                    #[cfg(feature = "regex-syntaxes")]
                    key: Vec::new(),
                    #[cfg(feature = "regex-syntaxes")]
                    proofs: Default::default(),
                    ends: (0..nodes).map(|_| None).collect(),
                    in_cut_texts: HashMap::new(),
                })
            },
        )
    }

    /// Frees what no attempt from `floor` on can use.
    pub fn forget_before(&mut self, floor: usize, meter: &mut Meter) {
        if floor >= self.floor + 4096 {
            self.floor = floor;
            self.in_use.retain(|&row| {
                self.tried[row].forget_before(floor, meter);
                !self.tried[row].is_empty()
            });
            self.ends.iter_mut().flatten().for_each(|ends| ends.table.forget_before(floor, meter));
            #[cfg(feature = "regex-syntaxes")]
            self.proofs.forget_before(floor, meter);
        }
    }

    /// The next search starts at a match's end, where the bits may stand for success. Gives the
    /// steps taken.
    fn reopen(&mut self, end: usize) -> usize {
        for &row in &self.in_use {
            if let Some(word) = self.tried[row].existing(end) {
                *word &= !(1 << (end % 64));
            }
        }
        self.in_use.len() / 3
    }

    /// Gives an empty row its first page.
    #[cold]
    fn start_using(&mut self, row: usize, at: usize, meter: &mut Meter) -> Option<()> {
        self.tried[row].forget_before(self.floor, meter);
        meter.obtained(self.in_use.try_reserve(1))?;
        self.tried[row].entry(at, meter)?;
        self.in_use.push(row);
        Some(())
    }

    /// A row for the state in `key`.
    #[cfg(feature = "regex-syntaxes")]
    pub fn add_row(&mut self, meter: &mut Meter) -> Option<usize> {
        meter.obtained(self.tried.try_reserve(1).and(self.rows_in_loops.try_reserve(1)))?;
        self.rows_in_loops.insert(meter.collected(self.key.iter().copied())?, self.tried.len());
        self.tried.push(Paged::new(6, self.floor, self.text_len));
        Some(self.tried.len() - 1)
    }

    /// The node's table, with an entry for every `1 << shift` positions.
    #[inline]
    pub fn ends_of(&mut self, id: NodeId, shift: u8) -> &mut Ends {
        self.ends[id].get_or_insert_with(|| {
            let table = Paged::new(shift, self.floor, self.text_len);
            Box::new(Ends {
                table,
                last_run: 0..0,
                complete_from: self.text_len,
                spent: 0,
                spare_closers: None,
            })
        })
    }
}

impl Search<'_> {
    /// Lets the next search start at the end of this one's match.
    #[cold]
    #[inline(never)]
    pub(super) fn reopen(&mut self, end: usize) {
        let steps = self.scratch.memo.as_mut().map_or(0, |memo| memo.reopen(end));
        self.tally(steps);
    }

    /// Whether the instruction must consult the memo.
    #[inline(always)]
    pub(super) fn remembers(&self, pc: Pc) -> bool {
        self.is_careful && self.scratch.memo.is_some() && self.matcher.program.insts[pc].remembers
    }

    /// Whether to go on after the instruction at this position: not if that was done before.
    #[inline(always)]
    pub(super) fn first_visit(&mut self, pc: Pc, at: usize) -> bool {
        !self.remembers(pc) || self.visit(pc, 2 * pc, at)
    }

    /// Whether to run the instruction at this position: not if another way has led here before.
    #[inline(always)]
    pub(super) fn first_arrival(&mut self, inst: &Inst, pc: Pc, at: usize) -> bool {
        !(inst.is_join && self.remembers(pc)) || self.visit(pc, 2 * pc + 1, at)
    }

    #[cold]
    #[inline(never)]
    fn visit(&mut self, pc: Pc, plain_row: usize, at: usize) -> bool {
        let row = self.row(pc, plain_row, at);
        let is_first = self.word(row, at).is_some_and(|word| {
            let before = *word;
            *word |= 1 << (at % 64);
            *word != before
        });
        #[cfg(feature = "regex-syntaxes")]
        match is_first {
            true => self.trail_visit(pc, row, at, at),
            false => self.look_for_proof(row, at),
        }
        is_first
    }

    /// Marks the positions of an unbounded run from `from`, up to its end or to the first one
    /// marked before. `advance` scans on to a limit; it stops short only at the run's end.
    pub(super) fn claim(
        &mut self,
        pc: Pc,
        from: usize,
        advance: impl Fn(&Self, usize, usize) -> usize,
    ) -> Claim {
        let row = self.row(pc, 2 * pc, from);
        let claim = self.claim_in_row(row, from, advance);
        #[cfg(feature = "regex-syntaxes")]
        match claim {
            Claim::Whole(end) => self.trail_visit(pc, row, from, end),
            Claim::Before(tried) => {
                if tried > from {
                    self.trail_visit(pc, row, from, tried - 1);
                }
                self.look_for_proof(row, tried);
            }
        }
        claim
    }

    fn claim_in_row(
        &mut self,
        row: usize,
        from: usize,
        advance: impl Fn(&Self, usize, usize) -> usize,
    ) -> Claim {
        let (mut at, mut scanned) = (from, from);
        loop {
            let limit = (at | 63) + 1;
            self.tally(2);
            scanned = advance(self, scanned, limit.min(self.text.len()));
            let Some(word) = self.word(row, at) else { return Claim::Before(from) };
            let wanted = u64::MAX << (at % 64) & u64::MAX >> (63 - scanned.min(limit - 1) % 64);
            let taken = *word & wanted;
            *word |= wanted & !taken & taken.wrapping_sub(1);
            if taken != 0 {
                return Claim::Before(limit - 64 + taken.trailing_zeros() as usize);
            } else if scanned < limit {
                return Claim::Whole(scanned);
            }
            at = limit;
        }
    }

    #[inline]
    fn word(&mut self, row: usize, at: usize) -> Option<&mut u64> {
        let (memo, meter) = (self.scratch.memo.as_mut()?, &mut self.scratch.meter);
        if memo.tried[row].is_empty() {
            memo.start_using(row, at, meter)?;
        }
        memo.tried[row].entry(at, meter)
    }

    #[cfg(not(feature = "regex-syntaxes"))]
    fn row(&self, _: Pc, plain_row: usize, _: usize) -> usize {
        plain_row
    }

    /// The memo, if it may hold facts about this subpattern in the text as it is now.
    #[inline]
    pub(super) fn memo_for(&mut self, id: NodeId) -> Option<(&mut Memo, &mut Meter)> {
        let memo = self.scratch.memo.as_deref_mut()?;
        let holds = self.uncut.is_none() && !self.matcher.analysis.facts[id].has_backreference;
        holds.then_some((memo, &mut self.scratch.meter))
    }

    /// Where repeating `step` from `from` stops advancing. Each step is taken once in a text, and
    /// each position passed learns the end, as in a union-find. The table has only the positions
    /// that are multiples of `1 << shift`, so any other is an end.
    pub(super) fn chase(
        &mut self,
        id: NodeId,
        shift: u8,
        from: usize,
        step: impl Fn(&mut Self, usize) -> usize,
    ) -> usize {
        let mut end = from;
        while end.trailing_zeros() >= shift.into() && self.charge(1, end) {
            let distance = self.hop(id, shift, end, None).unwrap_or_else(|| {
                let distance = step(self, end) - end;
                self.hop(id, shift, end, Some(distance));
                distance
            });
            if distance == 0 {
                break;
            }
            end += distance;
        }
        let mut at = from;
        while at < end {
            let Some(distance @ 1..) = self.hop(id, shift, at, Some(end - at)) else { break };
            at += distance;
        }
        end
    }

    /// The distance known from `at`, which `new` replaces.
    #[inline]
    fn hop(&mut self, id: NodeId, shift: u8, at: usize, new: Option<usize>) -> Option<usize> {
        let (memo, meter) = self.memo_for(id)?;
        let table = &mut memo.ends_of(id, shift).table;
        match new {
            None => table.get(at).get(),
            Some(_) => std::mem::replace(table.entry(at, meter)?, Distance::new(new)).get(),
        }
    }
}
