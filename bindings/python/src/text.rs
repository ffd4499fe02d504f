//! A `str`, `bytes` or buffer as the bytes that the engine reads.

use std::borrow::Cow;
use std::cell::RefCell;
use std::ffi::{c_int, c_void};
use std::ops::Range;
use std::ptr::{self, NonNull};

use aardio_pattern::hosting::Sink;
use pyo3::exceptions::{PyMemoryError, PyTypeError, PyUnicodeEncodeError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyMemoryView, PyString, PyType};
use pyo3::{PyTypeInfo, ffi, intern};

use crate::place::Place;

// The buffer protocol joined the stable ABI only in 3.11. This older call stays in it for good.
#[cfg_attr(
    all(windows, target_arch = "x86"),
    link(name = "python3", kind = "raw-dylib", import_name_type = "undecorated")
)]
#[cfg_attr(all(windows, not(target_arch = "x86")), link(name = "python3", kind = "raw-dylib"))]
unsafe extern "C" {
    fn PyObject_AsReadBuffer(
        object: *mut ffi::PyObject,
        start: *mut *const c_void,
        len: *mut ffi::Py_ssize_t,
    ) -> c_int;
}

#[derive(Clone)]
pub struct Text<'a, 'py> {
    /// Keeps `bytes` where they are: a `str`, a `bytes`, or a `memoryview` that no one else has.
    owner: Cow<'a, Bound<'py, PyAny>>,
    bytes: NonNull<[u8]>,
    /// Its length as Python counts it.
    units: usize,
    form: Form,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Str,
    Bytes,
    Buffer,
}

/// A [`Text`] that is kept from one call to the next.
pub struct Held {
    pub owner: Py<PyAny>,
    bytes: NonNull<[u8]>,
    units: usize,
    form: Form,
}

// SAFETY: the bytes belong to `owner`, and are reached only by `bind`, under the GIL.
unsafe impl Send for Held {}
// SAFETY: as for `Send`.
unsafe impl Sync for Held {}

impl Held {
    #[inline(always)]
    pub fn bind<'a, 'py>(&'a self, py: Python<'py>) -> Text<'a, 'py> {
        let Self { ref owner, bytes, units, form } = *self;
        Text { owner: Cow::Borrowed(owner.bind(py)), bytes, units, form }
    }
}

/// The part of a text from `pos` to `endpos`.
#[derive(Clone, Copy)]
pub struct Window {
    pub start: Place,
    pub end: Place,
}

impl<'a, 'py> Text<'a, 'py> {
    #[inline(always)]
    pub fn new(object: &'a Bound<'py, PyAny>) -> PyResult<Self> {
        let (bytes, units, form) = if let Some(string) = cast::<PyString>(object) {
            let text = string.to_str().map_err(|error| explain_surrogate(object.py(), error))?;
            (text.as_bytes(), string.code_point_len()?, Form::Str)
        } else if let Some(bytes) = cast::<PyBytes>(object) {
            let bytes = bytes.as_bytes();
            (bytes, bytes.len(), Form::Bytes)
        } else {
            let (view, bytes) = Self::of_buffer(object)?;
            return Ok(Self {
                owner: Cow::Owned(view),
                bytes,
                units: bytes.len(),
                form: Form::Buffer,
            });
        };
        Ok(Self { owner: Cow::Borrowed(object), bytes: bytes.into(), units, form })
    }

    /// For a pattern that is a `str`, or one that is not.
    #[inline(always)]
    pub fn expecting(object: &'a Bound<'py, PyAny>, is_str: bool) -> PyResult<Self> {
        let text = Self::new(object)?;
        if text.is_str() == is_str { Ok(text) } else { Err(mismatch(object, is_str)) }
    }

    fn of_buffer(object: &Bound<'py, PyAny>) -> PyResult<(Bound<'py, PyAny>, NonNull<[u8]>)> {
        let view = PyMemoryView::from(object).map_err(|error| {
            if !error.is_instance_of::<PyTypeError>(object.py()) {
                return error;
            }
            let found = type_name(object);
            PyTypeError::new_err(format!("expected a str or a bytes-like object, not {found}"))
        })?;
        let (mut start, mut len) = (ptr::null(), 0);
        // SAFETY: the view is alive, the GIL is held, and both pointers are to locals.
        if unsafe { PyObject_AsReadBuffer(view.as_ptr(), &mut start, &mut len) } != 0 {
            return Err(PyErr::fetch(object.py()));
        }
        let start = NonNull::new(start.cast_mut().cast()).unwrap_or(NonNull::dangling());
        Ok((view.into_any(), NonNull::slice_from_raw_parts(start, len as usize)))
    }

    /// The slice must be gone before any callable of the user's is called, as that may write to a
    /// mapped file. Borrow anew afterwards.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: `owner` keeps them alive and in place. Other threads and signal handlers run
        // during a borrow only if the text `is_steady`.
        unsafe { self.bytes.as_ref() }
    }

    #[inline]
    pub fn hold(self) -> Held {
        let Self { owner, bytes, units, form } = self;
        Held { owner: owner.into_owned().unbind(), bytes, units, form }
    }

    pub fn py(&self) -> Python<'py> {
        self.owner.py()
    }

    pub fn object(&self) -> &Bound<'py, PyAny> {
        &self.owner
    }

    #[inline]
    pub fn is_str(&self) -> bool {
        self.form == Form::Str
    }

    /// Whether some unit has several bytes.
    #[inline]
    pub fn is_wide(&self) -> bool {
        self.units != self.bytes.len()
    }

    /// Whether it can be searched in place while other threads run. No lock could keep a mapped
    /// file still during a search, so that is the duty of whoever maps it.
    #[inline]
    pub fn is_steady(&self) -> PyResult<bool> {
        static MMAP: PyOnceLock<Py<PyType>> = PyOnceLock::new();

        if self.form != Form::Buffer {
            return Ok(true);
        }
        let base = self.owner.getattr(intern!(self.py(), "obj"))?;
        Ok(base.is_instance_of::<PyBytes>()
            || base.is_instance(MMAP.import(self.py(), "mmap", "mmap")?)?)
    }

    /// Itself, or else a copy.
    #[inline(always)]
    pub fn steadied(self) -> PyResult<Self> {
        if self.form != Form::Buffer || self.is_steady()? {
            return Ok(self);
        }
        let copy = self.like(self.bytes())?;
        let bytes = copy.cast::<PyBytes>()?.as_bytes().into();
        Ok(Self { owner: Cow::Owned(copy), bytes, units: self.units, form: Form::Bytes })
    }

    /// The bytes as a `str` if this is one, else as `bytes`.
    #[inline]
    pub fn like(&self, bytes: &[u8]) -> PyResult<Bound<'py, PyAny>> {
        new_text(self.py(), bytes, self.is_str())
    }

    /// A part of the text. That of an ASCII `str` is not decoded, and the whole is not even copied.
    #[inline(always)]
    pub fn slice(&self, span: Range<usize>) -> PyResult<Bound<'py, PyAny>> {
        let is_whole = span.len() == self.bytes.len();
        let Range { start, end } = match self.form {
            Form::Str if !self.is_wide() => span,
            Form::Str if is_whole => 0..self.units,
            Form::Bytes if is_whole && self.owner.is_exact_instance_of::<PyBytes>() => {
                return Ok(self.object().clone());
            }
            _ => {
                // A `bytearray` may have shrunk since.
                let bytes = self.bytes();
                return self.like(&bytes[span.start.min(bytes.len())..span.end.min(bytes.len())]);
            }
        };
        // SAFETY: the owner is a `str`, and the call gives a new reference or sets an error.
        unsafe {
            let part = ffi::PyUnicode_Substring(self.owner.as_ptr(), start as isize, end as isize);
            Bound::from_owned_ptr_or_err(self.py(), part)
        }
    }

    /// It counts from the text's end, if that is nearer.
    #[inline]
    pub fn advance(&self, from: Place, byte: usize) -> Place {
        if !self.is_wide() {
            return Place::at(byte);
        }
        let nearer = std::cmp::min_by_key(from, self.whole().end, |from| from.byte.abs_diff(byte));
        nearer.to_byte(self.bytes(), byte)
    }

    pub fn units_before(&self, byte: usize) -> usize {
        self.advance(Place::default(), byte).unit
    }

    #[inline]
    pub fn whole(&self) -> Window {
        Window { start: Place::default(), end: Place { byte: self.bytes.len(), unit: self.units } }
    }

    #[inline(always)]
    pub fn window(&self, pos: isize, endpos: isize) -> PyResult<Window> {
        let [start, end] = [pos, endpos].map(|at| (at.max(0) as usize).min(self.units));
        if (start, end) == (0, self.units) {
            return Ok(self.whole());
        } else if !self.is_wide() {
            return Ok(Window { start: Place::at(start), end: Place::at(end) });
        }
        Ok(Window { start: self.find_place(start, false)?, end: self.find_place(end, true)? })
    }

    /// A loop that moves `pos` through a long text must not count from its start each time. So each
    /// thread keeps the last `pos` and `endpos` of a few texts, which it knows by its lengths and its hash.
    fn find_place(&self, unit: usize, is_end: bool) -> PyResult<Place> {
        const NEAR: usize = 1024;
        const KEPT: usize = 16;
        type Key = (isize, usize, usize, bool);
        thread_local!(static RECENT: RefCell<Vec<(Key, Place)>> = const { RefCell::new(Vec::new()) });

        let Window { start, end } = self.whole();
        let distance = |place: &Place| place.unit.abs_diff(unit);
        let edge = std::cmp::min_by_key(start, end, distance);
        if distance(&edge) < NEAR {
            return Ok(edge.to_unit(self.bytes(), unit));
        }
        // The hash of a subclass could be anything.
        let hash = match self.owner.is_exact_instance_of::<PyString>() {
            true => self.owner.hash()?,
            false => self
                .py()
                .get_type::<PyString>()
                .call_method1("__hash__", (self.object(),))?
                .extract()?,
        };
        let key = (hash, end.byte, end.unit, is_end);
        Ok(RECENT.with_borrow_mut(|recent| {
            let known = recent.iter().position(|entry| entry.0 == key);
            let last = known.map_or(edge, |index| recent.remove(index).1);
            let place = std::cmp::min_by_key(last, edge, distance).to_unit(self.bytes(), unit);
            recent.insert(0, (key, place));
            recent.truncate(KEPT);
            place
        }))
    }
}

/// The test for a subclass is a call into Python, so the exact type goes first.
#[inline(always)]
fn cast<'a, 'py, T: PyTypeInfo>(object: &'a Bound<'py, PyAny>) -> Option<&'a Bound<'py, T>> {
    object.cast_exact().ok().or_else(|| object.cast().ok())
}

/// Unlike `PyBytes::new`, it raises `MemoryError` where there is no room.
#[inline]
pub fn new_text<'py>(py: Python<'py>, bytes: &[u8], is_str: bool) -> PyResult<Bound<'py, PyAny>> {
    if is_str {
        return Ok(PyString::from_bytes(py, bytes)?.into_any());
    }
    // SAFETY: the call copies the slice, and gives a new reference or sets an error.
    unsafe {
        let copy = ffi::PyBytes_FromStringAndSize(bytes.as_ptr().cast(), bytes.len() as isize);
        Bound::from_owned_ptr_or_err(py, copy)
    }
}

/// A new text, for which lack of memory is a `MemoryError`.
#[derive(Default)]
pub struct Written {
    bytes: Vec<u8>,
    is_refused: bool,
}

impl Written {
    pub fn bytes(&self) -> PyResult<&[u8]> {
        match self.is_refused {
            true => Err(PyMemoryError::new_err("no room for the result")),
            false => Ok(&self.bytes),
        }
    }

    pub fn forget_first(&mut self, count: usize) {
        self.bytes.drain(..count);
    }
}

impl Sink for Written {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        match self.bytes.try_reserve(bytes.len()) {
            Ok(()) => self.bytes.extend_from_slice(bytes),
            Err(_) => self.is_refused = true,
        }
    }

    #[inline]
    fn has_failed(&self) -> bool {
        self.is_refused
    }
}

#[cold]
fn mismatch(object: &Bound<PyAny>, is_str: bool) -> PyErr {
    let (pattern, wanted) =
        if is_str { ("str", "a str") } else { ("bytes", "a bytes-like object") };
    PyTypeError::new_err(format!("a {pattern} pattern needs {wanted}, not {}", type_name(object)))
}

fn type_name(object: &Bound<PyAny>) -> String {
    object.get_type().name().map_or("this".into(), |name| name.to_string())
}

#[cold]
fn explain_surrogate(py: Python, error: PyErr) -> PyErr {
    let reason = "a lone surrogate is no character; to search such a text, encode it with \
                  errors='surrogateescape' or 'surrogatepass', and use a bytes pattern";
    if error.is_instance_of::<PyUnicodeEncodeError>(py) {
        _ = error.value(py).setattr("reason", reason);
    }
    error
}
