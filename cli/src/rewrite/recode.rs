//! To UTF-8 and back, with proof that nothing is lost.

use std::borrow::Cow;
use std::io::Write;

use anyhow::{Context, Result, anyhow, bail};
use encoding_rs::{Encoding, ISO_2022_JP, UTF_16BE, UTF_16LE};

use super::atomic::CANNOT_WRITE;
use crate::find::line;
use crate::input::Format;

/// The text to search. [`check_round_trip`] tells whether it is faithful.
pub fn decode(format: Format, body: &[u8]) -> Cow<'_, [u8]> {
    match format.foreign().map(|encoding| encoding.decode_without_bom_handling(body).0) {
        Some(Cow::Owned(text)) => text.into_bytes().into(),
        _ => body.into(),
    }
}

/// Fails unless the decoded text would be written back as the very same bytes. Invalid bytes are
/// not, nor is a character that its encoding has two codes for.
pub fn check_round_trip(format: Format, body: &[u8], text: &[u8]) -> Result<()> {
    let Some(encoding) = format.foreign() else { return Ok(()) };
    let encoded = to_bytes(encoding, simdutf8::compat::from_utf8(text)?);
    if encoded != body {
        let same = encoded.iter().zip(body).take_while(|(new, old)| new == old).count();
        let line = line::count_ends(&decode(format, &body[..same])) + 1;
        bail!(
            "line {line} cannot be read as {} and written back without loss; check -E",
            encoding.name()
        );
    }
    Ok(())
}

/// Writes a text that comes in pieces, in a file's format.
pub struct Encoder<W> {
    to: W,
    format: Format,
    /// The text must be valid, as it must for any foreign encoding.
    wants_utf8: bool,
    pending: Vec<u8>,
    lines_written: u64,
}

impl<W: Write> Encoder<W> {
    const BATCH: usize = 64 << 10;

    pub fn new(mut to: W, format: Format, mark: &[u8], wants_utf8: bool) -> Result<Self> {
        to.write_all(mark).context(CANNOT_WRITE)?;
        Ok(Self { to, format, wants_utf8, pending: Vec::new(), lines_written: 0 })
    }

    pub fn write(&mut self, piece: &[u8]) -> Result<()> {
        for part in piece.chunks(Self::BATCH) {
            self.pending.extend_from_slice(part);
            // That encoding shifts between modes, so two batches could not be joined.
            if self.pending.len() >= Self::BATCH && self.format.encoding != Some(ISO_2022_JP) {
                // The last character may not be complete yet.
                let (_, last_len) = bstr::decode_last_utf8(&self.pending);
                self.drain(self.pending.len() - last_len)?;
            }
        }
        Ok(())
    }

    pub fn finish(mut self, last_piece: &[u8]) -> Result<W> {
        self.write(last_piece)?;
        self.drain(self.pending.len())?;
        Ok(self.to)
    }

    fn drain(&mut self, len: usize) -> Result<()> {
        let text = &self.pending[..len];
        let bytes = if self.wants_utf8 || self.format.foreign().is_some() {
            encode(self.format, text, self.lines_written)?
        } else {
            text.into()
        };
        self.to.write_all(&bytes).context(CANNOT_WRITE)?;
        self.lines_written += line::count_ends(text);
        self.pending.drain(..len);
        Ok(())
    }
}

fn encode(format: Format, text: &[u8], lines_before: u64) -> Result<Cow<'_, [u8]>> {
    let text = simdutf8::compat::from_utf8(text).map_err(|error| {
        let line = lines_before + line::count_ends(&text[..error.valid_up_to()]) + 1;
        anyhow!(
            "the replacement would leave part of a character in line {line}; \
             --unicode matches whole characters"
        )
    })?;
    let Some(encoding) = format.foreign() else { return Ok(text.as_bytes().into()) };
    let survives = |text: &str, bytes: &[u8]| encoding.decode_without_bom_handling(bytes).0 == text;
    let bytes = to_bytes(encoding, text);
    if !survives(text, &bytes) {
        let mut characters = text.split_inclusive(|_| true);
        let lost = characters.find(|one| !survives(one, &to_bytes(encoding, one)));
        bail!("`{}` cannot be written in {}", lost.unwrap_or("the new text"), encoding.name());
    }
    Ok(bytes)
}

/// What the encoding lacks comes out as other characters, so callers compare.
fn to_bytes<'t>(encoding: &'static Encoding, text: &'t str) -> Cow<'t, [u8]> {
    // `encoding_rs` reads UTF-16, but does not write it.
    if encoding == UTF_16LE {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    } else if encoding == UTF_16BE {
        text.encode_utf16().flat_map(u16::to_be_bytes).collect()
    } else {
        encoding.encode(text).0
    }
}
