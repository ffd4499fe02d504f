//! `Match`.

use std::ops::Deref;

use aardio_pattern::hosting::{ClosingOrder, Groups, Sink};
use aardio_pattern::{Template, hosting};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString, PyTuple};
use pyo3::{PyTraverseError, PyVisit, ffi};

use crate::compiled::PatternRef;
use crate::errors;
use crate::found::Found;
use crate::place::Place;
use crate::recycle::{Recyclable, Refillable, Spares};
use crate::text::{Text, Window, Written};

/// A match and its groups. Offsets are characters in a str, and otherwise bytes.
#[pyclass(frozen, generic, module = "aardio_pattern")]
pub struct Match(Refillable<Fields>);

pub struct Fields {
    pub re: PatternRef,
    pub string: Py<PyAny>,
    pub found: Found,
    /// A place in `string` that is near the match.
    pub near: Place,
    /// `pos` and `endpos`, in `string`.
    pub searched: [usize; 2],
    /// Where `string` starts in a stream.
    pub origin: u64,
    pub is_streamed: bool,
    /// Some unit of `string` has several bytes.
    pub is_wide: bool,
}

type Object<'py> = Bound<'py, PyAny>;

impl From<Fields> for Match {
    #[inline(always)]
    fn from(fields: Fields) -> Self {
        Self(Refillable::new(fields))
    }
}

impl Deref for Match {
    type Target = Fields;

    #[inline(always)]
    fn deref(&self) -> &Fields {
        &self.0
    }
}

impl Recyclable for Match {
    type Contents = Fields;

    #[inline(always)]
    fn contents(&self) -> &Refillable<Fields> {
        &self.0
    }
}

impl Match {
    /// The match as an object. It may stay alive after its last use, so its text must be short and inert.
    #[inline(always)]
    pub fn recycled(py: Python, fields: Fields) -> PyResult<Py<Self>> {
        static SPARES: Spares<Match> = Spares::new();

        SPARES.fill(py, fields, |fields| Py::new(py, Self::from(fields)))
    }
}

impl Fields {
    /// `place` is not after the match, and moves up to it if it is far.
    #[inline(always)]
    pub fn new(
        re: PatternRef,
        string: &Object,
        text: &Text,
        window: Window,
        place: &mut Place,
        found: Found,
    ) -> Self {
        const FAR: usize = 128;

        if found.start - place.byte > FAR {
            *place = text.advance(*place, found.start);
        }
        Self {
            re,
            string: string.clone().unbind(),
            found,
            near: *place,
            searched: [window.start.unit, window.end.unit],
            origin: 0,
            is_streamed: false,
            is_wide: text.is_wide(),
        }
    }

    pub fn expand_to(
        &self,
        py: Python,
        template: &Template,
        write: impl FnMut(&[u8]),
    ) -> PyResult<()> {
        let text = self.text(py)?;
        let found = InText { fields: self, text: text.bytes() };
        hosting::expand(template, &found, |byte| self.offset(Some(&text), byte), write);
        Ok(())
    }

    #[inline(always)]
    fn text<'a, 'py>(&'a self, py: Python<'py>) -> PyResult<Text<'a, 'py>> {
        Text::new(self.string.bind(py))
    }

    /// The text is needed only if it is wide.
    fn offset(&self, text: Option<&Text>, byte: usize) -> u64 {
        self.origin + text.map_or(byte, |text| text.advance(self.near, byte).unit) as u64
    }

    /// The number of a group that is given by number or name. None is the whole match.
    #[inline]
    fn number(&self, group: Option<&Object>) -> PyResult<usize> {
        let Some(group) = group else { return Ok(0) };
        let number = match group.cast::<PyString>() {
            Ok(name) => self.named(name.to_str()?),
            Err(_) => group.extract().ok().filter(|&number| number < self.re.inner.captures_len()),
        };
        number.ok_or_else(|| PyIndexError::new_err(format!("no such group: {group:?}")))
    }

    /// Of the groups that share a name, the one that took part.
    fn named(&self, name: &str) -> Option<usize> {
        let groups = self.re.inner.group_names().filter(|(known, _)| *known == name);
        groups.map(|(_, group)| group).min_by_key(|&group| self.found.span(group).is_none())
    }
}

struct InText<'a> {
    fields: &'a Fields,
    text: &'a [u8],
}

impl Groups for InText<'_> {
    fn text(&self) -> &[u8] {
        self.text
    }

    fn bounds(&self, group: usize) -> Option<(usize, Option<usize>)> {
        let Fields { found, re, .. } = self.fields;
        // A `bytearray` may have shrunk since.
        let inside = |at: usize| at.min(self.text.len());
        let (start, end) = (group < re.inner.captures_len()).then(|| found.bounds(group))??;
        Some((inside(start), end.map(inside)))
    }

    fn names(&self) -> &[(String, usize)] {
        hosting::names(&self.fields.re.inner)
    }
}

#[pymethods]
impl Match {
    /// The text of a group, or a tuple of several. With no argument, the whole match.
    #[pyo3(signature = (*groups))]
    fn group<'py>(&self, groups: &Bound<'py, PyTuple>) -> PyResult<Option<Object<'py>>> {
        let py = groups.py();
        match groups.len() {
            0 => self.found.text(&self.text(py)?, 0),
            1 => self.__getitem__(&groups.get_item(0)?),
            _ => {
                let texts: PyResult<Vec<_>> = groups.iter().map(|g| self.__getitem__(&g)).collect();
                Ok(Some(PyTuple::new(py, texts?)?.into_any()))
            }
        }
    }

    fn __getitem__<'py>(&self, group: &Object<'py>) -> PyResult<Option<Object<'py>>> {
        let number = self.number(Some(group))?;
        self.found.text(&self.text(group.py())?, number)
    }

    /// The texts of all groups, with `default` for one that took no part.
    #[pyo3(signature = (default = None))]
    fn groups<'py>(
        &self,
        py: Python<'py>,
        default: Option<Object<'py>>,
    ) -> PyResult<Bound<'py, PyTuple>> {
        let count = self.re.inner.captures_len();
        groups(&self.found, count, &self.text(py)?, default.as_ref())
    }

    /// The texts of a regular expression's named groups.
    #[pyo3(signature = (default = None))]
    fn groupdict<'py>(
        &self,
        py: Python<'py>,
        default: Option<Object<'py>>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let (text, texts) = (self.text(py)?, PyDict::new(py));
        for (name, group) in self.re.inner.group_names() {
            match self.found.text(&text, group)? {
                None if texts.contains(name)? => {}
                value => texts.set_item(name, value.or_else(|| default.clone()))?,
            }
        }
        Ok(texts)
    }

    /// The start and the end of a group; (-1, -1) if it took no part.
    #[pyo3(signature = (group = None, /), text_signature = "($self, group=0, /)")]
    fn span(&self, py: Python, group: Option<&Object>) -> PyResult<(i64, i64)> {
        let Some(span) = self.found.span(self.number(group)?) else { return Ok((-1, -1)) };
        let text = self.is_wide.then(|| self.text(py)).transpose()?;
        let offset = |byte| self.offset(text.as_ref(), byte) as i64;
        Ok((offset(span.start), offset(span.end)))
    }

    /// The start of a group; -1 if it took no part.
    #[pyo3(signature = (group = None, /), text_signature = "($self, group=0, /)")]
    fn start(&self, py: Python, group: Option<&Object>) -> PyResult<i64> {
        Ok(self.span(py, group)?.0)
    }

    /// The end of a group; -1 if it took no part.
    #[pyo3(signature = (group = None, /), text_signature = "($self, group=0, /)")]
    fn end(&self, py: Python, group: Option<&Object>) -> PyResult<i64> {
        Ok(self.span(py, group)?.1)
    }

    /// What `sub` would put in its place.
    fn expand<'py>(&self, template: &Object<'py>) -> PyResult<Object<'py>> {
        let (source, mut expanded) = (self.re.text(template)?, Written::default());
        let template = self.re.template(&source)?;
        if self.is_streamed {
            hosting::check_for_stream(&template).map_err(|e| errors::of_source(&e, &source))?;
        }
        self.expand_to(source.py(), &template, |bytes| expanded.write(bytes))?;
        source.like(expanded.bytes()?)
    }

    /// The pattern that matched.
    #[getter]
    fn re(&self) -> &Py<PyAny> {
        &self.re.object
    }

    /// The text that was searched; of a stream, only the part from `pos` to `endpos`.
    #[getter]
    fn string(&self) -> &Py<PyAny> {
        &self.string
    }

    /// Where the search started.
    #[getter]
    fn pos(&self) -> u64 {
        self.origin + self.searched[0] as u64
    }

    /// Where the text ended, for the search.
    #[getter]
    fn endpos(&self) -> u64 {
        self.origin + self.searched[1] as u64
    }

    /// The number of the group that closed last; None if none took part.
    #[getter]
    fn lastindex(&self) -> Option<usize> {
        let order = self.re.closing_order.get_or_init(|| ClosingOrder::new(&self.re.inner));
        order.last(|group| self.found.span(group))
    }

    /// The name of that group; None if it has none.
    #[getter]
    fn lastgroup(&self) -> Option<&str> {
        let last = self.lastindex()?;
        self.re.inner.group_names().find(|&(_, group)| group == last).map(|(name, _)| name)
    }

    /// Which pattern of a set matched; 0 for a pattern on its own.
    #[getter]
    fn index(&self) -> usize {
        self.found.index
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        let text = self.found.text(&self.text(py)?, 0)?.into_pyobject(py)?.repr()?;
        let shown: String = text.to_str()?.chars().take(50).collect();
        Ok(format!("<aardio_pattern.Match object; span={:?}, match={shown}>", self.span(py, None)?))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.string)
    }

    fn __copy__(slf: Py<Self>) -> Py<Self> {
        slf
    }

    fn __deepcopy__(slf: Py<Self>, _memo: &Object) -> Py<Self> {
        slf
    }
}

/// The texts of the groups from 1 up to `count`.
pub fn groups<'py>(
    found: &Found,
    count: usize,
    text: &Text<'_, 'py>,
    default: Option<&Object<'py>>,
) -> PyResult<Bound<'py, PyTuple>> {
    let py = text.py();
    let mut texts = smallvec::SmallVec::<[_; 8]>::new();
    for group in 1..count {
        let value = found.text(text, group)?.or_else(|| default.cloned());
        texts.push(value.unwrap_or_else(|| py.None().into_bound(py)));
    }
    // SAFETY: the tuple is new, and each of its places takes over one reference. `PyTuple::new`
    // would panic where there is no room.
    unsafe {
        let tuple = Bound::from_owned_ptr_or_err(py, ffi::PyTuple_New(texts.len() as isize))?;
        for (index, value) in (0..).zip(texts) {
            ffi::PyTuple_SetItem(tuple.as_ptr(), index, value.into_ptr());
        }
        Ok(tuple.cast_into_unchecked())
    }
}
