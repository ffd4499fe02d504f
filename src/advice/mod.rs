//! Words for people: where a pattern may not mean what it seems to, and what it does mean.

mod explain;
mod kind;
mod warning;
mod warnings;

pub(crate) use explain::{explain_groups, explain_miss, explain_pattern, written_item};
#[cfg(feature = "hosting")]
pub(crate) use explain::{needs, outline};
pub use kind::WarningKind;
pub use warning::Warning;
pub(crate) use warning::{pattern_warnings, template_warnings};
#[cfg(feature = "regex-syntaxes")]
pub(crate) use warning::{regex_template_warnings, regex_warnings};

use crate::text::{caret::printable, utf8};

/// The bytes on one line, cut short so that no message grows with the pattern or the text.
fn excerpt(bytes: &[u8]) -> String {
    const LONGEST: usize = 40;

    if bytes.len() <= LONGEST {
        printable(bytes)
    } else {
        printable(&bytes[..utf8::floor(bytes, LONGEST)]) + "..."
    }
}

fn quoted(bytes: &[u8]) -> String {
    format!("`{}`", excerpt(bytes))
}
