//! What a `Pattern` holds, and how its matches reach that.

use std::borrow::Cow;
use std::ops::Deref;
use std::ptr::NonNull;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use aardio_pattern::hosting::ClosingOrder;
use aardio_pattern::{Budget, Cursor, Template, Warning};
use pyo3::PyClass;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::pyclass::boolean_struct::True;
use pyo3::types::{PyBytes, PyString};

use crate::options::Options;
use crate::text::Text;
use crate::{errors, watch};

pub struct Compiled {
    pub source: Py<PyAny>,
    pub is_str: bool,
    pub options: Options,
    pub budget: Budget,
    /// For a first try at a short text.
    pub brief: Budget,
    pub inner: aardio_pattern::Pattern,
    pub warnings: Vec<Warning>,
    /// For `match` and for `fullmatch`.
    pub anchored: [OnceLock<aardio_pattern::Pattern>; 2],
    /// For `lastindex`.
    pub closing_order: OnceLock<ClosingOrder>,
    /// Of the templates that had no warning. Most patterns have only one, which needs no lock.
    first_template: OnceLock<Parsed>,
    last_template: Mutex<Option<Parsed>>,
}

type Object<'py> = Bound<'py, PyAny>;
type Parsed = (Box<[u8]>, Arc<Template>);

impl Compiled {
    pub fn new(source: &Object, options: Options) -> PyResult<Self> {
        let text = Self::source(source)?;
        let built = options.builder(text.is_str()).build(text.bytes());
        let inner = built.map_err(|error| errors::of_source(&error, &text))?;
        Ok(Self {
            // A subclass of `str` need not pickle.
            source: text.like(text.bytes())?.unbind(),
            is_str: text.is_str(),
            options,
            budget: watch::hooked(options.budget()),
            brief: options
                .budget()
                .steps(options.max_steps.unwrap_or(u64::MAX).min(watch::BRIEF_STEPS)),
            warnings: inner.warnings(),
            inner,
            anchored: Default::default(),
            closing_order: OnceLock::new(),
            first_template: OnceLock::new(),
            last_template: Mutex::default(),
        })
    }

    #[inline(always)]
    pub fn source<'a, 'py>(source: &'a Object<'py>) -> PyResult<Text<'a, 'py>> {
        if source.is_instance_of::<PyString>() || source.is_instance_of::<PyBytes>() {
            return Text::new(source);
        }
        let found = source.get_type().fully_qualified_name()?;
        Err(PyTypeError::new_err(format!("a pattern is a str, bytes or a Pattern, not {found}")))
    }

    #[inline(always)]
    pub fn text<'a, 'py>(&self, string: &'a Object<'py>) -> PyResult<Text<'a, 'py>> {
        Text::expecting(string, self.is_str)
    }

    #[inline]
    pub fn cursor(&self) -> Cursor {
        Cursor::new(&self.inner).with_budget(&self.budget)
    }

    #[inline(always)]
    pub fn template(&self, source: &Text) -> PyResult<Cow<'_, Arc<Template>>> {
        match self.first_template.get() {
            Some((first, template)) if **first == *source.bytes() => Ok(Cow::Borrowed(template)),
            _ => self.other_template(source).map(Cow::Owned),
        }
    }

    fn other_template(&self, source: &Text) -> PyResult<Arc<Template>> {
        let last = || self.last_template.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, template)) = last().as_ref().filter(|last| *last.0 == *source.bytes()) {
            return Ok(template.clone());
        }
        let parsed = self.inner.template(source.bytes());
        let template = Arc::new(parsed.map_err(|error| errors::of_source(&error, source))?);
        match &self.inner.template_warnings(source.bytes())[..] {
            [] => {
                *last() = self.first_template.set((source.bytes().into(), template.clone())).err()
            }
            warnings => errors::warn(warnings, source)?,
        }
        Ok(template)
    }
}

/// A reference to a `Pattern`, for the modules that lie below that class.
pub struct PatternRef {
    pub object: Py<PyAny>,
    compiled: NonNull<Compiled>,
}

// SAFETY: it is a `Py` and a `&Compiled`, which both are `Send` and `Sync`.
unsafe impl Send for PatternRef {}
// SAFETY: as for `Send`.
unsafe impl Sync for PatternRef {}

impl PatternRef {
    #[inline(always)]
    pub fn new<T: PatternClass>(object: &Bound<T>) -> Self {
        Self { compiled: NonNull::from(&**object.get()), object: object.as_any().clone().unbind() }
    }

    #[inline(always)]
    pub fn clone_ref(&self, py: Python) -> Self {
        Self { object: self.object.clone_ref(py), compiled: self.compiled }
    }
}

impl Deref for PatternRef {
    type Target = Compiled;

    #[inline(always)]
    fn deref(&self) -> &Compiled {
        // SAFETY: `object` keeps it alive, and a frozen object neither moves nor changes.
        unsafe { self.compiled.as_ref() }
    }
}

pub trait PatternClass: PyClass<Frozen = True> + Sync + Deref<Target = Compiled> {}
