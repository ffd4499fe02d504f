//! Character mode.

#[path = "../support/mod.rs"]
mod support;

mod differential;
mod growth;
mod script;

use aardio_pattern::PatternBuilder;

fn builder() -> PatternBuilder {
    support::compare::builder(support::reference::Unit::Character)
}
