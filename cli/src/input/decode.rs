//! Any encoding as a stream of UTF-8.

use std::io::{self, BufRead, BufReader, Read};

use anyhow::Result;
use encoding_rs::{CoderResult, Decoder};

use super::{Charset, Format};

/// A reader's text without its byte-order mark. UTF-8, valid or not, passes through untouched.
pub struct Decoded<R> {
    pub format: Format,
    /// Some bytes were not valid in a foreign encoding, and became U+FFFD.
    pub is_lossy: bool,
    bytes: BufReader<io::Chain<io::Cursor<Vec<u8>>, R>>,
    decoder: Option<Decoder>,
    has_ended: bool,
}

impl<R: Read> Decoded<R> {
    const PIECE: usize = 64 << 10;

    pub fn new(reader: R, charset: Charset) -> Result<Self> {
        let mut reader = BufReader::with_capacity(Self::PIECE, reader);
        let mut head = Vec::new();
        // Waits for no more than it must: the input may be a person typing.
        while Format::is_undecided(&head) && !reader.fill_buf()?.is_empty() {
            head.extend_from_slice(reader.buffer());
            reader.consume(reader.buffer().len());
        }
        let has_ended = head.is_empty();
        let format = Format::detect(charset, &head)?;
        head.drain(..format.mark_len);
        let decoder = format.foreign().map(|encoding| encoding.new_decoder_without_bom_handling());
        let capacity = if decoder.is_some() { Self::PIECE } else { 0 };
        let rest = io::Cursor::new(head).chain(reader.into_inner());
        let bytes = BufReader::with_capacity(capacity, rest);
        Ok(Self { format, is_lossy: false, bytes, decoder, has_ended })
    }

    /// Reads into a buffer that has room for a few characters at least. 0 is the end.
    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.has_ended {
            let Some(decoder) = &mut self.decoder else { return self.bytes.read(buffer) };
            let bytes = self.bytes.fill_buf()?;
            let is_last = bytes.is_empty();
            let (result, read, written, lost) = decoder.decode_to_utf8(bytes, buffer, is_last);
            self.bytes.consume(read);
            self.is_lossy |= lost;
            self.has_ended = is_last && result == CoderResult::InputEmpty;
            if written > 0 {
                return Ok(written);
            }
        }
        Ok(0)
    }
}
