//! Replacement templates, parsed once for all matches.

use std::borrow::Cow;

use super::{Sink, Substitute};
use crate::api::{Captures, Groups, Pattern};
use crate::error::{Error, ErrorKind};

/// A template that is parsed and checked, from [`Pattern::template`]. [`Replacer`](crate::Replacer)
/// describes the syntax.
///
/// ```
/// # use aardio_pattern::Pattern;
/// let pair = Pattern::new(r"(\a)=(\d)")?;
/// let swapped = pair.template(r"\2=\1")?;
/// assert_eq!(pair.replace("a=1", &swapped)?.as_bstr(), "1=a");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Template {
    pieces: Vec<Piece>,
}

#[derive(Clone, Debug)]
pub(super) enum Piece {
    Text(Vec<u8>),
    Group(usize),
    /// The text before the match, and after it.
    #[cfg(feature = "regex-syntaxes")]
    Before,
    #[cfg(feature = "regex-syntaxes")]
    After,
    /// Whichever of the groups that share this name took part.
    #[cfg(feature = "regex-syntaxes")]
    SharedName(std::sync::Arc<str>),
}

impl Template {
    /// Appends what would replace one match.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let pair = Pattern::new(r"(\a)=(\d)")?;
    /// let mut text = b"got ".to_vec();
    /// pair.template(r"\2")?.expand(&pair.captures("a=1").unwrap(), &mut text);
    /// assert_eq!(text, b"got 1");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn expand(&self, found: &Captures, to: &mut Vec<u8>) {
        self.write(found, |bytes| to.extend_from_slice(bytes));
    }

    #[inline(always)]
    fn write(&self, found: &Captures, write: impl FnMut(&[u8])) {
        self.write_in_units(found, |offset| offset as u64, write);
    }

    /// `units` tells how many come before an offset.
    #[inline(always)]
    pub(crate) fn write_in_units(
        &self,
        found: &impl Groups,
        mut units: impl FnMut(usize) -> u64,
        mut write: impl FnMut(&[u8]),
    ) {
        for piece in &self.pieces {
            match *piece {
                Piece::Text(ref text) => write(text),
                Piece::Group(group) => match found.position_of(group) {
                    Some(position) => write((units(position) + 1).to_string().as_bytes()),
                    None => write(found.bytes_of(group).unwrap_or_default()),
                },
                #[cfg(feature = "regex-syntaxes")]
                Piece::Before => write(&found.text()[..found.span_of(0).unwrap_or_default().start]),
                #[cfg(feature = "regex-syntaxes")]
                Piece::After => write(&found.text()[found.span_of(0).unwrap_or_default().end..]),
                #[cfg(feature = "regex-syntaxes")]
                Piece::SharedName(ref name) => {
                    write(
                        found
                            .named(name)
                            .and_then(|group| found.bytes_of(group))
                            .unwrap_or_default(),
                    );
                }
            }
        }
    }

    #[inline]
    pub(crate) fn as_constant(&self) -> Option<&[u8]> {
        match &self.pieces[..] {
            [] => Some(&[]),
            [Piece::Text(text)] => Some(text),
            _ => None,
        }
    }

    pub(crate) fn check_for_stream(&self) -> Result<(), Error> {
        #[cfg(feature = "regex-syntaxes")]
        if self.pieces.iter().any(|piece| matches!(piece, Piece::Before | Piece::After)) {
            let detail = "$` and $' need the whole text, which a stream does not hold";
            return Err(Error::new(ErrorKind::Unsupported).detail(detail.to_owned()));
        }
        Ok(())
    }

    pub(crate) fn new(source: &[u8], pattern: &Pattern) -> Result<Self, Error> {
        pattern.deny(|pattern| pattern.template_warnings(source))?;
        let mut template = Self { pieces: Vec::new() };
        #[cfg(feature = "regex-syntaxes")]
        if pattern.engine().matcher.analysis.tree.is_regex {
            match pattern.engine().matcher.analysis.tree.is_pcre {
                true => template.parse_pcre(source, pattern)?,
                false => template.parse_dollars(source, pattern)?,
            }
            return Ok(template);
        }
        if pattern.source().starts_with(b"@") {
            template.push_text(source)?;
        } else {
            template.parse(source, pattern.captures_len() - 1)?;
        }
        Ok(template)
    }

    fn parse(&mut self, source: &[u8], groups: usize) -> Result<(), Error> {
        let mut rest = source;
        while !rest.is_empty() {
            let length = match *rest {
                [b'\\', digit @ b'0'..=b'9', ..] => {
                    let group = usize::from(digit - b'0');
                    if group > groups.max(1) {
                        let at = source.len() - rest.len();
                        let error =
                            Error::new(ErrorKind::InvalidGroupReference).at(source, at..at + 2);
                        return Err(error.detail(format!("it has {groups}")));
                    }
                    self.push(Piece::Group(group.min(groups)))?;
                    2
                }
                [b'\\', byte, ..] => {
                    self.push_text(&[byte])?;
                    2
                }
                _ => {
                    self.push_text(&rest[..1])?;
                    1
                }
            };
            rest = &rest[length..];
        }
        Ok(())
    }

    pub(super) fn push(&mut self, piece: Piece) -> Result<(), Error> {
        self.pieces.try_reserve(1).map_err(|_| self.refused())?;
        self.pieces.push(piece);
        Ok(())
    }

    pub(super) fn push_text(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let Some(Piece::Text(text)) = self.pieces.last_mut() else {
            return self.push(Piece::Text(Vec::new())).and_then(|()| self.push_text(bytes));
        };
        let outcome = text.try_reserve(bytes.len()).map(|()| text.extend_from_slice(bytes));
        outcome.map_err(|_| self.refused())
    }

    /// The pieces go first, to make room for the error.
    #[cold]
    fn refused(&mut self) -> Error {
        self.pieces = Vec::new();
        Error::no_memory_for("the template")
    }
}

impl Substitute for Cow<'_, Template> {
    type Error = Error;

    #[inline]
    fn constant(&self) -> Option<&[u8]> {
        self.as_constant()
    }

    #[inline]
    fn substitute<'s, S: Sink + 's>(
        &mut self,
        found: &Captures,
        cut: impl FnOnce() -> &'s mut S,
    ) -> Result<(), Error> {
        let sink = cut();
        self.write(found, |bytes| sink.write(bytes));
        Ok(())
    }
}
