//! The scan of a long text, a block at a time.

use std::ops::Range;

use super::board::Bits;
use super::{Index, List};

/// It borrows nothing.
pub(crate) struct Sweep {
    origin: usize,
    /// Where the next block starts.
    next: Option<usize>,
    block_len: usize,
    /// No match that has yet to wake its rule starts before this.
    horizon: usize,
    /// The rules are so few that each block wakes them all, without a scan.
    wakes_all: bool,
    states: Vec<Bits>,
    /// The rules that the last block woke, with places that count from its start.
    pub woken: List,
}

impl Sweep {
    const FIRST_BLOCK: usize = 256;
    const LONGEST_SCAN: usize = 1 << 14;

    pub fn new(index: &Index, text: &[u8], origin: usize) -> Self {
        Self {
            origin,
            next: Some(origin),
            block_len: index.tuning.set_block.unwrap_or(Self::FIRST_BLOCK),
            horizon: origin,
            wakes_all: !index.pays(text.len() - origin),
            states: index.boards.first_states(),
            woken: List::default(),
        }
    }

    /// Scans the next block, and gives it with the steps taken.
    pub fn advance(&mut self, index: &Index, text: &[u8]) -> Option<(Range<usize>, usize)> {
        let start = self.next?;
        let block = start..text.len().min(start.saturating_add(self.block_len));
        self.next = Some(block.end).filter(|&end| end < text.len());
        if self.wakes_all {
            (0..index.reaches.len()).for_each(|rule| self.woken.push(rule, 0));
            (self.horizon, self.block_len) = (block.end, self.block_len.saturating_mul(4));
            return Some((block, index.reaches.len()));
        }
        let steps =
            index.wake_in(text, self.origin, block.clone(), &mut self.states, &mut self.woken);
        let earliest = index.widest.earliest_start(text, block.start, block.end);
        self.horizon = match earliest > block.start {
            true => earliest,
            false => self.horizon.max(block.end.saturating_sub(index.widest.before)),
        };
        // A search of a longer block costs little more, so rules that keep waking get fewer of them.
        if index.tuning.set_block.is_none() {
            self.block_len = match self.woken.len() * 16 > self.block_len {
                true => Self::LONGEST_SCAN.min(2 * self.block_len),
                false => Self::FIRST_BLOCK.max(self.block_len - self.block_len / 4),
            };
        }
        Some((block, steps))
    }

    /// Every match that starts before this has woken its rule.
    #[inline]
    pub fn horizon(&self) -> usize {
        if self.next.is_some() { self.horizon } else { usize::MAX }
    }

    pub fn heap_bytes(&self) -> usize {
        self.woken.heap_bytes() + size_of_val(&self.states[..])
    }
}
