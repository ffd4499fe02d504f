//! Where lines start and end. A line ends with LF or CRLF, or with the text.

use memchr::{memchr, memrchr};

/// The start of the line that `at` is in, looking back no further than `floor`.
#[inline]
pub fn start(text: &[u8], floor: usize, at: usize) -> usize {
    memrchr(b'\n', &text[floor..at]).map_or(floor, |found| floor + found + 1)
}

/// The end of the line that `at` is in, after its LF.
#[inline]
pub fn end(text: &[u8], at: usize) -> usize {
    memchr(b'\n', &text[at..]).map_or(text.len(), |found| at + found + 1)
}

/// The start of the line `count` lines before the one that starts at `at`, or else `floor`.
pub fn back(text: &[u8], floor: usize, mut at: usize, count: usize) -> usize {
    for _ in 0..count {
        if at <= floor {
            break;
        }
        at = start(text, floor, at - 1);
    }
    at
}

/// A line's content, and its end.
#[inline]
pub fn split_end(line: &[u8]) -> (&[u8], &[u8]) {
    let end_len = match line {
        [.., b'\r', b'\n'] => 2,
        [.., b'\n'] => 1,
        _ => 0,
    };
    line.split_at(line.len() - end_len)
}

pub const CR_ONLY: &str = "its lines end with CR alone, so it counts as one line; \
                           convert it with `tr '\\r' '\\n'`, or search it whole with -U";

/// Whether a whole text is in the style of classic Mac OS.
pub fn has_only_cr_ends(text: &[u8]) -> bool {
    memchr(b'\n', text).is_none() && memchr(b'\r', text).is_some()
}

pub fn count_ends(text: &[u8]) -> u64 {
    bytecount::count(text, b'\n') as u64
}

/// The lines in a text that starts where one does.
pub fn count(text: &[u8]) -> u64 {
    count_ends(text) + u64::from(text.last().is_some_and(|&last| last != b'\n'))
}
