//! Multibyte characters in bytes that need not be valid UTF-8.

/// The well-formed character of two to four bytes at `at`, and its width.
#[inline(always)]
pub(crate) fn multibyte_at(text: &[u8], at: usize) -> Option<(u32, usize)> {
    let low = |byte: u8| u32::from(byte & 0x3F);
    match *text.get(at..)? {
        [a @ 0xE0..=0xEF, b @ 0x80..=0xBF, c @ 0x80..=0xBF, ..] => {
            let code = u32::from(a & 0x0F) << 12 | low(b) << 6 | low(c);
            (code >= 0x800 && code & 0xF800 != 0xD800).then_some((code, 3))
        }
        [a @ 0xC2..=0xDF, b @ 0x80..=0xBF, ..] => Some((u32::from(a & 0x1F) << 6 | low(b), 2)),
        [a @ 0xF0..=0xF4, b @ 0x80..=0xBF, c @ 0x80..=0xBF, d @ 0x80..=0xBF, ..] => {
            let code = u32::from(a & 0x07) << 18 | low(b) << 12 | low(c) << 6 | low(d);
            (0x1_0000..=0x10_FFFF).contains(&code).then_some((code, 4))
        }
        _ => None,
    }
}

/// The width of the character at `at`; a byte that starts none counts as one.
pub(crate) fn width_at(text: &[u8], at: usize) -> usize {
    multibyte_at(text, at).map_or(1, |(_, width)| width)
}

/// The start of the character that covers `at`: `at` itself unless it is inside one.
pub(crate) fn floor(text: &[u8], at: usize) -> usize {
    (at.saturating_sub(3)..at).find(|&start| start + width_at(text, start) > at).unwrap_or(at)
}

/// The characters of the text, as [`width_at`] parts them.
pub(crate) fn units(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let unit;
        (unit, text) = text.split_at_checked(width_at(text, 0))?;
        Some(unit)
    })
}

/// Whether `at` is between characters, and the one before it is no part of a word.
pub(crate) fn has_no_word_behind(text: &[u8], at: usize) -> bool {
    !bstr::decode_last_utf8(&text[..at]).0.is_some_and(is_in_word) && floor(text, at) == at
}

/// The same for the one after it.
pub(crate) fn has_no_word_ahead(text: &[u8], at: usize) -> bool {
    !bstr::decode_utf8(&text[at..]).0.is_some_and(is_in_word) && floor(text, at) == at
}

/// A letter or digit of any script, `_`, or a combining accent.
fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\u{300}'..='\u{36F}')
}

/// The length of a code point's encoding.
pub(crate) fn width(code: u32) -> usize {
    1 + [0x80, 0x800, 0x1_0000].iter().filter(|&&first| code >= first).count()
}

/// The first byte of a code point's encoding, for code points from U+0080.
pub(crate) fn lead(code: u32) -> u8 {
    match code {
        ..0x800 => 0xC0 | (code >> 6) as u8,
        0x800..0x1_0000 => 0xE0 | (code >> 12) as u8,
        _ => 0xF0 | (code >> 18) as u8,
    }
}

#[cfg(test)]
mod tests {
    use super::multibyte_at;

    #[test]
    fn agrees_with_the_standard_library() {
        let edges = [0, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0];
        for lead in 0x80..=0xFF {
            for tail in 0..edges.len().pow(3) {
                let bytes = [lead, edges[tail % 9], edges[tail / 9 % 9], edges[tail / 81]];
                let first = bytes.utf8_chunks().next().and_then(|c| c.valid().chars().next());
                assert_eq!(multibyte_at(&bytes, 0), first.map(|c| (c as u32, c.len_utf8())));
            }
        }
    }
}
