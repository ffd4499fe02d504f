//! How far back from a place some items can have started.

use super::{Analysis, frequency};
use crate::simd::{self, LANES, Simd};
use crate::syntax::{Anchor, Kind, NodeId};
use crate::text::ByteSet;
use crate::text::room_of;

/// Scans back over items, last first, giving each as many bytes of its alphabet as it could take.
///
/// No item has to take any. So the scan also passes the start of every match of the items that
/// merely *covers* the place and ends later, which is why the leftmost match cannot be missed.
#[derive(Clone, Debug, Default)]
pub(crate) struct ReverseScan(Vec<Extent>);

/// The most that one item can take.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    /// The bytes that it cannot take.
    stop: ByteSet,
    bytes: usize,
    /// The bytes that do not continue a character.
    characters: usize,
}

impl Extent {
    pub const NOTHING: Self = Self { stop: ByteSet::ALL, bytes: 0, characters: 0 };

    pub fn of_any(bytes: usize) -> Self {
        Self { stop: ByteSet::EMPTY, bytes, characters: bytes }
    }

    fn of_item(analysis: &Analysis, id: NodeId) -> Self {
        match &analysis.facts[id] {
            // A scan from the text's end has to pass the LF that this stands before.
            _ if analysis.tree[id].is(Anchor::LastLineEnd) => {
                Self { stop: !ByteSet::of(b'\n'), ..Self::of_any(1) }
            }
            // Stepping over a few bytes is cheaper than looking at them.
            facts if facts.min_len == facts.max_len && facts.max_len <= LANES => {
                Self::of_any(facts.max_len)
            }
            _ => Self::of_alphabet(analysis, id),
        }
    }

    pub fn of_alphabet(analysis: &Analysis, id: NodeId) -> Self {
        let facts = &analysis.facts[id];
        Self {
            stop: !facts.alphabet,
            bytes: facts.max_len,
            characters: characters(analysis, id, 4),
        }
    }

    /// Of both, one after the other.
    pub fn and(self, other: Self) -> Self {
        self.joined(other, usize::saturating_add)
    }

    /// Of either.
    pub fn or(self, other: Self) -> Self {
        self.joined(other, usize::max)
    }

    fn joined(self, other: Self, join: fn(usize, usize) -> usize) -> Self {
        Self {
            stop: self.stop & other.stop,
            bytes: join(self.bytes, other.bytes),
            characters: join(self.characters, other.characters),
        }
    }
}

fn characters(analysis: &Analysis, id: NodeId, depth: usize) -> usize {
    let facts = &analysis.facts[id];
    let of = |child| characters(analysis, child, depth - 1);
    match analysis.tree[facts.core] {
        Kind::Chars(_) => 1,
        _ if depth == 0 || facts.max_len == facts.min_len => facts.max_len,
        Kind::Repeat { body, count, .. } => of(body).saturating_mul(count.max),
        Kind::Or { ref sides, .. } => sides.iter().copied().map(of).fold(0, usize::max),
        ref kind @ (Kind::Sequence(_) | Kind::Group { .. }) => {
            kind.children().map(of).fold(0, usize::saturating_add)
        }
        _ => facts.max_len,
    }
}

impl ReverseScan {
    /// Earlier items share the last step.
    const MOST_STEPS: usize = 8;

    /// Over `nearest`, and then over the items before that.
    pub fn new(analysis: &Analysis, items: &[NodeId], nearest: &[Extent]) -> Self {
        let earlier = items.iter().rev().map(|&item| Extent::of_item(analysis, item));
        let mut steps: Vec<Extent> = Vec::new();
        for extent in nearest.iter().copied().chain(earlier).filter(|extent| extent.bytes > 0) {
            let is_full = steps.len() == Self::MOST_STEPS;
            match steps.last_mut().filter(|last| is_full || (last.stop | extent.stop).is_empty()) {
                Some(last) => *last = last.and(extent),
                None => steps.push(extent),
            }
        }
        Self(steps)
    }

    /// Whether the items can take any text, or nearly, so that the scan tells nothing.
    pub fn is_endless(&self) -> bool {
        self.0.iter().any(|step| !step.stop.overlaps(ByteSet::ASCII) && step.bytes == usize::MAX)
    }

    /// A guess at the bytes that it passes, in ordinary text.
    pub fn likely_length(&self) -> f32 {
        self.0.iter().map(|step| (1.0 / frequency(&step.stop)).min(step.bytes as f32)).sum()
    }

    /// The earliest place, not before `floor`, from which the items can reach `from`.
    #[inline(always)]
    pub fn earliest<S: Simd>(&self, simd: S, text: &[u8], floor: usize, from: usize) -> usize {
        let mut at = from;
        for Extent { stop, bytes, characters } in &self.0 {
            let mut earliest = floor.max(at.saturating_sub(*bytes));
            if *characters < at - earliest {
                earliest = after_characters(simd, text, earliest, at, *characters);
            }
            at = match stop.is_empty() {
                true => earliest,
                false => simd::rfind(simd, stop, text, earliest, at).map_or(earliest, |at| at + 1),
            };
        }
        at
    }

    pub fn heap_bytes(&self) -> usize {
        room_of(&self.0)
    }
}

/// The earliest place from `floor` on with at most `most` characters starting between it and `end`.
#[inline(always)]
fn after_characters<S: Simd>(
    simd: S,
    text: &[u8],
    floor: usize,
    mut end: usize,
    mut most: usize,
) -> usize {
    while end > floor {
        let start = floor.max(end.saturating_sub(LANES));
        let all = u32::MAX >> (LANES - (end - start));
        let mut starts = !simd::mask(simd, &ByteSet::CONTINUATION, text, start) & all;
        let count = starts.count_ones() as usize;
        if count > most {
            (most + 1..count).for_each(|_| starts &= starts - 1);
            return start + starts.trailing_zeros() as usize + 1;
        }
        (end, most) = (start, most - count);
    }
    floor
}
