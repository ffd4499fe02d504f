//! Tests many places at once for the bytes that a match must have at fixed offsets from them.

use super::block::WORD;
use super::kernel::{Lane, Probes, Test};
use super::{Block, Buckets, Hashes, LANES, Simd, apart, mask, streaks, wide_mask};
use crate::text::ByteSet;

/// The byte `offset` away from a place must be in `set`, if the text has such a byte.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Probe {
    pub offset: isize,
    pub set: ByteSet,
}

impl Probe {
    /// A byte and a bit to ignore in it, if comparing so is the same as testing the set.
    #[inline]
    pub fn as_comparison(&self) -> Option<(u8, u8)> {
        let mut members = self.set.iter();
        let first = members.next()?;
        let ignored = first ^ members.next().unwrap_or(first);
        (ignored.count_ones() <= 1 && members.next().is_none())
            .then_some((first | ignored, ignored))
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
    /// For the bytes from the one probe's on.
    Hashes(Hashes),
}

/// Passes every place where all its probes hold, and maybe some others.
#[derive(Clone, Debug)]
pub(crate) struct Sieve {
    lanes: [Lane; Self::MOST_PROBES],
    count: usize,
    kernel: Kernel,
    /// How far before its place a window starts.
    behind: usize,
    /// The first probe is one byte, which `memchr` can leap to.
    leaps: bool,
    /// More probes, for a text in which the first ones let too much through.
    reserve: [Option<Probe>; Self::MOST_PROBES],
}

impl Sieve {
    pub const MOST_PROBES: usize = 3;

    /// One to three probes, the rarest first, less than a vector apart from each other and from the place.
    pub fn of_probes(probes: &mut [Probe]) -> Self {
        let mut comparisons = 0;
        for index in 0..probes.len() {
            if probes[index].as_comparison().is_some() {
                probes[comparisons..=index].rotate_right(1);
                comparisons += 1;
            }
        }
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

    /// The probe, which is not behind the place, must hold for the first byte of all that is hashed.
    pub fn of_hashes(probe: Probe, hashes: Hashes) -> Self {
        Self::new(&[probe], Kernel::Hashes(hashes))
    }

    fn new(probes: &[Probe], kernel: Kernel) -> Self {
        let behind = probes.iter().map(|probe| -probe.offset).fold(0, isize::max);
        let mut lanes = [Lane { set: ByteSet::ALL, offset: 0, byte: 0, ignored: 0 }; _];
        for (lane, probe) in lanes.iter_mut().zip(probes) {
            let (byte, ignored) = probe.as_comparison().unwrap_or_default();
            *lane = Lane { set: probe.set, offset: (probe.offset + behind) as u8, byte, ignored };
        }
        let leaps = matches!(kernel, Kernel::Probes { comparisons: 1.. }) && lanes[0].ignored == 0;
        Self {
            lanes,
            count: probes.len(),
            kernel,
            behind: behind as usize,
            leaps,
            reserve: [None; _],
        }
    }

    /// Whether a probe at this offset is among the first.
    pub fn tests(&self, offset: isize) -> bool {
        self.lanes[..self.count]
            .iter()
            .any(|lane| isize::from(lane.offset) == offset + self.behind as isize)
    }

    /// Keeps a few of these probes for [`Self::next_strictly`].
    pub fn keep_in_reserve(&mut self, probes: impl Iterator<Item = Probe>) {
        self.reserve.iter_mut().zip(probes).for_each(|(place, probe)| *place = Some(probe));
    }

    pub fn has_reserve(&self) -> bool {
        self.reserve[0].is_some()
    }

    /// [`Self::next`], with the probes in reserve too.
    #[inline(always)]
    pub fn next_strictly<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        mut from: usize,
        block: &mut Block,
    ) -> usize {
        apart!(
            simd,
            loop {
                from = match block.next(from) {
                    Ok(place) => return place,
                    Err(unknown) => self.next(simd, text, unknown, block),
                };
                if from >= text.len() {
                    return from;
                }
                for probe in self.reserve.iter().flatten() {
                    block.turn_away(
                        #[inline(always)]
                        |start| match start.checked_add_signed(probe.offset) {
                            Some(at) => wide_mask(simd, &!probe.set, text, at),
                            None => 0,
                        },
                    );
                }
            }
        )
    }

    /// The first place from `from` that passes. It may be past the text's end, if none does.
    #[inline(always)]
    pub fn next<S: Simd>(&self, simd: S, text: &[u8], from: usize, block: &mut Block) -> usize {
        let from = match block.next(from) {
            Ok(place) => return place,
            Err(unknown) => unknown,
        };
        let comparisons = match self.kernel {
            Kernel::Streak(length) => {
                return apart!(simd, self.scan_for_streak(simd, text, from, length, block));
            }
            _ if text.len().saturating_sub(from) < WORD + LANES => {
                return self.scan_the_end(simd, text, from, block);
            }
            Kernel::Buckets(buckets) => return self.scan(simd, text, from, block, buckets),
            Kernel::Hashes(ref hashes) => {
                let block_now = &mut *block;
                let found =
                    apart!(simd, hashes.scan(text, from, self.lanes[0].offset.into(), block_now));
                return found.unwrap_or_else(|rest| self.scan_the_end(simd, text, rest, block));
            }
            Kernel::Probes { comparisons } => comparisons,
        };
        let from = if self.leaps && block.disappointments < 3 {
            self.leap(text, from, block)
        } else {
            from
        };
        match (comparisons, self.count) {
            (1, 1) => self.scan(simd, text, from, block, Probes::<1, 1>),
            (2, 2) => self.scan(simd, text, from, block, Probes::<2, 2>),
            (3, _) => self.scan(simd, text, from, block, Probes::<3, 3>),
            (1, 2) => self.scan(simd, text, from, block, Probes::<1, 2>),
            (2, _) => self.scan(simd, text, from, block, Probes::<2, 3>),
            (1, _) => self.scan(simd, text, from, block, Probes::<1, 3>),
            (_, 1) => self.scan(simd, text, from, block, Probes::<0, 1>),
            (_, 2) => self.scan(simd, text, from, block, Probes::<0, 2>),
            _ => self.scan(simd, text, from, block, Probes::<0, 3>),
        }
    }

    /// Skips to the first probe's byte. One test a byte beats several, as long as that byte is
    /// really rare in this text; once it has often been near, the sieve stops trying.
    #[inline(never)]
    fn leap(&self, text: &[u8], from: usize, block: &mut Block) -> usize {
        const FAR: usize = 2048;

        let Lane { byte, offset, .. } = self.lanes[0];
        let rest =
            text.get((from + usize::from(offset)).wrapping_sub(self.behind)..).unwrap_or_default();
        if rest.len() < FAR {
            return from;
        }
        let distance = memchr::memchr(byte, rest).unwrap_or(rest.len());
        block.disappointments += u32::from(distance < FAR);
        from + distance
    }

    #[inline(always)]
    fn scan<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        from: usize,
        block: &mut Block,
        test: impl Test,
    ) -> usize {
        apart!(simd, {
            let (lanes, mut start) = (&self.lanes, from);
            if start < self.behind {
                match self.near_an_end(simd, text, start) {
                    0 => start += LANES,
                    passed => return block.hold(start, LANES, passed.into()),
                }
            }
            let mut rest = text.get(start - self.behind..).unwrap_or_default();
            while let Some(window) = rest.first_chunk() {
                if test.any(simd, lanes, window) {
                    // A search that comes back for more is an iteration, so it pays to look ahead:
                    // that takes no branch for each place that passes.
                    let ahead = rest
                        .first_chunk::<{ Block::WORDS * WORD + LANES }>()
                        .filter(|_| !block.is_fresh());
                    let first = block.hold(start, WORD, test.word(simd, lanes, window));
                    if let Some(ahead) = ahead {
                        block.extend(
                            #[inline(always)]
                            |index| {
                                test.word(
                                    simd,
                                    lanes,
                                    ahead[index * WORD..].first_chunk().unwrap_or(window),
                                )
                            },
                        );
                    }
                    return first;
                }
                // Going on from less than a word further aligns the first probe's loads, for good.
                let step = WORD - (rest.as_ptr().addr() + usize::from(lanes[0].offset)) % LANES;
                (rest, start) = (&rest[step..], start + step);
                while let Some(two) = rest.first_chunk()
                    && !test.any_of_two(simd, lanes, two)
                {
                    (rest, start) = (&rest[2 * WORD..], start + 2 * WORD);
                }
            }
            self.scan_the_end(simd, text, start, block)
        })
    }

    #[inline(always)]
    fn scan_the_end<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        mut start: usize,
        block: &mut Block,
    ) -> usize {
        apart!(
            simd,
            loop {
                match self.near_an_end(simd, text, start) {
                    0 => start += LANES,
                    passed => break block.hold(start, LANES, passed.into()),
                }
            }
        )
    }

    /// Tests a vector of places without reading outside the text. What is outside passes.
    #[inline(always)]
    fn near_an_end<S: Simd>(&self, simd: S, text: &[u8], start: usize) -> u32 {
        let mut failed = 0;
        for lane in &self.lanes[..self.count] {
            let at = start + usize::from(lane.offset);
            failed |= mask(simd, &!lane.set, text, at.saturating_sub(self.behind))
                << self.behind.saturating_sub(at);
        }
        !failed
    }

    #[inline(always)]
    fn scan_for_streak<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        from: usize,
        length: usize,
        block: &mut Block,
    ) -> usize {
        let Lane { offset, set, .. } = self.lanes[0];
        let len = WORD + 1 - length;
        let mut start = from.max(self.behind);
        loop {
            let at = start + usize::from(offset) - self.behind;
            let members = match text.get(at..).and_then(<[u8]>::first_chunk::<WORD>) {
                Some(window) => wide_mask(simd, &set, window, 0),
                None if at < text.len() => wide_mask(simd, &set, text, at),
                None => return start.max(text.len() + 1),
            };
            let passed = streaks(members, length);
            if passed != 0 {
                return block.hold(start, len, passed);
            }
            start += len;
        }
    }

    /// What the sieve tests, in words.
    pub fn describe(&self) -> String {
        let place = |lane: &Lane| {
            format!("{:?} at {:+}", lane.set, isize::from(lane.offset) - self.behind as isize)
        };
        let probes = self.lanes[..self.count].iter().map(place).collect::<Vec<_>>().join(", ");
        match self.kernel {
            Kernel::Probes { .. } => probes,
            Kernel::Buckets(_) | Kernel::Hashes(_) => {
                format!("{probes}, as in one of the alternatives")
            }
            Kernel::Streak(length) => format!("{length} bytes in a row of {probes}"),
        }
    }
}
