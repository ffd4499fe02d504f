//! A match as aardio gives it.

use std::fmt;

use bstr::ByteSlice;

use crate::Captures;
use crate::text::utf8;

/// One value of a match. It compares equal to the string that it holds, and displays as it.
///
/// ```
/// use aardio_pattern::string::{self, Value};
///
/// let values = string::r#match("ab", "(a)()", 1)?.unwrap();
/// assert_eq!(values.iter().collect::<Vec<_>>(), [Value::Text(b"a"), Value::Position(2)]);
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value<'h> {
    /// What a group, or the whole pattern, matched.
    Text(&'h [u8]),
    /// What `()` captured, counted from 1.
    Position(usize),
    /// A group of a regular expression that took no part.
    Absent,
}

impl<'h> Value<'h> {
    /// The bytes, if it is text.
    ///
    /// ```
    /// # use aardio_pattern::string::Value;
    /// assert_eq!(Value::Text(b"a").as_bytes(), Some(&b"a"[..]));
    /// assert_eq!(Value::Position(1).as_bytes(), None);
    /// ```
    pub fn as_bytes(&self) -> Option<&'h [u8]> {
        if let Self::Text(bytes) = self { Some(bytes) } else { None }
    }

    #[inline]
    fn of(captures: &Captures<'h>, group: usize) -> Self {
        match captures.position(group) {
            Some(offset) => Self::Position(offset + 1),
            None => captures.get(group).map_or(Self::Absent, |found| Self::Text(found.as_bytes())),
        }
    }
}

impl PartialEq<&str> for Value<'_> {
    fn eq(&self, other: &&str) -> bool {
        self.as_bytes() == Some(other.as_bytes())
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(bytes) => bytes.as_bstr().fmt(f),
            Self::Position(position) => position.fmt(f),
            Self::Absent => Ok(()),
        }
    }
}

/// The groups of a match, or the match itself if the pattern has none.
///
/// ```
/// # use aardio_pattern::string;
/// assert_eq!(string::r#match("a1", r"\a\d", 1)?.unwrap().first(), "a1");
/// assert_eq!(string::r#match("a1", r"\a(\d)", 1)?.unwrap().first(), "1");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Values<'h>(Captures<'h>);

impl<'h> Values<'h> {
    /// The first value; there always is one.
    ///
    /// ```
    /// # use aardio_pattern::string;
    /// assert_eq!(string::r#match("ab", "(a)(b)", 1)?.unwrap().first(), "a");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn first(&self) -> Value<'h> {
        Value::of(&self.0, self.0.first_value())
    }

    /// A value, counted from 0.
    ///
    /// ```
    /// # use aardio_pattern::string;
    /// assert_eq!(string::r#match("ab", "(a)(b)", 1)?.unwrap().get(1).unwrap(), "b");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn get(&self, index: usize) -> Option<Value<'h>> {
        let group = (self.0.first_value()..self.0.len()).nth(index)?;
        Some(Value::of(&self.0, group))
    }

    /// Every value.
    ///
    /// ```
    /// # use aardio_pattern::string;
    /// assert_eq!(string::r#match("ab", "(a)(b)", 1)?.unwrap().iter().len(), 2);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Value<'h>> {
        (self.0.first_value()..self.0.len()).map(|group| Value::of(&self.0, group))
    }
}

/// For a replacing closure, or a [`Cursor`](crate::Cursor), that wants aardio's values.
impl<'h> From<Captures<'h>> for Values<'h> {
    #[inline]
    fn from(captures: Captures<'h>) -> Self {
        Self(captures)
    }
}

/// Where a match is, and its groups.
///
/// ```
/// # use aardio_pattern::string;
/// let found = string::find("a12", r"\d+", 1)?.unwrap();
/// assert_eq!((found.start(), found.end()), (2, 3));
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Found<'h>(Captures<'h>);

impl<'h> Found<'h> {
    /// The position of its first byte, from 1.
    ///
    /// ```
    /// # use aardio_pattern::string;
    /// assert_eq!(string::find("ab", "b", 1)?.unwrap().start(), 2);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn start(&self) -> usize {
        self.0.whole().start() + 1
    }

    /// The position of its last byte; one less than the start if it is empty.
    ///
    /// ```
    /// # use aardio_pattern::string;
    /// assert_eq!(string::find("ab", "", 1)?.unwrap().end(), 0);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn end(&self) -> usize {
        self.0.whole().end()
    }

    /// The start and the end in UTF-8 characters: those that hold its first and its last byte. A
    /// byte that is part of no character counts as one. This reads the text up to the match.
    ///
    /// ```
    /// # use aardio_pattern::string;
    /// assert_eq!(string::find("中文ab", "文a", 1)?.unwrap().char_positions(), (2, 3));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn char_positions(&self) -> (usize, usize) {
        let (text, span) = (self.0.text, self.0.whole().range());
        let starts =
            |from| std::iter::successors(Some(from), |&at| Some(at + utf8::width_at(text, at)));
        let first = utf8::floor(text, span.start);
        let before = starts(0).take_while(|&at| at < first).count();
        let inside = starts(first).take_while(|&at| at < span.end && !span.is_empty()).count();
        (before + 1, before + inside)
    }

    /// The groups; none if the pattern has none.
    ///
    /// ```
    /// # use aardio_pattern::string;
    /// assert_eq!(string::find("ab", "a(b)", 1)?.unwrap().groups().next().unwrap(), "b");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn groups(&self) -> impl ExactSizeIterator<Item = Value<'h>> {
        (1..self.0.len()).map(|group| Value::of(&self.0, group))
    }
}

/// For a [`Cursor`](crate::Cursor) that wants aardio's positions.
impl<'h> From<Captures<'h>> for Found<'h> {
    #[inline]
    fn from(captures: Captures<'h>) -> Self {
        Self(captures)
    }
}
