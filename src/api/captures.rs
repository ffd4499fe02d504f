//! What a search finds.

use std::fmt;
use std::ops::{Index, Range};
use std::str::Utf8Error;
use std::sync::Arc;

use bstr::{BStr, ByteSlice};

use crate::search::Slots;
use crate::strategy::Engine;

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

    /// Its bytes as a string. Even in a `str`, a match may hold only part of a character.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new(":")?.find("中").unwrap().to_str(), Ok("中"));
    /// assert!(Pattern::new(".")?.find("中").unwrap().to_str().is_err());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn to_str(&self) -> Result<&'h str, Utf8Error> {
        str::from_utf8(self.bytes)
    }
}

impl AsRef<[u8]> for Match<'_> {
    fn as_ref(&self) -> &[u8] {
        self.bytes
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
    pub(crate) text: &'h [u8],
    pub(crate) slots: Slots,
    len: usize,
    #[cfg_attr(not(feature = "regex-syntaxes"), allow(dead_code))]
    names: Option<Arc<[(String, usize)]>>,
}

#[expect(clippy::len_without_is_empty, reason = "there is always the whole match")]
impl<'h> Captures<'h> {
    /// Room for a match that is still to be found.
    #[inline(always)]
    pub(crate) fn blank(engine: &Engine, text: &'h [u8]) -> Self {
        let tree = &engine.matcher.analysis.tree;
        Self {
            text,
            slots: Slots::new(engine.matcher.program.slots),
            len: tree.groups + 1,
            names: tree.names.clone(),
        }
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
        let &[start, end] = self.bounds(group)?;
        Match::new(self.text, start..if end == Slots::UNSET { start } else { end })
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
        let &[start, end] = self.bounds(group)?;
        (start != Slots::UNSET && end == Slots::UNSET).then_some(start)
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
        let mut groups = self.names.as_deref()?.iter().filter(|(known, _)| known == name);
        groups.find_map(|&(_, group)| self.get(group))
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
        self.len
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
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<Match<'h>>> {
        (0..self.len).map(|group| self.get(group))
    }

    /// The group that stands for the match where one value is wanted: the first, if there is one.
    #[inline]
    pub(crate) fn first_value(&self) -> usize {
        usize::from(self.len > 1)
    }

    #[inline]
    fn bounds(&self, group: usize) -> Option<&[usize; 2]> {
        self.slots.as_chunks().0.get(group).filter(|_| group < self.len)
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
