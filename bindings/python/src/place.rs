//! Between offsets in UTF-8 and offsets in characters, in time linear in the distance moved.

use bytecount::num_chars;

/// One place in a text, in bytes and in the units that Python counts.
#[derive(Clone, Copy, Default)]
pub struct Place {
    pub byte: usize,
    pub unit: usize,
}

impl Place {
    /// In a text whose units are bytes.
    pub fn at(offset: usize) -> Self {
        Self { byte: offset, unit: offset }
    }

    pub fn to_byte(self, text: &[u8], byte: usize) -> Self {
        let unit = if byte >= self.byte {
            self.unit + num_chars(&text[self.byte..byte])
        } else {
            self.unit - num_chars(&text[byte..self.byte])
        };
        Self { byte, unit }
    }

    /// No character is shorter than a byte, so moving a byte for each never overshoots.
    pub fn to_unit(mut self, text: &[u8], unit: usize) -> Self {
        while self.unit != unit {
            self = self.to_byte(text, self.byte + unit - self.unit);
        }
        self.byte += text[self.byte..].iter().take_while(|&&byte| is_continuation(byte)).count();
        self
    }
}

pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}
