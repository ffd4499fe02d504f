//! What a search finds.

use std::fmt;
use std::ops::{Index, Range};
use std::str::Utf8Error;
use std::sync::Arc;

use bstr::{BStr, ByteSlice};

use super::Groups;
use super::spans::Spans;
use crate::search::{Cancel, FirstTry, Slots};
use crate::simd::with_simd;
use crate::strategy::{Engine, Goal, Progress};
use crate::syntax::Tree;

/// A stretch of the text: a whole match, or a group.
///
/// ```
/// # use aardio_pattern::Pattern;
/// let found = Pattern::new(r"\d+")?.find("a12").unwrap();
/// assert_eq!((found.range(), found.as_bytes()), (1..3, &b"12"[..]));
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Match<'h> {
    bytes: &'h [u8],
    start: usize,
}

impl<'h> Match<'h> {
    #[inline(always)]
    pub(crate) fn new(text: &'h [u8], span: Range<usize>) -> Option<Self> {
        Some(Self { start: span.start, bytes: text.get(span)? })
    }

    /// The offset of its first byte.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new("b")?.find("ab").unwrap().start(), 1);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn start(&self) -> usize {
        self.start
    }

    /// The offset after its last byte.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new("b")?.find("ab").unwrap().end(), 2);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn end(&self) -> usize {
        self.start + self.bytes.len()
    }

    /// `start()..end()`
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new("b")?.find("ab").unwrap().range(), 1..2);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end()
    }

    /// Its length in bytes.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new(":")?.find("a中").unwrap().len(), 3);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    /// Whether it has no bytes.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert!(Pattern::new(r"\d*")?.find("a").unwrap().is_empty());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// Its bytes.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new(r"\I")?.find(b"a\xFF").unwrap().as_bytes(), b"\xFF");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn as_bytes(&self) -> &'h [u8] {
        self.bytes
    }

    /// Its bytes as a byte string, which prints and compares as text.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new(":")?.find("a中").unwrap().as_bstr().to_string(), "中");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn as_bstr(&self) -> &'h BStr {
        self.bytes.as_bstr()
    }

    /// Its bytes as a string. Even in a `str`, a match may hold only part of a character;
    /// one of a [`utf8::Pattern`](crate::utf8::Pattern) never does.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new(":")?.find("中").unwrap().to_str(), Ok("中"));
    /// assert!(Pattern::new(".")?.find("中").unwrap().to_str().is_err());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn to_str(&self) -> Result<&'h str, Utf8Error> {
        std::str::from_utf8(self.bytes)
    }
}

impl AsRef<[u8]> for Match<'_> {
    fn as_ref(&self) -> &[u8] {
        self.bytes
    }
}

/// Its text, with U+FFFD for any bytes that are not UTF-8.
impl fmt::Display for Match<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.bytes.to_str_lossy())
    }
}

impl fmt::Debug for Match<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Match").field(&self.range()).field(&self.as_bstr()).finish()
    }
}

/// A match and its groups. Group 0 is the whole match.
///
/// Indexing gives a group's bytes, and panics where [`Captures::get`] gives `None`.
///
/// ```
/// # use aardio_pattern::Pattern;
/// let found = Pattern::new(r"(\a+)=(\d+)")?.captures("x=42").unwrap();
/// assert_eq!((&found[0], &found[1]), (&b"x=42"[..], &b"x"[..]));
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone)]
pub struct Captures<'h> {
    spans: Spans,
    pub(crate) text: &'h [u8],
    #[cfg_attr(not(feature = "regex-syntaxes"), allow(dead_code))]
    names: Option<Arc<Vec<(String, usize)>>>,
}

/// The number of groups, and the slots. They are narrowed if they can be, so that a `Captures` is
/// 128 bytes and is moved by a few vector copies.
#[expect(clippy::len_without_is_empty, reason = "there is always the whole match")]
impl<'h> Captures<'h> {
    /// The next match of an iteration. `None` also when the meter halts.
    #[inline(never)]
    pub(crate) fn next(
        engine: &Engine,
        text: &'h [u8],
        progress: &mut Progress,
        cancel: Option<&Cancel>,
    ) -> Option<Self> {
        progress.heed(cancel);
        engine.drop_queue(progress);
        if !engine.tries_next(text, progress) {
            return Self::search_next(engine, text, progress, cancel);
        }
        with_simd!(engine.matcher.tuning.level, |simd| {
            let attempt = &mut FirstTry::new();
            match engine.try_next(simd, text, progress, Goal::Groups, attempt) {
                Some(_) => Self::of_first_try(engine, text, attempt),
                None => Self::search_next(engine, text, progress, cancel),
            }
        })
    }

    #[inline(never)]
    fn search_next(
        engine: &Engine,
        text: &'h [u8],
        progress: &mut Progress,
        cancel: Option<&Cancel>,
    ) -> Option<Self> {
        Self::gather(engine, text, |slots| engine.next(text, progress, Goal::Groups, slots, cancel))
    }

    /// The match of a first try.
    #[inline(always)]
    pub(crate) fn of_first_try(
        engine: &Engine,
        text: &'h [u8],
        attempt: &FirstTry,
    ) -> Option<Self> {
        let tree = &engine.matcher.analysis.tree;
        if tree.groups >= Slots::FEW / 2 {
            return Self::of_many_marks(tree, text, attempt);
        }
        let names = tree.names.clone();
        Some(Self {
            spans: Spans::Few(tree.groups as u32, *attempt.marks.first_chunk()?),
            text,
            names,
        })
    }

    #[inline(never)]
    fn of_many_marks(tree: &Tree, text: &'h [u8], attempt: &FirstTry) -> Option<Self> {
        let (groups, slots) = (tree.groups as u32, 2 * (tree.groups + 1));
        let spans = if slots <= Spans::NARROW && text.len() < usize::from(u16::MAX) {
            Spans::Narrow(groups, std::array::from_fn(|slot| attempt.marks[slot] as u16))
        } else {
            let mut wide = Slots::many(slots);
            attempt.widen(&mut wide);
            Spans::Wide(groups, wide)
        };
        Some(Self { spans, text, names: tree.names.clone() })
    }

    /// A match for which no matcher had to mark anything.
    #[inline(always)]
    pub(crate) fn of_span(engine: &Engine, text: &'h [u8], span: Range<usize>) -> Option<Self> {
        let tree = &engine.matcher.analysis.tree;
        if tree.groups > 1 || span.end >= FirstTry::UNSET as usize {
            return Self::gather(engine, text, |_| Some(span));
        }
        let slots = std::array::from_fn(|slot| [span.start, span.end][slot % 2] as u32);
        Some(Self { spans: Spans::Few(tree.groups as u32, slots), text, names: tree.names.clone() })
    }

    /// Gives `search` room for the groups, and keeps them if it finds a match.
    #[inline(always)]
    pub(crate) fn gather(
        engine: &Engine,
        text: &'h [u8],
        search: impl FnOnce(&mut [usize]) -> Option<Range<usize>>,
    ) -> Option<Self> {
        let (tree, program) = (&engine.matcher.analysis.tree, &engine.matcher.program);
        let is_wide = program.slots > Slots::FEW || text.len() >= u32::MAX as usize;
        let mut few = [Slots::UNSET; Slots::FEW];
        let mut many = is_wide.then(|| Slots::many(program.slots));
        let slots = many.as_deref_mut().unwrap_or(&mut few);
        engine.record(search(slots)?, slots);
        let spans = match many {
            None => Spans::Few(tree.groups as u32, few.map(|slot| slot as u32)),
            Some(many) => Spans::Wide(tree.groups as u32, many),
        };
        Some(Self { spans, text, names: tree.names.clone() })
    }

    /// The captures of a union, as those of the one pattern that matched.
    #[inline(always)]
    pub(crate) fn of_pattern(mut self, tree: &Tree) -> Self {
        self.spans.keep(tree.groups);
        self.names = tree.names.clone();
        self
    }

    /// A group, or `None` if there is no such group or, in a regular expression, it took no part.
    /// A position capture `()` is an empty match at its position.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let found = Pattern::new("a(b)")?.captures("ab").unwrap();
    /// assert_eq!(found.get(1).unwrap().range(), 1..2);
    /// assert!(found.get(2).is_none());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn get(&self, group: usize) -> Option<Match<'h>> {
        self.match_of(self.spans.get(group)?)
    }

    /// The whole match.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new("a(b)")?.captures("ab").unwrap().whole().range(), 0..2);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn whole(&self) -> Match<'h> {
        self.get(0).unwrap_or(Match { bytes: &[], start: 0 })
    }

    /// The match's place in a larger text, in which the text that was searched starts at `offset`.
    #[inline]
    pub(crate) fn range_from(&self, offset: usize) -> Range<usize> {
        offset + self.whole().start()..offset + self.whole().end()
    }

    /// The offset that a position capture `()` took; `None` for any other group.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let found = Pattern::new("a()(b*)")?.captures("a").unwrap();
    /// assert_eq!((found.position(1), found.position(2)), (Some(1), None));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn position(&self, group: usize) -> Option<usize> {
        self.position_of(group)
    }

    /// The group of a regular expression that has this name, if there is one and it took part.
    ///
    /// ```
    /// # use aardio_pattern::{PatternBuilder, Syntax};
    /// let source = r"(?<year>\d{4})(?:-(?<month>\d\d))?";
    /// let date = PatternBuilder::new().syntax(Syntax::EcmaScript).build(source)?;
    /// let found = date.captures("in 1887").unwrap();
    /// assert_eq!(found.name("year").unwrap().as_bstr(), "1887");
    /// assert!(found.name("month").is_none() && found.name("day").is_none());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[cfg(feature = "regex-syntaxes")]
    pub fn name(&self, name: &str) -> Option<Match<'h>> {
        self.get(self.named(name)?)
    }

    /// The number of groups, and one for the whole match.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new("(a)(b)")?.captures("ab").unwrap().len(), 3);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn len(&self) -> usize {
        self.spans.groups() + 1
    }

    /// [`Captures::get`] for each group in turn, from 0.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let found = Pattern::new("(a)(b)")?.captures("ab").unwrap();
    /// let groups: Vec<_> = found.iter().flatten().map(|group| group.as_bstr()).collect();
    /// assert_eq!(groups, ["ab", "a", "b"]);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<Match<'h>>> {
        let few = self.spans.few();
        (0..self.len()).map(
            #[inline(always)]
            move |group| match few.get(2 * group..).and_then(<[u32]>::first_chunk) {
                Some(&[start, end]) => self.match_of([start as usize, end as usize]),
                None => self.get(group),
            },
        )
    }

    #[inline(always)]
    fn match_of(&self, [start, end]: [usize; 2]) -> Option<Match<'h>> {
        // A position has no end.
        let bytes = self.text.get(start..end).or_else(|| self.text.get(start..start))?;
        Some(Match { bytes, start })
    }

    /// The whole match, and an array of the groups to take apart. A position capture, and a group
    /// of a regular expression that took no part, is empty.
    ///
    /// # Panics
    ///
    /// If the pattern does not have `N` groups.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let (whole, [key, value]) = Pattern::new(r"(\a)=(\d)")?.captures("a=1").unwrap().extract();
    /// assert_eq!([whole, key, value], [&b"a=1"[..], b"a", b"1"]);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[track_caller]
    pub fn extract<const N: usize>(&self) -> (&'h [u8], [&'h [u8]; N]) {
        self.extract_with(|group| self.get(group).map_or(&[][..], |found| found.bytes))
    }

    #[track_caller]
    pub(crate) fn extract_with<T, const N: usize>(
        &self,
        text_of: impl Fn(usize) -> T,
    ) -> (T, [T; N]) {
        let groups = self.len() - 1;
        assert!(groups == N, "{N} groups were asked for, and the pattern has {groups}");
        (text_of(0), std::array::from_fn(|index| text_of(index + 1)))
    }

    /// The group that stands for the match where one value is wanted: the first, if there is one.
    #[inline]
    pub(crate) fn first_value(&self) -> usize {
        usize::from(self.len() > 1)
    }
}

impl Groups for Captures<'_> {
    #[inline]
    fn text(&self) -> &[u8] {
        self.text
    }

    #[inline]
    fn bounds(&self, group: usize) -> Option<(usize, Option<usize>)> {
        let [start, end] = self.spans.get(group)?;
        let is_set = |slot: usize| slot <= self.text.len();
        is_set(start).then_some((start, is_set(end).then_some(end)))
    }

    fn names(&self) -> &[(String, usize)] {
        self.names.as_deref().map_or(&[], |names| names)
    }
}

impl Index<usize> for Captures<'_> {
    type Output = [u8];

    #[inline]
    #[track_caller]
    fn index(&self, group: usize) -> &[u8] {
        match self.get(group) {
            Some(found) => found.as_bytes(),
            None => panic!("the match has no group {group}"),
        }
    }
}

impl fmt::Debug for Captures<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
