//! The sides of a `|`, and which of them can start with given bytes.

use super::Pc;
use crate::analysis::{Analysis, Columns};
use crate::syntax::NodeId;
use crate::text::ByteSet;

#[derive(Debug)]
pub(crate) struct Branch {
    /// Where each side's instructions start, if it has any.
    pub sides: Vec<Pc>,
    count: usize,
    /// For each of the next `depth` bytes and each value, a row with a bit for each side that allows it.
    table: Vec<u8>,
    depth: usize,
    row_len: usize,
}

impl Branch {
    /// A branch that tries every side, or with `dispatch` only those that the next bytes allow.
    pub fn new(analysis: &Analysis, sides: &[NodeId], dispatch: bool) -> Self {
        let row_len = sides.len().div_ceil(8);
        // One byte tells a few sides apart; many need more.
        let depth = if !dispatch {
            0
        } else if row_len == 1 {
            1
        } else {
            3
        };
        // Rows are read eight bytes at a time, hence the padding.
        let table = vec![0; depth * 256 * row_len + 8];
        let mut branch = Self { sides: Vec::new(), count: sides.len(), table, depth, row_len };
        for (side, &id) in sides.iter().enumerate() {
            if depth == 1 {
                branch.allow(side, 0, analysis.facts[id].ahead());
            } else if depth > 1 {
                let columns = Columns::of_node(analysis, id);
                (0..depth)
                    .for_each(|offset| branch.allow(side, offset, columns.at(offset as isize)));
            }
        }
        branch
    }

    fn allow(&mut self, side: usize, offset: usize, bytes: ByteSet) {
        for byte in bytes.iter() {
            self.table[(offset * 256 + usize::from(byte)) * self.row_len + side / 8] |=
                1 << (side % 8);
        }
    }

    /// The first side from `from` on that may match at `at`, and whether a later one may too.
    /// Calls `step` for each 64 sides that it passes over.
    #[inline(always)]
    pub fn next(
        &self,
        text: &[u8],
        at: usize,
        from: usize,
        step: impl FnMut(),
    ) -> Option<(usize, bool)> {
        if self.depth == 1
            && let Some(&byte) = text.get(at)
        {
            let allowed = u32::from(self.table[usize::from(byte)]) >> from;
            let more = allowed & allowed.wrapping_sub(1) != 0;
            return (allowed != 0).then_some((from + allowed.trailing_zeros() as usize, more));
        }
        self.next_of_many(text, at, from, step)
    }

    fn next_of_many(
        &self,
        text: &[u8],
        at: usize,
        mut from: usize,
        mut step: impl FnMut(),
    ) -> Option<(usize, bool)> {
        let ahead = &text[at..text.len().min(at + self.depth)];
        while from < self.count {
            let mut allowed = u64::MAX;
            for (offset, &byte) in ahead.iter().enumerate() {
                let row = (offset * 256 + usize::from(byte)) * self.row_len;
                allowed &= u64::from_le_bytes(*self.table[row + from / 8..].first_chunk()?);
            }
            allowed >>= from % 8;
            if allowed != 0 {
                let side = from + allowed.trailing_zeros() as usize;
                return (side < self.count).then_some((side, side + 1 < self.count));
            }
            from += 64 - from % 8;
            step();
        }
        None
    }
}
