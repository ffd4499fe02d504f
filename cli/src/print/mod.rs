//! Printing lines, matches and counts.

mod json;
mod style;

use std::ops::Range;

use anyhow::Result;

use crate::find::{Hits, line};
use crate::input::Source;
use crate::output::Output;
pub use style::{Colour, Style};

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Selected,
    Context,
}

/// Whole lines to print: `text[span]`, which starts at this line number and offset of its file.
pub struct Block<'a> {
    pub text: &'a [u8],
    pub span: Range<usize>,
    pub hits: &'a Hits,
    pub role: Role,
    pub line_number: u64,
    pub offset: u64,
}

/// What stands before a printed line.
#[derive(Clone, Copy)]
struct Label {
    separator: u8,
    line_number: u64,
    offset: u64,
    /// Further lines are further on in the file, which is not so in a replacement.
    advances: bool,
}

pub struct Printer<'a, 'o> {
    pub style: &'a Style,
    name: &'a [u8],
    output: &'a mut Output<'o>,
    replaced: Vec<u8>,
    highlights: Vec<Range<usize>>,
}

impl<'a, 'o> Printer<'a, 'o> {
    pub fn new(style: &'a Style, source: &'a Source, output: &'a mut Output<'o>) -> Self {
        Self { style, name: source.name(), output, replaced: Vec::new(), highlights: Vec::new() }
    }

    pub fn flush(&mut self) -> Result<()> {
        self.output.flush()
    }

    pub fn gap(&mut self) {
        self.output.buffer.extend_from_slice(self.style.divider);
    }

    pub fn path(&mut self) {
        self.write_path(b'\n');
    }

    pub fn count(&mut self, count: u64) {
        if self.style.shows_paths {
            self.write_path(b':');
        }
        self.output.buffer.extend(format!("{count}\n").bytes());
    }

    pub fn binary_match(&mut self) {
        if self.style.is_json {
            return json::binary_match(self.output.buffer, self.name);
        }
        self.style.paint(self.output.buffer, Colour::Path, self.name);
        self.output.buffer.extend_from_slice(b": binary file matches; -a shows the lines\n");
    }

    #[inline]
    pub fn block(&mut self, block: &Block) -> Result<()> {
        let label = Label {
            separator: if block.role == Role::Selected { b':' } else { b'-' },
            line_number: block.line_number,
            offset: block.offset,
            advances: !self.style.replaces,
        };
        if self.style.is_json {
            json::block(self.output.buffer, self.name, block, self.style.replaces);
        } else if block.hits.is_empty() {
            self.write_line(label, &block.text[block.span.clone()]);
        } else if self.style.only_matches {
            self.write_matches(label, block)?;
        } else {
            self.write_with_matches(label, block);
        }
        self.output.flush_if_full()
    }

    #[inline]
    fn write_line(&mut self, label: Label, line: &[u8]) {
        self.write_label(label);
        let (content, end) = line::split_end(line);
        self.style.paint(self.output.buffer, Colour::Plain, content);
        self.write_end(end);
    }

    fn write_matches(&mut self, mut label: Label, block: &Block) -> Result<()> {
        let mut at = block.span.start;
        for hit in block.hits.all() {
            let matched = &block.text[hit.span.clone()];
            let shown = if self.style.replaces { block.hits.replacement(hit) } else { matched };
            if matched.is_empty() && shown.is_empty() {
                continue;
            }
            if self.style.numbers_lines {
                label.line_number += line::count_ends(&block.text[at..hit.span.start]);
            }
            label.offset += (hit.span.start - at) as u64;
            at = hit.span.start;
            self.write_lines(label, shown, std::slice::from_ref(&(0..shown.len())));
            self.output.flush_if_full()?;
        }
        Ok(())
    }

    fn write_with_matches(&mut self, label: Label, block: &Block) {
        let mut replaced = std::mem::take(&mut self.replaced);
        let mut highlights = std::mem::take(&mut self.highlights);
        highlights.clear();
        let text = if self.style.replaces {
            replaced.clear();
            block.hits.replace(block.text, block.span.clone(), &mut replaced, |span| {
                highlights.push(span)
            });
            &replaced
        } else {
            let start = block.span.start;
            let spans =
                block.hits.all().iter().map(|hit| hit.span.start - start..hit.span.end - start);
            highlights.extend(spans);
            &block.text[block.span.clone()]
        };
        if self.style.has_colour {
            widen_to_characters(text, &mut highlights);
        }
        self.write_lines(label, text, &highlights);
        (self.replaced, self.highlights) = (replaced, highlights);
    }

    /// Writes a text of any number of lines, each with its label.
    #[inline]
    fn write_lines(&mut self, mut label: Label, text: &[u8], mut highlights: &[Range<usize>]) {
        let style = self.style;
        if !(style.has_colour
            || style.escapes
            || style.shows_paths
            || style.numbers_lines
            || style.shows_offsets)
        {
            self.output.buffer.extend_from_slice(text);
            if !text.ends_with(b"\n") {
                self.output.buffer.push(b'\n');
            }
            return;
        }
        let mut start = 0;
        loop {
            let next = line::end(text, start);
            let (content, end) = line::split_end(&text[start..next]);
            let (mut done, stop) = (start, start + content.len());
            self.write_label(label);
            while let [span, later @ ..] = highlights {
                let (from, to) = (span.start.clamp(done, stop), span.end.clamp(done, stop));
                style.paint(self.output.buffer, Colour::Plain, &text[done..from]);
                style.paint(self.output.buffer, Colour::Match, &text[from..to]);
                done = to;
                if span.end > next {
                    break;
                }
                highlights = later;
            }
            style.paint(self.output.buffer, Colour::Plain, &text[done..stop]);
            self.write_end(end);
            if next == text.len() {
                break;
            }
            if label.advances {
                label.line_number += 1;
                label.offset += (next - start) as u64;
            }
            start = next;
        }
    }

    #[inline]
    fn write_label(&mut self, label: Label) {
        if self.style.shows_paths {
            self.write_path(label.separator);
        }
        let numbers = [
            (self.style.numbers_lines, label.line_number),
            (self.style.shows_offsets, label.offset),
        ];
        for (is_shown, number) in numbers {
            if is_shown {
                let mut digits = itoa::Buffer::new();
                self.style.paint(
                    self.output.buffer,
                    Colour::Number,
                    digits.format(number).as_bytes(),
                );
                self.output.buffer.push(label.separator);
            }
        }
    }

    fn write_path(&mut self, separator: u8) {
        self.style.paint(self.output.buffer, Colour::Path, self.name);
        self.output.buffer.push(if self.style.ends_paths_with_nul { 0 } else { separator });
    }

    #[inline]
    fn write_end(&mut self, end: &[u8]) {
        if end == b"\r\n" {
            self.output.buffer.push(b'\r');
        }
        self.output.buffer.push(b'\n');
    }
}

/// A match may hold part of a character, which a change of colour would break in two.
fn widen_to_characters(text: &[u8], spans: &mut Vec<Range<usize>>) {
    let is_inside = |at: &usize| text.get(*at).is_some_and(|byte| byte & 0xC0 == 0x80);
    spans.retain(|span| !span.is_empty());
    for span in spans {
        span.start -= (1..=span.start).rev().take(3).take_while(is_inside).count();
        span.end += (span.end..).take(3).take_while(is_inside).count();
    }
}
