//! Switches that let tests compare every shortcut with the plain way. None changes a result.

pub use crate::simd::Level;

/// One way of doing less work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortcut {
    /// A pattern that is one long literal is found without the matcher.
    Literal,
    /// A pattern that is one class, or one run of it, is read off bit masks.
    Runs,
    /// A `^` pattern is tried once.
    Anchored,
    /// Starts are sieved by the bytes at fixed offsets.
    Sieve,
    /// The sieve tells alternatives apart (Teddy).
    Buckets,
    /// The sieve looks for a long stretch of one class.
    Streak,
    /// The search finds something rare inside the match first, and walks back.
    Landmark,
    /// A `$` pattern is narrowed from the text's end.
    FromEnd,
    /// A lazy run before a `$` tail jumps to where the tail can start.
    LazyTail,
    /// A leading run that failed is skipped whole.
    SkipRun,
    /// Choice points are dropped or jumped over where what follows cannot start.
    Follow,
    /// `|` tries only the sides that can start with the next bytes.
    Dispatch,
    /// Metasequences are compiled in line, and one-byte subpatterns to sets.
    Flatten,
    /// Adjacent runs of one class become one run.
    MergeRuns,
    /// Runs and balanced pairs are scanned by vector.
    VectorRuns,
    /// A run stops only where a second byte of what follows is right too.
    Hint,
    /// Common pairs of instructions become one.
    Fuse,
    /// An iteration finds several near matches in one go.
    List,
    /// A sieve that keeps missing tests more bytes.
    Reserve,
    /// A `.*` is tried from its earliest place only.
    Wildcard,
    /// A single search first looks at the text's length and ends.
    Gate,
    /// The sieve looks up a hash of the next bytes, for very many alternatives.
    Hashes,
}

impl Shortcut {
    /// Every shortcut.
    #[cfg(feature = "internals")]
    pub const ALL: [Self; 22] = [
        Self::Literal,
        Self::Runs,
        Self::Anchored,
        Self::Sieve,
        Self::Buckets,
        Self::Streak,
        Self::Landmark,
        Self::FromEnd,
        Self::LazyTail,
        Self::SkipRun,
        Self::Follow,
        Self::Dispatch,
        Self::Flatten,
        Self::MergeRuns,
        Self::VectorRuns,
        Self::Hint,
        Self::Fuse,
        Self::List,
        Self::Reserve,
        Self::Wildcard,
        Self::Gate,
        Self::Hashes,
    ];
}

/// How a pattern is compiled and run. The default is what users get.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    shortcuts: u32,
    /// The instruction set.
    pub level: Level,
    /// Remember from this step on, whatever the work so far.
    pub remember_after: Option<u32>,
    /// Plan a scan when compiling, and not only once the texts are long enough to repay it.
    pub(crate) plans_at_once: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            shortcuts: u32::MAX,
            level: Level::best(),
            remember_after: None,
            plans_at_once: false,
        }
    }
}

impl Tuning {
    /// No shortcut at all.
    pub fn plain() -> Self {
        Self { shortcuts: 0, ..Self::default() }
    }

    /// The same, with one shortcut on or off.
    pub fn with(mut self, shortcut: Shortcut, on: bool) -> Self {
        self.shortcuts =
            self.shortcuts & !(1 << shortcut as u32) | u32::from(on) << shortcut as u32;
        self
    }

    /// Whether the shortcut may be used.
    #[inline]
    pub fn allows(&self, shortcut: Shortcut) -> bool {
        self.shortcuts & 1 << shortcut as u32 != 0
    }
}

/// The shortcuts that one pattern took, so that tests know that they reach each.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Taken(u32);

impl Taken {
    pub fn note(&mut self, shortcut: Shortcut) {
        self.0 |= 1 << shortcut as u32;
    }

    /// Notes and returns whether the shortcut both `applies` and is allowed.
    pub fn take(&mut self, tuning: &Tuning, shortcut: Shortcut, applies: bool) -> bool {
        let taken = applies && tuning.allows(shortcut);
        if taken {
            self.note(shortcut);
        }
        taken
    }

    #[cfg(feature = "internals")]
    pub fn contains(self, shortcut: Shortcut) -> bool {
        self.0 & 1 << shortcut as u32 != 0
    }
}
