//! Switches that let tests compare every shortcut with the plain way. None changes a result.

pub use crate::simd::Level;

/// One way of doing less work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortcut {
    /// A text is first judged by its length and ends, and a short one by one vector test.
    Glance,
    /// A pattern that is one literal is found without the matcher.
    Literal,
    /// A pattern that is one class, or one run of it, is read off bit masks.
    Runs,
    /// A `$` pattern is narrowed from the text's end.
    FromEnd,
    /// Starts are found by a vector scan for the bytes at fixed offsets.
    Prefilter,
    /// The prefilter looks for a place inside the match, and scans back from it.
    InnerLiteral,
    /// The prefilter tells a few alternatives apart.
    Teddy,
    /// The prefilter looks up a hash of the next bytes, for many alternatives.
    Hashes,
    /// The prefilter looks for a long stretch of one class.
    Stretch,
    /// A lazy DFA takes over where the matcher does badly.
    Automaton,
    /// The matcher is given a queue of near starts, and not one at a time.
    Queue,
    /// A `|` of many literals finds its sides in a trie.
    Trie,
    /// Any other choice, and a loop, tries only the ways that can start with the next bytes.
    Dispatch,
    /// A lazy run jumps to just before a later literal, or a final `$`.
    Landmark,
    /// A leading run that failed is skipped whole.
    SkipRun,
    /// Choices are dropped or jumped over where what follows cannot start.
    Follow,
    /// Metasequences are compiled in line, and one-byte subpatterns to sets.
    Flatten,
    /// Runs and balanced pairs are scanned by vector.
    VectorRuns,
    /// A run stops only where a second byte of what follows is right too.
    Hint,
    /// One instruction takes a whole field: its marks, its run and the literal after it.
    Fields,
    /// The matcher tries the first starts before a search is set up.
    FirstTry,
}

impl Shortcut {
    /// Every shortcut.
    #[cfg(feature = "internals")]
    pub const ALL: [Self; 21] = [
        Self::Glance,
        Self::Literal,
        Self::Runs,
        Self::FromEnd,
        Self::Prefilter,
        Self::InnerLiteral,
        Self::Teddy,
        Self::Hashes,
        Self::Stretch,
        Self::Automaton,
        Self::Queue,
        Self::Trie,
        Self::Dispatch,
        Self::Landmark,
        Self::SkipRun,
        Self::Follow,
        Self::Flatten,
        Self::VectorRuns,
        Self::Hint,
        Self::Fields,
        Self::FirstTry,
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
    /// The automaton is on from the first search, however well the matcher does.
    pub forces_automaton: bool,
    /// A `|` has a trie however few its literals are, and a prefilter of hashes if it can.
    pub forces_trie: bool,
    /// The automaton's cache is full at this many states, if not before.
    pub most_states: usize,
    /// A set uses its index however few its patterns are, on blocks of so many bytes.
    pub set_block: Option<usize>,
    /// Every text is UTF-8, and is searched from between two characters, as a host's strings are.
    pub trusts_utf8: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            shortcuts: u32::MAX,
            level: Level::best(),
            remember_after: None,
            forces_automaton: false,
            forces_trie: false,
            most_states: usize::MAX,
            set_block: None,
            trusts_utf8: false,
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

    /// The same, with the automaton on from the start and a cache of so many states.
    #[cfg(feature = "internals")]
    pub fn with_automaton(self, most_states: usize) -> Self {
        Self { forces_automaton: true, most_states, ..self.with(Shortcut::Automaton, true) }
    }

    /// The same, with a trie for every `|`.
    #[cfg(feature = "internals")]
    pub fn with_trie(self) -> Self {
        Self { forces_trie: true, ..self.with(Shortcut::Trie, true) }
    }

    /// The same, with a set's index always in use, on blocks of so many bytes.
    #[cfg(feature = "internals")]
    pub fn with_set_index(self, block: usize) -> Self {
        Self { set_block: Some(block), ..self }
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
