//! `-U` without the whole file: the blocks of one pattern, from a text that is still arriving.

use std::ops::{ControlFlow, Range};

use aardio_pattern::{Budget, Stream};
use anyhow::Result;
use bstr::ByteSlice;

use super::hits::{Store, Subject};
use super::{Detail, Hits, Patterns, line, with_way_on};
use crate::args::Args;

/// Its positions are in the window that it is given as `text`.
pub struct StreamFinder<'p> {
    patterns: &'p Patterns,
    /// `None` once no more blocks are wanted.
    stream: Option<Stream>,
    /// The matches of the open block.
    store: Store,
    /// The lines of the latest matches, while another may yet share one of them.
    open: Option<Range<usize>>,
    /// Every block before this line has been given.
    pub decided: usize,
    fed: usize,
    /// Where in the file the window starts.
    offset: u64,
    /// A match at a line's end may belong to that line or take in the next, which only the next
    /// byte tells.
    waits_at_line_ends: bool,
    is_crlf: bool,
}

impl<'p> StreamFinder<'p> {
    /// `None` if the run needs the file whole. `head` has its first line.
    pub fn new(patterns: &'p Patterns, args: &Args, detail: Detail, head: &[u8]) -> Option<Self> {
        let [pattern] = patterns.iter().take(2).collect::<Vec<_>>()[..] else { return None };
        let (template, first_line) = (patterns.template(0), &head[..line::end(head, 0)]);
        // A group in a lookbehind may lie before the lines that are held.
        let shows_far_groups = detail == Detail::Groups && pattern.source().contains_str("(?<=");
        let needs_whole =
            shows_far_groups || template.is_some_and(|template| template.may_need_whole_text);
        let budget = args.matching.budget.map_or(Budget::new(), |limit| limit.to_budget());
        // A block's matches are all kept here. In a whole text they can be found again instead.
        let is_crowded = detail > Detail::None
            && pattern.with_budget(&budget).find_iter(first_line).nth(Store::MOST_SPANS).is_some();
        (!needs_whole && !is_crowded).then_some(())?;
        Some(Self {
            patterns,
            // What an undecided match holds is no more than the whole file would be.
            stream: Some(pattern.stream().with_budget(&budget.memory(usize::MAX))),
            store: Store::new(detail),
            open: None,
            decided: 0,
            fed: 0,
            offset: 0,
            waits_at_line_ends: template.is_some() || pattern.prefilter().is_none(),
            is_crlf: first_line.ends_with(b"\r\n"),
        })
    }

    /// Gives each further block that is complete, until `found` breaks. The text has grown, and
    /// ends where a line does.
    pub fn each_block(
        &mut self,
        text: &[u8],
        is_last: bool,
        mut found: impl FnMut(Range<usize>, Option<&mut Hits>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        if let Some(mut stream) = self.stream.take() {
            let flow = self.search(&mut stream, text, is_last, &mut found)?;
            self.stream = flow.is_continue().then_some(stream);
        }
        if is_last || self.stream.is_none() {
            self.decided = text.len();
        }
        Ok(())
    }

    /// Takes note that the window has lost its first bytes, all of them decided.
    pub fn release(&mut self, unwanted: usize) {
        self.offset += unwanted as u64;
        self.decided -= unwanted;
        self.fed = self.fed.saturating_sub(unwanted);
        self.open = self.open.take().map(|block| block.start - unwanted..block.end - unwanted);
        self.store.shift_back(unwanted);
    }

    fn search(
        &mut self,
        stream: &mut Stream,
        text: &[u8],
        is_last: bool,
        found: &mut impl FnMut(Range<usize>, Option<&mut Hits>) -> Result<ControlFlow<()>>,
    ) -> Result<ControlFlow<()>> {
        let end = text.len() - usize::from(self.waits_at_line_ends && !is_last);
        stream.feed(&text[self.fed..end]).map_err(with_way_on)?;
        self.fed = end;
        if is_last {
            stream.finish();
        }
        let subject =
            Subject { patterns: self.patterns, bytes: text, start: 0, is_crlf: self.is_crlf };
        // A match at the very end belongs to the last line.
        let in_text = |at: usize| at.min(text.len().saturating_sub(1));
        while let Some(next) = stream.next_match().map_err(with_way_on)? {
            let span = self.in_window(next.range().start)..self.in_window(next.range().end);
            let start = in_text(span.start);
            if self.close_before(start, subject, found)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
            let block = self.open.get_or_insert_with(|| {
                let line_start = line::start(text, self.decided, start);
                line_start..line_start
            });
            let replacement = self.store.push_streamed(subject, &next, self.offset)?;
            let joins_next_line = replacement.is_some_and(|new| !new.ends_with(b"\n"));
            let last = if joins_next_line || span.is_empty() { span.end } else { span.end - 1 };
            if in_text(last) >= block.end {
                block.end = line::end(text, in_text(last));
            }
        }
        let settled = if is_last { text.len() } else { self.in_window(stream.settled()) };
        let flow = self.close_before(settled, subject, found)?;
        self.decided = match &self.open {
            Some(block) => block.start,
            None => line::start(text, self.decided, settled),
        };
        Ok(flow)
    }

    /// Gives the open block, if no match from `at` on can be part of it.
    fn close_before(
        &mut self,
        at: usize,
        subject: Subject,
        found: &mut impl FnMut(Range<usize>, Option<&mut Hits>) -> Result<ControlFlow<()>>,
    ) -> Result<ControlFlow<()>> {
        let Some(block) = self.open.take_if(|block| block.end <= at) else {
            return Ok(ControlFlow::Continue(()));
        };
        self.decided = block.end;
        let flow = found(block, Some(&mut Hits::kept(subject, &mut self.store)));
        self.store.clear();
        flow
    }

    fn in_window(&self, offset: u64) -> usize {
        (offset - self.offset) as usize
    }
}
