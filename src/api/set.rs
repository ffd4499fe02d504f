//! Many patterns, searched in one pass.

use std::fmt;
use std::iter::FusedIterator;
use std::sync::Arc;

use super::{Budget, BudgetedSet, Captures, Match, Pattern, Prefilter, Searcher, Single};
use crate::error::{Error, ErrorKind};
use crate::search::{Allowance, Scratch, Search};
use crate::strategy::{Engine, Suspect, Verdict, Which};
use crate::syntax::Tree;

/// Many patterns, searched in one pass: a lexer, a router, or a scanner for secrets.
///
/// The leftmost match wins, and at one start the earliest pattern. Each match comes with the index
/// of its pattern, and has that pattern's own groups. An iteration takes linear time if each pattern
/// [does](Pattern::is_linear). A set is cheap to clone, and threads can share it.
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
    union: Pattern,
    which: Which,
}

impl PatternSet {
    /// Compiles each source as [`Pattern::new`] does.
    ///
    /// ```
    /// # use aardio_pattern::PatternSet;
    /// assert!(PatternSet::new(["a", "b"]).is_ok() && PatternSet::new(["a", "(b"]).is_err());
    /// ```
    pub fn new(sources: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<Self, Error> {
        Self::from_patterns(sources.into_iter().map(Pattern::new).collect::<Result<Vec<_>, _>>()?)
    }

    /// A set of patterns that were built with options. They may differ in ignoring case, but mixing
    /// aardio's syntax with a regular expression's, bytes with characters, or sticky patterns with
    /// others is [`ErrorKind::Unsupported`].
    ///
    /// ```
    /// # use aardio_pattern::{Pattern, PatternBuilder, PatternSet};
    /// let select = PatternBuilder::new().case_insensitive(true).build("select")?;
    /// assert!(PatternSet::from_patterns([select, Pattern::new("x")?])?.is_match("SELECT"));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn from_patterns(patterns: impl IntoIterator<Item = Pattern>) -> Result<Self, Error> {
        let patterns: Vec<Pattern> = patterns.into_iter().collect();
        let trees = patterns.iter().map(|pattern| &pattern.engine().matcher.analysis.tree);
        if let Some(index) =
            trees.clone().zip(trees.clone().skip(1)).position(|(a, b)| !a.is_alike(b))
        {
            let detail = format!(
                "patterns {index} and {} of the set differ in syntax, in their unit or in being sticky",
                index + 1
            );
            return Err(Error::new(ErrorKind::Unsupported).detail(detail));
        }
        let tuning =
            patterns.first().map(|first| first.engine().matcher.tuning).unwrap_or_default();
        let engine = Engine::new(Tree::union(trees), tuning);
        let union = Pattern::from_parts(b"", Default::default(), Default::default(), engine);
        Ok(Self(Arc::new(Compiled { patterns, union, which: Which::default() })))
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
        Single::of_engine(self.engine(), 0, Allowance::UNLIMITED, None).is_match(text.as_ref())
    }

    /// The indices of all patterns that match anywhere in the text, in order.
    ///
    /// ```
    /// # use aardio_pattern::PatternSet;
    /// assert_eq!(PatternSet::new(["abc", "x", "b"])?.matches("abc"), [0, 2]);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn matches<H: AsRef<[u8]> + ?Sized>(&self, text: &H) -> Vec<usize> {
        self.matches_within(text.as_ref(), Allowance::UNLIMITED, &Budget::new()).unwrap_or_default()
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
        self.find_iter(text).next()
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
        let mut searcher =
            Searcher::of_engine(self.engine(), text.as_ref(), 0, Allowance::UNLIMITED, None);
        std::iter::from_fn(move || next_match(&mut searcher)).fuse()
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
        self.next_captures(&mut Searcher::of_engine(
            self.engine(),
            text.as_ref(),
            start,
            Allowance::UNLIMITED,
            None,
        ))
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
        let mut searcher =
            Searcher::of_engine(self.engine(), text.as_ref(), 0, Allowance::UNLIMITED, None);
        std::iter::from_fn(move || self.next_captures(&mut searcher)).fuse()
    }

    /// [`Pattern::prefilter`], for all the patterns at once.
    ///
    /// ```
    /// # use aardio_pattern::PatternSet;
    /// assert_eq!(PatternSet::new(["Holmes", "Watson"])?.prefilter().unwrap().find_at("221 B", 0), None);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn prefilter(&self) -> Option<Prefilter> {
        Prefilter::new(&self.engine().matcher)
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

    #[inline]
    pub(crate) fn engine(&self) -> &Engine {
        self.0.union.engine()
    }

    /// All the patterns as one, which has no source.
    pub(crate) fn union(&self) -> &Pattern {
        &self.0.union
    }

    #[inline(always)]
    pub(super) fn next_captures<'h>(
        &self,
        searcher: &mut Searcher<'_, 'h>,
    ) -> Option<(usize, Captures<'h>)> {
        let found = searcher.next_captures()?;
        let index = searcher.progress.scratch.pattern;
        Some((index, found.of_pattern(&self.0.patterns[index].engine().matcher.analysis.tree)))
    }

    pub(super) fn matches_within(
        &self,
        text: &[u8],
        allowance: Allowance,
        budget: &Budget,
    ) -> Result<Vec<usize>, Error> {
        let (matcher, mut indices) = (&self.engine().matcher, Vec::new());
        let scratch = &mut Scratch::new(matcher, 0, allowance);
        let search = &mut Search::new(matcher, text, scratch, &mut [], budget.flag(), 0);
        self.0.which.suspects(search, |search, Suspect { index, verdict }| {
            let (engine, meter) = (self.0.patterns[index].engine(), &mut search.scratch.meter);
            let is_match = match verdict {
                Verdict::Matches => true,
                Verdict::TwinMatches if engine.equals_its_twin() => true,
                _ if meter.halted().is_some() => false,
                _ => Single::of_engine(engine, 0, meter.left(), budget.flag())
                    .is_match_charging(text, meter),
            };
            indices.extend(is_match.then_some(index));
        });
        scratch.meter.halted().map_or(Ok(indices), |cause| Err(Error::new(cause)))
    }
}

#[inline(always)]
pub(super) fn next_match<'h>(searcher: &mut Searcher<'_, 'h>) -> Option<(usize, Match<'h>)> {
    searcher.next_match().map(|found| (searcher.progress.scratch.pattern, found))
}

impl fmt::Debug for PatternSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PatternSet").field(&self.patterns()).finish()
    }
}
