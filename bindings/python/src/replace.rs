//! `sub`: what takes a match's place, and the text that results.

use std::borrow::Cow;
use std::sync::Arc;

use aardio_pattern::hosting::{InUnits, Sink, Splice};
use aardio_pattern::{Budget, Budgeted, Error, ErrorKind, Replaced, Template};
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::compiled::{Compiled, PatternClass, PatternRef};
use crate::matched::{Fields, Match};
use crate::place::Place;
use crate::scan::Scan;
use crate::text::{Text, Written};
use crate::{errors, watch};

pub enum Replacement<'p, 'py> {
    Template(Cow<'p, Arc<Template>>),
    Callable(Bound<'py, PyAny>),
}

impl<'p, 'py> Replacement<'p, 'py> {
    #[inline(always)]
    pub fn new(pattern: &'p Compiled, repl: &Bound<'py, PyAny>) -> PyResult<Self> {
        if !repl.is_exact_instance_of::<PyString>() && repl.is_callable() {
            return Ok(Self::Callable(repl.clone()));
        }
        pattern.template(&pattern.text(repl)?).map(Self::Template)
    }

    /// Calls `cut`, and writes what replaces the match; unless a callable gives `None`. The callable
    /// has returned by then, so `cut` may borrow the text.
    pub fn substitute<'s>(
        &self,
        py: Python,
        found: Fields,
        cut: impl FnOnce() -> &'s mut Written,
    ) -> PyResult<()> {
        let is_str = found.re.is_str;
        match self {
            Self::Template(template) => {
                let sink = cut();
                found.expand_to(py, template, |bytes| sink.write(bytes))
            }
            Self::Callable(callable) => match callable.call1((Match::from(found),))? {
                kept if kept.is_none() => Ok(()),
                value => Text::expecting(&value, is_str).map(|value| cut().write(value.bytes())),
            },
        }
    }
}

/// As in `re`, 0 is no limit, and a negative count allows none.
pub fn limit(count: isize) -> usize {
    if count == 0 { usize::MAX } else { count.max(0) as usize }
}

pub fn subn<'py>(
    re: &Bound<'py, impl PatternClass>,
    repl: &Bound<'py, PyAny>,
    string: &Bound<'py, PyAny>,
    count: isize,
) -> PyResult<(Bound<'py, PyAny>, usize)> {
    let (py, pattern, limit) = (re.py(), re.get(), limit(count));
    let replacement = Replacement::new(pattern, repl)?;
    let text = pattern.text(string)?.steadied()?;
    if let Replacement::Template(template) = &replacement {
        return by_template(pattern, template, &text, limit);
    }
    let mut scan = Scan::eager(pattern.cursor(), pattern.inner.captures_len(), limit);
    let (mut splice, window) = (Splice::new(Written::default(), 0), text.whole());
    let mut place = window.start;
    // The callable may write to a mapped file, so no slice of the text lives across its call.
    let count = splice.run(limit, |splice| {
        let Some(found) = scan.next(py, text.bytes())? else { return Ok(false) };
        let span = found.whole();
        let found = Fields::new(PatternRef::new(re), string, &text, window, &mut place, found);
        replacement.substitute(py, found, || splice.cut(text.bytes(), span)).map(|()| true)
    })?;
    splice.copy_up_to(text.bytes(), window.end.byte);
    Ok((text.like(splice.sink.bytes()?)?, count))
}

#[inline]
fn by_template<'py>(
    pattern: &Compiled,
    template: &Template,
    text: &Text<'_, 'py>,
    limit: usize,
) -> PyResult<(Bound<'py, PyAny>, usize)> {
    let (bytes, is_wide, inner) = (text.bytes(), text.is_wide(), &pattern.inner);
    let replace =
        |budget: &Budget| in_bytes(inner.with_budget(budget), template, bytes, is_wide, limit);
    let budget = &pattern.budget;
    let replaced = match watch::is_short(bytes.len()).then(|| replace(&pattern.brief)) {
        Some(Ok(replaced)) => replaced,
        Some(Err(error)) if error.kind() != ErrorKind::OutOfSteps => {
            return Err(errors::of_search(error));
        }
        _ => watch::run(text.py(), bytes.len(), || replace(budget))?,
    };
    let is_same = replaced.count() == 0;
    let result = if is_same { text.slice(0..bytes.len()) } else { text.like(replaced.as_bytes()) }?;
    Ok((result, replaced.count()))
}

/// Positions are written in characters if the text `is_wide`.
#[inline(always)]
pub fn in_bytes<'h>(
    search: Budgeted,
    template: &Template,
    text: &'h [u8],
    is_wide: bool,
    limit: usize,
) -> Result<Replaced<'h>, Error> {
    let mut place = Place::default();
    let units = |byte| {
        place = if is_wide { place.to_byte(text, byte) } else { Place::at(byte) };
        place.unit as u64
    };
    search.replacen(text, limit, InUnits(template, units))
}
