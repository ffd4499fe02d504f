//! The module `aardio_pattern._native`. `docs/python.md` is its manual.

// Each module uses only those before it, except that a match refers back to its pattern.
mod errors;
mod place;
mod text;
mod watch;

mod options;

mod found;
mod scan;

mod matched;
mod recycle;
mod replace;
mod stream;

mod pattern;
mod search;
mod set;

mod functions;

use pyo3::prelude::*;

// Only the GIL keeps a mutable buffer still while it is searched in place.
#[pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::functions::{
        compile, escape, explain, findall, finditer, fullmatch, r#match, purge, search, split, sub,
        subn,
    };
    #[pymodule_export]
    use crate::{matched::Match, pattern::Pattern, pattern::compile_quietly, set::PatternSet};

    #[pymodule_init]
    fn init() {
        crate::watch::install();
    }
}
