//! Plain facts about bytes and characters, which every stage shares.

mod byte_set;
mod byte_table;
pub(crate) mod caret;
mod case;
mod char_set;
pub(crate) mod utf8;
pub(crate) mod utf8_ranges;

pub(crate) use byte_set::{ByteSet, halves};
pub(crate) use byte_table::ByteTable;
pub(crate) use case::Folding;
pub(crate) use char_set::CharSet;

/// The bytes of a vector's own allocation.
pub(crate) fn room_of<T>(items: &Vec<T>) -> usize {
    items.capacity() * size_of::<T>()
}
