//! Searching and replacing in a file object, a chunk at a time.

use std::ops::Range;

use aardio_pattern::hosting::{self, UNSET};
use aardio_pattern::{Stream, StreamMatch};
use pyo3::exceptions::{PyBlockingIOError, PyValueError};
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

use crate::found::Found;
use crate::matched::{Fields, Match};
use crate::pattern::Pattern;
use crate::place::is_continuation;
use crate::replace::{Replacement, limit};
use crate::text::{Held, Text, append, new_text};
use crate::{errors, watch};

pub const CHUNK_SIZE: usize = 1 << 16;

#[pyclass(module = "aardio_pattern")]
pub struct StreamMatches {
    re: Py<Pattern>,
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
    pub fn new(re: &Bound<Pattern>, file: &Bound<PyAny>, chunk_size: usize) -> PyResult<Self> {
        if chunk_size == 0 {
            return Err(PyValueError::new_err("chunk_size must be at least 1"));
        }
        // `read1` gives what has arrived, where `read` would wait for a whole chunk. A decoder that
        // only passes unknown names on has that of the file under it.
        let read = file
            .getattr(if file.get_type().hasattr("read1")? { "read1" } else { "read" })?
            .unbind();
        let stream = Box::new(re.get().inner.stream().with_budget(&re.get().budget));
        let re = re.clone().unbind();
        Ok(Self { re, read, chunk_size, stream, has_ended: false, fed: (0, 0), known: (0, 0) })
    }

    /// Gives the chunk too. An empty one is the last.
    fn feed<'py>(&mut self, py: Python<'py>) -> PyResult<Held> {
        py.check_signals()?;
        let chunk = self.read.bind(py).call1((self.chunk_size,))?;
        if chunk.is_none() {
            return Err(PyBlockingIOError::new_err("the file does not block, and has nothing yet"));
        }
        let chunk = self.re.get().text(&chunk)?.steadied()?;
        let (stream, bytes) = (&mut self.stream, chunk.bytes());
        if bytes.is_empty() {
            stream.finish();
            self.has_ended = true;
        } else {
            watch::run(py, bytes.len(), || stream.feed(bytes))?;
        }
        self.known = self.fed;
        self.fed = (self.fed.0 + bytes.len() as u64, self.fed.1 + chunk.whole().end.unit as u64);
        Ok(chunk.hold())
    }

    /// The next match in what was fed, and its bytes in the stream.
    fn decided(&mut self, py: Python) -> PyResult<Option<(Fields, Range<u64>)>> {
        let (stream, pattern) = (&mut self.stream, self.re.get());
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
                None if !self.has_ended => _ = self.feed(py)?,
                found => return Ok(found.map(|(found, _)| found.into())),
            }
        }
    }
}

/// Copies `source` to `target` with its matches replaced, and counts them.
pub fn sub(
    re: &Bound<Pattern>,
    repl: &Bound<PyAny>,
    [source, target]: [&Bound<PyAny>; 2],
    count: isize,
    chunk_size: usize,
) -> PyResult<usize> {
    let (py, pattern, limit) = (re.py(), re.get(), limit(count));
    let replacement = Replacement::new(pattern, repl)?;
    if let Replacement::Template(template) = &replacement {
        let source = pattern.text(repl)?;
        hosting::check_for_stream(template).map_err(|error| errors::of_source(&error, &source))?;
    }
    let mut matches = StreamMatches::new(re, source, chunk_size)?;
    // What was read and is not yet written, and where that starts.
    let (mut waiting, mut offset) = (Vec::new(), 0);
    let (mut result, mut count) = (Vec::new(), 0);
    while !matches.has_ended {
        append(&mut waiting, matches.feed(py)?.bind(py).bytes())?;
        let mut done = 0;
        while count < limit {
            let Some((found, span)) = matches.decided(py)? else { break };
            let [start, end] = [span.start, span.end].map(|at| (at - offset) as usize);
            append(&mut result, &waiting[done..start])?;
            replacement.write(py, found, &waiting[start..end], &mut result)?;
            (done, count) = (end, count + 1);
        }
        let mut settled = waiting.len();
        if count == limit {
            // Nothing more is searched, so nothing may pile up.
            *matches.stream = pattern.inner.stream();
        } else if !matches.has_ended {
            settled =
                (matches.stream.settled().saturating_sub(offset) as usize).clamp(done, settled);
        }
        while pattern.is_str && waiting.get(settled).copied().is_some_and(is_continuation) {
            settled -= 1;
        }
        append(&mut result, &waiting[done..settled])?;
        write_all(target, &result, pattern.is_str)?;
        result.clear();
        waiting.drain(..settled);
        offset += settled as u64;
    }
    Ok(count)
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
