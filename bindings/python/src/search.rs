//! A pattern's searches. A short text gets a brief try first, with none of the set-up of a long one.

use aardio_pattern::{Budget, hosting};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use crate::compiled::{Compiled, PatternClass, PatternRef};
use crate::found::Found;
use crate::matched::{Fields, Match};
use crate::scan::Scan;
use crate::watch;

/// The first match. `at_end` is given if it must start at `pos`.
#[inline(always)]
pub fn first(
    slf: &Bound<impl PatternClass>,
    string: &Bound<PyAny>,
    (pos, endpos): (isize, isize),
    at_end: Option<bool>,
) -> PyResult<Option<Py<Match>>> {
    let this = slf.get();
    let text = this.text(string)?;
    let window = text.window(pos, endpos)?;
    let (start, end) = (window.start.byte, window.end.byte);
    let pattern = at_end.map_or(&this.inner, |at_end| {
        this.anchored[usize::from(at_end)].get_or_init(|| hosting::anchored(&this.inner, at_end))
    });
    // `match` mostly reads a few bytes, however long the text.
    let reach = if at_end == Some(false) { 0 } else { end.saturating_sub(start) };
    let tried = watch::is_short(reach).then(
        #[inline(always)]
        || find(pattern, &this.brief, &text.bytes()[..end], start),
    );
    let found = match tried {
        Some(Ok(found)) => found,
        _ => watch::run_on(&text, reach, move |bytes| {
            find(pattern, &this.budget, &bytes[..end], start)
        })?,
    };
    let Some(found) = found else { return Ok(None) };
    let (re, mut place) = (PatternRef::new(slf), window.start);
    let fields = Fields::new(re, string, &text, window, &mut place, found);
    let is_inert =
        string.is_exact_instance_of::<PyString>() || string.is_exact_instance_of::<PyBytes>();
    Ok(Some(match is_inert && watch::is_short(text.bytes().len()) {
        true => Match::recycled(slf.py(), fields)?,
        false => Py::new(slf.py(), Match::from(fields))?,
    }))
}

/// Calls `visit` for each of the first `wanted` matches from `start`. It may have to begin again,
/// and then gets `None` first.
#[inline(always)]
pub fn each(
    this: &Compiled,
    py: Python,
    (text, start, wanted): (&[u8], usize, usize),
    mut visit: impl FnMut(Option<&Found>) -> PyResult<()>,
) -> PyResult<()> {
    let groups = this.inner.captures_len();
    if start == 0 && watch::is_short(text.len()) {
        let brief = this.inner.with_budget(&this.brief);
        let is_whole = match groups {
            1 => visit_all(&mut brief.find_iter(text), wanted, |found| {
                visit(Some(&Found::of_match(*found)))
            })?,
            _ => visit_all(&mut brief.captures_iter(text), wanted, |found| {
                visit(Some(&Found::of_captures(found)))
            })?,
        };
        if is_whole {
            return Ok(());
        }
        visit(None)?;
    }
    let mut scan = Scan::eager(this.cursor().starting_at(start), groups, wanted);
    while let Some(found) = scan.next(py, text)? {
        visit(Some(&found))?;
    }
    Ok(())
}

#[inline(always)]
fn find(
    pattern: &aardio_pattern::Pattern,
    budget: &Budget,
    text: &[u8],
    start: usize,
) -> Result<Option<Found>, aardio_pattern::Error> {
    Ok(match pattern.captures_len() {
        1 => pattern.with_budget(budget).find_at(text, start)?.map(Found::of_match),
        _ => pattern.with_budget(budget).captures_at(text, start)?.as_ref().map(Found::of_captures),
    })
}

/// False if the budget ran out.
#[inline(always)]
fn visit_all<T>(
    all: &mut impl Iterator<Item = Result<T, aardio_pattern::Error>>,
    wanted: usize,
    mut visit: impl FnMut(&T) -> PyResult<()>,
) -> PyResult<bool> {
    for found in all.take(wanted) {
        let Ok(found) = &found else { return Ok(false) };
        visit(found)?;
    }
    Ok(true)
}
