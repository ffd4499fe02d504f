//! An index of the sides of a large `|`, by the literal text that each starts with.

mod draft;

use crate::simd::Prefix;
use crate::text::ByteSet;
use crate::text::room_of;

/// One walk along the text finds all the sides that can match there, however many there are.
///
/// The cases of a letter are edges to the same node, so ignoring case costs nothing in any script.
#[derive(Debug)]
pub(crate) struct Trie {
    /// Each node is a header, then a child for each rank in its range (0 for none), and then, if
    /// any sides end in it, their number and the sides in order.
    cells: Vec<u32>,
    /// For each side: the trie alone decides whether it matches, and where it ends.
    pub is_whole: Vec<bool>,
    /// The sides that start with no literal, and are not in it.
    pub loose: Vec<u32>,
    /// The bytes that the sides in it have at each of the first offsets that all of them reach.
    pub columns: Vec<ByteSet>,
    /// Their first bytes, in one case of each ASCII letter.
    pub prefixes: Vec<Prefix>,
}

/// What a walk found.
pub(crate) struct Lookup {
    /// The first side that can match, or `usize::MAX`.
    pub side: usize,
    /// Where its literal ends.
    pub end: usize,
    pub has_later_sides: bool,
    /// The bytes that the walk read.
    pub depth: usize,
}

/// A header has a node's first rank in its low byte, and the number of its ranks above this bit.
const HAS_SIDES: u32 = 1 << 8;
const RANKS: u32 = 9;

/// Orders bytes so that the cases of a letter are neighbours, which keeps ranges short.
#[inline(always)]
fn rank(byte: u8) -> u8 {
    byte & 0xC0 | (byte & 0x1F) << 1 | byte >> 5 & 1
}

impl Trie {
    /// Looks at the sides from `from` on.
    #[inline]
    pub fn look_up(&self, text: &[u8], at: usize, from: usize) -> Lookup {
        let mut found = Lookup { side: usize::MAX, end: at, has_later_sides: false, depth: 0 };
        let mut node = 0;
        loop {
            let header = self.cells[node];
            let ranks = (header >> RANKS) as usize;
            if header & HAS_SIDES != 0 {
                let count = node + 1 + ranks;
                let sides = &self.cells[count + 1..][..self.cells[count] as usize];
                let sides = &sides[sides.partition_point(|&side| (side as usize) < from)..];
                if let Some(&side) = sides.first() {
                    found.has_later_sides |= sides.len() > 1 || found.side != usize::MAX;
                    if (side as usize) < found.side {
                        (found.side, found.end) = (side as usize, at + found.depth);
                    }
                }
            }
            let Some(&byte) = text.get(at + found.depth) else { return found };
            let index = usize::from(rank(byte).wrapping_sub(header as u8));
            if index >= ranks || self.cells[node + 1 + index] == 0 {
                return found;
            }
            (node, found.depth) = (self.cells[node + 1 + index] as usize, found.depth + 1);
        }
    }

    pub fn heap_bytes(&self) -> usize {
        room_of(&self.cells)
            + room_of(&self.is_whole)
            + room_of(&self.loose)
            + room_of(&self.columns)
            + room_of(&self.prefixes)
    }
}
