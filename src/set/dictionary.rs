//! Finds any number of keys in one pass, at a cost that does not depend on their number.
//!
//! A *gram* is the last three or four bytes read. Its hash picks a word of bits, each of which says
//! "no key of this length has such a gram at this offset". With grams of three, `spider` clears the
//! four bits of its length, one each in the words of `spi`, `pid`, `ide` and `der`. For each byte the
//! scan shifts its state by one bit and adds the word. So a length's last bit is clear only after
//! all its grams came in a row, and only then is the key itself looked up.
//!
//! Three spare bits follow each length's. They keep its verdicts, so that four bytes share one test.

use std::ops::{ControlFlow, Range};

use super::key::Key;

#[derive(Debug)]
pub(super) struct Dictionary {
    /// Four, unless a key is shorter.
    gram: usize,
    /// Hashes a gram, and drops the bytes before it.
    factor: u32,
    grams: Box<[u32]>,
    /// An open hash table. A key's number is its index in it.
    keys: Box<[Key]>,
}

const STRIDE: usize = 4;

/// The last bit for keys of one to five grams. Of six, the first is not tested.
const LAST_BITS: [usize; 5] = [0, 5, 11, 18, 26];

/// The bits for grams, and those that hold verdicts after a stride.
const MASKS: (u32, u32) = {
    let (mut grams, mut verdicts, mut extra) = (0, 0, 0);
    while extra < LAST_BITS.len() {
        grams |= ((2 << extra) - 1) << (LAST_BITS[extra] - extra);
        verdicts |= ((1 << STRIDE) - 1) << LAST_BITS[extra];
        extra += 1;
    }
    (grams, verdicts)
};
const GRAM_BITS: u32 = MASKS.0;
const VERDICTS: u32 = MASKS.1;

impl Dictionary {
    /// The keys are all different.
    pub fn new(all: &[Key]) -> Self {
        let gram = all.iter().map(|key| key.len()).fold(4, usize::min);
        // The fewer grams a key has, the emptier the table must be to turn other texts away.
        let room: usize = all.iter().map(|key| [256, 32, 8, 4, 4, 4][key.len() - gram]).sum();
        let mut this = Self {
            gram,
            factor: 0x9E37_79B1 << (32 - 8 * gram),
            grams: vec![GRAM_BITS; room.next_power_of_two().clamp(1 << 10, 1 << 18)].into(),
            keys: vec![Key::EMPTY; (2 * all.len() + 1).next_power_of_two()].into(),
        };
        for &key in all {
            let extra = (key.len() - gram).min(LAST_BITS.len() - 1);
            for back in 0..=extra {
                let index = this.index_of_gram(key.without_last(back));
                this.grams[index] &= !(1 << (LAST_BITS[extra] - back));
            }
            this.keys[this.number_of(key)] = key;
        }
        this
    }

    /// Every key's number is below this.
    pub fn numbers(&self) -> usize {
        self.keys.len()
    }

    /// Its number, or a free one if it is not there.
    #[inline(always)]
    pub fn number_of(&self, key: Key) -> usize {
        let mut number = key.hash();
        loop {
            number &= self.keys.len() - 1;
            if self.keys[number] == key || self.keys[number] == Key::EMPTY {
                return number;
            }
            number += 1;
        }
    }

    #[inline(always)]
    fn index_of_gram(&self, recent: Key) -> usize {
        (recent.last_four().wrapping_mul(self.factor) >> 14) as usize & (self.grams.len() - 1)
    }

    /// Gives the number and the end of each key that lies in the span. Ends come out of order by
    /// less than four.
    #[inline(always)]
    pub fn scan<B>(
        &self,
        text: &[u8],
        span: Range<usize>,
        mut found: impl FnMut(usize, usize) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let (bytes, mut scan) = (&text[span.clone()], Scan::START);
        while scan.at < bytes.len() {
            let (before, mut verdicts) = self.skip(bytes, &mut scan);
            while verdicts != 0 {
                let bit = verdicts.trailing_zeros() as usize;
                verdicts &= verdicts - 1;
                let extra = LAST_BITS[1..].iter().filter(|&&last| last <= bit).count();
                let back = bit - LAST_BITS[extra];
                let recent = scan.recent.taken_back(back, before);
                let end = span.start + scan.at - back;
                let longest =
                    if extra == LAST_BITS.len() - 1 { Key::LONGEST } else { self.gram + extra };
                for length in self.gram + extra..longest + 1 {
                    let key = recent.last(length);
                    let number = self.number_of(key);
                    if self.keys[number] == key && end <= span.end {
                        found(number, end)?;
                    }
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Reads on until a key may have ended, or the bytes have. Gives the bytes before the last
    /// stride, and its verdicts. Out of line, its loop has the registers to itself.
    #[inline(never)]
    fn skip(&self, bytes: &[u8], scan: &mut Scan) -> (Key, u32) {
        let Scan { mut at, mut recent, mut state } = *scan;
        assert!(!self.grams.is_empty());
        let mut read = |four: u32| {
            let before = recent;
            recent = recent.then_four(four);
            state &= !VERDICTS;
            for back in (0..STRIDE).rev() {
                state = state << 1 | self.grams[self.index_of_gram(recent.without_last(back))];
            }
            (before, !state & VERDICTS)
        };
        let mut strides = bytes[at..].chunks_exact(STRIDE);
        let outcome = loop {
            let Some(four) = strides.next().and_then(<[u8]>::first_chunk) else {
                let left = strides.remainder().len();
                let last = match bytes.last_chunk() {
                    Some(last) => u32::from_be_bytes(*last),
                    None => bytes.iter().fold(0, |last, &byte| last << 8 | u32::from(byte)),
                };
                at = bytes.len() - left + STRIDE;
                break read((u64::from(last) << (8 * (STRIDE - left))) as u32);
            };
            let outcome = read(u32::from_be_bytes(*four));
            if outcome.1 != 0 {
                at = bytes.len() - strides.remainder().len() - STRIDE * strides.len();
                break outcome;
            }
        };
        *scan = Scan { at, recent, state };
        outcome
    }
}

#[derive(Clone, Copy)]
struct Scan {
    /// The last stride is padded, so this may be past the end.
    at: usize,
    recent: Key,
    state: u32,
}

impl Scan {
    const START: Self = Self { at: 0, recent: Key::EMPTY, state: GRAM_BITS };
}
