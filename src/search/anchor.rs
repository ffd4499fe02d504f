//! Tests of a place, which consume nothing.

use crate::text::ByteSet;

/// `!p`, where p is one byte of the set.
#[inline(always)]
pub(super) fn is_edge(set: &ByteSet, text: &[u8], at: usize) -> bool {
    match (text.get(at.wrapping_sub(1)), text.get(at)) {
        (None, None) => false,
        (before, here) => {
            here.is_none_or(|&byte| set.contains(byte))
                && before.is_none_or(|&byte| !set.contains(byte))
        }
    }
}

#[inline(always)]
pub(super) fn is_amid_ascii(text: &[u8], at: usize) -> bool {
    [at.wrapping_sub(1), at].iter().all(|&at| text.get(at).is_none_or(u8::is_ascii))
}
