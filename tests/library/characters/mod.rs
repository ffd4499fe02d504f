//! Character mode, and the face for `str`.

mod advice;
mod cases;
mod differential;
mod growth;
mod large_sets;
pub mod script;
mod strings;
mod trusted;

use aardio_pattern::PatternBuilder;

fn builder() -> PatternBuilder {
    crate::support::compare::builder(crate::support::reference::Unit::Character)
}
