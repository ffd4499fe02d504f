//! A guess at how often bytes occur, for choosing what to search for first.

use crate::text::ByteSet;

/// Occurrences in 10,000 bytes. The texts differ: a byte above 0x7F is rated for a text in the
/// script that uses it, since that is where people search for it. So the sum is over 10,000.
const RATES: [u16; 256] = {
    let mut rates = [20; 256];
    let mut byte = 0;
    while byte < 256 {
        rates[byte] = match byte as u8 {
            b' ' => 1400,
            b'e' => 800,
            b't' | b'a' | b'o' => 560,
            b'i' | b'n' | b's' | b'r' => 450,
            b'h' | b'l' | b'd' => 300,
            b'c' | b'u' | b'm' | b'\n' | b'0' => 200,
            b'f' | b'g' | b'p' | b'w' | b'y' | b'.' | b',' | b'1' => 140,
            b'b' | b'2'..=b'9' | b'\r' | b'\t' | 0 => 90,
            b'v' | b'k' | b'"' | b'\'' | b'-' | b'/' | b':' | b';' | b'_' | b'=' => 60,
            b'(' | b')' | b'I' | b'T' | b'A' | b'E' | b'S' => 40,
            b'J' | b'K' | b'Q' | b'V' | b'X' | b'Z' | b'j' | b'q' | b'z' => 8,
            b'@' | b'#' | b'$' | b'%' | b'^' | b'`' | b'~' | b'|' => 8,
            1..=0x1F | 0x7F => 2,
            0x80..=0xBF => 80,
            0xD0 | 0xD1 | 0xE3..=0xE9 => 500,
            0xC3 | 0xE0..=0xE2 | 0xEA..=0xEF => 150,
            _ => 20,
        };
        byte += 1;
    }
    rates
};

/// The share of a text's bytes that are likely to be in the set.
pub(crate) fn frequency(set: &ByteSet) -> f32 {
    let sum =
        |set: ByteSet| set.iter().map(|byte| u32::from(RATES[usize::from(byte)])).sum::<u32>();
    let share = |set: ByteSet| sum(set) as f32 / 12_000.0;
    if set.len() > 128 {
        (1.0 - share(!*set & ByteSet::ASCII)).max(0.2)
    } else {
        share(*set).min(0.8)
    }
}
