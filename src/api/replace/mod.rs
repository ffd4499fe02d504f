//! Replacement: what a match can be replaced with, and the text that results.

mod buffer;
#[cfg(feature = "regex-syntaxes")]
mod pcre_template;
#[cfg(feature = "regex-syntaxes")]
mod regex_template;
mod replaced;
mod replacer;
mod splice;
mod substitute;
mod template;

pub use replaced::Replaced;
pub use replacer::{NoExpand, Replacement, Replacer};
pub use splice::{Sink, Splice};
pub use template::Template;

pub(crate) use buffer::Buffer;
pub(crate) use replacer::{Key, with_key};
pub(crate) use substitute::Substitute;
