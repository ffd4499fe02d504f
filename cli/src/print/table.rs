//! `--csv` and `--tsv`: a row for each match, and a column for each group.

use std::io::{self, Write};

use anyhow::Result;
use csv_core::{WriteResult, Writer, WriterBuilder};

use super::columns::Columns;
use super::{Colour, Label, Style};
use crate::args::Args;
use crate::find::{Hit, Patterns};

pub struct Table {
    columns: Columns,
    delimiter: u8,
    /// Knows which cells need quotes.
    dialect: Writer,
    guards_formulas: bool,
}

impl Table {
    /// `None` if no table is wanted.
    pub fn new(args: &Args, patterns: &Patterns) -> Result<Option<Self>> {
        let Some(delimiter) = args.table.delimiter() else { return Ok(None) };
        Ok(Some(Self {
            columns: Columns::new(patterns, args.table.names.as_deref())?,
            dialect: WriterBuilder::new().delimiter(delimiter).build(),
            guards_formulas: !args.table.raw_cells,
            delimiter,
        }))
    }

    pub(super) fn write_header(&self, style: &Style, to: &mut impl Write) -> io::Result<()> {
        let names = &self.columns.names;
        let own = [
            (style.shows_paths, "file"),
            (style.numbers_lines, "line"),
            (style.shows_columns, "column"),
            (style.shows_offsets, "offset"),
            (self.numbers_patterns(), "pattern"),
        ];
        let mut row = Row::new(self, style, to);
        for (_, name) in own.into_iter().filter(|&(is_shown, _)| is_shown) {
            let mut name = name.to_string();
            while names.contains(&name) {
                name.insert(0, '_');
            }
            row.text(name.as_bytes())?;
        }
        names.iter().try_for_each(|name| row.text(name.as_bytes()))?;
        row.end()
    }

    #[inline]
    pub(super) fn write_row(
        &self,
        style: &Style,
        to: &mut impl Write,
        label: &Label,
        text: &[u8],
        hit: &Hit,
    ) -> io::Result<()> {
        let mut row = Row::new(self, style, to);
        if style.shows_paths {
            row.text(label.path)?;
        }
        row.number(style.numbers_lines.then_some(label.line_number))?;
        row.number(label.column)?;
        row.number(style.shows_offsets.then_some(label.offset))?;
        row.number(self.numbers_patterns().then_some(hit.pattern as u64))?;
        let mut groups = self.columns.groups[hit.pattern].iter().peekable();
        for column in 0..self.columns.names.len() {
            let mut span = None;
            while let Some(&(_, group)) = groups.next_if(|&&(own, _)| own == column) {
                span = span.or(match group {
                    0 => Some(&hit.span),
                    _ => hit.groups[group - 1].as_ref(),
                });
            }
            row.text(span.map_or(b"", |span| &text[span.clone()]))?;
        }
        row.end()
    }

    fn numbers_patterns(&self) -> bool {
        self.columns.groups.len() > 1
    }
}

struct Row<'a, W> {
    table: &'a Table,
    style: &'a Style,
    to: &'a mut W,
    has_cell: bool,
    is_blank: bool,
}

impl<'a, W: Write> Row<'a, W> {
    fn new(table: &'a Table, style: &'a Style, to: &'a mut W) -> Self {
        Self { table, style, to, has_cell: false, is_blank: true }
    }

    #[inline(always)]
    fn number(&mut self, number: Option<u64>) -> io::Result<()> {
        number.map_or(Ok(()), |number| self.text(itoa::Buffer::new().format(number).as_bytes()))
    }

    #[inline]
    fn text(&mut self, cell: &[u8]) -> io::Result<()> {
        self.is_blank = !self.has_cell && cell.is_empty();
        if std::mem::replace(&mut self.has_cell, true) {
            self.to.write_all(&[self.table.delimiter])?;
        }
        let guard: &[u8] = if self.table.guards_formulas && is_formula(cell) { b"'" } else { b"" };
        if self.table.dialect.should_quote(cell) {
            return self.quoted(guard, cell);
        }
        if !guard.is_empty() {
            self.to.write_all(guard)?;
        }
        self.style.paint(self.to, Colour::Plain, cell)
    }

    fn quoted(&mut self, guard: &[u8], cell: &[u8]) -> io::Result<()> {
        self.to.write_all(b"\"")?;
        self.to.write_all(guard)?;
        let mut escaped = Vec::new();
        let mut rest = if self.style.escapes {
            self.style.paint(&mut escaped, Colour::Plain, cell)?;
            &escaped
        } else {
            cell
        };
        let mut piece = [0; 256];
        loop {
            let (result, read, written) = csv_core::quote(rest, &mut piece, b'"', b'\\', true);
            self.to.write_all(&piece[..written])?;
            if result == WriteResult::InputEmpty {
                return self.to.write_all(b"\"");
            }
            rest = &rest[read..];
        }
    }

    /// Readers take an empty line for no row at all.
    #[inline]
    fn end(self) -> io::Result<()> {
        self.to.write_all(if self.is_blank { b"\"\"\n" } else { b"\n" })
    }
}

/// Whether a spreadsheet would run the cell.
#[inline]
fn is_formula(cell: &[u8]) -> bool {
    match cell {
        [b'=' | b'@' | b'\t' | b'\r', ..] => true,
        [b'+' | b'-', rest @ ..] => !rest.is_empty() && !is_unsigned_number(rest),
        _ => false,
    }
}

/// Such as `12`, `.5` or `1.5e-3`, but not `inf`.
fn is_unsigned_number(text: &[u8]) -> bool {
    matches!(text, [b'0'..=b'9' | b'.', ..])
        && std::str::from_utf8(text).is_ok_and(|text| text.parse::<f64>().is_ok())
}
