//! Which rules of a set a text *wakes*: one pass leaves the few that are worth a search.
//!
//! `needs` finds a rule's literals, and `dictionary` scans for those of all rules. A rule without a
//! good one has an `outline`, which a `board` scans for. `filing` chooses between the two. A long
//! text is scanned block by block, in a `sweep`, and `reach` tells where to search for a woken rule.
//!
//! Nothing here is cleared or walked that has an entry for each rule.

mod board;
mod dictionary;
mod filing;
mod index;
mod key;
mod list;
mod needs;
mod outline;
mod reach;
mod sweep;

pub(crate) use index::Index;
pub(crate) use list::List;
pub(crate) use reach::Window;
pub(crate) use sweep::Sweep;
