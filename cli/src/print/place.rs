//! Where each match of a block is, when every match has a label of its own.

use std::ops::Range;

use memchr::memrchr;

use super::{Block, Label, Style};
use crate::find::{Hit, line};

/// Line numbers and offsets are those of the file. Columns are those of the block as it is shown,
/// which is with its matches replaced if there is a template.
pub struct Place<'a> {
    pub label: Label<'a>,
    text: &'a [u8],
    /// The latest match, in the text.
    matched: Range<usize>,
    /// The same in the block as it is shown, and the start of its line there.
    pub shown: Range<usize>,
    pub line_start: usize,
    /// The start of the line that it ends in.
    last_line_start: usize,
}

impl<'a> Place<'a> {
    #[inline]
    pub fn new(label: Label<'a>, block: &Block<'a>) -> Self {
        let matched = block.span.start..block.span.start;
        Self { label, text: block.text, matched, shown: 0..0, line_start: 0, last_line_start: 0 }
    }

    #[inline]
    pub fn move_to(&mut self, style: &Style, hit: &Hit, shown: &[u8]) {
        let passed = &self.text[self.matched.start..hit.span.start];
        self.label.offset += passed.len() as u64;
        if style.numbers_lines {
            self.label.line_number += line::count_ends(passed);
        }
        if style.shows_columns {
            let after_last_end = |piece, start| memrchr(b'\n', piece).map(|at| start + at + 1);
            let gap = &self.text[self.matched.end..hit.span.start];
            let start = self.shown.end + gap.len();
            self.line_start = after_last_end(gap, self.shown.end).unwrap_or(self.last_line_start);
            self.last_line_start = after_last_end(shown, start).unwrap_or(self.line_start);
            self.shown = start..start + shown.len();
            self.label.column = Some((start - self.line_start) as u64 + 1);
        }
        self.matched = hit.span.clone();
    }
}
