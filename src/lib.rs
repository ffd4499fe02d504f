//! The pattern language of aardio: a relative of Lua's patterns, with atomic metasequences `<...>`,
//! balanced matching `%`, boundaries `!`, `|` and `&`, lookahead, and `:` for a multibyte character.
//! Patterns and texts are any bytes, and a search takes time linear in the text.
//!
//! ```
//! use aardio_pattern::utf8::Pattern;
//!
//! let call = Pattern::new(r"(\w+)(%())")?;
//! let found = call.captures("x = max(a, min(b, c));").unwrap();
//! assert_eq!(&found[1], "max");
//! assert_eq!(&found[2], "(a, min(b, c))");
//!
//! let swapped = Pattern::new(r"(.)=(\d+)")?.replace("宽=1, 高=2", r"\2=\1")?;
//! assert_eq!(swapped, "1=宽, 2=高");
//! # Ok::<(), aardio_pattern::Error>(())
//! ```
//!
//! - [`utf8::Pattern`] searches, replaces and splits a `&str`, by characters.
//! - [`Pattern`] does the same in any bytes. In both, offsets are zero-based, half-open bytes.
//! - [`Pattern::warnings`] and [`Pattern::explain_match`] tell why a pattern finds nothing.
//! - [`Pattern::compare`] tells whether two patterns match the same texts.
//! - [`PatternSet`] searches for many patterns in one pass.
//! - [`Budget`] bounds the work for patterns and texts that you do not control.
//! - [`Cursor`] iterates without borrowing, for scripting hosts.
//! - [`Pattern::stream`] searches a text that arrives in chunks, or does not fit in memory.
//! - [`string`] has aardio's own functions, with positions from 1.
//!
//! `PATTERNS.md`, beside the README, is the manual of the language. With the feature
//! `regex-syntaxes`, [`PatternBuilder`] also compiles PCRE, ECMAScript and OX regular expressions, and
//! `Pattern::to_aardio` translates the former. With the feature `serde`, a pattern is serialized as its source.

// In the order that data flows; each module uses only those before it.
mod error;
mod text;

mod simd;
mod tuning;

mod syntax;

mod analysis;

mod program;

mod search;

mod automaton;
mod prefilter;

mod strategy;

mod set;
mod stream;

mod advice;
mod exact;
#[cfg(feature = "regex-syntaxes")]
mod translate;

mod api;

pub mod string;
pub mod utf8;

#[cfg(feature = "serde")]
mod serde;

pub use advice::{Warning, WarningKind};
#[cfg(feature = "regex-syntaxes")]
pub use api::Translation;
pub use api::{
    Budget, Budgeted, BudgetedSet, CaptureLocations, CaptureMatches, Captures, Cursor, Difference,
    Match, Matches, NoExpand, Pattern, PatternBuilder, PatternSet, Prefilter, Replaced,
    Replacement, Replacer, Split, Stream, StreamMatch, StreamMatches, Template, escape,
};
pub use error::{Error, ErrorKind};
#[cfg(feature = "regex-syntaxes")]
pub use syntax::regex::Syntax;

#[cfg(feature = "hosting")]
#[doc(hidden)]
pub use api::hosting;

/// Switches for this project's own tests. Not part of the API: they may change in any release.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    pub use crate::tuning::{Level, Shortcut, Tuning};
}

/// Runs the examples in the manuals.
#[cfg(all(doctest, feature = "internals"))]
mod manuals {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../README.zh.md")]
    struct ChineseReadme;
    #[doc = include_str!("../docs/limits.md")]
    struct Limits;
    #[doc = include_str!("../docs/regex.md")]
    struct Regex;
    #[doc = include_str!("../docs/rust.md")]
    struct Rust;
    #[doc = include_str!("../docs/streams.md")]
    struct Streams;
    #[doc = include_str!("../docs/translating.md")]
    struct Translating;
}
