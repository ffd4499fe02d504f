//! Tests many places at once for the bytes that a match must have at fixed offsets from them.

use super::block::{Strictness, WORD};
use super::column::Lane;
use super::edge::Edge;
use super::kernel::{Buckets, Few, Kernel, Lanes, Window};
use super::{Block, Column, Comparison, Hashes, LANES, Simd, Teddy, apart, stretches, wide_mask};

#[derive(Clone, Debug)]
enum Method {
    /// So many of the first lanes are tested by this comparison, and the others as sets.
    Columns { cheap: u8, comparison: Comparison },
    /// The first `whole` lanes are tested whole, and the others up to `all` by their low nibble.
    Teddy { tables: Box<Teddy>, whole: usize, all: usize },
    /// The first lane holds for this many bytes in a row.
    Stretch(usize),
    /// For the bytes from the first lane's on.
    Hashes(Hashes),
}

/// Passes every place where all its columns hold, and maybe some others.
///
/// It adapts to the text: it starts with `memchr` for the rarest
/// byte, goes on to its usual columns, and adds the others if those let too much through.
#[derive(Clone, Debug)]
pub(crate) struct Scanner {
    lanes: Lanes,
    usual: usize,
    /// The columns for a text in which the usual ones let too much through.
    extra: Option<[Lane; Self::MOST_USUAL]>,
    method: Method,
    /// For alternatives: a slower scanner that tells them apart better.
    pub fallback: Option<Box<Self>>,
    /// How far before its place a window starts.
    behind: usize,
    edge: Edge,
}

impl Scanner {
    pub const MOST_USUAL: usize = 3;
    pub const MOST_COLUMNS: usize = 6;

    /// The forms of Teddy: the columns that are tested whole, and all that are tested.
    pub const TEDDIES: [(usize, usize); 3] = [(1, 3), (3, 3), (2, 4)];

    /// The columns come rarest first, less than a vector apart from each other and from the place.
    pub fn of_columns(columns: &[Column], usual: usize) -> Self {
        let mut scanner = Self::new(columns, usual, Method::Stretch(0));
        scanner.extra =
            scanner.lanes[usual..].first_chunk().copied().filter(|_| columns.len() > usual);
        let lanes = &mut scanner.lanes[..usual];
        lanes.sort_by_key(|lane| {
            (!lane.allows(Comparison::Range), lane.comparison != Comparison::Equal)
        });
        let all_by = |comparison| lanes.iter().all(|lane| lane.allows(comparison));
        let (cheap, comparison) = match Comparison::CHEAP.into_iter().find(|&cheap| all_by(cheap)) {
            Some(comparison) => (usual as u8, comparison),
            None => (
                lanes.iter().filter(|lane| lane.allows(Comparison::Range)).count() as u8,
                Comparison::Range,
            ),
        };
        scanner.method = Method::Columns { cheap, comparison };
        scanner
    }

    /// Each column's set must hold all that its buckets allow. `form` is one of [`Self::TEDDIES`].
    pub fn of_teddy(
        columns: &[Column; Self::MOST_COLUMNS],
        tables: Teddy,
        form: (usize, usize),
    ) -> Self {
        let (whole, all) = form;
        Self::new(columns, all, Method::Teddy { tables: Box::new(tables), whole, all })
    }

    /// The `length` bytes from the column's, at most a vector of them, must be in the text and the set.
    pub fn of_stretch(column: Column, length: usize) -> Self {
        let later = |by: usize| Column { offset: column.offset + by as isize, ..column };
        Self::new(&[column, later(length - 1), later(length / 2)], 3, Method::Stretch(length))
    }

    /// The column, which is not behind the place, must hold for the first byte of all that is hashed.
    pub fn of_hashes(column: Column, hashes: Hashes) -> Self {
        Self::new(&[column], 1, Method::Hashes(hashes))
    }

    fn new(columns: &[Column], usual: usize, method: Method) -> Self {
        let behind = columns.iter().map(|column| -column.offset).fold(0, isize::max);
        let mut lanes = [Lane::ANY; Self::MOST_COLUMNS];
        for (lane, column) in lanes.iter_mut().zip(columns) {
            *lane = Lane::new(column.set, (column.offset + behind) as u8);
        }
        let behind = behind as usize;
        Self {
            lanes,
            usual,
            extra: None,
            fallback: None,
            method,
            behind,
            edge: Edge::new(&lanes[..usual], behind),
        }
    }

    pub fn tells_alternatives_apart(&self) -> bool {
        matches!(self.method, Method::Teddy { .. } | Method::Hashes(_))
    }

    /// Its usual columns.
    pub fn columns(&self) -> impl Iterator<Item = Column> + Clone {
        let column = |lane: &Lane| Column {
            offset: isize::from(lane.offset) - self.behind as isize,
            set: lane.set,
        };
        self.lanes[..self.usual].iter().map(column)
    }

    /// The first place from `from` that passes. It may be past the text's end, if none does.
    #[inline(always)]
    pub fn next<S: Simd>(&self, simd: S, text: &[u8], from: usize, block: &mut Block) -> usize {
        match block.next(from) {
            Ok(place) => place,
            Err(unknown) => self.fill(simd, text, unknown, block),
        }
    }

    /// [`Self::next`] from a place of which the block knows nothing.
    #[inline(always)]
    pub fn fill<S: Simd>(&self, simd: S, text: &[u8], from: usize, block: &mut Block) -> usize {
        block.judge_misses(from);
        let fallback = self.fallback.as_deref().filter(|_| block.strictness == Strictness::Utmost);
        fallback.unwrap_or(self).fill_by_method(simd, text, from, block)
    }

    #[inline(always)]
    fn fill_by_method<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        from: usize,
        block: &mut Block,
    ) -> usize {
        use Comparison::{Cased, Equal, Range, Small};

        let lanes = &self.lanes;
        let Some(few) = lanes.first_chunk() else { return from };
        macro_rules! by {
            ($kernel:expr) => {
                apart!(simd, self.scan(simd, text, from, block, $kernel))
            };
        }
        match self.method {
            Method::Stretch(length) => {
                apart!(simd, self.scan_for_stretch(simd, text, from, length, block))
            }
            Method::Hashes(ref hashes) => {
                apart!(simd, hashes.scan(text, from, lanes[0].offset.into(), block))
            }
            _ if text.len() < from + WORD + LANES => self.scan_the_end(simd, text, from, block),
            Method::Teddy { ref tables, whole, all } => match (whole, all) {
                _ if block.strictness == Strictness::Utmost => by!(Buckets::<6, 6>(lanes, tables)),
                (1, _) => by!(Buckets::<1, 3>(lanes, tables)),
                (2, _) => by!(Buckets::<2, 4>(lanes, tables)),
                _ => by!(Buckets::<3, 3>(lanes, tables)),
            },
            Method::Columns { cheap, comparison } => match (comparison, cheap, self.usual) {
                (Equal, 1, 1) => by!(Few::<{ Equal as u8 }, 1, 1>(few)),
                (Equal, 2, 2) => by!(Few::<{ Equal as u8 }, 2, 2>(few)),
                (Equal, 3, _) => by!(Few::<{ Equal as u8 }, 3, 3>(few)),
                (Cased, 2, 2) => by!(Few::<{ Cased as u8 }, 2, 2>(few)),
                (Cased, 3, _) => by!(Few::<{ Cased as u8 }, 3, 3>(few)),
                (Small, 1, _) => by!(Few::<{ Small as u8 }, 1, 1>(few)),
                (Small, 2, _) => by!(Few::<{ Small as u8 }, 2, 2>(few)),
                (Small, _, _) => by!(Few::<{ Small as u8 }, 3, 3>(few)),
                (_, 1, 1) => by!(Few::<{ Range as u8 }, 1, 1>(few)),
                (_, 2, 2) => by!(Few::<{ Range as u8 }, 2, 2>(few)),
                (_, 3, _) => by!(Few::<{ Range as u8 }, 3, 3>(few)),
                (_, 1, 2) => by!(Few::<{ Range as u8 }, 1, 2>(few)),
                (_, 2, _) => by!(Few::<{ Range as u8 }, 2, 3>(few)),
                (_, 1, _) => by!(Few::<{ Range as u8 }, 1, 3>(few)),
                (_, _, 1) => by!(Few::<0, 0, 1>(few)),
                (_, _, 2) => by!(Few::<0, 0, 2>(few)),
                _ => by!(Few::<0, 0, 3>(few)),
            },
        }
    }

    /// Skips to the first lane's byte. One test a byte beats several, as long as that byte is
    /// really rare in this text; once it has often been near, the scanner stops trying.
    #[inline(always)]
    fn leap(&self, text: &[u8], from: usize, block: &mut Block) -> usize {
        const FAR: usize = 2048;

        let Lane { first, offset, comparison, .. } = self.lanes[0];
        if block.short_leaps >= 3 || comparison != Comparison::Equal || text.len() < from + FAR {
            return from;
        }
        let rest =
            text.get((from + usize::from(offset)).wrapping_sub(self.behind)..).unwrap_or_default();
        let distance = memchr::memchr(first, rest).unwrap_or(rest.len());
        block.short_leaps += u8::from(distance < FAR);
        from + distance
    }

    #[inline(always)]
    fn scan<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        mut start: usize,
        block: &mut Block,
        kernel: impl Kernel,
    ) -> usize {
        if start < self.behind {
            match self.edge.word(simd, text, start).0 as u32 {
                0 => start += LANES,
                passed => return block.hold(start, LANES, passed.into()),
            }
        }
        start = self.leap(text, start, block);
        let mut rest = text.get(start - self.behind..).unwrap_or_default();
        while let Some(window) = rest.first_chunk() {
            // Left to itself, the compiler keeps the lanes apart and gathers them byte by byte.
            let mut passed = std::hint::black_box(kernel.word(simd, window));
            let extra =
                self.extra.as_ref().filter(|_| passed != 0 && block.strictness > Strictness::Usual);
            if let Some(extra) = extra {
                passed &= passing_extra(simd, extra, window);
            }
            if passed != 0 {
                // A search that comes back for more is an iteration, so it pays to look ahead:
                // that takes no branch for each place that passes.
                let ahead = rest
                    .first_chunk::<{ Block::WORDS * WORD + LANES }>()
                    .filter(|_| !block.is_fresh());
                let first = block.hold(start, WORD, passed);
                if let Some(ahead) = ahead {
                    let window =
                        |index: usize| ahead[index * WORD..].first_chunk().unwrap_or(window);
                    block.extend(
                        #[inline(always)]
                        |index| kernel.word(simd, window(index)),
                    );
                    if let Some(extra) = extra {
                        block.narrow(
                            #[inline(always)]
                            |index| passing_extra(simd, extra, window(index)),
                        );
                    }
                }
                return first;
            }
            // Going on from less than a word further aligns the first lane's loads, for good.
            let step = WORD - (rest.as_ptr().addr() + usize::from(self.lanes[0].offset)) % LANES;
            (rest, start) = (&rest[step..], start + step);
            while rest.first_chunk().is_some_and(
                #[inline(always)]
                |two| !kernel.any_of_two(simd, two),
            ) {
                (rest, start) = (&rest[2 * WORD..], start + 2 * WORD);
            }
        }
        self.scan_the_end(simd, text, start, block)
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
                let (passed, known) = self.edge.word(simd, text, start);
                match passed & u64::MAX >> (WORD - known) {
                    0 => start += known,
                    passed => break block.hold(start, known, passed),
                }
            }
        )
    }

    #[inline(always)]
    fn scan_for_stretch<S: Simd>(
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
            let passed = stretches(members, length);
            if passed != 0 {
                return block.hold(start, len, passed);
            }
            start += len;
        }
    }

    /// What the scanner tests, in words.
    pub fn describe(&self) -> String {
        let each: Vec<_> =
            self.columns().map(|Column { set, offset }| format!("{set:?} at {offset:+}")).collect();
        let columns = each.join(", ");
        match self.method {
            Method::Columns { .. } => columns,
            Method::Teddy { .. } | Method::Hashes(_) => {
                format!("{columns}, as in one of the alternatives")
            }
            Method::Stretch(length) => {
                format!("{length} bytes in a row of {}", each[0])
            }
        }
    }

    pub fn heap_bytes(&self) -> usize {
        let own = match &self.method {
            Method::Teddy { .. } => size_of::<Teddy>(),
            Method::Hashes(hashes) => hashes.heap_bytes(),
            Method::Columns { .. } | Method::Stretch(_) => 0,
        };
        own + self.fallback.as_ref().map_or(0, |other| size_of::<Self>() + other.heap_bytes())
    }
}

/// Out of line, as every kernel would have a copy.
#[inline(always)]
fn passing_extra<S: Simd>(simd: S, extra: &[Lane; Scanner::MOST_USUAL], window: &Window) -> u64 {
    apart!(simd, Few::<0, 0, 3>(extra).word(simd, window))
}
