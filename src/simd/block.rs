//! A scanner's verdicts on a stretch of places, kept so that near matches share one scan; and what
//! it has learnt about the text.

/// The places in one word of verdicts.
pub(super) const WORD: usize = u64::BITS as usize;

#[derive(Clone, Debug, Default)]
pub(crate) struct Block {
    start: usize,
    len: usize,
    /// A bit for each place that passed.
    words: [u64; Self::WORDS],
    /// A bit for each word that has any.
    occupied: u8,
    /// How often the scanner's rarest byte turned out to be near.
    pub(super) short_leaps: u8,
    /// The places that passed and led to no match, and the first of them.
    misses: u32,
    first_miss: usize,
    pub(super) strictness: Strictness,
}

/// Which bytes are rare is a guess. The more a scanner misses, the more it tests from then on.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(super) enum Strictness {
    #[default]
    Usual,
    /// Its extra columns, on the words of places where any passed.
    Extra,
    /// Its fallback, and Teddy on all columns.
    Utmost,
}

impl Block {
    pub(super) const WORDS: usize = 8;

    /// For one scan, in which a miss would cost much.
    pub fn strict() -> Self {
        Self { strictness: Strictness::Extra, ..Self::default() }
    }

    #[inline(always)]
    pub fn note_misses(&mut self, first: usize, count: u32) {
        self.first_miss = if self.misses == 0 { first } else { self.first_miss };
        self.misses = self.misses.wrapping_add(count);
    }

    /// Grows stricter if the misses up to `at` are too many.
    #[inline(always)]
    pub(super) fn judge_misses(&mut self, at: usize) {
        let (misses, distance) = (self.misses as usize, at.saturating_sub(self.first_miss));
        let stricter = match self.strictness {
            Strictness::Usual if misses > 4 + distance / 2048 => Strictness::Extra,
            Strictness::Extra if misses > 32 + distance / 256 => Strictness::Utmost,
            _ => return,
        };
        (self.strictness, self.misses) = (stricter, 0);
    }

    /// The first place from `from` that passed, or else the place from which nothing is known.
    #[inline(always)]
    pub fn next(&self, from: usize) -> Result<usize, usize> {
        let done = from.wrapping_sub(self.start);
        if done >= self.len {
            return Err(from);
        }
        let word = done / WORD % Self::WORDS;
        let (here, later) =
            (self.words[word] >> (done % WORD), u32::from(self.occupied) & !1 << word);
        let next_word = later.trailing_zeros() as usize % Self::WORDS;
        // Which of the two it is cannot be guessed, so both are worked out.
        let if_later = u64::from(here == 0).wrapping_neg();
        let bits = here | self.words[next_word] & if_later;
        let base = from.wrapping_add((next_word * WORD).wrapping_sub(done) & if_later as usize);
        if here | u64::from(later) == 0 {
            Err(self.start + self.len)
        } else {
            Ok(base + bits.trailing_zeros() as usize)
        }
    }

    /// A bit for `place`, which passed, and for the later ones in its word that did.
    #[inline(always)]
    pub fn passed_from(&self, place: usize) -> u64 {
        let done = place.wrapping_sub(self.start);
        let known = self.len.saturating_sub(done).min(WORD) as u32;
        let bits = self.words[done / WORD % Self::WORDS] >> (done % WORD);
        bits & u64::MAX.checked_shr(WORD as u32 - known).unwrap_or(0) | 1
    }

    /// Whether it has never been filled.
    pub(super) fn is_fresh(&self) -> bool {
        self.len == 0
    }

    /// Holds up to a word of verdicts, and gives the first place that passed.
    #[inline(always)]
    pub(super) fn hold(&mut self, start: usize, len: usize, passed: u64) -> usize {
        (self.start, self.len, self.words[0], self.occupied) = (start, len, passed, 1);
        start + passed.trailing_zeros() as usize
    }

    /// Adds all the other words to a first whole one.
    #[inline(always)]
    pub(super) fn extend(&mut self, word: impl Fn(usize) -> u64) {
        for index in 1..Self::WORDS {
            self.words[index] = word(index);
            self.occupied |= u8::from(self.words[index] != 0) << index;
        }
        self.len = Self::WORDS * WORD;
    }

    /// Keeps only the places that `passing` gives for the word with an index.
    #[inline(always)]
    pub(super) fn narrow(&mut self, passing: impl Fn(usize) -> u64) {
        let mut left = self.occupied & !1;
        while left != 0 {
            let index = left.trailing_zeros() as usize % Self::WORDS;
            self.words[index] &= passing(index);
            self.occupied &= !(u8::from(self.words[index] == 0) << index);
            left &= left - 1;
        }
    }
}
