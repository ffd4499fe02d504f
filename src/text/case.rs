//! Letter case beyond ASCII, which only regular expressions heed.

/// The character that stands for all cases of `c`, by ECMAScript's rule: its upper case, if that
/// is one character and does not cross into ASCII.
pub(crate) fn canonical(c: char) -> char {
    let mut upper = c.to_uppercase();
    match (upper.next(), upper.next()) {
        (Some(upper), None) if c.is_ascii() || !upper.is_ascii() => upper,
        _ => c,
    }
}
