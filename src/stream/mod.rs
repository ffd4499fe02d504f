//! A search of a text that arrives in pieces.
//!
//! An attempt at a start is *decided* once no later byte can change its outcome. `horizon` finds,
//! by one pass back from the end of what has arrived, a place before which every attempt is; those
//! starts go to the engine, as in any text. The rest go to `machine`, a plain backtracker that
//! waits where it needs a byte that has not come, and goes on from there. It never sees the text's
//! end: once that is known, everything is decided. `search` takes turns between the two, and
//! `window` holds the bytes.

mod account;
mod compile;
mod horizon;
mod leaf;
mod loops;
mod machine;
mod memo;
mod program;
mod scan;
mod search;
mod window;

pub(crate) use account::Limits;
pub(crate) use search::StreamSearch;
