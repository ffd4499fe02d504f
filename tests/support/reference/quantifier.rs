//! The spellings of a count.

use super::tree::Count;

/// The quantifier that `source` starts with, and its length.
pub fn quantifier(source: &[u8]) -> Option<(Count, usize)> {
    let (min, max, len) = match source.first()? {
        b'?' => (0, 1, 1),
        b'*' => (0, usize::MAX, 1),
        b'+' => (1, usize::MAX, 1),
        b'{' => {
            let close = source.iter().position(|&byte| byte == b'}')?;
            let inside = std::str::from_utf8(&source[1..close]).ok()?;
            let (min, max) = match inside.split_once(',') {
                None => (number(inside)?, number(inside)?),
                Some((min, "")) => (number(min)?, usize::MAX),
                Some(("", max)) => (0, number(max)?),
                Some((min, max)) => (number(min)?, number(max)?),
            };
            (min, max, close + 1)
        }
        _ => return None,
    };
    Some((Count { min, max }, len))
}

/// A number too large to hold comes back as one that is past every limit, but still bounded.
fn number(digits: &str) -> Option<usize> {
    let well_formed = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    well_formed.then(|| digits.parse().unwrap_or(u32::MAX) as usize)
}
