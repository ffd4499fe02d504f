//! The module `aardio_pattern._native`. `docs/python.md` is its manual.

// Each module uses only those before it.
mod place;
mod text;

mod errors;
mod options;
mod recycle;
mod watch;

mod compiled;
mod found;
mod scan;

mod matched;

mod matches;
mod replace;
mod search;
mod stream;

mod pattern;

mod cache;

mod functions;
mod set;

mod columns;

use pyo3::prelude::*;

// The system's allocator gets a column's memory page by page, which takes as long as the search.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

// Only the GIL keeps a mutable buffer still while it is searched in place.
#[pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::columns::{Column, Table, classify, contains, extract, extract_all, sub_column};
    #[pymodule_export]
    use crate::functions::{
        compile, escape, explain, findall, finditer, fullmatch, r#match, search, split, sub, subn,
    };
    #[pymodule_export]
    use crate::{
        cache::purge, matched::Match, pattern::Pattern, pattern::compile_quietly, set::PatternSet,
    };
}
