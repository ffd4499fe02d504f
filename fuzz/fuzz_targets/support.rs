//! The parts of the tests' support that need nothing but the library.

#![allow(dead_code, reason = "each target uses its own part")]

#[path = "../../tests/support/compare.rs"]
pub mod compare;
#[path = "../../tests/support/reference/mod.rs"]
pub mod reference;
