//! What a pattern's source shows about the texts it is meant for. This decides only on hints.

use bstr::ByteSlice;

use crate::args::Language;

/// Whether it has a multibyte character, or the `:` that stands for any.
pub fn has_multibyte(source: &[u8], language: Language) -> bool {
    if source.is_ascii() {
        language == Language::Aardio && tokens(source, language).any(|token| token == b":")
    } else {
        // A pattern that is not UTF-8 itself asks for bytes.
        source.is_utf8()
    }
}

/// Whether it asks for an LF outside any set.
pub fn has_line_end(source: &[u8], language: Language) -> bool {
    let mut in_set = false;
    tokens(source, language).any(|token| {
        in_set = token == b"[" || in_set && token != b"]";
        !in_set && matches!(token, br"\n" | b"\n")
    })
}

/// Single bytes, escapes, and stretches of raw text.
fn tokens(source: &[u8], language: Language) -> impl Iterator<Item = &[u8]> {
    let has_raw_text = language == Language::Aardio;
    let mut rest = if has_raw_text && source.starts_with(b"@") { &[] } else { source };
    std::iter::from_fn(move || {
        let len = match rest {
            [b'<', b'@', raw @ ..] if has_raw_text => raw.find("@>").map_or(1, |end| end + 4),
            [b'\\', _, ..] => 2,
            _ => 1,
        };
        rest.split_off(..len)
    })
}
