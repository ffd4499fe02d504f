//! The sides of a long `|`, and which of them can start at a place.

use super::Pc;
use crate::analysis::{Analysis, Trie};
use crate::syntax::NodeId;
use crate::text::room_of;

#[derive(Debug)]
pub(crate) struct Branch {
    /// Where each side goes on.
    pub sides: Vec<Pc>,
    /// The end of the slots that its sides mark.
    pub slots_end: usize,
    /// Which of the analysis's tries has the sides that start with a literal.
    trie: Option<usize>,
    /// The other sides.
    count: usize,
    /// For each value of the next byte, a row with a bit for each of those that allows it. Empty if
    /// all are to be tried.
    table: Vec<u8>,
    row_len: usize,
}

/// A side that is worth trying.
pub(crate) struct Side {
    pub index: usize,
    /// Where it ends, if it is known to match.
    pub end: Option<usize>,
    pub is_last: bool,
}

impl Branch {
    /// A branch that tries every side, or with `dispatch` only those that the next byte allows.
    pub fn new(
        analysis: &Analysis,
        id: NodeId,
        sides: &[NodeId],
        trie: Option<usize>,
        dispatch: bool,
    ) -> Self {
        let loose = trie.map(|trie| &analysis.tries[trie].1.loose);
        let count = loose.map_or(sides.len(), Vec::len);
        let (mut table, row_len) = (Vec::new(), count.div_ceil(8));
        if dispatch {
            // Rows are read eight bytes at a time, hence the padding.
            table = vec![0; 256 * row_len + 8];
            for bit in 0..count {
                let side = sides[loose.map_or(bit, |loose| loose[bit] as usize)];
                for byte in analysis.facts[side].ahead().iter() {
                    table[usize::from(byte) * row_len + bit / 8] |= 1 << (bit % 8);
                }
            }
        }
        let (sides, slots_end) = (vec![Pc::MAX; sides.len()], 2 * analysis.facts[id].groups.end);
        Self { sides, slots_end, trie, count, table, row_len }
    }

    /// The first side from `from` on that may match at `at`. Adds the steps that it took to `steps`.
    #[inline(always)]
    pub fn next(
        &self,
        analysis: &Analysis,
        (text, at): (&[u8], usize),
        from: usize,
        steps: &mut usize,
    ) -> Option<Side> {
        match self.trie {
            Some(trie) => self.next_by_trie(&analysis.tries[trie].1, text, at, from, steps),
            None => self.next_by_table(text.get(at), from, steps),
        }
    }

    #[inline]
    fn next_by_trie(
        &self,
        trie: &Trie,
        text: &[u8],
        at: usize,
        from: usize,
        steps: &mut usize,
    ) -> Option<Side> {
        let found = trie.look_up(text, at, from);
        *steps += found.depth / 2;
        let earlier = trie.loose.partition_point(|&side| (side as usize) < from);
        let loose = self.next_by_table(text.get(at), earlier, steps);
        match loose.map(|side| trie.loose[side.index] as usize) {
            Some(index) if index < found.side => Some(Side { index, end: None, is_last: false }),
            loose => Some(Side {
                index: found.side,
                end: trie.is_whole.get(found.side)?.then_some(found.end),
                is_last: !found.has_later_sides && loose.is_none(),
            }),
        }
    }

    #[inline]
    fn next_by_table(&self, next: Option<&u8>, mut from: usize, steps: &mut usize) -> Option<Side> {
        let row = next.and_then(|&byte| self.table.get(usize::from(byte) * self.row_len..));
        while from < self.count {
            let bits = row.and_then(|row| row.get(from / 8..)?.first_chunk());
            let allowed = bits.map_or(u64::MAX, |&bits| u64::from_le_bytes(bits)) >> (from % 8);
            if allowed != 0 {
                let index = from + allowed.trailing_zeros() as usize;
                let later = (allowed & (allowed - 1)).trailing_zeros().min(56) as usize;
                let is_last = from + later >= self.count;
                return (index < self.count).then_some(Side { index, end: None, is_last });
            }
            (from, *steps) = (from + 64 - from % 8, *steps + 1);
        }
        None
    }

    pub fn heap_bytes(&self) -> usize {
        room_of(&self.sides) + room_of(&self.table)
    }
}
