//! Finding the lines that match, and the matches in them.

mod candidates;
mod hits;
pub mod line;
mod patterns;
mod set;
mod sinks;
mod sources;
pub mod spelling;
pub mod split;
mod streamed;
mod template;

use std::ops::{ControlFlow, Range};

use aardio_pattern::{Error, ErrorKind};
use anyhow::{Context, Result, anyhow};

use candidates::Candidates;
pub use hits::{Detail, Hit, Hits};
use hits::{Store, Subject};
pub use patterns::{Patterns, builder};
pub use streamed::StreamFinder;

/// Finds *blocks*: a line that matches or, in a text searched whole, the lines that a match
/// touches, together with those of any match that shares a line with it.
pub struct Finder<'p> {
    patterns: &'p Patterns,
    is_whole: bool,
    candidates: Candidates<'p>,
    store: Store,
    /// The start of the line whose search failed.
    pub failed_line: Option<usize>,
}

impl<'p> Finder<'p> {
    pub fn new(patterns: &'p Patterns, is_whole: bool, detail: Detail) -> Self {
        let candidates = Candidates::new(patterns.set().prefilter());
        Self { patterns, is_whole, candidates, store: Store::new(detail), failed_line: None }
    }

    /// Gives each block of `text[from..]`, with its last line end, until `found` breaks. The text
    /// ends where a line does, and lies `offset` bytes into its file. A line that is found with
    /// [`Detail::None`] comes without its matches.
    pub fn each_block(
        &mut self,
        text: &[u8],
        from: usize,
        offset: u64,
        found: impl FnMut(Range<usize>, Option<&mut Hits>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        if self.is_whole {
            self.in_whole(text, found)
        } else {
            self.in_lines(text, from, offset, found)
        }
    }

    fn in_lines(
        &mut self,
        text: &[u8],
        mut at: usize,
        offset: u64,
        mut found: impl FnMut(Range<usize>, Option<&mut Hits>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let patterns = self.patterns;
        while let Some(span) = self.candidates.next_line(text, at) {
            let start = span.start;
            at = span.end;
            let (bytes, end) = line::split_end(&text[start..at]);
            let place = || {
                self.failed_line = Some(start);
                format!("stopped in the line at byte {}", offset + start as u64)
            };
            let flow = if self.store.detail == Detail::None {
                if !patterns.set().is_match(bytes).map_err(with_way_on).with_context(place)? {
                    continue;
                }
                found(span, None)?
            } else {
                // A last line without an end follows the one before it.
                let is_crlf = text[..if end.is_empty() { start } else { at }].ends_with(b"\r\n");
                let subject = Subject { patterns, bytes, start, is_crlf };
                let mut hits = Hits::new(subject, &mut self.store);
                hits.take_all().map_err(with_way_on).with_context(place)?;
                if hits.is_empty() {
                    continue;
                }
                found(span, Some(&mut hits))?
            };
            if flow.is_break() {
                break;
            }
        }
        Ok(())
    }

    fn in_whole(
        &mut self,
        text: &[u8],
        mut found: impl FnMut(Range<usize>, Option<&mut Hits>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let is_crlf = text[..line::end(text, 0)].ends_with(b"\r\n");
        let subject = Subject { patterns: self.patterns, bytes: text, start: 0, is_crlf };
        let (mut hits, mut block) = (Hits::new(subject, &mut self.store), 0..0);
        // A match at the very end belongs to the last line.
        let in_text = |at: usize| at.min(text.len().saturating_sub(1));
        for next in self.patterns.set().matches(text) {
            let (pattern, captures) = next.map_err(with_way_on)?;
            let span = captures.whole().range();
            if in_text(span.start) >= block.end && !text.is_empty() {
                if !hits.is_empty() && found(block.clone(), Some(&mut hits))?.is_break() {
                    return Ok(());
                }
                hits.start_next_block();
                block.start = line::start(text, block.end, in_text(span.start));
            }
            let replacement = hits.take(pattern, &captures);
            let joins_next_line = replacement.is_some_and(|new| !new.ends_with(b"\n"));
            let last = if joins_next_line || span.is_empty() { span.end } else { span.end - 1 };
            if in_text(last) >= block.end {
                block.end = line::end(text, in_text(last));
            }
        }
        if hits.is_empty() { Ok(()) } else { found(block, Some(&mut hits)).map(drop) }
    }
}

#[cold]
fn with_way_on(error: Error) -> anyhow::Error {
    match error.kind() {
        ErrorKind::OutOfSteps => {
            anyhow!("{error}; --budget STEPS sets another, and --budget none lifts it")
        }
        ErrorKind::OutOfMemory => anyhow!("{error}; --budget none lifts it"),
        _ => error.into(),
    }
}
