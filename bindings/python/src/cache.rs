//! The patterns that were compiled last.

use std::sync::{Mutex, MutexGuard, PoisonError};

use aardio_pattern::hosting::Cache;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::compiled::Compiled;
use crate::errors;
use crate::options::Options;
use crate::pattern::Pattern;
use crate::text::Text;

/// Dropping a pattern can run the callback of a weak reference, so none is dropped under the lock.
fn cache() -> MutexGuard<'static, Cache<Py<Pattern>>> {
    static CACHE: Mutex<Cache<Py<Pattern>>> = Mutex::new(Cache::new(512));
    CACHE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The compiled pattern. Its warnings are given each time, and `warnings` drops the repeats.
pub fn cached<'py>(pattern: &Bound<'py, PyAny>, options: Options) -> PyResult<Bound<'py, Pattern>> {
    if let Ok(compiled) = pattern.cast_exact::<Pattern>() {
        let refusal = || PyValueError::new_err("a compiled pattern takes no flags or options");
        return (options == Options::default()).then(|| compiled.clone()).ok_or_else(refusal);
    }
    let (py, source) = (pattern.py(), Compiled::source(pattern)?);
    let fits = |known: &&Py<Pattern>| {
        let known = known.get();
        (known.is_str, known.options) == (source.is_str(), options)
            && known.inner.source() == source.bytes()
    };
    let known =
        cache().candidates(source.bytes()).iter().find(fits).map(|known| known.bind(py).clone());
    let compiled = known.map_or_else(|| add(&source, options), Ok)?;
    errors::warn(&compiled.get().warnings, &source)?;
    Ok(compiled)
}

#[cold]
fn add<'py>(source: &Text<'_, 'py>, options: Options) -> PyResult<Bound<'py, Pattern>> {
    let compiled = Bound::new(source.py(), Pattern(Compiled::new(source.object(), options)?))?;
    let _evicted = cache().insert(source.bytes(), compiled.clone().unbind(), 1);
    Ok(compiled)
}

/// Empties the cache of compiled patterns.
#[pyfunction]
pub fn purge() {
    let _evicted = cache().take();
}
