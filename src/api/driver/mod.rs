//! What drives the engine for the public types: one search, or an iteration.

mod searcher;
mod single;

pub(crate) use searcher::Searcher;
pub(crate) use single::Single;
