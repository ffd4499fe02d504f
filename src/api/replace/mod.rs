//! Replacement: what a match can be replaced with, and the text that results.

mod output;
#[cfg(feature = "regex-syntaxes")]
mod regex_template;
mod replacer;
mod streamed;
mod template;

pub use output::Replaced;
pub use replacer::{NoExpand, Replacement, Replacer};
pub use template::Template;

pub(crate) use output::Output;
pub(crate) use replacer::{Key, Substitute, with_key};
