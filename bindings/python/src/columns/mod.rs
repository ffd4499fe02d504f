//! The functions of `aardio_pattern.columns`: a search for each row of a column, with no Python
//! object made for any.

// Each module uses only those before it.
mod chunk;
mod stream;

mod rows;

mod cells;

mod batches;
mod groups;
mod table;

use arrow_schema::{DataType, Field};
use pyo3::prelude::*;

use crate::cache::cached;
use crate::options::Options;
use crate::replace;
use crate::set::PatternSet;
use cells::{Texts, Values};
use groups::Groups;
use rows::Rows;
pub use table::{Column, Table};

type Names = Option<Vec<String>>;

/// For each row, the groups of its first match, a column each. They are null where there is no
/// match, or the group took no part.
#[pyfunction]
#[pyo3(signature = (pattern, column, flags = 0, *, syntax = "aardio", names = None, threads = None))]
pub fn extract(
    pattern: &Bound<PyAny>,
    column: &Bound<PyAny>,
    flags: u32,
    syntax: &str,
    names: Names,
    threads: Option<isize>,
) -> PyResult<Table> {
    let pattern = cached(pattern, Options::new(flags, syntax)?)?;
    let (py, pattern) = (pattern.py(), pattern.get());
    let (groups, rows) = (Groups::new(pattern, names)?, Rows::new(column, Some(pattern.is_str))?);
    let batches = batches::map(py, &rows, &pattern.budget, threads, &|batch| {
        let (search, mut columns) =
            (pattern.inner.with_budget(batch.budget), groups.start(batch.len()));
        let mut found = pattern.inner.capture_locations();
        batch.each_row(|_, text| {
            let Some(text) = text else { return groups.push(&mut columns, b"", |_| None) };
            search.captures_read(&mut found, text)?;
            groups.push(&mut columns, text, |group| found.get(group).map(|(start, end)| start..end))
        })?;
        Ok(groups.finish(columns).collect())
    })?;
    Ok(Table::new(groups.fields().collect(), batches))
}

/// A row for each match: in the column `row` the number of its source row, and then its groups.
#[pyfunction]
#[pyo3(signature = (pattern, column, flags = 0, *, syntax = "aardio", names = None, threads = None))]
pub fn extract_all(
    pattern: &Bound<PyAny>,
    column: &Bound<PyAny>,
    flags: u32,
    syntax: &str,
    names: Names,
    threads: Option<isize>,
) -> PyResult<Table> {
    let pattern = cached(pattern, Options::new(flags, syntax)?)?;
    let (py, pattern) = (pattern.py(), pattern.get());
    let (groups, rows) = (Groups::new(pattern, names)?, Rows::new(column, Some(pattern.is_str))?);
    let batches = batches::map(py, &rows, &pattern.budget, threads, &|batch| {
        let search = pattern.inner.with_budget(batch.budget);
        let (mut numbers, mut columns) = (Values::new(0), groups.start(0));
        batch.each_row(|row, text| {
            let Some(text) = text else { return Ok(()) };
            search.captures_iter(text).try_for_each(|found| {
                let found = found?;
                numbers.push(Some(row as i64))?;
                groups.push(&mut columns, text, |group| Some(found.get(group)?.range()))
            })
        })?;
        Ok([numbers.finish(DataType::Int64)].into_iter().chain(groups.finish(columns)).collect())
    })?;
    let mut name = "row".to_string();
    while groups.names.contains(&name) {
        name.insert(0, '_');
    }
    let fields = [Field::new(name, DataType::Int64, true)].into_iter().chain(groups.fields());
    Ok(Table::new(fields.collect(), batches))
}

/// In the column `contains`, whether each row has a match.
#[pyfunction]
#[pyo3(signature = (pattern, column, flags = 0, *, syntax = "aardio", names = None, threads = None))]
pub fn contains(
    pattern: &Bound<PyAny>,
    column: &Bound<PyAny>,
    flags: u32,
    syntax: &str,
    names: Names,
    threads: Option<isize>,
) -> PyResult<Table> {
    let pattern = cached(pattern, Options::new(flags, syntax)?)?;
    let (py, pattern) = (pattern.py(), pattern.get());
    let fields = only_field("contains", names, DataType::Boolean)?;
    let rows = Rows::new(column, Some(pattern.is_str))?;
    let batches = batches::map(py, &rows, &pattern.budget, threads, &|batch| {
        let (search, mut answers) =
            (pattern.inner.with_budget(batch.budget), Values::new(batch.len()));
        batch.each_row(|_, text| {
            answers.push(text.map(|text| search.is_match(text)).transpose()?.map(u8::from))
        })?;
        Ok(vec![answers.finish_as_booleans()])
    })?;
    Ok(Table::new(fields, batches))
}

/// In the column `text`, each row with its matches replaced by a template.
#[pyfunction]
#[pyo3(signature = (
    pattern, template, column, count = 0, flags = 0, *, syntax = "aardio", names = None, threads = None
))]
#[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
pub fn sub_column(
    pattern: &Bound<PyAny>,
    template: &Bound<PyAny>,
    column: &Bound<PyAny>,
    count: isize,
    flags: u32,
    syntax: &str,
    names: Names,
    threads: Option<isize>,
) -> PyResult<Table> {
    let pattern = cached(pattern, Options::new(flags, syntax)?)?;
    let (py, pattern) = (pattern.py(), pattern.get());
    let (template, limit) = (pattern.template(&pattern.text(template)?)?, replace::limit(count));
    let fields = only_field("text", names, Texts::kind(pattern.is_str))?;
    let rows = Rows::new(column, Some(pattern.is_str))?;
    let batches = batches::map(py, &rows, &pattern.budget, threads, &|batch| {
        let (search, mut texts) =
            (pattern.inner.with_budget(batch.budget), Texts::new(batch.len()));
        batch.each_row(|_, text| {
            let Some(text) = text else { return texts.push(b"", None) };
            let replaced = replace::in_bytes(search, &template, text, pattern.is_str, limit)?;
            texts.push(replaced.as_bytes(), Some(0..replaced.as_bytes().len()))
        })?;
        Ok(vec![texts.finish(pattern.is_str)])
    })?;
    Ok(Table::new(fields, batches))
}

/// In the column `index`, the earliest listed pattern that matches in each row, or null.
#[pyfunction]
#[pyo3(signature = (set, column, *, names = None, threads = None))]
pub fn classify(
    set: &Bound<PyAny>,
    column: &Bound<PyAny>,
    names: Names,
    threads: Option<isize>,
) -> PyResult<Table> {
    let py = set.py();
    let set = match set.cast::<PatternSet>() {
        Ok(set) => set.clone(),
        Err(_) => py.get_type::<PatternSet>().call1((set,))?.cast_into()?,
    };
    let (set, fields) = (set.get(), only_field("index", names, DataType::Int64)?);
    let rows = Rows::new(column, set.members.first().map(|first| first.is_str))?;
    let batches = batches::map(py, &rows, &set.budget, threads, &|batch| {
        let (search, mut indices) = (set.inner.with_budget(batch.budget), Values::new(batch.len()));
        batch.each_row(|_, text| {
            let first = text.map(|text| search.first(text)).transpose()?.flatten();
            indices.push(first.map(|(index, _)| index as i64))
        })?;
        Ok(vec![indices.finish(DataType::Int64)])
    })?;
    Ok(Table::new(fields, batches))
}

fn only_field(name: &str, given: Names, kind: DataType) -> PyResult<Vec<Field>> {
    let names = groups::renamed(vec![name.into()], given)?;
    Ok(names.into_iter().map(|name| Field::new(name, kind.clone(), true)).collect())
}
