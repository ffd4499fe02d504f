//! From the blocks that match to the lines to print: inversion, context and line numbers.

use std::ops::{ControlFlow, Range};

use anyhow::Result;

use crate::args::{Args, Mode};
use crate::find::{Hits, line};
use crate::print::{Block, Printer, Role};

/// Follows one file. Its positions are in the window that each method is given as `text`.
pub struct Selector<'a, 'o> {
    pub printer: Printer<'a, 'o>,
    /// How many blocks were selected; when inverting, each is a line.
    pub count: u64,
    /// The matches in them, if those were sought.
    pub matches: u64,
    /// The lines in them, under `--stats`.
    pub lines: u64,
    /// Where in the file the window starts.
    pub offset: u64,
    prints: bool,
    inverts: bool,
    counts_lines: bool,
    before: usize,
    after: usize,
    /// How many more may be selected.
    quota: u64,
    /// Lines before this are known to be selected or not.
    decided: usize,
    /// Lines before this are printed, or never will be.
    passed: usize,
    /// Where in the file the last selected line ended, under `--stats`.
    selected: u64,
    /// Where in the file the last printed line ended.
    printed: Option<u64>,
    /// Lines of context still to print after the last selected one.
    owed: usize,
    /// A place and its line number, if those are wanted.
    numbered: Option<(usize, u64)>,
}

impl<'a, 'o> Selector<'a, 'o> {
    pub fn new(args: &Args, printer: Printer<'a, 'o>) -> Self {
        let prints = args.mode() == Mode::Lines;
        let passes_all = prints && args.replacing.passthru;
        let (before, after) = if passes_all { (0, usize::MAX) } else { args.context_lines() };
        let one_is_enough = !args.output.stats
            && matches!(args.mode(), Mode::Paths | Mode::PathsWithoutMatch | Mode::Quiet);
        let most = if one_is_enough { 1 } else { u64::MAX };
        Self {
            count: 0,
            matches: 0,
            lines: 0,
            offset: 0,
            prints,
            inverts: args.matching.invert_match,
            counts_lines: args.output.stats,
            before,
            after,
            quota: args.input.max_count.unwrap_or(most).min(most),
            decided: 0,
            passed: 0,
            selected: 0,
            printed: None,
            owed: if passes_all { usize::MAX } else { 0 },
            numbered: (prints && printer.style.numbers_lines).then_some((0, 1)),
            printer,
        }
    }

    /// From here on prints nothing, and only finds out whether anything more is selected.
    pub fn fall_silent(&mut self) {
        if std::mem::take(&mut self.prints) {
            (self.before, self.after, self.owed, self.quota) = (0, 0, 0, self.quota.min(1));
        }
    }

    /// Whether the matches of the next block would be printed.
    pub fn prints_matches(&self) -> bool {
        self.prints && !self.inverts && self.quota > 0
    }

    pub fn is_done(&self) -> bool {
        self.quota == 0 && self.owed == 0
    }

    /// Where in the file the last line that was selected or printed ends.
    pub fn reach(&self) -> u64 {
        self.printed.unwrap_or(0).max(self.selected)
    }

    /// Takes the next block that matches. Breaks when no more are wanted.
    #[inline(always)]
    pub fn matched(
        &mut self,
        text: &[u8],
        span: Range<usize>,
        hits: Option<&mut Hits>,
    ) -> Result<ControlFlow<()>> {
        if self.inverts {
            self.select_each_line(text, span.start)?;
            self.decided = span.end;
        } else if self.quota > 0 {
            self.select(text, span, hits)?;
        }
        Ok(if self.quota == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    }

    /// Takes note that the text has no more blocks.
    pub fn reach_end(&mut self, text: &[u8]) -> Result<()> {
        if self.inverts {
            self.select_each_line(text, text.len())?;
        }
        self.print_owed(text, text.len())
    }

    /// Lets go of all of a searched text that cannot become context, and says how much that is.
    pub fn release(&mut self, text: &[u8]) -> usize {
        let unwanted = line::back(text, self.passed, text.len(), self.before);
        self.numbered = self.line_number(text, unwanted).map(|number| (0, number));
        self.decided = self.decided.saturating_sub(unwanted);
        self.passed = 0;
        self.offset += unwanted as u64;
        unwanted
    }

    fn select_each_line(&mut self, text: &[u8], end: usize) -> Result<()> {
        while self.decided < end && self.quota > 0 {
            let span = self.decided..line::end(text, self.decided);
            self.decided = span.end;
            self.select(text, span, None)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn select(&mut self, text: &[u8], span: Range<usize>, hits: Option<&mut Hits>) -> Result<()> {
        self.quota -= 1;
        self.count += 1;
        self.matches += hits.as_ref().map_or(0, |hits| hits.len() as u64);
        if self.counts_lines {
            self.lines += line::count(&text[span.clone()]);
            self.selected = self.offset + span.end as u64;
        }
        if self.prints { self.print_with_context(text, span, hits) } else { Ok(()) }
    }

    fn print_with_context(
        &mut self,
        text: &[u8],
        span: Range<usize>,
        hits: Option<&mut Hits>,
    ) -> Result<()> {
        if self.before > 0 || self.after > 0 {
            self.print_owed(text, span.start)?;
            self.passed = line::back(text, self.passed, span.start, self.before);
            if self.printed.is_some_and(|end| end < self.offset + self.passed as u64) {
                self.printer.gap()?;
            }
            self.owed = self.before;
            self.print_owed(text, span.start)?;
            self.owed = self.after;
        }
        self.print(text, span, hits, Role::Selected)
    }

    fn print_owed(&mut self, text: &[u8], end: usize) -> Result<()> {
        while self.owed > 0 && self.passed < end {
            self.owed -= 1;
            self.print(text, self.passed..line::end(text, self.passed), None, Role::Context)?;
        }
        Ok(())
    }

    #[inline]
    fn print(
        &mut self,
        text: &[u8],
        span: Range<usize>,
        hits: Option<&mut Hits>,
        role: Role,
    ) -> Result<()> {
        self.passed = span.end;
        self.printed = Some(self.offset + span.end as u64);
        let line_number = self.line_number(text, span.start).unwrap_or(0);
        let offset = self.offset + span.start as u64;
        self.printer.block(&Block { text, span, role, line_number, offset }, hits)
    }

    #[inline]
    fn line_number(&mut self, text: &[u8], at: usize) -> Option<u64> {
        let (place, number) = self.numbered.as_mut()?;
        *number += line::count_ends(&text[*place..at]);
        *place = at;
        Some(*number)
    }
}
