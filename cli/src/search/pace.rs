//! Whether a file's search is slow enough for more threads to pay, and how to divide it then.

use std::time::{Duration, Instant};

use super::open::len_on_disk;
use crate::input::Source;

const PIECE: usize = 512 << 10;
/// Starting the threads and touching their memory takes about half as long.
const TRIAL: Duration = Duration::from_millis(10);
/// A search that covers more in a trial is about as quick as reading, and as handing pieces over.
const MOST_COVERED: u64 = 24 << 20;

/// The time spent searching since a place in the file.
#[derive(Default)]
pub struct Pace {
    since: u64,
    spent: Duration,
}

impl Pace {
    pub fn add_time_since(&mut self, start: Instant) {
        self.spent += start.elapsed();
    }

    pub fn restart(&mut self, reached: u64) {
        *self = Self { since: reached, spent: Duration::ZERO };
    }

    /// The length of a piece, if the rest of the file should be shared.
    pub fn piece_len(&mut self, source: &Source, reached: u64) -> Option<usize> {
        // With this the tests cut small files at every kind of place.
        if let Some(len) =
            cfg!(debug_assertions).then(|| std::env::var("APAT_TEST_PIECE").ok()).flatten()
        {
            return len_on_disk(source).and(len.parse().ok());
        }
        (self.spent >= TRIAL).then_some(())?;
        let covered = reached - self.since;
        self.restart(reached);
        // A text that has passed its length on disk is compressed, and may go on for long.
        let left = len_on_disk(source)?.checked_sub(reached).unwrap_or(u64::MAX);
        // What takes a trial's time is enough for a piece.
        (covered <= MOST_COVERED && left >= 2 * covered).then_some(PIECE.min(covered as usize))
    }
}
