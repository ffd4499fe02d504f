//! `Pattern`.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Deref;

use aardio_pattern::{Budget, hosting};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyTuple};

use crate::compiled::{Compiled, PatternClass, PatternRef};
use crate::matched::{self, Match};
use crate::matches::{Matches, Seeker};
use crate::options::Options;
use crate::scan::Scan;
use crate::stream::{self, CHUNK_SIZE, StreamMatches};
use crate::{replace, search, watch};

/// A compiled pattern, from `compile`.
#[pyclass(frozen, generic, weakref, module = "aardio_pattern")]
pub struct Pattern(pub Compiled);

impl PatternClass for Pattern {}

impl Deref for Pattern {
    type Target = Compiled;

    #[inline(always)]
    fn deref(&self) -> &Compiled {
        &self.0
    }
}

type Object<'py> = Bound<'py, PyAny>;

#[pymethods]
impl Pattern {
    /// The leftmost match, or None.
    #[pyo3(signature = (string, pos = 0, endpos = isize::MAX))]
    pub fn search(
        slf: &Bound<Self>,
        string: &Object,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Option<Py<Match>>> {
        search::first(slf, string, (pos, endpos), None)
    }

    /// The match that starts at `pos`, or None.
    #[pyo3(signature = (string, pos = 0, endpos = isize::MAX))]
    pub fn r#match(
        slf: &Bound<Self>,
        string: &Object,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Option<Py<Match>>> {
        search::first(slf, string, (pos, endpos), Some(false))
    }

    /// The match of all from `pos` to `endpos`, or None.
    #[pyo3(signature = (string, pos = 0, endpos = isize::MAX))]
    pub fn fullmatch(
        slf: &Bound<Self>,
        string: &Object,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Option<Py<Match>>> {
        search::first(slf, string, (pos, endpos), Some(true))
    }

    /// An iterator over all matches.
    #[pyo3(signature = (string, pos = 0, endpos = isize::MAX))]
    pub fn finditer(
        slf: &Bound<Self>,
        string: &Object,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Matches> {
        let text = slf.get().text(string)?.steadied()?;
        let window = text.window(pos, endpos)?;
        let cursor = slf.get().cursor().starting_at(window.start.byte);
        let scan = Scan::lazy(cursor, slf.get().inner.captures_len());
        Ok(Matches::new(Seeker::Pattern(PatternRef::new(slf)), string, text, window, scan))
    }

    /// The texts of all matches; of the group, if there is one; tuples, if there are more.
    #[pyo3(signature = (string, pos = 0, endpos = isize::MAX))]
    pub fn findall<'py>(
        &self,
        string: &Object<'py>,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Bound<'py, PyList>> {
        let (py, text) = (string.py(), self.text(string)?.steadied()?);
        let (window, groups) = (text.window(pos, endpos)?, self.inner.captures_len());
        let (all, mut empty) = (PyList::empty(py), None);
        search::each(
            self,
            py,
            (&text.bytes()[..window.end.byte], window.start.byte, usize::MAX),
            |found| {
                let Some(found) = found else { return all.del_slice(0, all.len()) };
                match groups {
                    1 | 2 => all
                        .append(found.text(&text, groups - 1)?.map_or_else(|| text.like(b""), Ok)?),
                    _ => {
                        if empty.is_none() {
                            empty = Some(text.slice(0..0)?);
                        }
                        all.append(matched::groups(found, groups, &text, empty.as_ref())?)
                    }
                }
            },
        )?;
        Ok(all)
    }

    /// The pieces between matches, with the groups of each match between them.
    #[pyo3(signature = (string, maxsplit = 0))]
    pub fn split<'py>(
        &self,
        string: &Object<'py>,
        maxsplit: isize,
    ) -> PyResult<Bound<'py, PyList>> {
        let (py, text) = (string.py(), self.text(string)?.steadied()?);
        let groups = self.inner.captures_len();
        let (pieces, mut done) = (PyList::empty(py), 0);
        search::each(self, py, (text.bytes(), 0, replace::limit(maxsplit)), |found| {
            let from = std::mem::replace(&mut done, found.map_or(0, |found| found.end));
            let Some(found) = found else { return pieces.del_slice(0, pieces.len()) };
            pieces.append(text.slice(from..found.start)?)?;
            (1..groups).try_for_each(|group| pieces.append(found.text(&text, group)?))
        })?;
        pieces.append(text.slice(done..text.bytes().len())?)?;
        Ok(pieces)
    }

    /// The text with its matches replaced, by a template or by what a callable gives for each.
    #[pyo3(signature = (repl, string, count = 0))]
    pub fn sub<'py>(
        slf: &Bound<'py, Self>,
        repl: &Object<'py>,
        string: &Object<'py>,
        count: isize,
    ) -> PyResult<Object<'py>> {
        Ok(replace::subn(slf, repl, string, count)?.0)
    }

    /// The result of `sub`, and the number of matches.
    #[pyo3(signature = (repl, string, count = 0))]
    pub fn subn<'py>(
        slf: &Bound<'py, Self>,
        repl: &Object<'py>,
        string: &Object<'py>,
        count: isize,
    ) -> PyResult<(Object<'py>, usize)> {
        replace::subn(slf, repl, string, count)
    }

    /// An iterator over the matches in a file object, which is read a chunk at a time.
    #[pyo3(signature = (file, chunk_size = CHUNK_SIZE))]
    fn stream(slf: &Bound<Self>, file: &Object, chunk_size: usize) -> PyResult<StreamMatches> {
        StreamMatches::new(PatternRef::new(slf), file, chunk_size)
    }

    /// `sub` from one file object to another. It gives the number of matches.
    #[pyo3(signature = (repl, source, target, count = 0, chunk_size = CHUNK_SIZE))]
    fn sub_stream(
        slf: &Bound<Self>,
        repl: &Object,
        source: &Object,
        target: &Object,
        count: isize,
        chunk_size: usize,
    ) -> PyResult<usize> {
        stream::sub(PatternRef::new(slf), repl, [source, target], count, chunk_size)
    }

    /// What the pattern means, in words; or, given a text, how it matches or why it does not.
    #[pyo3(signature = (string = None))]
    pub fn explain(&self, string: Option<&Object>) -> PyResult<String> {
        let (pattern, Some(string)) = (&self.inner, string) else {
            return Ok(self.inner.explain());
        };
        // A trace that is cancelled gives what it has, so there could be no second try on a copy.
        let text = self.text(string)?.steadied()?;
        let (bytes, budget) = (text.bytes(), watch::hooked(Budget::new()));
        watch::run(text.py(), bytes.len(), || hosting::explain_match(pattern, bytes, &budget))
    }

    /// The source.
    #[getter]
    fn pattern(&self) -> &Py<PyAny> {
        &self.source
    }

    /// The flags that it was compiled with.
    #[getter]
    fn flags(&self) -> u32 {
        self.options.flags
    }

    /// 'aardio', 'ecmascript', 'ox' or 'pcre'.
    #[getter]
    fn syntax(&self) -> &'static str {
        self.options.syntax()
    }

    /// The number of groups.
    #[getter]
    fn groups(&self) -> usize {
        self.inner.captures_len() - 1
    }

    /// The number of the first group with each name, in a regular expression.
    #[getter]
    fn groupindex<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let numbers = PyDict::new(py);
        for (name, number) in self.inner.group_names() {
            numbers.call_method1("setdefault", (name, number))?;
        }
        Ok(numbers)
    }

    /// Whether every search is promised to take time linear in the text.
    #[getter]
    fn is_linear(&self) -> bool {
        self.inner.is_linear()
    }

    /// Format 1 of a pickle, which `_restore` must read for good.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let options = PyDict::new(py);
        options.set_item("flags", self.options.flags)?;
        options.set_item("syntax", self.options.syntax())?;
        options.set_item("max_steps", self.options.max_steps)?;
        options.set_item("max_memory", self.options.max_memory)?;
        let restore = py.import("aardio_pattern")?.getattr("_restore")?;
        (restore, (1, &self.source, options)).into_pyobject(py)
    }

    fn __eq__(&self, other: &Self) -> bool {
        (self.is_str, self.options, self.inner.source())
            == (other.is_str, other.options, other.inner.source())
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        (self.options, self.inner.source()).hash(&mut hasher);
        hasher.finish()
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        let source = self.source.bind(py).repr()?;
        Ok(format!("aardio_pattern.compile({source}{})", self.options.keywords()))
    }
}

/// `compile` with no warnings, which were given where the pattern was first compiled.
#[pyfunction]
#[pyo3(signature = (pattern, *, flags, syntax, max_steps, max_memory))]
pub fn compile_quietly(
    pattern: &Object,
    flags: u32,
    syntax: &str,
    max_steps: Option<u64>,
    max_memory: Option<usize>,
) -> PyResult<Pattern> {
    Compiled::new(pattern, Options { max_steps, max_memory, ..Options::new(flags, syntax)? })
        .map(Pattern)
}
