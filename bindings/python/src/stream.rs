//! Searching and replacing in a file object, a chunk at a time.

use std::ops::Range;

use aardio_pattern::hosting::{self, Sink, Splice, UNSET};
use aardio_pattern::{Stream, StreamMatch};
use pyo3::exceptions::{PyBlockingIOError, PyValueError};
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

use crate::compiled::PatternRef;
use crate::found::Found;
use crate::matched::{Fields, Match};
use crate::place::is_continuation;
use crate::replace::{Replacement, limit};
use crate::text::{Held, Text, Written, new_text};
use crate::{errors, watch};

pub const CHUNK_SIZE: usize = 1 << 16;

#[pyclass(module = "aardio_pattern")]
pub struct StreamMatches {
    re: PatternRef,
    read: Py<PyAny>,
    chunk_size: usize,
    stream: Box<Stream>,
    has_ended: bool,
    /// All that was read, in bytes and in units.
    fed: (u64, u64),
    /// The same up to the last match, or up to the end of the chunk before.
    known: (u64, u64),
}

impl StreamMatches {
    pub fn new(re: PatternRef, file: &Bound<PyAny>, chunk_size: usize) -> PyResult<Self> {
        if chunk_size == 0 {
            return Err(PyValueError::new_err("chunk_size must be at least 1"));
        }
        // `read1` gives what has arrived, where `read` would wait for a whole chunk. A decoder that
        // only passes unknown names on has that of the file under it.
        let read = file
            .getattr(if file.get_type().hasattr("read1")? { "read1" } else { "read" })?
            .unbind();
        let stream = Box::new(re.inner.stream().with_budget(&re.budget));
        Ok(Self { re, read, chunk_size, stream, has_ended: false, fed: (0, 0), known: (0, 0) })
    }

    /// The next chunk. An empty one is the last.
    fn read(&self, py: Python) -> PyResult<Held> {
        py.check_signals()?;
        let chunk = self.read.bind(py).call1((self.chunk_size,))?;
        if chunk.is_none() {
            return Err(PyBlockingIOError::new_err("the file does not block, and has nothing yet"));
        }
        Ok(self.re.text(&chunk)?.steadied()?.hold())
    }

    fn feed(&mut self, py: Python) -> PyResult<()> {
        let chunk = self.read(py)?;
        let chunk = chunk.bind(py);
        let (stream, bytes) = (&mut self.stream, chunk.bytes());
        if bytes.is_empty() {
            stream.finish();
            self.has_ended = true;
        } else {
            watch::run(py, bytes.len(), || stream.feed(bytes))?;
        }
        self.known = self.fed;
        self.fed = (self.fed.0 + bytes.len() as u64, self.fed.1 + chunk.whole().end.unit as u64);
        Ok(())
    }

    /// The next match in what was fed, and its bytes in the stream.
    fn decided(&mut self, py: Python) -> PyResult<Option<(Fields, Range<u64>)>> {
        let (stream, pattern) = (&mut self.stream, &self.re);
        let Some(found) = watch::run(py, 0, || stream.next_match())? else { return Ok(None) };
        let (held, held_from) = hosting::held(&found);
        let bytes = |span: Range<u64>| {
            &held[(span.start - held_from) as usize..(span.end - held_from) as usize]
        };
        let units = |span| match bytes(span) {
            characters if pattern.is_str => bytecount::num_chars(characters) as u64,
            bytes => bytes.len() as u64,
        };
        let (part, slots) = with_its_groups(&found, pattern.inner.captures_len());
        let (byte, unit) = if self.known.0 < held_from { self.fed } else { self.known };
        let origin = unit + units(byte..part.start.max(byte)) - units(part.start.min(byte)..byte);
        self.known = (part.start, origin);

        let string = new_text(py, bytes(part), pattern.is_str)?;
        let text = Text::new(&string)?;
        let (window, re) = (text.whole(), self.re.clone_ref(py));
        let within = Fields::new(re, &string, &text, window, &mut window.start.clone(), slots);
        Ok(Some((Fields { origin, is_streamed: true, ..within }, found.range())))
    }
}

/// The part of the stream that holds the match and its groups, and their places in that.
fn with_its_groups(found: &StreamMatch, groups: usize) -> (Range<u64>, Found) {
    let spans = (0..groups).filter_map(|group| found.group_range(group));
    let part = spans.fold(found.range(), |all, one| all.start.min(one.start)..all.end.max(one.end));
    let within = |offset: u64| (offset - part.start) as usize;
    let slots = |group| match found.group_range(group) {
        None => [UNSET; 2],
        Some(span) if found.position(group).is_some() => [within(span.start), UNSET],
        Some(span) => [within(span.start), within(span.end)],
    };
    let ([start, end], groups) = (slots(0), (1..groups).map(slots).collect());
    (part, Found { start, end, groups, index: 0 })
}

#[pymethods]
impl StreamMatches {
    fn __iter__(slf: Py<Self>) -> Py<Self> {
        slf
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.read)
    }

    fn __next__(&mut self, py: Python) -> PyResult<Option<Match>> {
        loop {
            match self.decided(py)? {
                None if !self.has_ended => self.feed(py)?,
                found => return Ok(found.map(|(found, _)| found.into())),
            }
        }
    }
}

/// Copies `source` to `target` with its matches replaced, and counts them.
pub fn sub(
    re: PatternRef,
    repl: &Bound<PyAny>,
    [source, target]: [&Bound<PyAny>; 2],
    count: isize,
    chunk_size: usize,
) -> PyResult<usize> {
    let (py, pattern, limit) = (repl.py(), &re, limit(count));
    let replacement = Replacement::new(pattern, repl)?;
    if let Replacement::Template(template) = &replacement {
        let source = pattern.text(repl)?;
        hosting::check_for_stream(template).map_err(|error| errors::of_source(&error, &source))?;
    }
    let is_str = pattern.is_str;
    let mut matches = StreamMatches::new(re.clone_ref(py), source, chunk_size)?;
    let (mut splice, mut count, mut settled) = (Splice::new(Written::default(), 0), 0, 0);
    while !matches.has_ended && count < limit {
        matches.feed(py)?;
        let offset = hosting::window(&matches.stream).1;
        let in_window = |at: u64| (at - offset) as usize;
        splice.move_to(in_window(settled));
        count += splice.run(limit - count, |splice| {
            let Some((found, span)) = matches.decided(py)? else { return Ok(false) };
            let span = in_window(span.start)..in_window(span.end);
            let cut = || splice.cut(hosting::window(&matches.stream).0, span);
            replacement.substitute(py, found, cut).map(|()| true)
        })?;
        let window = hosting::window(&matches.stream).0;
        settled = matches.stream.settled();
        splice.copy_up_to(window, if count < limit { in_window(settled) } else { window.len() });
        flush(&mut splice.sink, target, is_str)?;
    }
    // After the last match that is wanted, nothing is searched or held.
    while !matches.has_ended {
        let chunk = matches.read(py)?;
        splice.sink.write(chunk.bind(py).bytes());
        matches.has_ended = chunk.bind(py).bytes().is_empty();
        flush(&mut splice.sink, target, is_str)?;
    }
    Ok(count)
}

/// Of a `str`, the start of a character waits for its end.
fn flush(written: &mut Written, target: &Bound<PyAny>, is_str: bool) -> PyResult<()> {
    let bytes = written.bytes()?;
    let last = bytes.iter().rposition(|&byte| !is_continuation(byte)).unwrap_or(0);
    let is_cut_short = is_str && std::str::from_utf8(&bytes[last..]).is_err();
    let ready = if is_cut_short { last } else { bytes.len() };
    write_all(target, &bytes[..ready], is_str)?;
    written.forget_first(ready);
    Ok(())
}

/// An unbuffered binary file may take only a part. What any other gives back is no count of bytes.
fn write_all(target: &Bound<PyAny>, mut bytes: &[u8], is_str: bool) -> PyResult<()> {
    let py = target.py();
    let is_raw = target.is_instance(&py.import("io")?.getattr("RawIOBase")?)?;
    while !bytes.is_empty() {
        let written = target.call_method1("write", (new_text(py, bytes, is_str)?,))?;
        let part = match written.extract::<usize>() {
            Ok(part @ 1..) if !is_str => part,
            _ if is_raw => {
                return Err(PyBlockingIOError::new_err("the target does not block, and is full"));
            }
            _ => bytes.len(),
        };
        bytes = bytes.get(part..).unwrap_or_default();
    }
    Ok(())
}
