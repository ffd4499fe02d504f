//! Cutting a file into pieces of whole lines, each of which can be searched on its own.

use std::io;

use memchr::memrchr;

use super::open::Reader;
use crate::find::line;
use crate::input::Decoded;
use crate::select::Origin;

/// A line or a context that is longer than this is left to one thread, which holds it only once.
const LONGEST_CARRY: usize = 1 << 20;
/// A decoder needs room for a whole character.
const SLACK: usize = 16;

#[derive(Default)]
pub struct Piece {
    buffer: Vec<u8>,
    len: usize,
    pub origin: Origin,
}

impl Piece {
    /// The piece's own lines, after those before them that may become their context.
    pub fn text(&self) -> &[u8] {
        &self.buffer[..self.len]
    }

    fn room(&mut self, len: usize) -> &mut [u8] {
        self.buffer.resize(self.buffer.len().max(self.len + len), 0);
        &mut self.buffer[self.len..][..len]
    }
}

pub struct Cutter<'a> {
    input: &'a mut Decoded<Reader>,
    /// How many lines of context go before a selected one.
    context: usize,
    /// What the next piece starts with: its context, and the start of a line.
    pub carry: Vec<u8>,
    pub origin: Origin,
    /// It counts only once the pieces before it are searched, and more are wanted.
    pub failure: Option<io::Error>,
    has_stopped: bool,
}

impl<'a> Cutter<'a> {
    /// `None` if too much is held.
    pub fn new(
        input: &'a mut Decoded<Reader>,
        context: usize,
        held: &[u8],
        origin: Origin,
    ) -> Option<Self> {
        let carry = (held.len() <= LONGEST_CARRY).then(|| held.to_vec())?;
        Some(Self { input, context, carry, origin, failure: None, has_stopped: false })
    }

    /// Reads about `len` more bytes. False if that gave no whole line, and no later call will.
    pub fn cut(&mut self, piece: &mut Piece, len: usize) -> bool {
        if self.has_stopped || self.carry.len() > LONGEST_CARRY {
            return false;
        }
        piece.len = 0;
        piece.room(self.carry.len()).copy_from_slice(&self.carry);
        piece.len = self.carry.len();
        // Carrying a long context must not take longer than reading.
        let Some(end) = self.read_lines(piece, len.max(self.carry.len())) else {
            self.carry = piece.text().to_vec();
            return false;
        };
        let kept = line::back(piece.text(), 0, end, self.context);
        self.carry.clear();
        self.carry.extend_from_slice(&piece.text()[kept..]);
        (piece.len, piece.origin) = (end, self.origin);
        self.origin = Origin {
            offset: piece.origin.offset + kept as u64,
            line_number: (piece.origin.line_number)
                .map(|number| number + line::count_ends(&piece.text()[..kept])),
            from: end - kept,
        };
        true
    }

    /// Gives the end of the last whole line that was read.
    fn read_lines(&mut self, piece: &mut Piece, len: usize) -> Option<usize> {
        let (wanted, mut end) = (piece.len + len, None);
        while !self.has_stopped && (piece.len < wanted || end.is_none()) {
            let room =
                piece.room(SLACK + if piece.len < wanted { wanted - piece.len } else { len });
            let read =
                self.input.read(room).map_err(|error| self.failure = Some(error)).unwrap_or(0);
            end = memrchr(b'\n', &room[..read]).map(|at| piece.len + at + 1).or(end);
            piece.len += read;
            self.has_stopped = read == 0 || end.is_none() && piece.len > LONGEST_CARRY;
        }
        end
    }
}
