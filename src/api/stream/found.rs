//! What a stream finds.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use bstr::{BStr, ByteSlice};

use crate::api::{Groups, Template};
use crate::error::Error;
use crate::search::Slots;
use crate::strategy::Engine;
use crate::stream::StreamSearch;

type Names = Option<Arc<Vec<(String, usize)>>>;

/// A match in a [`Stream`](crate::Stream), with its groups. Offsets count from the stream's first
/// byte. Group 0 is the whole match.
///
/// ```
/// # use aardio_pattern::Pattern;
/// let found = Pattern::new(r"(\a)=(\d)")?.stream().matches(&b"- a=1"[..]).next().unwrap()?;
/// assert_eq!((found.range(), found.group(2)), (2..5, Some(&b"1"[..])));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct StreamMatch<'s> {
    /// A stretch of the stream that has the match and all its groups.
    pub(crate) text: Cow<'s, [u8]>,
    /// Where that starts.
    pub(crate) offset: u64,
    span: Range<usize>,
    /// From group 1 on.
    slots: Cow<'s, [usize]>,
    names: Cow<'s, Names>,
}

impl<'s> StreamMatch<'s> {
    #[inline(always)]
    pub(super) fn new(engine: &'s Engine, search: &'s StreamSearch, span: Range<usize>) -> Self {
        let (tree, (text, offset)) = (&engine.matcher.analysis.tree, search.window());
        let slots = if tree.groups == 0 { &[] } else { &search.slots[2..2 * (tree.groups + 1)] };
        let names = Cow::Borrowed(&tree.names);
        Self { text: text.into(), offset, span, slots: slots.into(), names }
    }

    /// The offsets of its first byte, and after its last.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let found = Pattern::new("b")?.stream().matches(&b"ab"[..]).next().unwrap()?;
    /// assert_eq!(found.range(), 1..2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn range(&self) -> Range<u64> {
        self.in_stream(self.span.clone())
    }

    /// Its bytes.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let found = Pattern::new(r"\I")?.stream().matches(&b"a\xFF"[..]).next().unwrap()?;
    /// assert_eq!(found.as_bytes(), b"\xFF");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.text[self.span.clone()]
    }

    /// Its bytes as a byte string, which prints and compares as text.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let found = Pattern::new(r"\d+")?.stream().matches(&b"a12"[..]).next().unwrap()?;
    /// assert_eq!(found.as_bstr(), "12");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn as_bstr(&self) -> &BStr {
        self.as_bytes().as_bstr()
    }

    /// A group's bytes, or `None` if there is no such group or, in a regular expression, it took
    /// no part. A position capture `()` is empty.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let found = Pattern::new("a(b)")?.stream().matches(&b"ab"[..]).next().unwrap()?;
    /// assert_eq!((found.group(1), found.group(2)), (Some(&b"b"[..]), None));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn group(&self, group: usize) -> Option<&[u8]> {
        self.bytes_of(group)
    }

    /// The offsets of [`StreamMatch::group`].
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let found = Pattern::new("a(b)")?.stream().matches(&b"ab"[..]).next().unwrap()?;
    /// assert_eq!(found.group_range(1), Some(1..2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn group_range(&self, group: usize) -> Option<Range<u64>> {
        Some(self.in_stream(self.span_of(group)?))
    }

    /// The offset that a position capture `()` took; `None` for any other group.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let found = Pattern::new("a()(b*)")?.stream().matches(&b"a"[..]).next().unwrap()?;
    /// assert_eq!((found.position(1), found.position(2)), (Some(1), None));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn position(&self, group: usize) -> Option<u64> {
        Some(self.offset + self.position_of(group)? as u64)
    }

    /// The bytes of the group of a regular expression that has this name, if it took part.
    ///
    /// ```
    /// # use aardio_pattern::{PatternBuilder, Syntax};
    /// let year = PatternBuilder::new().syntax(Syntax::EcmaScript).build(r"(?<year>\d{4})")?;
    /// let found = year.stream().matches(&b"in 1887"[..]).next().unwrap()?;
    /// assert_eq!(found.name("year"), Some(&b"1887"[..]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[cfg(feature = "regex-syntaxes")]
    pub fn name(&self, name: &str) -> Option<&[u8]> {
        self.bytes_of(self.named(name)?)
    }

    /// Appends what the template would replace it with. One with ``$` `` or `$'` is
    /// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported): those need the whole text.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let (pair, mut text) = (Pattern::new(r"(\a)=(\d)")?, b"got ".to_vec());
    /// let found = pair.stream().matches(&b"a=1"[..]).next().unwrap()?;
    /// found.expand(&pair.template(r"\2")?, &mut text)?;
    /// assert_eq!(text, b"got 1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn expand(&self, template: &Template, to: &mut Vec<u8>) -> Result<(), Error> {
        template.check_for_stream()?;
        self.write_expanded(template, |bytes| to.extend_from_slice(bytes));
        Ok(())
    }

    #[inline]
    pub(super) fn write_expanded(&self, template: &Template, write: impl FnMut(&[u8])) {
        template.write_in_units(self, |at| self.offset + at as u64, write);
    }

    /// A copy that outlives the stream's next step.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let mut stream = Pattern::new(r"\d")?.stream();
    /// stream.feed("12")?;
    /// let first = stream.next_match()?.unwrap().into_owned();
    /// assert!(first.as_bytes() < stream.next_match()?.unwrap().as_bytes());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn into_owned(self) -> StreamMatch<'static> {
        // A group in a lookaround lies outside the match.
        let places = self.slots.iter().copied().filter(|&slot| slot != Slots::UNSET);
        let Range { start, end } =
            places.fold(self.span.clone(), |all, at| all.start.min(at)..all.end.max(at));
        let shifted = |&slot: &usize| if slot == Slots::UNSET { slot } else { slot - start };
        StreamMatch {
            text: self.text[start..end].to_vec().into(),
            offset: self.offset + start as u64,
            span: self.span.start - start..self.span.end - start,
            slots: self.slots.iter().map(shifted).collect(),
            names: Cow::Owned(self.names.into_owned()),
        }
    }

    #[inline]
    fn in_stream(&self, span: Range<usize>) -> Range<u64> {
        self.offset + span.start as u64..self.offset + span.end as u64
    }
}

impl Groups for StreamMatch<'_> {
    #[inline]
    fn text(&self) -> &[u8] {
        &self.text
    }

    #[inline]
    fn bounds(&self, group: usize) -> Option<(usize, Option<usize>)> {
        let Some(index) = group.checked_sub(1) else {
            return Some((self.span.start, Some(self.span.end)));
        };
        let slots = self.slots.chunks_exact(2).nth(index)?;
        let set = |slot: usize| (slot != Slots::UNSET).then_some(slot);
        Some((set(slots[0])?, set(slots[1])))
    }

    fn names(&self) -> &[(String, usize)] {
        self.names.as_deref().map_or(&[], |names| names)
    }
}

impl fmt::Debug for StreamMatch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("StreamMatch").field(&self.range()).field(&self.as_bstr()).finish()
    }
}
