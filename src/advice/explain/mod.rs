//! A pattern, and its outcome on a text, in plain words.

mod outcome;
mod pattern;
mod words;

pub(crate) use outcome::{explain_groups, explain_miss, written_item};
pub(crate) use pattern::explain_pattern;
#[cfg(feature = "hosting")]
pub(crate) use {outcome::needs, pattern::outline};
