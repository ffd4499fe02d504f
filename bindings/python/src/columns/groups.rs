//! Which group goes in which column, and what the columns are called.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use arrow_data::ArrayData;
use arrow_schema::Field;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::cells::{Fault, Texts};
use crate::compiled::Compiled;

/// A column for each group, or for the whole match if there is none. Groups of one name share one.
pub struct Groups {
    pub names: Vec<String>,
    /// For each column, its first group and any others.
    numbers: Vec<(usize, Vec<usize>)>,
    is_str: bool,
}

impl Groups {
    pub fn new(pattern: &Compiled, given: Option<Vec<String>>) -> PyResult<Self> {
        let own: HashMap<_, _> =
            pattern.inner.group_names().map(|(name, group)| (group, name)).collect();
        let (mut names, mut numbers) = (Vec::new(), Vec::<(_, Vec<_>)>::new());
        let (mut known, count) = (HashMap::new(), pattern.inner.captures_len());
        for group in usize::from(count > 1)..count {
            let name = own.get(&group).map_or_else(|| group.to_string(), |&name| name.into());
            match numbers.get_mut(*known.entry(name.clone()).or_insert(names.len())) {
                Some((_, others)) => others.push(group),
                None => {
                    names.push(name);
                    numbers.push((group, Vec::new()));
                }
            }
        }
        Ok(Self { names: renamed(names, given)?, numbers, is_str: pattern.is_str })
    }

    pub fn fields(&self) -> impl Iterator<Item = Field> {
        self.names.iter().map(|name| Field::new(name, Texts::kind(self.is_str), true))
    }

    pub fn start(&self, expected: usize) -> Vec<Texts> {
        self.names.iter().map(|_| Texts::new(expected)).collect()
    }

    #[inline(always)]
    pub fn push(
        &self,
        columns: &mut [Texts],
        text: &[u8],
        span_of: impl Fn(usize) -> Option<Range<usize>>,
    ) -> Result<(), Fault> {
        for (column, (first, others)) in columns.iter_mut().zip(&self.numbers) {
            let span = span_of(*first).or_else(|| others.iter().find_map(|&group| span_of(group)));
            column.push(text, span)?;
        }
        Ok(())
    }

    pub fn finish(&self, columns: Vec<Texts>) -> impl Iterator<Item = ArrayData> {
        columns.into_iter().map(|column| column.finish(self.is_str))
    }
}

/// The names that the user gave, if they fit in place of our own.
pub fn renamed(own: Vec<String>, given: Option<Vec<String>>) -> PyResult<Vec<String>> {
    let Some(names) = given else { return Ok(own) };
    let mut seen = HashSet::new();
    let fault = if names.len() != own.len() {
        format!("{} given, but there are {} columns to name: {own:?}", names.len(), own.len())
    } else if let Some(name) = names.iter().find(|&name| !seen.insert(name)) {
        format!("{name:?} is given twice")
    } else if let Some(name) = names.iter().find(|name| name.contains('\0')) {
        format!("{name:?} has a NUL, which Arrow cannot pass on")
    } else {
        return Ok(names);
    };
    Err(PyValueError::new_err(format!("names: {fault}")))
}
