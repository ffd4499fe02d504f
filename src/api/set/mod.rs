//! Many patterns, searched in one pass.
//!
//! The index of `crate::set` wakes a few of them, here called *rules*, and each is searched for by
//! its own engine. `which` does that for the searches that ask which rules match, and `leftmost` for
//! those that ask where.

mod account;
mod budgeted;
mod by_rule;
#[cfg(feature = "hosting")]
mod cursor;
mod leftmost;
mod merge;
mod which;

use std::fmt;
use std::iter::FusedIterator;
use std::sync::{Arc, OnceLock};

pub use budgeted::BudgetedSet;
#[cfg(feature = "hosting")]
pub use cursor::SetCursor;

use super::{Budget, Captures, Match, Pattern, Prefilter};
use crate::analysis::Analysis;
use crate::error::{Error, ErrorKind};
use crate::search::Allowance;
use crate::set::Index;
use crate::strategy::Engine;
use crate::syntax::{Kind, Node, Tree};
use crate::text::room_of;
use account::Account;
use leftmost::Leftmost;

/// Many patterns, searched in one pass: a file of rules, a lexer, a router, or a scanner for secrets.
///
/// [`PatternSet::first`] gives the earliest listed pattern that matches. In the searches that are
/// named as a pattern's, the leftmost match wins, and at one start the earliest pattern. Each match
/// comes with the index of its pattern, and has that pattern's own groups. An iteration takes linear
/// time if each pattern [does](Pattern::is_linear). A set is cheap to clone, and threads can share it.
///
/// ```
/// use aardio_pattern::PatternSet;
///
/// let lexer = PatternSet::new([r"<if>|<else>!\W", r"\a\w*", r"\d+", r"'([^']*)'"])?;
/// let tokens: Vec<_> = lexer.find_iter("if x1 'a b'").map(|(kind, m)| (kind, m.range())).collect();
/// assert_eq!(tokens, [(0, 0..2), (1, 3..5), (3, 6..11)]);
/// assert_eq!(lexer.matches("x1"), [1, 2]);
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone)]
pub struct PatternSet(Arc<Compiled>);

struct Compiled {
    patterns: Vec<Pattern>,
    index: Arc<Index>,
    /// All the patterns as one `|`, compiled when a search first needs it.
    union: OnceLock<Pattern>,
    /// The leftmost searches go to the union at once.
    prefers_union: bool,
    /// The union's DFA is likely to be small, and quicker than the index.
    fits_automaton: bool,
}

/// Keeps the index's numbers within 32 bits.
const MOST_PATTERNS: usize = 10_000_000;

impl PatternSet {
    /// Compiles each source as [`Pattern::new`] does. [`Error::pattern_index`] tells which is wrong.
    ///
    /// ```
    /// # use aardio_pattern::PatternSet;
    /// assert!(PatternSet::new(["a", "b"]).is_ok() && PatternSet::new(["a", "(b"]).is_err());
    /// ```
    pub fn new(sources: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<Self, Error> {
        Self::compile(sources, Pattern::new)
    }

    pub(crate) fn compile<S>(
        sources: impl IntoIterator<Item = S>,
        build: impl Fn(S) -> Result<Pattern, Error>,
    ) -> Result<Self, Error> {
        let build = |(index, source)| build(source).map_err(|error| error.in_set(index));
        let sources = sources.into_iter().take(MOST_PATTERNS + 1).enumerate();
        Self::from_patterns(sources.map(build).collect::<Result<Vec<_>, _>>()?)
    }

    /// A set of patterns that were built with options. They may differ in ignoring case, but mixing
    /// aardio's syntax with a regular expression's, bytes with characters, or sticky patterns with
    /// others is [`ErrorKind::Unsupported`]. More than ten million are [`ErrorKind::TooManyPatterns`].
    ///
    /// ```
    /// # use aardio_pattern::{Pattern, PatternBuilder, PatternSet};
    /// let select = PatternBuilder::new().case_insensitive(true).build("select")?;
    /// assert!(PatternSet::from_patterns([select, Pattern::new("x")?])?.is_match("SELECT"));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn from_patterns(patterns: impl IntoIterator<Item = Pattern>) -> Result<Self, Error> {
        let patterns: Vec<Pattern> = patterns.into_iter().take(MOST_PATTERNS + 1).collect();
        if patterns.len() > MOST_PATTERNS {
            let detail = format!("the limit is {MOST_PATTERNS}");
            return Err(Error::new(ErrorKind::TooManyPatterns).detail(detail));
        }
        let rules = Vec::from_iter(patterns.iter().map(|rule| &rule.engine().matcher.analysis));
        if let Some(index) = rules.windows(2).position(|pair| !pair[0].tree.is_alike(&pair[1].tree))
        {
            let detail = format!(
                "patterns {index} and {} of the set differ in syntax, in their unit or in being sticky",
                index + 1
            );
            return Err(Error::new(ErrorKind::Unsupported).detail(detail).in_set(index + 1));
        }
        let tuning =
            patterns.first().map(|first| first.engine().matcher.tuning).unwrap_or_default();
        let index = Arc::new(Index::new(&rules, tuning));
        let fits_automaton = tuning.set_block.is_none() && index.is_slow() && is_small(&rules);
        let prefers_union = fits_automaton
            || !can_merge(&rules, &index)
            || tuning.set_block.is_none()
                && (tuning.forces_automaton || is_for_union(&rules, &index));
        Ok(Self(Arc::new(Compiled {
            patterns,
            index,
            union: OnceLock::new(),
            prefers_union,
            fits_automaton,
        })))
    }

    /// [`Pattern::memory_usage`] for the set, with its patterns.
    ///
    /// ```
    /// # use aardio_pattern::PatternSet;
    /// let set = PatternSet::new([r"id=(\d+)", r"name=(\a+)"])?;
    /// assert!(set.memory_usage() > set.patterns()[0].memory_usage());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn memory_usage(&self) -> usize {
        let Compiled { patterns, index, union, .. } = &*self.0;
        let own =
            size_of::<Compiled>() + room_of(patterns) + size_of::<Index>() + index.heap_bytes();
        own + patterns.iter().chain(union.get()).map(Pattern::memory_usage).sum::<usize>()
    }

    /// The patterns, at their indices.
    ///
    /// ```
    /// # use aardio_pattern::PatternSet;
    /// assert_eq!(PatternSet::new(["a", "b"])?.patterns()[1].source(), "b");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn patterns(&self) -> &[Pattern] {
        &self.0.patterns
    }

    /// Whether any pattern matches anywhere in the text.
    ///
    /// ```
    /// # use aardio_pattern::PatternSet;
    /// assert!(PatternSet::new(["a", r"\d"])?.is_match("x1"));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn is_match<H: AsRef<[u8]> + ?Sized>(&self, text: &H) -> bool {
        self.0.is_match(text.as_ref(), &mut Account::unlimited())
    }

    /// The earliest listed pattern that matches anywhere in the text, with its leftmost match.
    ///
    /// ```
    /// # use aardio_pattern::PatternSet;
    /// let browsers = PatternSet::new([r"Edg/(\d+)", r"Chrome/(\d+)", r"Safari/(\d+)"])?;
    /// let (rule, found) = browsers.first("Chrome/120 Safari/537 Edg/121").unwrap();
    /// assert_eq!((rule, &found[1]), (0, &b"121"[..]));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn first<'h, H: AsRef<[u8]> + ?Sized>(&self, text: &'h H) -> Option<(usize, Captures<'h>)> {
        self.0.first(text.as_ref(), &mut Account::unlimited())
    }

    /// The indices of all patterns that match anywhere in the text, in order.
    ///
    /// ```
    /// # use aardio_pattern::PatternSet;
    /// assert_eq!(PatternSet::new(["abc", "x", "b"])?.matches("abc"), [0, 2]);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn matches<H: AsRef<[u8]> + ?Sized>(&self, text: &H) -> Vec<usize> {
        self.0.matches(text.as_ref(), &mut Account::unlimited())
    }

    /// The leftmost match.
    ///
    /// ```
    /// # use aardio_pattern::PatternSet;
    /// let (index, found) = PatternSet::new(["c", "b", "bc"])?.find("abc").unwrap();
    /// assert_eq!((index, found.range()), (1, 1..2));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn find<'h, H: AsRef<[u8]> + ?Sized>(&self, text: &'h H) -> Option<(usize, Match<'h>)> {
        self.captures(text).map(|(index, found)| (index, found.whole()))
    }

    /// Every match. Each search goes on at the end of the match before. After an empty match, a
    /// later pattern may still match something at the same place.
    ///
    /// ```
    /// # use aardio_pattern::PatternSet;
    /// let kinds: Vec<_> = PatternSet::new([r"\d", r"\a"])?.find_iter("a1").map(|m| m.0).collect();
    /// assert_eq!(kinds, [1, 0]);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn find_iter<'p, 'h, H: AsRef<[u8]> + ?Sized>(
        &'p self,
        text: &'h H,
    ) -> impl FusedIterator<Item = (usize, Match<'h>)> + use<'p, 'h, H> {
        let (set, text) = (&*self.0, text.as_ref());
        let mut leftmost = Leftmost::new(set, text, 0, Allowance::UNLIMITED, None);
        std::iter::from_fn(move || leftmost.next_match(set, text, None)).fuse()
    }

    /// The leftmost match, with its groups.
    ///
    /// ```
    /// # use aardio_pattern::PatternSet;
    /// let routes = PatternSet::new([r"^/users/(\d+)$", r"^/files/(\w+)\.(\w+)$"])?;
    /// let (route, found) = routes.captures("/files/a.txt").unwrap();
    /// assert_eq!((route, &found[2]), (1, &b"txt"[..]));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn captures<'h, H: AsRef<[u8]> + ?Sized>(
        &self,
        text: &'h H,
    ) -> Option<(usize, Captures<'h>)> {
        self.captures_at(text, 0)
    }

    /// The same from `start`, where `^` holds, as in [`Pattern::find_at`].
    ///
    /// ```
    /// # use aardio_pattern::PatternSet;
    /// assert_eq!(PatternSet::new(["^a", "^b"])?.captures_at("ab", 1).unwrap().0, 1);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn captures_at<'h, H: AsRef<[u8]> + ?Sized>(
        &self,
        text: &'h H,
        start: usize,
    ) -> Option<(usize, Captures<'h>)> {
        self.0.captures_at(text.as_ref(), start, Allowance::UNLIMITED, None).unwrap_or(None)
    }

    /// [`PatternSet::find_iter`], with the groups.
    ///
    /// ```
    /// # use aardio_pattern::PatternSet;
    /// let set = PatternSet::new([r"(\a)=(\d)", r"#(\d)"])?;
    /// assert!(set.captures_iter("#1 a=2").map(|(index, found)| (index, found.len())).eq([(1, 2), (0, 3)]));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn captures_iter<'p, 'h, H: AsRef<[u8]> + ?Sized>(
        &'p self,
        text: &'h H,
    ) -> impl FusedIterator<Item = (usize, Captures<'h>)> + use<'p, 'h, H> {
        let (set, text) = (&*self.0, text.as_ref());
        let mut leftmost = Leftmost::new(set, text, 0, Allowance::UNLIMITED, None);
        std::iter::from_fn(move || leftmost.next_captures(set, text, None)).fuse()
    }

    /// [`Pattern::prefilter`], for all the patterns at once.
    ///
    /// ```
    /// # use aardio_pattern::PatternSet;
    /// assert_eq!(PatternSet::new(["Holmes", "Watson"])?.prefilter().unwrap().find_at("221 B", 0), None);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn prefilter(&self) -> Option<Prefilter> {
        /// The union of more has no vector scan that tells them apart.
        const FEW: usize = 64;

        let Compiled { patterns, index, .. } = &*self.0;
        match patterns.len() > FEW && index.is_all_keys() {
            true => Some(Prefilter::of_keys(index.clone())),
            false => Prefilter::new(&self.union().engine().matcher),
        }
    }

    /// The same searches, each under one budget for all the patterns.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, PatternSet};
    /// assert!(PatternSet::new(["a", "b"])?.with_budget(&Budget::new()).is_match("b")?);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn with_budget<'p>(&'p self, budget: &'p Budget) -> BudgetedSet<'p> {
        BudgetedSet { set: self, budget }
    }

    /// All the patterns as one, which has no source.
    pub(crate) fn union(&self) -> &Pattern {
        self.0.union()
    }
}

impl Compiled {
    #[inline]
    fn union(&self) -> &Pattern {
        self.union.get_or_init(|| {
            let matchers = self.patterns.iter().map(|pattern| &pattern.engine().matcher);
            let tuning = matchers.clone().next().map(|first| first.tuning).unwrap_or_default();
            let engine = Engine::new(Tree::union(matchers.map(|one| &one.analysis.tree)), tuning);
            Pattern::from_parts(b"", Default::default(), Default::default(), engine)
        })
    }
}

/// Whether each rule's search can be taken up anywhere, or need never be.
fn can_merge(rules: &[&Analysis], index: &Index) -> bool {
    !rules.iter().any(|rule| rule.tree.sticky || rule.tree.moves_start)
        && index.reaches.iter().all(|reach| reach.is_anchored || !reach.needs_origin)
}

/// Whether the rules are regular and short, and none counts far.
fn is_small(rules: &[&Analysis]) -> bool {
    const MOST_STATES: usize = 2048;
    const LARGEST_COUNT: usize = 16;

    let counts_far = |node: &Node| matches!(node.kind, Kind::Repeat { count, .. } if count.largest() > LARGEST_COUNT);
    let states = |rule: &&Analysis| rule.tree.nodes.len() + rule.whole().min_len;
    rules.iter().map(states).sum::<usize>() <= MOST_STATES
        && rules.iter().all(|rule| rule.is_regular() && !rule.tree.nodes.iter().any(counts_far))
}

/// Whether the rules are a lexer's, one of which starts at nearly every place, or a list of plain
/// words, which the union finds in its trie.
fn is_for_union(rules: &[&Analysis], index: &Index) -> bool {
    const LARGEST_LEXER: usize = 512;

    let is_word = |rule: &&Analysis| {
        rule.spine.iter().all(|&item| matches!(rule.tree[item], Kind::Literal { .. }))
    };
    index.density > 0.05 && rules.len() <= LARGEST_LEXER || rules.iter().all(is_word)
}

impl fmt::Debug for PatternSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PatternSet").field(&self.patterns()).finish()
    }
}
