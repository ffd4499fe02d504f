//! The classes, such as `\d`.

use crate::text::ByteSet;

/// The class that a backslash and `letter` name.
pub(crate) fn class(letter: u8) -> Option<ByteSet> {
    let set = match letter.to_ascii_lowercase() {
        b'a' => ByteSet::ALPHA,
        b'c' => const { ByteSet::range(0, 0x1F).with(0x7F, 0x7F) },
        b'd' => ByteSet::DIGIT,
        b'f' => ByteSet::of(0x0C),
        b'i' => ByteSet::ASCII,
        b'l' => ByteSet::LOWER,
        b'n' => ByteSet::of(b'\n'),
        b'p' => {
            const { ByteSet::range(b'!', b'/').with(b':', b'@').with(b'[', b'`').with(b'{', b'~') }
        }
        b'r' => ByteSet::of(b'\r'),
        b's' => ByteSet::SPACE,
        b't' => ByteSet::of(b'\t'),
        b'u' => ByteSet::UPPER,
        b'v' => ByteSet::of(0x0B),
        b'w' => ByteSet::WORD,
        b'x' => const { ByteSet::DIGIT.with(b'a', b'f').with(b'A', b'F') },
        b'z' => ByteSet::of(0),
        _ => return None,
    };
    Some(if letter.is_ascii_uppercase() { !set } else { set })
}
