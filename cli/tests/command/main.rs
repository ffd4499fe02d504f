//! The built command, end to end.

mod advice;
mod encodings;
mod failures;
mod folders;
mod in_place;
mod json;
mod lines;
mod regexes;
mod replacing;
mod several_patterns;
mod streaming;
mod support;
#[cfg(unix)]
mod terminal;
mod whole_files;
