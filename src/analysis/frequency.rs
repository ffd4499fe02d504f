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
            // In Russian every other byte is one of two, and a few letters make up half the rest.
            0xD0 => 3600,
            0xD1 => 1600,
            0x80..=0x82 | 0xB0 | 0xB5 | 0xB8 | 0xBB..=0xBE => 380,
            0x83..=0x8F | 0xB1..=0xBF => 150,
            0x90..=0xAF => 80,
            0xE3..=0xE9 => 600,
            0xC3 | 0xE0..=0xE2 | 0xEA..=0xEF => 150,
            _ => 20,
        };
        byte += 1;
    }
    rates
};

/// The summed rates for each of a set's ASCII rows, each half of the row, and each value of that.
const ROW_RATES: [[[u16; 16]; 2]; 16] = {
    let mut sums = [[[0; 16]; 2]; 16];
    let mut entry = 0;
    while entry < 128 * 16 {
        let (byte, members) = (entry / 16, entry % 16);
        if members >> (byte / 16 % 4) & 1 == 1 {
            sums[byte % 16][byte / 64][members] += RATES[byte];
        }
        entry += 1;
    }
    sums
};

/// The share of a text's bytes that are likely to be in the set.
pub(crate) fn frequency(set: &ByteSet) -> f32 {
    let share = |sum: u32| sum as f32 / 12_000.0;
    let rate = |byte: u8| u32::from(RATES[usize::from(byte)]);
    let of_ascii = |set: ByteSet| -> u32 {
        let of_row = |(sums, &row): (&[[u16; 16]; 2], &u8)| {
            sums[0][usize::from(row & 15)] + sums[1][usize::from(row >> 4)]
        };
        ROW_RATES.iter().zip(set.tables()[0]).map(of_row).map(u32::from).sum()
    };
    match set.only() {
        Some(byte) => share(rate(byte)),
        None if set.len() > 128 => (1.0 - share(of_ascii(!*set))).max(0.2),
        None => {
            let others = (*set & !ByteSet::ASCII).iter().map(rate).sum();
            // A text is mostly in one script.
            share(of_ascii(*set).max(others)).min(0.8)
        }
    }
}
