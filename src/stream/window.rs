//! The part of a stream that is in memory.

use super::account::refused;
use crate::error::Error;

#[derive(Debug, Default)]
pub(super) struct Window {
    /// The window, and then old bytes, which spare clearing the room that a reader fills.
    buffer: Vec<u8>,
    len: usize,
    /// How long it may grow before old bytes are dropped.
    room: usize,
    /// Where in the stream it starts.
    pub offset: u64,
}

impl Window {
    /// So that small chunks do not each make it drop a few bytes.
    const SLACK: usize = 4 << 10;

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.len]
    }

    pub fn has_room_for(&self, more: usize) -> bool {
        more <= self.room - self.len
    }

    /// Drops the first bytes. As much as it keeps must arrive before it is full again, which pays
    /// for moving that, and for searching it anew.
    pub fn make_room(&mut self, unwanted: usize, more: usize) -> Result<(), Error> {
        self.buffer.copy_within(unwanted..self.len, 0);
        self.len -= unwanted;
        self.offset += unwanted as u64;
        let room = self.len.saturating_mul(2).saturating_add(more).saturating_add(Self::SLACK);
        if self.buffer.capacity() / 8 > room.max(64 << 10) {
            self.buffer.truncate(self.len);
            self.buffer.shrink_to(room);
        }
        self.room = self.len;
        self.buffer.try_reserve_exact(room.saturating_sub(self.buffer.len())).map_err(refused)?;
        self.room = room;
        Ok(())
    }

    pub fn append(&mut self, chunk: &[u8]) {
        self.buffer.truncate(self.len);
        self.buffer.extend_from_slice(chunk);
        self.len += chunk.len();
    }

    /// The next `len` bytes after it, to write to.
    pub fn spare(&mut self, len: usize) -> &mut [u8] {
        let end = self.len + len;
        self.buffer.resize(end.max(self.buffer.len()), 0);
        &mut self.buffer[self.len..end]
    }

    pub fn grow(&mut self, written: usize) {
        self.len += written;
    }
}
