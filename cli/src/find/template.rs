//! The template of `-r`, whose line ends follow those of the text.

use aardio_pattern::{Captures, Error, Pattern, StreamMatch};
use bstr::ByteSlice;

pub struct Template {
    with_lf: aardio_pattern::Template,
    with_crlf: aardio_pattern::Template,
    /// It has ``$` `` or `$'`, which in a regular expression are all the text before and after.
    pub may_need_whole_text: bool,
}

impl Template {
    pub fn new(source: &[u8], pattern: &Pattern) -> Result<Self, Error> {
        let with_lf = pattern.template(source)?;
        Ok(Self {
            with_lf,
            may_need_whole_text: source.contains_str("$`") || source.contains_str("$'"),
            with_crlf: pattern.template(source.replace("\r\n", "\n").replace("\n", "\r\n"))?,
        })
    }

    #[inline]
    pub fn expand(&self, found: &Captures, is_crlf: bool, to: &mut Vec<u8>) {
        if is_crlf { &self.with_crlf } else { &self.with_lf }.expand(found, to);
    }

    pub fn expand_streamed(
        &self,
        found: &StreamMatch,
        is_crlf: bool,
        to: &mut Vec<u8>,
    ) -> Result<(), Error> {
        found.expand(if is_crlf { &self.with_crlf } else { &self.with_lf }, to)
    }
}
