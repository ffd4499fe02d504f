//! The starts that the matcher is given in one go.

/// Places within 64 bytes of `base`, as bits.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Starts {
    pub base: usize,
    pub bits: u64,
}

impl Starts {
    const REACH: usize = u64::BITS as usize;

    #[inline(always)]
    pub fn one(at: usize) -> Self {
        Self { base: at, bits: 1 }
    }

    #[inline(always)]
    pub fn first(self) -> Option<usize> {
        (self.bits != 0).then(|| self.base + self.bits.trailing_zeros() as usize)
    }

    /// Those from `at` on, which is not before `base`.
    #[inline(always)]
    pub fn from(self, at: usize) -> Self {
        let passed = at.wrapping_sub(self.base);
        Self { base: at, bits: if passed < Self::REACH { self.bits >> passed } else { 0 } }
    }

    /// Those before `end`.
    #[inline(always)]
    pub fn before(self, end: usize) -> Self {
        let kept = end.saturating_sub(self.base);
        Self {
            bits: if kept < Self::REACH { self.bits & !(!0 << kept) } else { self.bits },
            ..self
        }
    }
}
