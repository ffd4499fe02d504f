//! The part of a stream that is in memory.

use std::io::Read;

use anyhow::{Context, Result};

use super::Decoded;

#[derive(Default)]
pub struct Window {
    buffer: Vec<u8>,
    filled: usize,
    /// What is reserved. The buffer grows into it a read at a time, so the rest is never touched.
    room: usize,
}

impl Window {
    /// Small enough to stay in the processor's cache between reading and searching.
    const USUAL: usize = 128 << 10;
    const LEAST_READ: usize = 4 << 10;

    pub fn clear(&mut self) {
        self.filled = 0;
    }

    /// Takes these bytes in place of its own.
    pub fn hold(&mut self, bytes: &[u8]) {
        self.buffer.clear();
        self.buffer.extend_from_slice(bytes);
        (self.filled, self.room) = (bytes.len(), self.room.max(bytes.len()));
    }

    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.filled]
    }

    pub fn is_full(&self) -> bool {
        self.room - self.filled < Self::LEAST_READ
    }

    /// Drops the first bytes. If that leaves little room it grows, so that no byte moves often.
    pub fn make_room(&mut self, unwanted: usize) -> Result<()> {
        self.buffer.copy_within(unwanted..self.filled, 0);
        self.filled -= unwanted;
        let wanted = Self::USUAL.max(self.filled + self.filled / 2);
        if let Some(more) = wanted.checked_sub(self.buffer.len()) {
            self.buffer.try_reserve_exact(more).context("the text does not fit in memory")?;
        }
        self.room = self.room.max(wanted);
        Ok(())
    }

    /// Reads once, and gives the new bytes: none at the end.
    pub fn fill(&mut self, input: &mut Decoded<impl Read>) -> Result<&[u8]> {
        let start = self.filled;
        self.buffer.resize(self.room.min(start + Self::USUAL).max(self.buffer.len()), 0);
        self.filled += input.read(&mut self.buffer[start..])?;
        Ok(&self.buffer[start..self.filled])
    }
}
