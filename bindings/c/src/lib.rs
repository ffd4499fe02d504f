//! The C interface. `include/apat.h` is generated from these sources.
//!
//! # Safety
//!
//! Each pointer given to a function is null, or valid for its type and length during the call. A
//! handle comes from this library and is not yet freed; while it is passed as mutable, nothing else
//! uses it. A pointer that may be null is an `Option` of a reference or a box here.

mod argument;
mod budget;
mod buffer;
mod captures;
mod error;
mod options;
mod pattern;
mod replace;
mod search;
mod set;
mod stream;

pub use budget::*;
pub use buffer::*;
pub use captures::*;
pub use error::*;
pub use options::*;
pub use pattern::*;
pub use replace::*;
pub use search::*;
pub use set::*;
pub use stream::*;

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn apat_version() -> *const std::ffi::c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
