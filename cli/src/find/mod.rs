//! Finding the lines that match, and the matches in them.

mod candidates;
mod hits;
pub mod line;
mod merge;
mod patterns;
mod spelling;
mod template;

use std::ops::{ControlFlow, Range};

use aardio_pattern::Error;
use anyhow::{Context, Result};

use candidates::Candidates;
pub use hits::{Detail, Hit, Hits};
pub use patterns::Patterns;

/// Finds *blocks*: a line that matches or, in a text searched whole, the lines that a match
/// touches, together with those of any match that shares a line with it.
pub struct Finder<'p> {
    patterns: &'p Patterns,
    is_whole: bool,
    candidates: Candidates<'p>,
    hits: Hits,
}

impl<'p> Finder<'p> {
    pub fn new(patterns: &'p Patterns, is_whole: bool, detail: Detail) -> Self {
        Self { patterns, is_whole, candidates: Candidates::new(patterns), hits: Hits::new(detail) }
    }

    /// Gives each block of `text[from..]`, with its last line end, until `found` breaks. The text
    /// ends where a line does, and lies `offset` bytes into its file.
    pub fn each_block(
        &mut self,
        text: &[u8],
        from: usize,
        offset: u64,
        found: impl FnMut(Range<usize>, &Hits) -> Result<ControlFlow<()>>,
    ) -> Result<ControlFlow<()>> {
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
        mut found: impl FnMut(Range<usize>, &Hits) -> Result<ControlFlow<()>>,
    ) -> Result<ControlFlow<()>> {
        self.candidates.restart();
        while let Some(span) = self.candidates.next_line(text, at) {
            at = span.end;
            let (content, _) = line::split_end(&text[span.clone()]);
            let matched = match self.hits.detail() {
                Detail::None => self.patterns.is_match(content),
                _ => self.collect_hits(text, span.clone(), content),
            }
            .with_context(|| {
                format!("stopped in the line at byte {}", offset + span.start as u64)
            })?;
            if matched && found(span, &self.hits)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Searches the content of the line at `span`.
    fn collect_hits(
        &mut self,
        text: &[u8],
        span: Range<usize>,
        content: &[u8],
    ) -> Result<bool, Error> {
        self.hits.clear();
        if self.hits.detail() == Detail::Spans
            && let Some(pattern) = self.patterns.only()
        {
            for found in pattern.find_iter(content) {
                self.hits.push_span(found?.range(), span.start);
            }
        } else {
            // A last line without an end follows the one before it.
            let has_end = content.len() < span.len();
            let is_crlf = text[..if has_end { span.end } else { span.start }].ends_with(b"\r\n");
            self.patterns.each_match(content, |index, found| {
                let template = self.patterns.template(index);
                self.hits.push(index, found, span.start, |to| {
                    template.inspect(|template| template.expand(found, is_crlf, to));
                });
                Ok::<_, Error>(ControlFlow::Continue(()))
            })?;
        }
        Ok(!self.hits.is_empty())
    }

    fn in_whole(
        &mut self,
        text: &[u8],
        mut found: impl FnMut(Range<usize>, &Hits) -> Result<ControlFlow<()>>,
    ) -> Result<ControlFlow<()>> {
        let is_crlf = text[..line::end(text, 0)].ends_with(b"\r\n");
        // A match at the very end belongs to the last line.
        let in_text = |at: usize| at.min(text.len().saturating_sub(1));
        let (hits, mut block, mut flow) = (&mut self.hits, 0..0, ControlFlow::Continue(()));
        hits.clear();
        self.patterns.each_match(text, |index, captures| {
            let span = captures.whole().range();
            if in_text(span.start) >= block.end && !text.is_empty() {
                if !hits.is_empty() {
                    flow = found(block.clone(), hits)?;
                    hits.clear();
                }
                block.start = line::start(text, block.end, in_text(span.start));
            }
            let template = self.patterns.template(index);
            let mut joins_next_line = false;
            hits.push(index, captures, 0, |to| {
                let Some(template) = template else { return };
                let before = to.len();
                template.expand(captures, is_crlf, to);
                joins_next_line = !to[before..].ends_with(b"\n");
            });
            let last = if joins_next_line || span.is_empty() { span.end } else { span.end - 1 };
            if in_text(last) >= block.end {
                block.end = line::end(text, in_text(last));
            }
            anyhow::Ok(flow)
        })?;
        if flow.is_break() || hits.is_empty() { Ok(flow) } else { found(block, hits) }
    }
}
