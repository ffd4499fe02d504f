//! Tests many places at once for the bytes that a match must have at fixed offsets from them.

use super::{LANES, Simd, mask, wide_mask};
use crate::text::ByteSet;

/// The places that one round of the main loop tests.
const STRIDE: usize = 2 * LANES;

/// What that round may read.
type Window = [u8; STRIDE + LANES];

/// The byte `offset` away from a place must be in `set`, if the text has such a byte.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Probe {
    pub offset: isize,
    pub set: ByteSet,
}

impl Probe {
    /// A byte and a bit to ignore in it, if comparing so is the same as testing the set.
    pub fn as_comparison(&self) -> Option<(u8, u8)> {
        let mut members = self.set.iter();
        let first = members.next()?;
        let ignored = first ^ members.next().unwrap_or(first);
        (ignored.count_ones() <= 1 && members.next().is_none())
            .then_some((first | ignored, ignored))
    }
}

/// Teddy's tables: for each of three probes and each nibble, the alternatives that allow it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Buckets([[[u8; 16]; 2]; 3]);

impl Buckets {
    /// Lets `set` pass `probe` in one of the eight buckets.
    pub fn allow(&mut self, probe: usize, bucket: usize, set: &ByteSet) {
        for byte in set.iter() {
            self.0[probe][0][usize::from(byte & 15)] |= 1 << bucket;
            self.0[probe][1][usize::from(byte >> 4)] |= 1 << bucket;
        }
    }
}

#[derive(Clone, Debug)]
enum Kernel {
    /// The first `comparisons` probes are tested by comparing, the others as sets.
    Probes {
        comparisons: usize,
    },
    Buckets(Buckets),
    /// The one probe holds for this many bytes in a row.
    Streak(usize),
}

/// Passes every place where all its probes hold, and maybe some others.
#[derive(Clone, Debug)]
pub(crate) struct Sieve {
    probes: [Probe; Self::MOST_PROBES],
    count: usize,
    kernel: Kernel,
    /// How far the probes look behind a place.
    behind: usize,
    /// For each probe, its offset in a window and its comparison.
    lanes: [Lane; Self::MOST_PROBES],
}

#[derive(Clone, Copy, Debug)]
struct Lane {
    offset: u8,
    byte: u8,
    ignored: u8,
}

/// The verdicts on a few places in a row, kept so that near matches share one scan.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Block {
    start: usize,
    len: usize,
    passed: u64,
}

impl Sieve {
    pub const MOST_PROBES: usize = 3;

    /// One to three probes, less than a vector apart from each other and from the place.
    pub fn of_probes(probes: &mut [Probe]) -> Self {
        probes.sort_by_key(|probe| probe.as_comparison().is_none());
        let comparisons = probes.iter().filter_map(Probe::as_comparison).count();
        Self::new(probes, Kernel::Probes { comparisons })
    }

    /// Each probe's set must hold all that its buckets were told to allow.
    pub fn of_buckets(probes: &[Probe; 3], buckets: Buckets) -> Self {
        Self::new(probes, Kernel::Buckets(buckets))
    }

    /// The `length` bytes from the probe's, at most a vector of them, must be in the text and the set.
    pub fn of_streak(probe: Probe, length: usize) -> Self {
        Self::new(&[probe], Kernel::Streak(length))
    }

    fn new(given: &[Probe], kernel: Kernel) -> Self {
        let probes = std::array::from_fn(|i| given[i.min(given.len() - 1)]);
        let behind = given.iter().map(|probe| -probe.offset).fold(0, isize::max);
        let lanes = probes.map(|probe: Probe| {
            let (byte, ignored) = probe.as_comparison().unwrap_or_default();
            Lane { offset: (probe.offset + behind) as u8, byte, ignored }
        });
        Self { probes, count: given.len(), kernel, behind: behind as usize, lanes }
    }

    /// The first place from `from` that passes. It may be past the text's end, if none does.
    #[inline(always)]
    pub fn next<S: Simd>(&self, simd: S, text: &[u8], mut from: usize, block: &mut Block) -> usize {
        let done = from.wrapping_sub(block.start);
        if done < block.len {
            let left = block.passed >> done;
            if left != 0 {
                return from + left.trailing_zeros() as usize;
            }
            from = block.start + block.len;
        }
        self.refill(simd, text, from, block);
        block.start + block.passed.trailing_zeros() as usize
    }

    /// Not inlined, so that the scanning loops have the registers to themselves.
    #[inline(never)]
    fn refill<S: Simd>(&self, simd: S, text: &[u8], from: usize, block: &mut Block) {
        match (&self.kernel, self.count) {
            (Kernel::Probes { comparisons: 1 }, 1) => {
                self.scan(simd, text, from, block, Probes::<1, 1>)
            }
            (Kernel::Probes { comparisons: 2 }, 2) => {
                self.scan(simd, text, from, block, Probes::<2, 2>)
            }
            (Kernel::Probes { comparisons: 3 }, _) => {
                self.scan(simd, text, from, block, Probes::<3, 3>)
            }
            (Kernel::Probes { comparisons: 1 }, 2) => {
                self.scan(simd, text, from, block, Probes::<1, 2>)
            }
            (Kernel::Probes { comparisons: 2 }, _) => {
                self.scan(simd, text, from, block, Probes::<2, 3>)
            }
            (Kernel::Probes { comparisons: 1 }, _) => {
                self.scan(simd, text, from, block, Probes::<1, 3>)
            }
            (Kernel::Probes { .. }, 1) => self.scan(simd, text, from, block, Probes::<0, 1>),
            (Kernel::Probes { .. }, 2) => self.scan(simd, text, from, block, Probes::<0, 2>),
            (Kernel::Probes { .. }, _) => self.scan(simd, text, from, block, Probes::<0, 3>),
            (Kernel::Buckets(buckets), _) => self.scan(simd, text, from, block, buckets),
            (&Kernel::Streak(length), _) => {
                simd.enter(
                    #[inline(always)]
                    || *block = self.scan_for_streak(simd, text, from, length),
                );
            }
        }
    }

    #[inline(always)]
    fn scan<S: Simd>(&self, simd: S, text: &[u8], from: usize, block: &mut Block, test: impl Test) {
        simd.enter(
            #[inline(always)]
            || {
                let mut start = from;
                *block = 'found: loop {
                    let mut rest = text.get(start.wrapping_sub(self.behind)..).unwrap_or_default();
                    while let Some(window) = rest.first_chunk() {
                        let (low, high) =
                            (test.of(simd, self, window, 0), test.of(simd, self, window, LANES));
                        if simd.bits(simd.or(low, high)) != 0 {
                            let passed =
                                u64::from(simd.bits(low)) | u64::from(simd.bits(high)) << LANES;
                            break 'found Block { start, len: STRIDE, passed };
                        }
                        (rest, start) = (&rest[STRIDE..], start + STRIDE);
                    }
                    let passed = self.near_an_end(simd, text, start);
                    if passed != 0 {
                        break Block { start, len: LANES, passed: passed.into() };
                    }
                    start += LANES;
                };
            },
        );
    }

    /// Tests a vector of places without reading outside the text. What is outside passes.
    #[inline(always)]
    fn near_an_end<S: Simd>(&self, simd: S, text: &[u8], start: usize) -> u32 {
        let mut failed = 0;
        for probe in &self.probes[..self.count] {
            let at = start as isize + probe.offset;
            failed |= mask(simd, &!probe.set, text, at.max(0) as usize) << (-at).max(0);
        }
        !failed
    }

    #[inline(always)]
    fn scan_for_streak<S: Simd>(&self, simd: S, text: &[u8], from: usize, length: usize) -> Block {
        let Probe { offset, set } = self.probes[0];
        // Shifts that leave a bit set only where `length` were: doubling, then the remainder.
        let shifts = [1, 2, 4, 8, 16].map(|known: usize| known.min(length.saturating_sub(known)));
        let len = STRIDE + 1 - length;
        let mut start = from.max(self.behind);
        loop {
            let at = start.wrapping_add_signed(offset);
            let mut passed = match text.get(at..).and_then(<[u8]>::first_chunk::<STRIDE>) {
                Some(window) => wide_mask(simd, &set, window, 0),
                None if at < text.len() => wide_mask(simd, &set, text, at),
                None => return Block { start: start.max(text.len() + 1), len: 1, passed: 1 },
            };
            for shift in shifts {
                passed &= passed >> shift;
            }
            if passed != 0 {
                return Block { start, len, passed };
            }
            start += len;
        }
    }

    /// What the sieve tests, in words.
    pub fn describe(&self) -> String {
        let place = |probe: &Probe| format!("{:?} at {:+}", probe.set, probe.offset);
        let probes = self.probes[..self.count].iter().map(place).collect::<Vec<_>>().join(", ");
        match self.kernel {
            Kernel::Probes { .. } => probes,
            Kernel::Buckets(_) => format!("{probes}, as in one of the alternatives"),
            Kernel::Streak(length) => format!("{length} bytes in a row of {probes}"),
        }
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, probe: usize, window: &Window, half: usize) -> S::Vector {
        // The remainder changes nothing, and shows the compiler that the bytes are there.
        let bytes = &window[half + usize::from(self.lanes[probe].offset) % LANES..];
        simd.load(bytes.first_chunk().unwrap_or(&[0; LANES]))
    }
}

/// The inner step of a scan.
trait Test: Copy {
    /// All ones for each place in the `half` of the window that passes.
    fn of<S: Simd>(self, simd: S, sieve: &Sieve, window: &Window, half: usize) -> S::Vector;
}

#[derive(Clone, Copy)]
struct Probes<const COMPARISONS: usize, const ALL: usize>;

impl<const COMPARISONS: usize, const ALL: usize> Test for Probes<COMPARISONS, ALL> {
    #[inline(always)]
    fn of<S: Simd>(self, simd: S, sieve: &Sieve, window: &Window, half: usize) -> S::Vector {
        let mut passed = simd.splat(0xFF);
        for probe in 0..ALL {
            let bytes = sieve.load(simd, probe, window, half);
            let Lane { byte, ignored, .. } = sieve.lanes[probe];
            let holds = if probe < COMPARISONS {
                simd.eq(simd.or(bytes, simd.splat(ignored)), simd.splat(byte))
            } else {
                simd.members(&sieve.probes[probe].set, bytes)
            };
            passed = simd.and(passed, holds);
        }
        passed
    }
}

impl Test for &Buckets {
    #[inline(always)]
    fn of<S: Simd>(self, simd: S, sieve: &Sieve, window: &Window, half: usize) -> S::Vector {
        let mut alive = simd.splat(0xFF);
        for (probe, [low, high]) in self.0.iter().enumerate() {
            let bytes = sieve.load(simd, probe, window, half);
            alive = simd.and(alive, simd.lookup(low, simd.and(bytes, simd.splat(15))));
            alive = simd.and(alive, simd.lookup(high, simd.high_nibbles(bytes)));
        }
        simd.xor(simd.eq(alive, simd.splat(0)), simd.splat(0xFF))
    }
}
