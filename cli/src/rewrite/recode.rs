//! To UTF-8 and back, with proof that nothing is lost.

use std::borrow::Cow;

use anyhow::{Result, anyhow, bail};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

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
    let encoded = to_bytes(encoding, str::from_utf8(text)?);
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

/// The bytes to write for a replaced text.
pub fn encode(format: Format, text: &[u8], wants_utf8: bool) -> Result<Cow<'_, [u8]>> {
    if format.foreign().is_none() && !wants_utf8 {
        return Ok(text.into());
    }
    let text = str::from_utf8(text).map_err(|error| {
        let line = line::count_ends(&text[..error.valid_up_to()]) + 1;
        anyhow!("the replacement would leave part of a character in line {line}")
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
