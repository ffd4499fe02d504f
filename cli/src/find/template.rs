//! The template of `-r`, whose line ends follow those of the text.

use aardio_pattern::{Captures, Error, Pattern};
use bstr::ByteSlice;

pub struct Template {
    with_lf: aardio_pattern::Template,
    with_crlf: aardio_pattern::Template,
}

impl Template {
    pub fn new(source: &[u8], pattern: &Pattern) -> Result<Self, Error> {
        let with_lf = pattern.template(source)?;
        Ok(Self {
            with_lf,
            with_crlf: pattern.template(source.replace("\r\n", "\n").replace("\n", "\r\n"))?,
        })
    }

    #[inline]
    pub fn expand(&self, found: &Captures, is_crlf: bool, to: &mut Vec<u8>) {
        if is_crlf { &self.with_crlf } else { &self.with_lf }.expand(found, to);
    }
}
