//! The module's functions, and their cache of compiled patterns.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::errors;
use crate::matched::{Match, Matches};
use crate::options::Options;
use crate::pattern::Pattern;
use crate::text::{Text, append};

type Object<'py> = Bound<'py, PyAny>;

const MOST_CACHED: usize = 512;
const END: isize = isize::MAX;

#[derive(Default)]
struct Cache {
    by_source: HashMap<Box<[u8]>, Vec<Py<Pattern>>>,
    len: usize,
}

fn cache() -> MutexGuard<'static, Cache> {
    static CACHE: LazyLock<Mutex<Cache>> = LazyLock::new(Mutex::default);
    CACHE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The compiled pattern. Its warnings are given each time, and `warnings` drops the repeats.
pub fn cached<'py>(pattern: &Object<'py>, options: Options) -> PyResult<Bound<'py, Pattern>> {
    if let Ok(compiled) = pattern.cast_exact::<Pattern>() {
        let refusal = || PyValueError::new_err("a compiled pattern takes no flags or options");
        return (options == Options::default()).then(|| compiled.clone()).ok_or_else(refusal);
    }
    let (py, source) = (pattern.py(), Pattern::source(pattern)?);
    let fits = |known: &&Py<Pattern>| {
        (known.get().is_str, known.get().options) == (source.is_str(), options)
    };
    let known = (cache().by_source.get(source.bytes()))
        .and_then(|all| Some(all.iter().find(fits)?.bind(py).clone()));
    let compiled = known.map_or_else(|| add(&source, options), Ok)?;
    errors::warn(&compiled.get().warnings, &source)?;
    Ok(compiled)
}

#[cold]
fn add<'py>(source: &Text<'_, 'py>, options: Options) -> PyResult<Bound<'py, Pattern>> {
    let compiled = Bound::new(source.py(), Pattern::new(source.object(), options)?)?;
    if cache().len >= MOST_CACHED {
        purge();
    }
    let mut cache = cache();
    cache.by_source.entry(source.bytes().into()).or_default().push(compiled.clone().unbind());
    cache.len += 1;
    Ok(compiled)
}

fn pattern_of<'py>(
    pattern: &Object<'py>,
    flags: u32,
    syntax: &str,
) -> PyResult<Bound<'py, Pattern>> {
    cached(pattern, Options::new(flags, syntax)?)
}

/// Empties the cache of compiled patterns.
#[pyfunction]
pub fn purge() {
    // Dropping a pattern can run the callback of a weak reference, so the lock goes first.
    let patterns = std::mem::take(&mut *cache());
    drop(patterns);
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
    let (text, mut escaped) = (Text::new(pattern)?, Vec::new());
    // In pieces, so that lack of memory is an exception.
    for piece in text.bytes().chunks(1 << 16) {
        append(&mut escaped, &aardio_pattern::escape(piece))?;
    }
    text.like(&escaped)
}
