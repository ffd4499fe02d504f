//! Splitting, and working line by line.

use std::borrow::Cow;
use std::iter::FusedIterator;
use std::ops::Range;

use bstr::{BStr, ByteSlice};

use super::argument::offset;
use super::{IntoPattern, Values};
use crate::api::{AnchorFlags, until_error};
use crate::{Cursor, Error};

/// aardio's default separator: LF with any CRs before it, or a lone CR.
///
/// ```
/// # use aardio_pattern::string::{self, LINE_BREAK};
/// assert_eq!(string::lines("a\r\nb\rc", LINE_BREAK, None)?.count(), 3);
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub const LINE_BREAK: &str = r"<\r*\n>|\r";

/// A piece of a split text.
///
/// ```
/// # use aardio_pattern::string;
/// let piece = string::split_ex("a,b", ",", None, 1)?.next().unwrap()?;
/// assert_eq!(piece.as_bstr(), "a");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece<'h> {
    bytes: Cow<'h, [u8]>,
    is_separator: bool,
}

impl Piece<'_> {
    /// Its bytes.
    ///
    /// ```
    /// # use aardio_pattern::string;
    /// assert_eq!(string::split_ex("a,b", ",", None, 1)?.last().unwrap()?.as_bytes(), b"b");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Its bytes as a byte string, which prints and compares as text.
    ///
    /// ```
    /// # use aardio_pattern::string;
    /// assert_eq!(string::split_ex("a,b", ",", None, 1)?.last().unwrap()?.as_bstr(), "b");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn as_bstr(&self) -> &BStr {
        self.bytes.as_bstr()
    }

    /// Whether it is a separator, which `^` and `$` together made a piece of its own.
    ///
    /// ```
    /// # use aardio_pattern::string;
    /// assert!(string::lines("a;b", "^(;)$", None)?.nth(1).unwrap()?.is_separator());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn is_separator(&self) -> bool {
        self.is_separator
    }
}

impl AsRef<[u8]> for Piece<'_> {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

/// Splits the text from the position `start` on, into at most `max` pieces. Empty pieces are kept,
/// but an empty text has none.
///
/// In the separator a leading `^` or a trailing `$` is a flag, not an anchor. `$` puts the
/// separator's first value at the end of the piece before it, and `^` at the start of the piece
/// after. Both make it a piece of its own, and round `max` up to an odd number.
///
/// ```
/// # use aardio_pattern::{Error, string};
/// let split = |separator| -> Result<Vec<String>, Error> {
///     string::split_ex("a;b", separator, None, 1)?.map(|piece| Ok(piece?.as_bstr().to_string())).collect()
/// };
/// assert_eq!(split("(;)$")?, ["a;", "b"]);
/// assert_eq!(split("^(;)")?, ["a", ";b"]);
/// assert_eq!(split("^(;)$")?, ["a", ";", "b"]);
/// # Ok::<(), Error>(())
/// ```
pub fn split_ex<'h, H: AsRef<[u8]> + ?Sized, P: IntoPattern>(
    text: &'h H,
    separator: P,
    max: Option<usize>,
    start: isize,
) -> Result<impl FusedIterator<Item = Result<Piece<'h>, Error>> + use<'h, H, P>, Error> {
    let text = text.as_ref();
    let mut splitter = Splitter::new(text, separator, max, offset(text, start))?;
    Ok(until_error(move || splitter.next(text)?.map(|cut| cut.piece(text)).transpose()))
}

/// [`split_ex`] from the text's start. For aardio's columns, split each line again, and give
/// the limit to that split:
///
/// ```
/// # use aardio_pattern::string::{self, LINE_BREAK};
/// let mut widths = Vec::new();
/// for line in string::lines("a,b,c\nd", LINE_BREAK, None)? {
///     widths.push(string::split_ex(&line?, ",", Some(2), 1)?.count());
/// }
/// assert_eq!(widths, [2, 1]);
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn lines<'h, H: AsRef<[u8]> + ?Sized, P: IntoPattern>(
    text: &'h H,
    separator: P,
    max: Option<usize>,
) -> Result<impl FusedIterator<Item = Result<Piece<'h>, Error>> + use<'h, H, P>, Error> {
    split_ex(text, separator, max, 1)
}

/// [`match`](fn@super::match) on each line, skipping the lines that have none.
///
/// A line here is always one stretch of the text: if a flag joins a part of the separator to it, it
/// reaches all the way to that part.
///
/// ```
/// # use aardio_pattern::string::{self, LINE_BREAK};
/// let keys = string::each("a=1\n# no\nb=2", r"^(\w+)=", LINE_BREAK)?.map(|values| Ok(values?.first()));
/// assert_eq!(keys.collect::<Result<Vec<_>, aardio_pattern::Error>>()?, ["a", "b"]);
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn each<'h, H: AsRef<[u8]> + ?Sized, P: IntoPattern, S: IntoPattern>(
    text: &'h H,
    pattern: P,
    separator: S,
) -> Result<impl FusedIterator<Item = Result<Values<'h>, Error>> + use<'h, H, P, S>, Error> {
    let text = text.as_ref();
    let mut job = pattern.argument().job(text)?;
    let mut splitter = Splitter::new(text, separator, None, 0)?;
    Ok(until_error(move || {
        while let Some(line) = splitter.next(text)? {
            if let Some(found) = job.first(&text[line.stretch()], 0)? {
                return Ok(Some(found.into()));
            }
        }
        Ok(None)
    }))
}

/// Where a piece is in the text.
pub(super) struct Cut {
    body: Range<usize>,
    /// The part of a separator that a flag joins to it.
    joined: Option<Range<usize>>,
    joined_is_before: bool,
    is_separator: bool,
}

impl Cut {
    pub fn stretch(&self) -> Range<usize> {
        let joined = self.joined.as_ref().unwrap_or(&self.body);
        joined.start.min(self.body.start)..joined.end.max(self.body.end)
    }

    fn piece(self, text: &[u8]) -> Result<Piece<'_>, Error> {
        let joined = self.joined.clone().unwrap_or(self.body.end..self.body.end);
        let (head, tail) =
            if self.joined_is_before { (joined, self.body) } else { (self.body, joined) };
        let bytes = if head.end == tail.start {
            text[head.start..tail.end].into()
        } else {
            let mut both = Vec::new();
            both.try_reserve_exact(head.len() + tail.len())
                .map_err(|_| Error::no_memory_for("a piece of the text"))?;
            both.extend(text[head].iter().chain(&text[tail]));
            both.into()
        };
        Ok(Piece { bytes, is_separator: self.is_separator })
    }
}

pub(super) struct Splitter {
    separators: Cursor,
    flags: AnchorFlags,
    piece_start: usize,
    pieces_left: usize,
    /// The last separator's value, if it belongs to the next piece or is one.
    carried: Option<Range<usize>>,
}

impl Splitter {
    pub fn new(
        text: &[u8],
        separator: impl IntoPattern,
        max: Option<usize>,
        start: usize,
    ) -> Result<Self, Error> {
        let job =
            separator.argument().adjusted_job(text, |options| options.anchors_are_flags = true)?;
        let flags = job.pattern.anchor_flags();
        let most = max.unwrap_or(usize::MAX) | usize::from(flags.leading && flags.trailing);
        let pieces_left = if start < text.len() { most } else { 0 };
        Ok(Self {
            separators: job.cursor(start),
            flags,
            piece_start: start,
            pieces_left,
            carried: None,
        })
    }

    pub fn next(&mut self, text: &[u8]) -> Result<Option<Cut>, Error> {
        let Some(pieces_left) = self.pieces_left.checked_sub(1) else { return Ok(None) };
        self.pieces_left = pieces_left;
        let AnchorFlags { leading, trailing } = self.flags;
        let joined = self.carried.take();
        if let Some(body) = joined.clone().filter(|_| trailing) {
            return Ok(Some(Cut {
                body,
                joined: None,
                joined_is_before: false,
                is_separator: true,
            }));
        }
        let body = self.piece_start..text.len();
        let mut cut = Cut { body, joined_is_before: joined.is_some(), joined, is_separator: false };
        let Some(separator) =
            (pieces_left > 0).then(|| self.separators.next_captures(text)).transpose()?.flatten()
        else {
            self.pieces_left = 0;
            return Ok(Some(cut));
        };
        let whole = separator.whole();
        let value = separator
            .get(separator.first_value())
            .map_or(whole.start()..whole.start(), |value| value.range());
        (cut.body.end, self.piece_start) = (whole.start(), whole.end());
        if leading {
            self.carried = Some(value);
        } else if trailing {
            cut.joined = Some(value);
        }
        Ok(Some(cut))
    }
}
