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

/// So many are read before the keys in them are looked up.
const STRIDES: usize = 32;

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
/// For the bit of a verdict: its key's grams less one, and how many bytes ago that ended.
const BITS: [(u8, u8); 32] = {
    let (mut bits, mut index) = ([(0, 0); 32], 0);
    while index < LAST_BITS.len() * STRIDE {
        let (extra, back) = (index / STRIDE, index % STRIDE);
        bits[LAST_BITS[extra] + back] = (extra as u8, back as u8);
        index += 1;
    }
    bits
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
        let (bytes, mut state) = (&text[span.clone()], GRAM_BITS);
        let suspects = &mut [(0, 0); STRIDES];
        for start in (0..bytes.len()).step_by(STRIDES * STRIDE) {
            let count = self.find_suspects(bytes, start, &mut state, suspects);
            for &(stride, mut verdicts) in &suspects[..count] {
                while verdicts != 0 {
                    let (extra, back) = BITS[verdicts.trailing_zeros() as usize];
                    verdicts &= verdicts - 1;
                    let end = start + (stride as usize + 1) * STRIDE - usize::from(back);
                    let Some(recent) = bytes.get(..end).map(Key::ending) else { continue };
                    let shortest = self.gram + usize::from(extra);
                    let is_last = usize::from(extra) == LAST_BITS.len() - 1;
                    for length in shortest..1 + if is_last { Key::LONGEST } else { shortest } {
                        let key = recent.last(length);
                        let number = self.number_of(key);
                        if self.keys[number] == key {
                            found(number, span.start + end)?;
                        }
                    }
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Lists the strides from `start` in which a key may have ended, with their verdicts, and gives
    /// their number. No branch depends on the text, so none is guessed wrong.
    #[inline(never)]
    fn find_suspects(
        &self,
        bytes: &[u8],
        start: usize,
        state: &mut u32,
        suspects: &mut [(u32, u32); STRIDES],
    ) -> usize {
        assert!(!self.grams.is_empty());
        let part = &bytes[start..bytes.len().min(start + STRIDES * STRIDE)];
        let (mut recent, mut now, mut count) = (Key::ending(&bytes[..start]), *state, 0);
        let mut read = std::convert::identity(
            #[inline(always)]
            |stride: usize, four: u32| {
                recent = recent.then_four(four);
                let word =
                    |back: usize| self.grams[self.index_of_gram(recent.without_last(back))] << back;
                now = (now & !VERDICTS) << STRIDE | word(3) | word(2) | word(1) | word(0);
                suspects[count % STRIDES] = (stride as u32, !now & VERDICTS);
                count += usize::from(!now & VERDICTS != 0);
            },
        );
        let strides = part.chunks_exact(STRIDE);
        let left = strides.remainder().len();
        for (stride, four) in strides.enumerate() {
            read(stride, four.try_into().map_or(0, u32::from_be_bytes));
        }
        if left > 0 {
            read(part.len() / STRIDE, Key::ending(bytes).last_four() << (8 * (STRIDE - left)));
        }
        *state = now;
        count
    }

    pub fn heap_bytes(&self) -> usize {
        size_of_val(&*self.grams) + size_of_val(&*self.keys)
    }
}
