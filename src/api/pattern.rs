//! A compiled pattern and its searches.

use std::fmt;
use std::sync::Arc;

use bstr::{BStr, ByteSlice};

use super::{
    AnchorFlags, Budget, Budgeted, CaptureLocations, CaptureMatches, Captures, Match, Matches,
    Options, PatternBuilder, Prefilter, Replaced, Replacer, Searcher, Single, Splice, Split,
    Template,
};
use crate::error::Error;
use crate::strategy::Engine;

/// A compiled pattern. It is cheap to clone, and threads can share it without locking.
///
/// A text is anything that is bytes: `str`, `[u8]`, `String` and so on. These methods always run to
/// the end; [`Pattern::with_budget`] has the same ones with limits.
///
/// ```
/// use aardio_pattern::Pattern;
///
/// let number: Pattern = r"\d+".parse()?;
/// assert_eq!(number.find("221b").unwrap().as_bstr(), "221");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone)]
pub struct Pattern(Arc<Compiled>);

struct Compiled {
    engine: Engine,
    source: Box<[u8]>,
    options: Options,
    flags: AnchorFlags,
}

impl Pattern {
    /// Compiles a pattern. [`PatternBuilder`] has options.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert!(Pattern::new("<ab>+").is_ok());
    /// assert!(Pattern::new("(ab)+").is_err());
    /// ```
    pub fn new(pattern: impl AsRef<[u8]>) -> Result<Self, Error> {
        PatternBuilder::new().build(pattern)
    }

    /// Whether the pattern matches anywhere in the text.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert!(Pattern::new("%()")?.is_match("f(x)"));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn is_match<H: AsRef<[u8]> + ?Sized>(&self, text: &H) -> bool {
        Single::unlimited(self, 0).is_match(text.as_ref())
    }

    /// Whether [`Pattern::find_at`] finds a match.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let digit = Pattern::new(r"\d")?;
    /// assert!(digit.is_match_at("a1b", 1) && !digit.is_match_at("a1b", 2));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn is_match_at<H: AsRef<[u8]> + ?Sized>(&self, text: &H, start: usize) -> bool {
        self.find_at(text, start).is_some()
    }

    /// The leftmost match.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new(":+")?.find("a中文b").unwrap().range(), 1..7);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn find<'h, H: AsRef<[u8]> + ?Sized>(&self, text: &'h H) -> Option<Match<'h>> {
        self.find_at(text, 0)
    }

    /// The leftmost match that starts at `start` or later. `^` holds at `start`, and a boundary
    /// sees the text before it. A start past the end is no match.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new(r"^\d")?.find_at("a1", 1).unwrap().range(), 1..2);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn find_at<'h, H: AsRef<[u8]> + ?Sized>(
        &self,
        text: &'h H,
        start: usize,
    ) -> Option<Match<'h>> {
        Single::unlimited(self, start).find(text.as_ref())
    }

    /// Every match. Each search goes on at the end of the match before, or if that was empty one
    /// byte later; in character mode, one character later.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let words: Vec<_> = Pattern::new(r"\w+")?.find_iter("a bc").map(|m| m.as_bstr()).collect();
    /// assert_eq!(words, ["a", "bc"]);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn find_iter<'p, 'h, H: AsRef<[u8]> + ?Sized>(&'p self, text: &'h H) -> Matches<'p, 'h> {
        Matches(Searcher::unlimited(self, text.as_ref()))
    }

    /// The leftmost match, with its groups.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let found = Pattern::new(r"(\a+)=(\d+)")?.captures("x=42").unwrap();
    /// assert_eq!(&found[2], b"42");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn captures<'h, H: AsRef<[u8]> + ?Sized>(&self, text: &'h H) -> Option<Captures<'h>> {
        self.captures_at(text, 0)
    }

    /// [`Pattern::find_at`], with the groups.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(&Pattern::new(r"(\d)")?.captures_at("1 2", 1).unwrap()[1], b"2");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn captures_at<'h, H: AsRef<[u8]> + ?Sized>(
        &self,
        text: &'h H,
        start: usize,
    ) -> Option<Captures<'h>> {
        Single::unlimited(self, start).captures(text.as_ref())
    }

    /// Room for this pattern's groups, for [`Pattern::captures_read`].
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new("(a)")?.capture_locations().get(1), None);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn capture_locations(&self) -> CaptureLocations {
        CaptureLocations::new(self.engine())
    }

    /// [`Pattern::captures`] into room that the caller keeps, which spares a pattern of more than
    /// eleven groups an allocation for each match.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let pair = Pattern::new(r"(\a)=(\d)")?;
    /// let mut locations = pair.capture_locations();
    /// assert_eq!(pair.captures_read(&mut locations, " a=1").unwrap().range(), 1..4);
    /// assert_eq!(locations.get(2), Some((3, 4)));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn captures_read<'h, H: AsRef<[u8]> + ?Sized>(
        &self,
        locations: &mut CaptureLocations,
        text: &'h H,
    ) -> Option<Match<'h>> {
        self.captures_read_at(locations, text, 0)
    }

    /// [`Pattern::captures_read`] from `start` on, as [`Pattern::find_at`] searches.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let pair = Pattern::new(r"(\a)=(\d)")?;
    /// let mut locations = pair.capture_locations();
    /// pair.captures_read_at(&mut locations, "a=1 b=2", 3);
    /// assert_eq!(locations.get(1), Some((4, 5)));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn captures_read_at<'h, H: AsRef<[u8]> + ?Sized>(
        &self,
        locations: &mut CaptureLocations,
        text: &'h H,
        start: usize,
    ) -> Option<Match<'h>> {
        Single::unlimited(self, start).captures_read(text.as_ref(), locations)
    }

    /// [`Pattern::find_iter`], with the groups.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let pairs = Pattern::new(r"(\a)=(\d)")?;
    /// let keys: Vec<u8> = pairs.captures_iter("a=1 b=2").map(|found| found[1][0]).collect();
    /// assert_eq!(keys, b"ab");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn captures_iter<'p, 'h, H: AsRef<[u8]> + ?Sized>(
        &'p self,
        text: &'h H,
    ) -> CaptureMatches<'p, 'h> {
        CaptureMatches(Searcher::unlimited(self, text.as_ref()))
    }

    /// Replaces every match, by a template, a map or a closure: see [`Replacer`].
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let replaced = Pattern::new(r"\d+")?.replace("1 22", r"<\0>")?;
    /// assert_eq!((replaced.as_bytes(), replaced.count()), (&b"<1> <22>"[..], 2));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn replace<'h, H: AsRef<[u8]> + ?Sized, R: Replacer>(
        &self,
        text: &'h H,
        with: R,
    ) -> Result<Replaced<'h>, R::Error> {
        self.replacen(text, usize::MAX, with)
    }

    /// Replaces the first `n` matches.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new("a")?.replacen("aaa", 2, "b")?.as_bstr(), "bba");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn replacen<'h, H: AsRef<[u8]> + ?Sized, R: Replacer>(
        &self,
        text: &'h H,
        n: usize,
        with: R,
    ) -> Result<Replaced<'h>, R::Error> {
        let (text, with) = (text.as_ref(), &mut with.prepare(self)?);
        let mut splice = Splice::in_memory(text.len(), usize::MAX);
        let count = splice.replace((text, 0), &mut Searcher::unlimited(self, text), n, with)?;
        Ok(splice.finish(text, count))
    }

    /// Parses and checks a template once, to use it many times or one match at a time.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let pattern = Pattern::new("(a)")?;
    /// assert!(pattern.template(r"\1").is_ok() && pattern.template(r"\2").is_err());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn template(&self, template: impl AsRef<[u8]>) -> Result<Template, Error> {
        Template::new(template.as_ref(), self)
    }

    /// The pieces between matches, empty ones included.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let pieces: Vec<_> = Pattern::new(r",\s*")?.split("a, b,").collect();
    /// assert_eq!(pieces, [&b"a"[..], b"b", b""]);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn split<'p, 'h, H: AsRef<[u8]> + ?Sized>(&'p self, text: &'h H) -> Split<'p, 'h> {
        self.splitn(text, usize::MAX)
    }

    /// At most `n` pieces; the last is the rest of the text.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let pieces: Vec<_> = Pattern::new(",")?.splitn("a,b,c", 2).collect();
    /// assert_eq!(pieces, [&b"a"[..], b"b,c"]);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn splitn<'p, 'h, H: AsRef<[u8]> + ?Sized>(
        &'p self,
        text: &'h H,
        n: usize,
    ) -> Split<'p, 'h> {
        Split::new(Searcher::unlimited(self, text.as_ref()), n)
    }

    /// The same searches, each under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, Pattern};
    /// assert!(Pattern::new("a")?.with_budget(&Budget::new()).is_match("a")?);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn with_budget<'p>(&'p self, budget: &'p Budget) -> Budgeted<'p> {
        Budgeted { pattern: self, budget }
    }

    /// About how many bytes it holds on the heap, which its clones share. That grows if its searches
    /// come to need an automaton.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert!(Pattern::new(r"(\a+)=(\d+)")?.memory_usage() < 10_000);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn memory_usage(&self) -> usize {
        size_of::<Compiled>() + self.0.source.len() + self.engine().heap_bytes()
    }

    /// Whether a search, and a whole iteration or replacement, is promised to take time linear in
    /// the text. It is, unless the pattern has a backreference or a `!p` whose p has unbounded
    /// length.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert!(Pattern::new(r"\s+$")?.is_linear());
    /// assert!(!Pattern::new(r"(\w+) \1")?.is_linear());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn is_linear(&self) -> bool {
        self.engine().matcher.analysis.whole().is_linear
    }

    /// The [`Captures::len`] of every match: the number of groups, and one for the match itself.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new("(a)()")?.captures_len(), 3);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn captures_len(&self) -> usize {
        self.engine().matcher.analysis.tree.groups + 1
    }

    /// The pattern as it was written.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new(r"\d+")?.source(), r"\d+");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn source(&self) -> &BStr {
        self.0.source.as_bstr()
    }

    /// A way to skip the records of a large text that cannot match; `None` if the pattern has
    /// nothing rare to look for.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert!(Pattern::new(r"^\w+ Holmes")?.prefilter().is_some());
    /// assert!(Pattern::new(".*")?.prefilter().is_none());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn prefilter(&self) -> Option<Prefilter> {
        Prefilter::new(&self.engine().matcher)
    }

    #[cfg(feature = "internals")]
    #[doc(hidden)]
    pub fn takes(&self, shortcut: crate::tuning::Shortcut) -> bool {
        self.engine().takes(shortcut)
    }

    pub(crate) fn from_parts(
        source: &[u8],
        options: Options,
        flags: AnchorFlags,
        engine: Engine,
    ) -> Self {
        Self(Arc::new(Compiled { engine, source: source.into(), options, flags }))
    }

    /// The same pattern, bound to where the search starts and maybe to the text's end.
    pub(super) fn anchored(&self, at_end: bool) -> Self {
        let tree = self.options().parse(self.source()).expect("it parsed before").anchored(at_end);
        let engine = Engine::new(tree, self.engine().matcher.tuning);
        Self::from_parts(self.source(), *self.options(), self.anchor_flags(), engine)
    }

    #[inline]
    pub(crate) fn engine(&self) -> &Engine {
        &self.0.engine
    }

    pub(crate) fn options(&self) -> &Options {
        &self.0.options
    }

    pub(crate) fn anchor_flags(&self) -> AnchorFlags {
        self.0.flags
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pattern").field(&self.source()).finish()
    }
}
