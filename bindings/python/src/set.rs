//! `PatternSet`.

use std::sync::Arc;

use aardio_pattern::hosting::SetCursor;
use aardio_pattern::{Budget, Captures, Error};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString, PyTuple, PyType};

use crate::cache::cached;
use crate::compiled::PatternRef;
use crate::found::Found;
use crate::matched::{Fields, Match};
use crate::matches::{Matches, Seeker};
use crate::options::Options;
use crate::pattern::Pattern;
use crate::scan::{Scan, Source};
use crate::text::Text;
use crate::{errors, watch};

/// Many patterns, searched in one pass. The leftmost match wins, and at one start the earliest
/// pattern. `flags` and `syntax` are for those that are not yet compiled.
#[pyclass(frozen, generic, module = "aardio_pattern")]
pub struct PatternSet {
    pub members: Arc<[PatternRef]>,
    pub inner: aardio_pattern::PatternSet,
    pub budget: Budget,
    /// The most groups of a match, with the whole.
    groups: usize,
}

impl PatternSet {
    fn text<'a, 'py>(&self, string: &'a Bound<'py, PyAny>) -> PyResult<Text<'a, 'py>> {
        self.members.first().map_or_else(|| Text::new(string), |first| first.text(string))
    }

    /// Runs a search that is given the text up to `endpos`, and the offset of `pos`.
    fn one_match(
        &self,
        string: &Bound<PyAny>,
        (pos, endpos): (isize, isize),
        search: impl Fn(&[u8], usize) -> Result<Option<(usize, Captures)>, Error> + Sync,
    ) -> PyResult<Option<Match>> {
        let text = self.text(string)?;
        let window = text.window(pos, endpos)?;
        let (mut place, end) = (window.start, window.end.byte);
        let found = watch::run_on(&text, end.saturating_sub(place.byte), |bytes| {
            Ok(search(&bytes[..end], window.start.byte)?.map(Found::in_set))
        })?;
        Ok(found.map(|found| {
            let re = self.members[found.index].clone_ref(string.py());
            Fields::new(re, string, &text, window, &mut place, found).into()
        }))
    }
}

#[pymethods]
impl PatternSet {
    #[new]
    #[pyo3(signature = (patterns, flags = 0, *, syntax = "aardio"))]
    fn new(patterns: &Bound<PyAny>, flags: u32, syntax: &str) -> PyResult<Self> {
        if patterns.is_instance_of::<PyString>() || patterns.is_instance_of::<PyBytes>() {
            return Err(PyTypeError::new_err("a set needs a list of patterns, not one pattern"));
        }
        let options = Options::new(flags, syntax)?;
        let compile = |source: Bound<PyAny>| match source.cast_into::<Pattern>() {
            Ok(pattern) => Ok(PatternRef::new(&pattern)),
            Err(other) => Ok(PatternRef::new(&cached(&other.into_inner(), options)?)),
        };
        let members = patterns.try_iter()?.enumerate().map(|(index, source)| {
            compile(source?).map_err(|error| errors::in_set(patterns.py(), error, index))
        });
        let members: Arc<[_]> = members.collect::<PyResult<_>>()?;
        let all = || members.iter();
        if let Some(index) = all().position(|one| one.is_str != members[0].is_str) {
            let error = PyTypeError::new_err("a set cannot mix str and bytes patterns");
            return Err(errors::in_set(patterns.py(), error, index));
        }
        let inner = aardio_pattern::PatternSet::from_patterns(all().map(|one| one.inner.clone()));
        let inner = inner.map_err(|error| PyValueError::new_err(error.to_string()))?;
        let max_steps = all().filter_map(|one| one.options.max_steps).min();
        let max_memory = all().filter_map(|one| one.options.max_memory).min();
        let groups = all().map(|one| one.inner.captures_len()).fold(1, usize::max);
        Ok(Self {
            budget: watch::hooked(Options { max_steps, max_memory, ..options }.budget()),
            members,
            inner,
            groups,
        })
    }

    /// The patterns, at their indices.
    #[getter]
    fn patterns<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.members.iter().map(|member| &member.object))
    }

    /// The indices of all patterns that match anywhere in the text.
    fn matches(&self, string: &Bound<PyAny>) -> PyResult<Vec<usize>> {
        let (text, budgeted) = (self.text(string)?, self.inner.with_budget(&self.budget));
        watch::run_on(&text, text.bytes().len(), |bytes| budgeted.matches(bytes))
    }

    /// The leftmost match of the earliest listed pattern that matches anywhere, or None.
    fn first(&self, string: &Bound<PyAny>) -> PyResult<Option<Match>> {
        let budgeted = self.inner.with_budget(&self.budget);
        self.one_match(string, (0, isize::MAX), |text, _| budgeted.first(text))
    }

    /// The leftmost match, or None. Its `index` and `re` tell whose it is.
    #[pyo3(signature = (string, pos = 0, endpos = isize::MAX))]
    fn search(&self, string: &Bound<PyAny>, pos: isize, endpos: isize) -> PyResult<Option<Match>> {
        let budgeted = self.inner.with_budget(&self.budget);
        self.one_match(string, (pos, endpos), |text, start| budgeted.captures_at(text, start))
    }

    /// An iterator over all matches.
    #[pyo3(signature = (string, pos = 0, endpos = isize::MAX))]
    fn finditer(
        slf: &Bound<Self>,
        string: &Bound<PyAny>,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Matches> {
        let text = slf.get().text(string)?.steadied()?;
        let window = text.window(pos, endpos)?;
        let cursor = SetCursor::new(&slf.get().inner, &slf.get().budget, window.start.byte);
        let scan = Scan::lazy(Source::Set(cursor.into()), slf.get().groups);
        Ok(Matches::new(Seeker::Set(slf.get().members.clone()), string, text, window, scan))
    }

    fn __len__(&self) -> usize {
        self.members.len()
    }

    /// Each pattern carries its own format version.
    fn __reduce__<'py>(
        slf: &Bound<'py, Self>,
    ) -> PyResult<(Bound<'py, PyType>, (Bound<'py, PyTuple>,))> {
        Ok((slf.get_type(), (slf.get().patterns(slf.py())?,)))
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        Ok(format!("aardio_pattern.PatternSet({})", self.patterns(py)?.to_list().repr()?))
    }
}
