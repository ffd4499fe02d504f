//! The public face, a file for each topic. `driver` connects it to the engine.

mod advice;
mod budget;
mod budgeted;
mod builder;
mod cache;
mod captures;
mod compare;
mod cursor;
mod driver;
mod escape;
mod groups;
#[cfg(feature = "hosting")]
pub mod hosting;
mod iter;
#[cfg(feature = "hosting")]
mod last_group;
mod locations;
mod pattern;
mod prefilter;
#[cfg(feature = "regex-syntaxes")]
mod regex;
mod replace;
mod set;
mod spans;
mod stream;
mod strings;
#[cfg(feature = "regex-syntaxes")]
mod translate;

pub use budget::Budget;
pub use budgeted::Budgeted;
pub use builder::PatternBuilder;
pub use captures::{Captures, Match};
pub use compare::Difference;
pub use cursor::Cursor;
pub use escape::escape;
pub use iter::{CaptureMatches, Matches, Split};
pub use locations::CaptureLocations;
pub use pattern::Pattern;
pub use prefilter::Prefilter;
pub use replace::{NoExpand, Replaced, Replacement, Replacer, Template};
pub use set::{BudgetedSet, PatternSet};
pub use stream::{Stream, StreamMatch, StreamMatches};
#[cfg(feature = "regex-syntaxes")]
pub use translate::Translation;

pub(crate) use builder::{AnchorFlags, Options};
pub(crate) use cache::Cache;
pub(crate) use driver::{Searcher, Single};
pub(crate) use groups::Groups;
pub(crate) use iter::until_error;
pub(crate) use replace::{Buffer, Key, Sink, Splice, Substitute, with_key};
pub(crate) use strings::from_strings;
