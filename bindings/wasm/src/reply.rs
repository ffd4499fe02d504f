//! A reply: its length, a status, and then numbers of four bytes and texts, each after its length.

use std::fmt::{Debug, Display};
use std::ops::Range;

use aardio_pattern::hosting::Sink;
use aardio_pattern::{Captures, Error};

/// In place of a number or a text.
pub const NONE: usize = u32::MAX as usize;

const ERROR: usize = 1;
const NO_ROOM: usize = 2;

#[derive(Default)]
pub struct Reply {
    bytes: Vec<u8>,
    pub is_full: bool,
}

impl Reply {
    pub fn begin(&mut self, status: usize) {
        self.bytes.clear();
        self.bytes.shrink_to(1 << 20);
        self.is_full = false;
        self.number(0).number(status);
    }

    pub fn finish(&mut self, outcome: Result<(), Error>) -> &[u8] {
        if let Err(error) = outcome {
            self.begin(ERROR);
            self.remark(
                &error,
                &error.kind(),
                error.span(),
                error.suggestion().map(|text| &**text),
            );
        }
        if self.is_full {
            self.begin(NO_ROOM);
        }
        let len = self.bytes.len() as u32;
        self.bytes[..4].copy_from_slice(&len.to_le_bytes());
        &self.bytes
    }

    pub fn number(&mut self, number: usize) -> &mut Self {
        self.raw(&(number as u32).to_le_bytes())
    }

    pub fn span(&mut self, span: Range<usize>) -> &mut Self {
        self.number(span.start).number(span.end)
    }

    pub fn groups(&mut self, found: &Captures) {
        for group in found.iter() {
            self.span(group.map_or(NONE..NONE, |group| group.range()));
        }
    }

    pub fn text(&mut self, text: impl AsRef<[u8]>) -> &mut Self {
        self.number(text.as_ref().len()).raw(text.as_ref())
    }

    /// An error or a warning.
    pub fn remark(
        &mut self,
        message: &dyn Display,
        kind: &dyn Debug,
        span: Range<usize>,
        suggestion: Option<&[u8]>,
    ) {
        self.text(message.to_string()).text(format!("{kind:?}")).span(span);
        match suggestion {
            Some(spelling) => self.text(spelling),
            None => self.number(NONE),
        };
    }

    /// A text that runs to the reply's end.
    pub fn raw(&mut self, bytes: &[u8]) -> &mut Self {
        self.is_full |= self.bytes.try_reserve(bytes.len()).is_err();
        if !self.is_full {
            self.bytes.extend_from_slice(bytes);
        }
        self
    }
}

impl Sink for &mut Reply {
    fn write(&mut self, bytes: &[u8]) {
        self.raw(bytes);
    }

    fn has_failed(&self) -> bool {
        self.is_full
    }
}
