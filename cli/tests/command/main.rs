//! The built command, end to end.

mod advice;
#[cfg(windows)]
mod console;
mod encodings;
mod failures;
mod folders;
mod gzip;
mod hints;
mod in_place;
mod inspecting;
mod json;
mod lines;
mod many_matches;
mod output_flags;
mod pattern_flags;
mod regexes;
mod replacing;
mod ripgrep;
#[cfg(unix)]
mod safety;
mod several_patterns;
mod streamed_files;
mod streaming;
mod support;
mod tables;
#[cfg(unix)]
mod terminal;
mod threads;
mod whole_files;
#[cfg(windows)]
mod windows;
