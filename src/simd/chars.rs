//! Runs of multibyte characters.

use super::{LANES, Simd, find};
use crate::text::{ByteSet, CharSet, utf8};

/// A set with multibyte members, prepared for scanning runs of it.
#[derive(Clone, Debug)]
pub(crate) struct CharClass {
    pub set: CharSet,
    /// A run ends before a repetition that starts with one of these.
    pause: ByteSet,
    /// The bytes that are not surely a whole repetition.
    stop: ByteSet,
    /// The first bytes of the characters that need a look of their own.
    doubtful: ByteSet,
}

/// What a set finds in 64 bytes, with a bit for each.
pub(crate) struct Members {
    pub covered: u64,
    /// The bytes that continue a character.
    pub tails: u64,
    /// A character that starts here or later may have been missed.
    pub known: usize,
}

impl CharClass {
    pub fn new(set: &CharSet, pause: ByteSet) -> Self {
        let whole = set.ranges.iter().fold(ByteSet::EMPTY, |all, &range| all | whole_leads(range));
        let doubtful = pause | const { ByteSet::range(0xC2, 0xF4) } & !whole;
        Self {
            set: set.clone(),
            pause,
            stop: pause | !set.sure_bytes(),
            doubtful: if set.negated { ByteSet::ALL } else { doubtful },
        }
    }

    /// The members in the text's first 64 bytes, of a set that takes only whole characters.
    #[inline(always)]
    pub fn members<S: Simd>(&self, simd: S, text: &[u8]) -> Option<Members> {
        let (low, rest) = text.split_first_chunk()?;
        let vectors = [simd.load(low), simd.load(rest.first_chunk()?)];
        let single = members(simd, &self.set.bytes, &vectors);
        let leads = members(simd, &self.set.leads, &vectors);
        if leads == 0 {
            return Some(Members { covered: single, tails: 0, known: 62 });
        }
        let (heads, tails) = characters(simd, &vectors);
        let mut doubts = heads & leads & members(simd, &self.doubtful, &vectors);
        let mut kept = heads & leads;
        while doubts != 0 {
            let at = doubts.trailing_zeros();
            kept ^= u64::from(self.set.step(text, at as usize).is_none()) << at;
            doubts &= doubts - 1;
        }
        let tails = kept << 1 | kept << 2 & tails;
        // Nothing is known from a character that is longer, or may be cut off.
        let longer = members(simd, const { &ByteSet::range(0xF0, 0xFF) }, &vectors);
        let known = (leads & longer | 1 << 62).trailing_zeros() as usize;
        Some(Members { covered: single | kept | tails, tails, known })
    }

    /// The end of a run of up to `most` repetitions, and their number. It stops before `limit` only
    /// at the run's end, and a last character may reach over it.
    #[inline(always)]
    pub fn run<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        mut at: usize,
        limit: usize,
        most: usize,
    ) -> (usize, usize) {
        let mut left = most;
        while at < limit && left > 0 {
            if !self.stop.contains(text[at]) {
                let end = find(simd, &self.stop, text, at, limit.min(at.saturating_add(left)));
                (at, left) = (end, left - (end - at));
                // The usual end of a run, in text that is mostly ASCII.
                if text.get(at).is_some_and(u8::is_ascii) {
                    break;
                }
                continue;
            }
            if !S::PREFERS_BYTES && text[at] >= 0x80 && !self.doubtful.contains(text[at]) {
                let (length, taken) = self.take_vector(simd, &text[at..limit], left);
                if length > 0 {
                    (at, left) = (at + length, left - taken);
                    continue;
                }
            }
            match self.set.step(text, at) {
                Some(next) if !self.pause.contains(text[at]) => (at, left) = (next, left - 1),
                _ => break,
            }
        }
        (at, most - left)
    }

    /// The length and the number of the sure repetitions at the text's start, at most `most`.
    #[inline(always)]
    fn take_vector<S: Simd>(&self, simd: S, text: &[u8], most: usize) -> (usize, usize) {
        let vectors = match text.first_chunk() {
            Some(bytes) => [simd.load(bytes)],
            None => simd.load_padded(text),
        };
        let (heads, tails) = characters(simd, &vectors);
        let covered = heads | tails | members(simd, &self.set.bytes, &vectors);
        // A character that starts in the last two bytes may be cut off.
        let unsure = members(simd, &self.doubtful, &vectors) & !tails
            | !0 << text.len().min(LANES).saturating_sub(2);
        let mut length = (!covered | unsure).trailing_zeros();
        length += (tails >> length).trailing_ones();
        let mut starts = !tails & ((1 << length) - 1);
        if starts.count_ones() as usize <= most {
            return (length as usize, starts.count_ones() as usize);
        }
        (0..most).for_each(|_| starts &= starts - 1);
        (starts.trailing_zeros() as usize, most)
    }
}

/// The first bytes of two or three all of whose characters lie in the range.
fn whole_leads((first, last): (u32, u32)) -> ByteSet {
    let opens = first == 0x80 || utf8::lead(first - 1) != utf8::lead(first);
    let closes = last > 0xFFFF || utf8::lead(last + 1) != utf8::lead(last);
    ByteSet::range(
        utf8::lead(first) + u8::from(!opens),
        0xEF.min(utf8::lead(last) - u8::from(!closes)),
    )
}

/// A bit for each byte of the vectors that is in the set.
#[inline(always)]
pub(crate) fn members<S: Simd, const N: usize>(
    simd: S,
    set: &ByteSet,
    vectors: &[S::Vector; N],
) -> u64 {
    bits_of(
        simd,
        vectors,
        #[inline(always)]
        |vector| simd.members(set, vector),
    )
}

/// A bit for each byte of one or two vectors that passes a test.
#[inline(always)]
fn bits_of<S: Simd>(simd: S, vectors: &[S::Vector], test: impl Fn(S::Vector) -> S::Vector) -> u64 {
    match *vectors {
        [low, high] => simd.wide_bits(test(low), test(high)),
        _ => simd.bits(test(vectors[0])).into(),
    }
}

/// The first bytes, and the others, of the well-formed characters of two or three bytes in one or
/// two vectors.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn characters<S: Simd, const N: usize>(simd: S, vectors: &[S::Vector; N]) -> (u64, u64) {
    #[inline(always)]
    fn within<S: Simd>(simd: S, vectors: &[S::Vector], first: u8, last: u8) -> u64 {
        bits_of(
            simd,
            vectors,
            #[inline(always)]
            |vector| simd.within(vector, first, last - first + 1),
        )
    }
    let (next_is_low, next_is_high) =
        (within(simd, vectors, 0x80, 0x9F) >> 1, within(simd, vectors, 0xA0, 0xBF) >> 1);
    let continued = next_is_low | next_is_high;
    let overlong = within(simd, vectors, 0xE0, 0xE0) & next_is_low;
    let surrogate = within(simd, vectors, 0xED, 0xED) & next_is_high;
    let two = within(simd, vectors, 0xC2, 0xDF) & continued;
    let three =
        within(simd, vectors, 0xE0, 0xEF) & continued & continued >> 1 & !(overlong | surrogate);
    (two | three, two << 1 | three << 1 | three << 2)
}
