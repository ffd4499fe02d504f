//! aardio's string functions.
//!
//! They follow aardio's conventions. Positions count bytes from 1, an end is inclusive, and a
//! negative start counts from the text's end. A match gives its [`Values`]: the groups, or the
//! match itself if there are none.
//!
//! A pattern is an argument: its source, which is compiled through a small cache in each thread, or
//! anything else that is [`IntoPattern`]. A call runs under the default [`Budget`](crate::Budget)
//! unless its pattern brings one, and all its searches with that pattern share it.
//!
//! ```
//! use aardio_pattern::string;
//!
//! let values = string::r#match("width=80", r"(\a+)=(\d+)", 1)?.unwrap();
//! assert_eq!(values.get(1).unwrap(), "80");
//! # Ok::<(), aardio_pattern::Error>(())
//! ```
//!
//! aardio's `matches` and `map`, and the filters of its `search`, are iterator adaptors here:
//!
//! ```
//! # use aardio_pattern::string;
//! let matches = string::gmatch("1 22", r"\d+", 1)?.collect::<Result<Vec<_>, _>>()?;
//! assert_eq!(matches[1].first(), "22");
//!
//! let mapped = string::search("1 (2 3)", ["%()", r"\d"])?.map(|values| Ok(values?.first().to_string()));
//! assert_eq!(mapped.collect::<Result<Vec<_>, aardio_pattern::Error>>()?, ["2", "3"]);
//! # Ok::<(), aardio_pattern::Error>(())
//! ```

mod argument;
mod cache;
mod chain;
mod crlf;
mod find;
mod keep;
mod nested;
mod parts;
mod replace;
mod rewrite;
mod split;
mod step;
mod table;
mod unmatched;
mod values;

pub use argument::{IntoPattern, compile};
pub use chain::{reduce, reduce_replace, search};
pub use crlf::crlf;
pub use find::{cmp_match, find, gfind, gmatch, r#match};
pub use replace::{VARIABLE, environment, expand, replace, replace_until_stable, repline};
pub use split::{LINE_BREAK, Piece, each, lines, split_ex};
pub use table::{ASSIGNMENT, table};
pub use unmatched::{replace_unmatched, replace_unmatched_by_priority};
pub use values::{Found, Value, Values};

/// For this project's own bindings. Not part of the API: it may change in any release.
#[cfg(feature = "hosting")]
#[doc(hidden)]
pub use rewrite::Rewrite;

#[cfg(feature = "hosting")]
pub(crate) use argument::offset;
