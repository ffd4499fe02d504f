//! From the blocks that match to the lines to print: inversion, context and line numbers.

use std::ops::{ControlFlow, Range};

use anyhow::Result;

use crate::args::{Args, Mode};
use crate::find::{Hits, line};
use crate::print::{Block, Printer, Role};

/// Follows one file. Its positions are in the window that each method is given as `text`.
pub struct Selector<'a, 'o> {
    pub printer: Printer<'a, 'o>,
    pub progress: Progress,
    /// Where in the file the window starts.
    pub offset: u64,
    /// How many lines of context go before a selected one.
    pub before: usize,
    after: usize,
    prints: bool,
    inverts: bool,
    counts_lines: bool,
    counts_all_lines: bool,
    /// How many more may be selected.
    quota: u64,
    /// Lines before this are known to be selected or not.
    decided: usize,
    /// Lines before this are printed, or never will be.
    passed: usize,
    /// A place and its line number, if those are wanted.
    numbered: Option<(usize, u64)>,
}

/// What the lines so far came to, in terms that hold in any window.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    /// How many blocks were selected; when inverting, each is a line.
    pub count: u64,
    /// The matches in them, if those were sought.
    pub matches: u64,
    /// The lines in them, under `--stats`.
    pub lines: u64,
    /// Those and all the others, under `--stats` for a table.
    pub all_lines: u64,
    /// Where in the file the last selected line ended, under `--stats`.
    selected: u64,
    /// Where in the file the last printed line ended.
    printed: Option<u64>,
    /// Lines of context still to print after the last selected one.
    owed: usize,
}

/// Where a window lies in its file.
#[derive(Clone, Copy, Default)]
pub struct Origin {
    pub offset: u64,
    /// That of its first line, if they are wanted.
    pub line_number: Option<u64>,
    /// The lines before this are searched already, and may only become context.
    pub from: usize,
}

impl<'a, 'o> Selector<'a, 'o> {
    pub fn new(args: &Args, printer: Printer<'a, 'o>) -> Self {
        let prints = args.mode() == Mode::Lines;
        let passes_all = prints && args.replacing.passthru;
        let (before, after) = if passes_all { (0, usize::MAX) } else { args.context_lines() };
        let one_is_enough = !args.output.stats
            && matches!(args.mode(), Mode::Paths | Mode::PathsWithoutMatch | Mode::Quiet);
        let most = if one_is_enough { 1 } else { u64::MAX };
        let counts_all_lines = args.output.stats && printer.style.is_table();
        let numbers_lines = prints && printer.style.numbers_lines || counts_all_lines;
        Self {
            progress: Progress {
                owed: if passes_all { usize::MAX } else { 0 },
                ..Progress::default()
            },
            offset: 0,
            prints,
            inverts: args.matching.invert_match,
            counts_lines: args.output.stats,
            counts_all_lines,
            before,
            after,
            quota: args.input.max_count.unwrap_or(most).min(most),
            decided: 0,
            passed: 0,
            numbered: numbers_lines.then_some((0, 1)),
            printer,
        }
    }

    /// As any selector is once it has selected the line that ends at `end`, but for its counts.
    pub fn after_selected(
        args: &Args,
        printer: Printer<'a, 'o>,
        origin: Origin,
        end: usize,
    ) -> Self {
        let mut selector = Self::new(args, printer);
        selector.progress.printed = selector.prints.then_some(origin.offset + end as u64);
        selector.progress.owed = selector.after;
        selector.move_to(Origin { from: end, ..origin });
        selector
    }

    /// Goes on from where one made by [`Self::after_selected`] came to, unless this one would have
    /// done otherwise. The next call must be [`Self::move_to`].
    pub fn adopt(&mut self, rest: Progress, output: &[u8]) -> Result<bool> {
        if rest.count >= self.quota {
            return Ok(false);
        }
        self.printer.relay(output)?;
        self.quota -= rest.count;
        let own = self.progress;
        self.progress = Progress {
            count: own.count + rest.count,
            matches: own.matches + rest.matches,
            lines: own.lines + rest.lines,
            selected: own.selected.max(rest.selected),
            ..rest
        };
        Ok(true)
    }

    /// Where the window is, once [`Self::release`] has left `from` searched bytes in it.
    pub fn origin(&self, from: usize) -> Origin {
        Origin { offset: self.offset, line_number: self.numbered.map(|(_, number)| number), from }
    }

    /// Goes on in another window, whose new lines follow those that were searched.
    pub fn move_to(&mut self, origin: Origin) {
        self.offset = origin.offset;
        self.numbered = origin.line_number.map(|number| (0, number));
        self.decided = origin.from;
        self.passed = self.progress.printed.unwrap_or(0).saturating_sub(origin.offset) as usize;
    }

    /// Takes note that no line before this place is selected.
    pub fn skip_to(&mut self, at: usize) {
        self.decided = at;
    }

    /// From here on prints nothing, and only finds out whether anything more is selected.
    pub fn fall_silent(&mut self) {
        if std::mem::take(&mut self.prints) {
            (self.before, self.after, self.progress.owed, self.quota) =
                (0, 0, 0, self.quota.min(1));
        }
    }

    /// Whether the matches of the next block would be printed.
    pub fn prints_matches(&self) -> bool {
        self.prints && !self.inverts && self.quota > 0
    }

    pub fn is_done(&self) -> bool {
        self.quota == 0 && self.progress.owed == 0
    }

    /// Where in the file the last line that was selected or printed ends.
    pub fn reach(&self) -> u64 {
        self.progress.printed.unwrap_or(0).max(self.progress.selected)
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
        if self.counts_all_lines && self.quota > 0 {
            self.count_all_lines(text, text.len());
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
        self.progress.count += 1;
        self.progress.matches += hits.as_ref().map_or(0, |hits| hits.len() as u64);
        if self.counts_lines {
            self.progress.lines += line::count(&text[span.clone()]);
            self.progress.selected = self.offset + span.end as u64;
        }
        let end = span.end;
        if self.prints {
            self.print_with_context(text, span, hits)?;
        }
        if self.counts_all_lines {
            self.count_all_lines(text, end);
        }
        Ok(())
    }

    fn count_all_lines(&mut self, text: &[u8], end: usize) {
        let is_at_line_start = text[..end].last().is_none_or(|&last| last == b'\n');
        let number = self.line_number(text, end).unwrap_or(1);
        self.progress.all_lines = number - u64::from(is_at_line_start);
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
            if self.progress.printed.is_some_and(|end| end < self.offset + self.passed as u64) {
                self.printer.gap()?;
            }
            self.progress.owed = self.before;
            self.print_owed(text, span.start)?;
            self.progress.owed = self.after;
        }
        self.print(text, span, hits, Role::Selected)
    }

    fn print_owed(&mut self, text: &[u8], end: usize) -> Result<()> {
        while self.progress.owed > 0 && self.passed < end {
            self.progress.owed -= 1;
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
        self.progress.printed = Some(self.offset + span.end as u64);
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
