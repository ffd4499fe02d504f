//! The module's functions.

use aardio_pattern::hosting::Sink;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::cache::cached;
use crate::matched::Match;
use crate::matches::Matches;
use crate::options::Options;
use crate::pattern::Pattern;
use crate::text::{Text, Written};

type Object<'py> = Bound<'py, PyAny>;

const END: isize = isize::MAX;

fn pattern_of<'py>(
    pattern: &Object<'py>,
    flags: u32,
    syntax: &str,
) -> PyResult<Bound<'py, Pattern>> {
    cached(pattern, Options::new(flags, syntax)?)
}

/// Compiles a pattern. `max_steps` and `max_memory` are the budget of each call.
#[pyfunction]
#[pyo3(signature = (pattern, flags = 0, *, syntax = "aardio", max_steps = None, max_memory = None))]
pub fn compile<'py>(
    pattern: &Object<'py>,
    flags: u32,
    syntax: &str,
    max_steps: Option<u64>,
    max_memory: Option<usize>,
) -> PyResult<Bound<'py, Pattern>> {
    cached(pattern, Options { max_steps, max_memory, ..Options::new(flags, syntax)? })
}

/// The leftmost match, or None.
#[pyfunction]
#[pyo3(signature = (pattern, string, flags = 0, *, syntax = "aardio"))]
pub fn search(
    pattern: &Object,
    string: &Object,
    flags: u32,
    syntax: &str,
) -> PyResult<Option<Py<Match>>> {
    Pattern::search(&pattern_of(pattern, flags, syntax)?, string, 0, END)
}

/// The match at the text's start, or None.
#[pyfunction]
#[pyo3(signature = (pattern, string, flags = 0, *, syntax = "aardio"))]
pub fn r#match(
    pattern: &Object,
    string: &Object,
    flags: u32,
    syntax: &str,
) -> PyResult<Option<Py<Match>>> {
    Pattern::r#match(&pattern_of(pattern, flags, syntax)?, string, 0, END)
}

/// The match of the whole text, or None.
#[pyfunction]
#[pyo3(signature = (pattern, string, flags = 0, *, syntax = "aardio"))]
pub fn fullmatch(
    pattern: &Object,
    string: &Object,
    flags: u32,
    syntax: &str,
) -> PyResult<Option<Py<Match>>> {
    Pattern::fullmatch(&pattern_of(pattern, flags, syntax)?, string, 0, END)
}

/// An iterator over all matches.
#[pyfunction]
#[pyo3(signature = (pattern, string, flags = 0, *, syntax = "aardio"))]
pub fn finditer(pattern: &Object, string: &Object, flags: u32, syntax: &str) -> PyResult<Matches> {
    Pattern::finditer(&pattern_of(pattern, flags, syntax)?, string, 0, END)
}

/// The texts of all matches; of the group, if there is one; tuples, if there are more.
#[pyfunction]
#[pyo3(signature = (pattern, string, flags = 0, *, syntax = "aardio"))]
pub fn findall<'py>(
    pattern: &Object,
    string: &Object<'py>,
    flags: u32,
    syntax: &str,
) -> PyResult<Bound<'py, PyList>> {
    pattern_of(pattern, flags, syntax)?.get().findall(string, 0, END)
}

/// The pieces between matches, with the groups of each match between them.
#[pyfunction]
#[pyo3(signature = (pattern, string, maxsplit = 0, flags = 0, *, syntax = "aardio"))]
pub fn split<'py>(
    pattern: &Object,
    string: &Object<'py>,
    maxsplit: isize,
    flags: u32,
    syntax: &str,
) -> PyResult<Bound<'py, PyList>> {
    pattern_of(pattern, flags, syntax)?.get().split(string, maxsplit)
}

/// The text with its matches replaced, by a template or by what a callable gives for each.
#[pyfunction]
#[pyo3(signature = (pattern, repl, string, count = 0, flags = 0, *, syntax = "aardio"))]
pub fn sub<'py>(
    pattern: &Object<'py>,
    repl: &Object<'py>,
    string: &Object<'py>,
    count: isize,
    flags: u32,
    syntax: &str,
) -> PyResult<Object<'py>> {
    Pattern::sub(&pattern_of(pattern, flags, syntax)?, repl, string, count)
}

/// The result of `sub`, and the number of matches.
#[pyfunction]
#[pyo3(signature = (pattern, repl, string, count = 0, flags = 0, *, syntax = "aardio"))]
pub fn subn<'py>(
    pattern: &Object<'py>,
    repl: &Object<'py>,
    string: &Object<'py>,
    count: isize,
    flags: u32,
    syntax: &str,
) -> PyResult<(Object<'py>, usize)> {
    Pattern::subn(&pattern_of(pattern, flags, syntax)?, repl, string, count)
}

/// What the pattern means, in words; or, given a text, how it matches or why it does not.
#[pyfunction]
#[pyo3(signature = (pattern, string = None, flags = 0, *, syntax = "aardio"))]
pub fn explain(
    pattern: &Object,
    string: Option<&Object>,
    flags: u32,
    syntax: &str,
) -> PyResult<String> {
    pattern_of(pattern, flags, syntax)?.get().explain(string)
}

/// A pattern that matches this text and nothing else. A regular expression may need it to be UTF-8.
#[pyfunction]
pub fn escape<'py>(pattern: &Object<'py>) -> PyResult<Object<'py>> {
    let (text, mut escaped) = (Text::new(pattern)?, Written::default());
    // In pieces, so that lack of memory is an exception.
    for piece in text.bytes().chunks(1 << 16) {
        escaped.write(&aardio_pattern::escape(piece));
    }
    text.like(escaped.bytes()?)
}
