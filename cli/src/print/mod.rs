//! Printing lines, matches and counts.

mod columns;
mod json;
mod lines;
mod place;
mod style;
mod table;

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;

use anyhow::{Result, ensure};
use bstr::ByteSlice;

use crate::find::{Hit, Hits, line, split};
use crate::input::Source;
use crate::output::Output;
use lines::{Label, Lines};
use place::Place;
use style::Layout;
pub use style::{Colour, Style};
pub use table::Table;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Selected,
    Context,
}

/// Whole lines to print: `text[span]`, which starts at this line number and offset of its file.
pub struct Block<'a> {
    pub text: &'a [u8],
    pub span: Range<usize>,
    pub role: Role,
    pub line_number: u64,
    pub offset: u64,
}

impl<'a> Block<'a> {
    fn bytes(&self) -> &'a [u8] {
        &self.text[self.span.clone()]
    }
}

/// Prints for one file.
pub struct Printer<'a, 'o> {
    pub style: &'a Style,
    path: &'a [u8],
    output: &'a mut Output<'o>,
    owes_heading: bool,
}

impl<'a, 'o> Printer<'a, 'o> {
    pub fn new(style: &'a Style, source: &'a Source, output: &'a mut Output<'o>) -> Self {
        let owes_heading = style.has_headings && style.shows_paths;
        Self { style, path: source.name(), output, owes_heading }
    }

    /// For the middle of a file.
    pub fn without_heading(self) -> Self {
        Self { owes_heading: false, ..self }
    }

    /// Passes on what another printer made.
    pub fn relay(&mut self, output: &[u8]) -> io::Result<()> {
        self.output.write_all(output)
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    pub fn gap(&mut self) -> io::Result<()> {
        self.output.write_all(self.style.gap)
    }

    pub fn path(&mut self) -> io::Result<()> {
        self.style.write_path(self.output, self.path, b'\n')
    }

    pub fn count(&mut self, count: u64) -> io::Result<()> {
        if self.style.shows_paths {
            self.style.write_path(self.output, self.path, b':')?;
        }
        writeln!(self.output, "{count}")
    }

    pub fn binary_match(&mut self) -> Result<()> {
        ensure!(!self.style.is_table(), "binary file matches; -a gives its rows");
        if self.style.layout == Layout::Json {
            return Ok(json::binary_match(self.output, self.path)?);
        }
        self.style.paint(self.output, Colour::Path, self.path)?;
        Ok(self.output.write_all(b": binary file matches; -a shows the lines\n")?)
    }

    /// A block without its matches is a single line.
    #[inline]
    pub fn block(&mut self, block: &Block, hits: Option<&mut Hits>) -> Result<()> {
        if std::mem::take(&mut self.owes_heading) {
            self.path()?;
        }
        let label = Label {
            path: self.path,
            role: block.role,
            line_number: block.line_number,
            column: None,
            offset: block.offset,
            matches: None,
        };
        match (self.style.layout, hits) {
            (Layout::Json, hits) => {
                json::block(self.output, self.path, block, hits, self.style.replaces)
            }
            (_, None) => {
                Ok(Lines::new(self.style, self.output, label).write_only_line(block.bytes())?)
            }
            (Layout::Lines, Some(hits)) => self.write_lines(label, block, hits),
            (Layout::Matches, Some(hits)) => self.write_matches(label, block, hits),
            (Layout::LinePerMatch, Some(hits)) => self.write_line_per_match(label, block, hits),
            (Layout::Rows, Some(hits)) => self.write_rows(label, block, hits),
        }
    }

    fn write_rows(&mut self, label: Label, block: &Block, hits: &mut Hits) -> Result<()> {
        let Some(table) = &self.style.table else { return Ok(()) };
        let (mut pass, mut place) = (hits.pass(), Place::new(label, block));
        while let Some(hit) = pass.next()? {
            place.move_to(self.style, &hit, &block.text[hit.span.clone()]);
            table.write_row(self.style, self.output, &place.label, block.text, &hit)?;
        }
        Ok(())
    }

    fn write_lines(&mut self, mut label: Label, block: &Block, hits: &mut Hits) -> Result<()> {
        let (style, text) = (self.style, block.text);
        label.matches = style.needs_matches().then(|| hits.len());
        if style.shows_columns {
            let first = hits.pass().next()?.map(|hit| hit.span.start);
            label.column = first.map(|start| (start - block.span.start) as u64 + 1);
        }
        let (mut lines, mut done) = (Lines::new(style, self.output, label), block.span.start);
        if style.replaces || style.has_colour {
            let mut pass = hits.pass();
            while let Some(hit) = pass.next()? {
                let (span, colour, shown) = if style.replaces {
                    (hit.span.clone(), colour_of_replacement(style, &hit), hit.replacement)
                } else if hit.span.is_empty() {
                    continue;
                } else {
                    let whole = widen_to_characters(&text[..block.span.end], hit.span);
                    let span = whole.start.max(done)..whole.end.max(done);
                    (span.clone(), Colour::Match, &text[span])
                };
                lines.write(Colour::Plain, &text[done..span.start])?;
                lines.write(colour, shown)?;
                done = span.end;
            }
        }
        lines.write(Colour::Plain, &text[done..block.span.end])?;
        Ok(lines.finish()?)
    }

    fn write_matches(&mut self, label: Label, block: &Block, hits: &mut Hits) -> Result<()> {
        let (mut pass, mut place) = (hits.pass(), Place::new(label, block));
        while let Some(hit) = pass.next()? {
            let shown = self.style.shown(block.text, &hit);
            if hit.span.is_empty() && shown.is_empty() {
                continue;
            }
            place.move_to(self.style, &hit, shown);
            let mut lines = Lines::new(self.style, self.output, place.label);
            lines.write(Colour::Match, shown)?;
            lines.finish()?;
        }
        Ok(())
    }

    /// For each match, the line that it starts in.
    fn write_line_per_match(&mut self, label: Label, block: &Block, hits: &mut Hits) -> Result<()> {
        let mut text = Cow::from(block.bytes());
        if self.style.replaces {
            let mut replaced = Vec::new();
            hits.replace(block.text, block.span.clone(), |piece| Ok(replaced.write_all(piece)?))?;
            text = replaced.into();
        }
        let mut place = Place::new(Label { matches: Some(hits.len()), ..label }, block);
        let (mut pass, mut line_end) = (hits.pass(), 0);
        while let Some(hit) = pass.next()? {
            place.move_to(self.style, &hit, self.style.shown(block.text, &hit));
            if place.shown.start >= line_end {
                line_end = line::end(&text, place.shown.start);
            }
            let line = &text[place.line_start..line_end];
            let in_line = |at: usize| (at - place.line_start).min(line.len());
            let span =
                widen_to_characters(line, in_line(place.shown.start)..in_line(place.shown.end));
            let mut lines = Lines::new(self.style, self.output, place.label);
            lines.write(Colour::Plain, &line[..span.start])?;
            lines.write(Colour::Match, &line[span.clone()])?;
            lines.write(Colour::Plain, &line[span.end..])?;
            lines.finish()?;
        }
        Ok(())
    }
}

/// Whether a block is valid UTF-8, and something printed of it would not be.
pub fn splits_character(
    style: &Style,
    text: &[u8],
    block: Range<usize>,
    hits: &mut Hits,
) -> Result<bool> {
    let is_whole = |span: &Range<usize>| text[span.clone()].is_utf8();
    match style.layout {
        Layout::Json => split::in_matches(&text[block], hits, |hit| {
            is_whole(&hit.span)
                && hit.groups.iter().flatten().all(is_whole)
                && hit.replacement.is_utf8()
        }),
        Layout::Rows => split::in_matches(&text[block], hits, |hit| match hit.groups {
            [] => is_whole(&hit.span),
            groups => groups.iter().flatten().all(is_whole),
        }),
        Layout::Matches => {
            split::in_matches(&text[block], hits, |hit| style.shown(text, hit).is_utf8())
        }
        _ if style.replaces => split::in_replaced(text, block, hits),
        _ => Ok(false),
    }
}

/// A match may hold part of a character, which a change of colour would break in two.
fn widen_to_characters(text: &[u8], mut span: Range<usize>) -> Range<usize> {
    let is_inside = |at: &usize| text.get(*at).is_some_and(|byte| byte & 0xC0 == 0x80);
    if !span.is_empty() {
        span.start -= (1..=span.start).rev().take(3).take_while(is_inside).count();
        span.end += (span.end..).take(3).take_while(is_inside).count();
    }
    span
}

/// A replacement cannot be widened, so one that is part of a character stays plain.
fn colour_of_replacement(style: &Style, hit: &Hit) -> Colour {
    if style.has_colour && hit.replacement.is_utf8() { Colour::Match } else { Colour::Plain }
}
