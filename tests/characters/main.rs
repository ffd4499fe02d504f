//! Character mode, and the face for `str`.

#[path = "../support/mod.rs"]
mod support;

mod advice;
mod cases;
mod differential;
mod growth;
mod large_sets;
mod script;
mod strings;

use aardio_pattern::PatternBuilder;

fn builder() -> PatternBuilder {
    support::compare::builder(support::reference::Unit::Character)
}
