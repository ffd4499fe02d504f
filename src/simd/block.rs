//! A sieve's verdicts on a stretch of places, kept so that near matches share one scan.

/// The places in one word of verdicts.
pub(super) const WORD: usize = u64::BITS as usize;

#[derive(Clone, Debug, Default)]
pub(crate) struct Block {
    start: usize,
    len: usize,
    /// A bit for each place that passed.
    words: [u64; Self::WORDS],
    /// A bit for each word that has any.
    occupied: u32,
    /// How often the sieve's rarest byte turned out to be near.
    pub(super) disappointments: u32,
}

impl Block {
    pub(super) const WORDS: usize = 8;

    /// The first place from `from` that passed, or else the place from which nothing is known.
    #[inline(always)]
    pub fn next(&self, from: usize) -> Result<usize, usize> {
        let done = from.wrapping_sub(self.start);
        if done >= self.len {
            return Err(from);
        }
        let word = done / WORD % Self::WORDS;
        let (here, later) = (self.words[word] >> (done % WORD), self.occupied & !1 << word);
        let next_word = later.trailing_zeros() as usize % Self::WORDS;
        // Which of the two it is cannot be guessed, so both are worked out.
        let (base, bits) = std::hint::select_unpredictable(
            here != 0,
            (from, here),
            (self.start + next_word * WORD, self.words[next_word]),
        );
        if here | u64::from(later) == 0 {
            Err(self.start + self.len)
        } else {
            Ok(base + bits.trailing_zeros() as usize)
        }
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
            self.occupied |= u32::from(self.words[index] != 0) << index;
        }
        self.len = Self::WORDS * WORD;
    }

    /// Takes out the places that `failing` gives for the word that starts at a place.
    #[inline(always)]
    pub(super) fn turn_away(&mut self, failing: impl Fn(usize) -> u64) {
        let mut left = self.occupied;
        while left != 0 {
            let index = left.trailing_zeros() as usize % Self::WORDS;
            self.words[index] &= !failing(self.start + index * WORD);
            self.occupied &= !(u32::from(self.words[index] == 0) << index);
            left &= left - 1;
        }
    }

    /// Lets every place from `start` pass, for a search that has no sieve.
    pub fn pass_all(&mut self, start: usize) {
        self.hold(start, WORD, u64::MAX);
    }
}
