//! The iterator over the matches in a text.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

use crate::compiled::PatternRef;
use crate::matched::{Fields, Match};
use crate::place::Place;
use crate::scan::Scan;
use crate::text::{Held, Text, Window};

type Object<'py> = Bound<'py, PyAny>;

/// Whose matches they are.
pub enum Seeker {
    Pattern(PatternRef),
    Set(Arc<[PatternRef]>),
}

#[pyclass(module = "aardio_pattern")]
pub struct Matches {
    seeker: Seeker,
    string: Py<PyAny>,
    /// The text that is read. It is let go at the end, so that an `mmap` can be closed.
    held: Option<Held>,
    window: Window,
    place: Place,
    scan: Box<Scan>,
}

impl Matches {
    #[inline]
    pub fn new(seeker: Seeker, string: &Object, text: Text, window: Window, scan: Scan) -> Self {
        let (string, held) = (string.clone().unbind(), Some(text.hold()));
        Self { seeker, string, held, window, place: window.start, scan: Box::new(scan) }
    }
}

#[pymethods]
impl Matches {
    fn __iter__(slf: Py<Self>) -> Py<Self> {
        slf
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.string)?;
        visit.call(self.held.as_ref().map(|held| &held.owner))
    }

    fn __next__(&mut self, py: Python) -> PyResult<Option<Match>> {
        let Some(text) = self.held.as_ref().map(|held| held.bind(py)) else { return Ok(None) };
        let found = match self.scan.next(py, &text.bytes()[..self.window.end.byte]) {
            Ok(Some(found)) => found,
            end => {
                drop(text);
                self.held = None;
                return end.map(|_| None);
            }
        };
        let re = match &self.seeker {
            Seeker::Pattern(pattern) => pattern,
            Seeker::Set(members) => &members[found.index],
        };
        let string = self.string.bind(py);
        let found =
            Fields::new(re.clone_ref(py), string, &text, self.window, &mut self.place, found);
        Ok(Some(found.into()))
    }
}
