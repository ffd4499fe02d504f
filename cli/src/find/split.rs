//! Noticing matches that cut a character in two, so that valid text comes out invalid.

use std::ops::Range;

use anyhow::Result;
use bstr::ByteSlice;

use super::{Hit, Hits};

pub const ADVICE: &str = "a match splits a character, so the result is not valid UTF-8; \
                          --unicode matches whole characters";

/// Whether the block is UTF-8, and would not be with its matches replaced.
pub fn in_replaced(text: &[u8], block: Range<usize>, hits: &mut Hits) -> Result<bool> {
    let old = &text[block.clone()];
    if old.is_ascii() {
        return Ok(false);
    }
    let mut new = Validator::default();
    hits.replace(text, block, |piece| {
        new.feed(piece);
        Ok(())
    })?;
    Ok(!new.is_valid() && old.is_utf8())
}

/// Whether the block is UTF-8, and `is_whole` fails for one of its matches.
pub fn in_matches(block: &[u8], hits: &mut Hits, is_whole: impl Fn(&Hit) -> bool) -> Result<bool> {
    if block.is_ascii() {
        return Ok(false);
    }
    let mut pass = hits.pass();
    while let Some(hit) = pass.next()? {
        if !is_whole(&hit) {
            return Ok(block.is_utf8());
        }
    }
    Ok(false)
}

/// Checks UTF-8 that comes in pieces, which may be cut anywhere.
#[derive(Default)]
struct Validator {
    /// The start of a character.
    unfinished: Vec<u8>,
    has_failed: bool,
}

impl Validator {
    fn feed(&mut self, mut piece: &[u8]) {
        while let (false, [next, rest @ ..]) = (self.unfinished.is_empty(), piece) {
            let mut character = std::mem::take(&mut self.unfinished);
            character.push(*next);
            self.check(&character);
            piece = rest;
        }
        self.check(piece);
    }

    fn check(&mut self, bytes: &[u8]) {
        match simdutf8::compat::from_utf8(bytes) {
            Ok(_) => {}
            Err(error) if error.error_len().is_some() => self.has_failed = true,
            Err(error) => self.unfinished = bytes[error.valid_up_to()..].to_vec(),
        }
    }

    fn is_valid(&self) -> bool {
        !self.has_failed && self.unfinished.is_empty()
    }
}
