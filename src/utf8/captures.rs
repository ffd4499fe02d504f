//! What a search in a `str` finds.

use std::fmt;
use std::ops::{Deref, Index};

/// A stretch of the text: a whole match, or a group. It derefs to a [`Match`](crate::Match) of
/// bytes, which has its offsets and its length.
///
/// ```
/// # use aardio_pattern::utf8::Pattern;
/// let found = Pattern::new("好+")?.find("你好好").unwrap();
/// assert_eq!((found.as_str(), found.range(), found.len()), ("好好", 3..9, 6));
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Match<'h> {
    found: crate::Match<'h>,
    text: &'h str,
}

impl<'h> Match<'h> {
    #[inline]
    pub(super) fn new(found: crate::Match<'h>, whole_text: &'h str) -> Self {
        Self { found, text: &whole_text[found.range()] }
    }

    /// Its text.
    ///
    /// ```
    /// # use aardio_pattern::utf8::Pattern;
    /// assert_eq!(Pattern::new(".{2}")?.find("你好世界").unwrap().as_str(), "你好");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn as_str(&self) -> &'h str {
        self.text
    }
}

impl<'h> Deref for Match<'h> {
    type Target = crate::Match<'h>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.found
    }
}

impl AsRef<str> for Match<'_> {
    fn as_ref(&self) -> &str {
        self.text
    }
}

impl fmt::Display for Match<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.text)
    }
}

impl fmt::Debug for Match<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.found.fmt(f)
    }
}

/// A match and its groups. Group 0 is the whole match. It derefs to [`Captures`](crate::Captures)
/// of bytes, which has their number and the position captures.
///
/// Indexing gives a group's text, and panics only if the pattern has no such group. A group of a
/// regular expression that took no part is empty.
///
/// ```
/// # use aardio_pattern::utf8::Pattern;
/// let found = Pattern::new(r"(.+)=(\d+)")?.captures("宽=42").unwrap();
/// assert_eq!((&found[1], &found[2], found.len()), ("宽", "42", 3));
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone)]
pub struct Captures<'h> {
    found: crate::Captures<'h>,
    whole_text: &'h str,
}

impl<'h> Captures<'h> {
    #[inline]
    pub(super) fn new(found: crate::Captures<'h>, whole_text: &'h str) -> Self {
        Self { found, whole_text }
    }

    /// [`Captures::get`](crate::Captures::get), as text.
    ///
    /// ```
    /// # use aardio_pattern::utf8::Pattern;
    /// assert_eq!(Pattern::new("a(.)")?.captures("aé").unwrap().get(1).unwrap().as_str(), "é");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn get(&self, group: usize) -> Option<Match<'h>> {
        Some(Match::new(self.found.get(group)?, self.whole_text))
    }

    /// The whole match.
    ///
    /// ```
    /// # use aardio_pattern::utf8::Pattern;
    /// assert_eq!(Pattern::new("a(.)")?.captures("aé").unwrap().whole().as_str(), "aé");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn whole(&self) -> Match<'h> {
        Match::new(self.found.whole(), self.whole_text)
    }

    /// [`Captures::name`](crate::Captures::name), as text.
    ///
    /// ```
    /// # use aardio_pattern::{PatternBuilder, Syntax};
    /// let year = PatternBuilder::new().syntax(Syntax::EcmaScript).build_utf8("(?<year>.{4})年")?;
    /// assert_eq!(year.captures("一八八七年").unwrap().name("year").unwrap().as_str(), "一八八七");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[cfg(feature = "regex-syntaxes")]
    pub fn name(&self, name: &str) -> Option<Match<'h>> {
        Some(Match::new(self.found.name(name)?, self.whole_text))
    }

    /// [`Captures::get`] for each group in turn, from 0.
    ///
    /// ```
    /// # use aardio_pattern::utf8::Pattern;
    /// let found = Pattern::new("(.)(.)")?.captures("中文").unwrap();
    /// assert!(found.iter().flatten().map(|group| group.as_str()).eq(["中文", "中", "文"]));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<Match<'h>>> {
        (0..self.len()).map(|group| self.get(group))
    }

    /// [`Captures::extract`](crate::Captures::extract), as text.
    ///
    /// ```
    /// # use aardio_pattern::utf8::Pattern;
    /// let (whole, [key, value]) = Pattern::new("(.)=(.)")?.captures("宽=八").unwrap().extract();
    /// assert_eq!((whole, key, value), ("宽=八", "宽", "八"));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[track_caller]
    pub fn extract<const N: usize>(&self) -> (&'h str, [&'h str; N]) {
        self.found.extract_with(|group| self.text_of(group))
    }

    #[inline]
    fn text_of(&self, group: usize) -> &'h str {
        self.get(group).map_or("", |found| found.as_str())
    }
}

impl<'h> Deref for Captures<'h> {
    type Target = crate::Captures<'h>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.found
    }
}

impl Index<usize> for Captures<'_> {
    type Output = str;

    #[inline]
    #[track_caller]
    fn index(&self, group: usize) -> &str {
        assert!(group < self.len(), "the match has no group {group}");
        self.text_of(group)
    }
}

impl fmt::Debug for Captures<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.found.fmt(f)
    }
}
