//! `sub`: what takes a match's place, and the text that results.

use std::sync::Arc;

use aardio_pattern::Template;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::matched::{Fields, Match};
use crate::pattern::Pattern;
use crate::scan::Scan;
use crate::text::{Text, append};
use crate::watch;

pub enum Replacement<'py> {
    Template(Arc<Template>),
    Callable(Bound<'py, PyAny>),
}

impl<'py> Replacement<'py> {
    #[inline]
    pub fn new(pattern: &Pattern, repl: &Bound<'py, PyAny>) -> PyResult<Self> {
        if repl.is_callable() {
            return Ok(Self::Callable(repl.clone()));
        }
        pattern.template(&pattern.text(repl)?).map(Self::Template)
    }

    /// `matched` is the text of the match, which stays if a callable gives `None`.
    pub fn write(
        &self,
        py: Python,
        found: Fields,
        matched: &[u8],
        to: &mut Vec<u8>,
    ) -> PyResult<()> {
        let is_str = found.re.get().is_str;
        match self {
            Self::Template(template) => found.expand_to(py, template, to),
            Self::Callable(callable) => match callable.call1((Match::from(found),))? {
                kept if kept.is_none() => append(to, matched),
                value => append(to, Text::expecting(&value, is_str)?.bytes()),
            },
        }
    }
}

/// As in `re`, 0 is no limit, and a negative count allows none.
pub fn limit(count: isize) -> usize {
    if count == 0 { usize::MAX } else { count.max(0) as usize }
}

pub fn subn<'py>(
    re: &Bound<'py, Pattern>,
    repl: &Bound<'py, PyAny>,
    string: &Bound<'py, PyAny>,
    count: isize,
) -> PyResult<(Bound<'py, PyAny>, usize)> {
    let (py, pattern, limit) = (re.py(), re.get(), limit(count));
    let replacement = Replacement::new(pattern, repl)?;
    let text = pattern.text(string)?.steadied()?;
    let (bytes, window) = (text.bytes(), text.whole());
    if watch::is_short(bytes.len())
        && string.is_exact_instance_of::<PyString>()
        && pattern.inner.with_budget(&pattern.brief).is_match(bytes) == Ok(false)
    {
        return Ok((string.clone(), 0));
    }
    // The library would write a position capture in bytes.
    let counts_characters = text.is_wide() && pattern.inner.source().windows(2).any(|w| w == b"()");
    if let (Replacement::Template(template), false) = (&replacement, counts_characters) {
        let budgeted = pattern.inner.with_budget(&pattern.budget);
        let replaced =
            watch::run(py, bytes.len(), || budgeted.replacen(bytes, limit, &**template))?;
        let is_same = replaced.count() == 0 && string.is_exact_instance_of::<PyString>();
        let result = if is_same { string.clone() } else { text.like(replaced.as_bytes())? };
        return Ok((result, replaced.count()));
    }
    let mut scan = Scan::eager(pattern.cursor(), pattern.inner.captures_len(), limit);
    let (mut result, mut place, mut done, mut count) = (Vec::new(), window.start, 0, 0);
    while let Some(found) = scan.next(py, bytes)? {
        let span = found.whole();
        append(&mut result, &bytes[done..span.start])?;
        let found = Fields::new(re.clone().unbind(), string, &text, window, &mut place, found);
        replacement.write(py, found, &bytes[span.clone()], &mut result)?;
        (done, count) = (span.end, count + 1);
    }
    append(&mut result, &bytes[done..])?;
    Ok((text.like(&result)?, count))
}
