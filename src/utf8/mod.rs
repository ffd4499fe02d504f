//! Patterns for `&str`.
//!
//! A [`Pattern`] here is always in [character mode](crate::PatternBuilder::unicode), so no match or
//! group splits a character, and all that it gives is `&str` or `Cow<str>`. Offsets stay bytes.
//!
//! ```
//! use aardio_pattern::utf8::{Captures, Pattern};
//!
//! let price = Pattern::new(r"([一-龥]+)(\d+)元")?;
//! assert_eq!(&price.captures("苹果5元").unwrap()[1], "苹果");
//!
//! let swapped = price.replace("苹果5元，梨3元", |found: &Captures| {
//!     let (_, [name, yuan]) = found.extract();
//!     format!("¥{yuan} {name}")
//! })?;
//! assert_eq!(swapped, "¥5 苹果，¥3 梨");
//! # Ok::<(), aardio_pattern::Error>(())
//! ```
//!
//! Each type wraps its namesake for bytes, and derefs to it for all that gives no text:
//! `pattern.warnings()`, `found.range()` and so on.

mod captures;
mod pattern;
mod replacer;
mod searches;
mod set;

pub use crate::CaptureLocations;
pub use captures::{Captures, Match};
pub use pattern::{Budgeted, Pattern, escape};
pub use replacer::{Replacement, Replacer};
pub use set::{BudgetedSet, PatternSet};
