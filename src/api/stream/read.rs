//! A stream that reads its own text: an iterator, and a replacement.

use std::io::{self, BufWriter, Read, Write};
use std::iter::FusedIterator;

use super::{Stream, StreamMatch};
use crate::api::{Sink, Splice};
use crate::error::{Error, ErrorKind};

/// The matches in all that a reader gives, from [`Stream::matches`].
///
/// An error of the reader is passed on, and the next step reads again. One of the
/// [`Budget`](crate::Budget) comes as an [`io::Error`] that holds an [`Error`], and is the last item.
///
/// ```
/// # use aardio_pattern::Pattern;
/// for word in Pattern::new(r"\a+")?.stream().matches(&b"one two"[..]) {
///     assert_eq!(word?.as_bytes().len(), 3);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct StreamMatches<R> {
    stream: Stream,
    reader: R,
    has_failed: bool,
}

impl Stream {
    /// The matches in what was fed and then in all that the reader gives, which needs no buffer of
    /// its own. It reads only when it has no match to give. Each match is a copy.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let mut calls = Pattern::new(r"\w+%()")?.stream().matches(&b"f(g(x)) h()"[..]);
    /// assert_eq!(calls.next().unwrap()?.as_bstr(), "f(g(x))");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn matches<R: Read>(self, reader: R) -> StreamMatches<R> {
        StreamMatches { stream: self, reader, has_failed: false }
    }

    /// Copies the reader's text to the writer with every match replaced, and counts the matches.
    /// Before each read, all that is settled is written and flushed. If the stream was fed before,
    /// the copy starts at [`Stream::settled`].
    ///
    /// The template is as for [`Pattern::replace`](crate::Pattern::replace), except that ``$` ``
    /// and `$'` are refused: they need the whole text. An error of the template or the budget comes
    /// as an [`io::Error`] that holds an [`Error`].
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let mut swapped = Vec::new();
    /// let stream = Pattern::new(r"(\a)=(\d)")?.stream();
    /// assert_eq!(stream.replace(&b"a=1, b=2"[..], &mut swapped, r"\2=\1")?, 2);
    /// assert_eq!(swapped, b"1=a, 2=b");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replace(
        self,
        reader: impl Read,
        writer: impl Write,
        template: impl AsRef<[u8]>,
    ) -> io::Result<u64> {
        let template = self.pattern.template(template.as_ref()).map_err(to_io)?;
        template.check_for_stream().map_err(to_io)?;
        self.splice(reader, writer, |found, output| {
            found.write_expanded(&template, |bytes| output.write(bytes));
            Ok(())
        })
    }

    /// [`Stream::replace`], with a closure that writes what replaces each match. Its error ends the
    /// replacement.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let mut offsets = Vec::new();
    /// Pattern::new(r"\a+")?.stream().replace_with(&b"one two"[..], &mut offsets, |word, output| {
    ///     write!(output, "{}", word.range().start)
    /// })?;
    /// assert_eq!(offsets, b"0 4");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replace_with(
        self,
        reader: impl Read,
        writer: impl Write,
        mut replace: impl FnMut(&StreamMatch<'_>, &mut dyn Write) -> io::Result<()>,
    ) -> io::Result<u64> {
        self.splice(reader, writer, |found, output| replace(found, output.checked()?))
    }

    fn splice<W: Write>(
        mut self,
        mut reader: impl Read,
        writer: W,
        mut replace: impl FnMut(&StreamMatch<'_>, &mut Output<BufWriter<W>>) -> io::Result<()>,
    ) -> io::Result<u64> {
        let output = Output { writer: BufWriter::with_capacity(64 << 10, writer), error: None };
        let (mut splice, mut count, mut settled) = (Splice::new(output, 0), 0, self.settled());
        loop {
            let (engine, search) = (self.pattern.engine(), &mut self.search);
            splice.move_to((settled - search.window().1) as usize);
            count += splice.run(usize::MAX, |splice| {
                let Some(span) = search.next(engine, &self.budget).map_err(to_io)? else {
                    return Ok(false);
                };
                let output = splice.cut(search.window().0, span.clone());
                replace(&StreamMatch::new(engine, search, span), output).map(|()| true)
            })? as u64;
            splice.copy_up_to(search.window().0, search.settled());
            splice.sink.checked()?.flush()?;
            if search.has_ended {
                return Ok(count);
            }
            settled = self.settled();
            self.read(&mut reader).map_err(to_io)??;
        }
    }

    /// Feeds it what one read gives, or ends the text.
    fn read(&mut self, reader: &mut impl Read) -> Result<io::Result<()>, Error> {
        /// Small enough to stay in the processor's cache between reading and searching.
        const CHUNK: usize = 64 << 10;

        let room = self.search.room(self.pattern.engine(), &self.budget, CHUNK)?;
        match reader.read(room) {
            Ok(0) => self.finish(),
            Ok(count) => self.search.take_in(count.min(CHUNK)),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Ok(Err(error)),
        }
        Ok(Ok(()))
    }
}

impl<R: Read> StreamMatches<R> {
    fn try_next(&mut self) -> Result<Option<io::Result<StreamMatch<'static>>>, Error> {
        loop {
            if let Some(found) = self.stream.next_match()? {
                return Ok(Some(Ok(found.into_owned())));
            } else if self.stream.search.has_ended {
                return Ok(None);
            } else if let Err(error) = self.stream.read(&mut self.reader)? {
                return Ok(Some(Err(error)));
            }
        }
    }
}

impl<R: Read> Iterator for StreamMatches<R> {
    type Item = io::Result<StreamMatch<'static>>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed {
            return None;
        }
        self.try_next().unwrap_or_else(|error| {
            self.has_failed = true;
            Some(Err(to_io(error)))
        })
    }
}

impl<R: Read> FusedIterator for StreamMatches<R> {}

/// A writer as a sink. It writes nothing after an error.
struct Output<W> {
    writer: W,
    error: Option<io::Error>,
}

impl<W> Output<W> {
    #[inline]
    fn checked(&mut self) -> io::Result<&mut W> {
        self.error.take().map_or(Ok(&mut self.writer), Err)
    }
}

impl<W: Write> Sink for Output<W> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        if self.error.is_none() {
            self.error = self.writer.write_all(bytes).err();
        }
    }

    #[inline]
    fn has_failed(&self) -> bool {
        self.error.is_some()
    }
}

fn to_io(error: Error) -> io::Error {
    let kind = match error.kind() {
        ErrorKind::OutOfMemory => io::ErrorKind::OutOfMemory,
        ErrorKind::OutOfSteps | ErrorKind::Cancelled => io::ErrorKind::Other,
        _ => io::ErrorKind::InvalidInput,
    };
    io::Error::new(kind, error)
}
