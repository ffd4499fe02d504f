//! aardio's string functions.

mod budgets;
mod cache;
mod chains;
mod finding;
mod porting;
mod replacing;
mod splitting;

use aardio_pattern::string::Values;
use aardio_pattern::{Error, ErrorKind, Replaced};

/// A match's values, joined by commas.
fn spelled(values: Values) -> String {
    values.iter().map(|value| value.to_string()).collect::<Vec<_>>().join(",")
}

fn all<'h>(matches: Result<impl Iterator<Item = Result<Values<'h>, Error>>, Error>) -> Vec<String> {
    matches.unwrap().map(|values| spelled(values.unwrap())).collect()
}

#[track_caller]
fn assert_replaced(result: Result<Replaced, Error>, text: &str, count: usize) {
    let replaced = result.unwrap();
    assert_eq!((replaced.to_str().unwrap(), replaced.count()), (text, count));
}

fn failure<T>(result: Result<T, Error>) -> Option<ErrorKind> {
    result.err().map(|error| error.kind())
}
