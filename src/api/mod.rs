//! The public face of the engine.

mod advice;
mod budget;
mod budgeted;
mod builder;
mod captures;
mod cursor;
mod escape;
mod iter;
mod pattern;
mod prefilter;
#[cfg(feature = "regex-syntaxes")]
mod regex;
mod replace;
mod searcher;
mod single;
mod strings;

pub use budget::Budget;
pub use budgeted::Budgeted;
pub use builder::PatternBuilder;
pub use captures::{Captures, Match};
pub use cursor::Cursor;
pub use escape::escape;
pub use iter::{CaptureMatches, Matches, Split};
pub use pattern::Pattern;
pub use prefilter::Prefilter;
pub use replace::{NoExpand, Replaced, Replacement, Replacer, Template};

pub(crate) use builder::{AnchorFlags, Options};
pub(crate) use iter::until_error;
pub(crate) use replace::{Key, Output, Substitute, with_key};
pub(crate) use searcher::Searcher;
pub(crate) use single::Single;
pub(crate) use strings::from_strings;
