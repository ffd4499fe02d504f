//! How output looks, from the options and from where it goes.

use std::io::{self, IsTerminal, Write};

use bstr::ByteSlice;
use clap::ColorChoice;

use super::Table;
use crate::args::{Args, Mode};
use crate::find::Hit;
use crate::input::{Root, Source};

#[derive(Clone, Copy)]
pub enum Colour {
    Plain,
    Path,
    Number,
    Match,
    Removed,
    Added,
}

/// What is printed of a block that matches.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    Lines,
    Matches,
    LinePerMatch,
    Json,
    Rows,
}

pub struct Style {
    pub numbers_lines: bool,
    /// Between two files.
    pub divider: &'static [u8],
    /// Between groups of lines that are not adjacent.
    pub(super) gap: &'static [u8],
    pub(super) layout: Layout,
    pub(super) table: Option<Table>,
    pub(super) has_colour: bool,
    pub(super) shows_paths: bool,
    pub(super) has_headings: bool,
    pub(super) shows_columns: bool,
    pub(super) shows_offsets: bool,
    pub(super) replaces: bool,
    pub(super) trims: bool,
    pub(super) max_columns: Option<usize>,
    /// Text is printed just as it is, so its line ends need not be found.
    pub(super) is_bare: bool,
    has_stats: bool,
    ends_paths_with_nul: bool,
    /// Bytes that could upset a terminal are shown as `\xNN`.
    pub(super) escapes: bool,
}

impl Style {
    pub fn new(args: &Args, roots: &[Root], table: Option<Table>) -> Self {
        let (flags, is_terminal) = (&args.output, io::stdout().is_terminal());
        // Even where colour is forced, a console has to be told.
        let is_able = is_terminal && prepare_for_colour();
        let has_colour = match flags.color {
            _ if table.is_some() => false,
            Some(ColorChoice::Always) => true,
            Some(ColorChoice::Never) => false,
            None if flags.vimgrep => false,
            Some(ColorChoice::Auto) | None => is_able && !anstyle_query::no_color(),
        };
        let layout = match (flags.json, flags.only_matching, flags.vimgrep) {
            _ if table.is_some() => Layout::Rows,
            (true, ..) => Layout::Json,
            (_, true, _) => Layout::Matches,
            (.., true) => Layout::LinePerMatch,
            _ => Layout::Lines,
        };
        let is_one_file = matches!(roots, [Root::Single(_)]);
        let is_only_stdin = matches!(roots, [Root::Single(Source::Stdin)]);
        let shows_columns = flags.column || flags.vimgrep;
        let numbers_by_default = shows_columns || is_terminal && !is_only_stdin && table.is_none();
        let prints_lines = args.mode() == Mode::Lines && !flags.json && table.is_none();
        let has_gaps = prints_lines && args.context_lines() != (0, 0) && !args.replacing.passthru;
        let gap: &[u8] = if has_gaps { b"--\n" } else { b"" };
        let has_headings = prints_lines && flags.heading && !flags.vimgrep;
        let style = Self {
            numbers_lines: flags.line_number
                || flags.json
                || numbers_by_default && !flags.no_line_number,
            divider: if has_headings { b"\n" } else { gap },
            shows_paths: flags.with_filename
                || !flags.no_filename && (flags.vimgrep || !is_one_file),
            shows_offsets: flags.byte_offset,
            replaces: args.replacing.replace.is_some(),
            trims: flags.trim,
            max_columns: flags.max_columns.filter(|&most| most > 0),
            is_bare: false,
            has_stats: flags.stats,
            ends_paths_with_nul: flags.null,
            escapes: is_terminal && args.input.text,
            gap,
            layout,
            table,
            has_colour,
            has_headings,
            shows_columns,
        };
        Self { is_bare: !style.has_labels() && !style.alters_lines(), ..style }
    }

    pub fn is_table(&self) -> bool {
        self.table.is_some()
    }

    /// What comes before the output of all files.
    pub fn header(&self) -> io::Result<Vec<u8>> {
        let mut header = Vec::new();
        self.table.iter().try_for_each(|table| table.write_header(self, &mut header))?;
        Ok(header)
    }

    fn has_labels(&self) -> bool {
        self.shows_paths || self.numbers_lines || self.shows_columns || self.shows_offsets
    }

    fn alters_lines(&self) -> bool {
        self.has_colour || self.escapes || self.trims || self.max_columns.is_some()
    }

    /// Whether the output depends on each match, and not only on which lines have any.
    pub fn needs_matches(&self) -> bool {
        self.layout != Layout::Lines
            || self.has_colour
            || self.shows_columns
            || self.replaces
            || self.has_stats
    }

    /// What stands for a match in the output.
    #[inline]
    pub(super) fn shown<'a>(&self, text: &'a [u8], hit: &Hit<'a>) -> &'a [u8] {
        if self.replaces { hit.replacement } else { &text[hit.span.clone()] }
    }

    pub(super) fn write_path(&self, to: &mut impl Write, path: &[u8], end: u8) -> io::Result<()> {
        self.paint(to, Colour::Path, path)?;
        to.write_all(&[if self.ends_paths_with_nul { 0 } else { end }])
    }

    #[inline]
    pub fn paint(&self, to: &mut impl Write, colour: Colour, bytes: &[u8]) -> io::Result<()> {
        if self.has_colour || self.escapes {
            self.paint_all(to, colour, &[bytes])
        } else {
            to.write_all(bytes)
        }
    }

    /// Writes pieces as one stretch of colour.
    pub fn paint_all(
        &self,
        to: &mut impl Write,
        colour: Colour,
        pieces: &[&[u8]],
    ) -> io::Result<()> {
        let code: &[u8] = match colour {
            _ if !self.has_colour || pieces.iter().all(|piece| piece.is_empty()) => b"",
            Colour::Plain => b"",
            Colour::Path => b"\x1B[35m",
            Colour::Number | Colour::Added => b"\x1B[32m",
            Colour::Match => b"\x1B[1;31m",
            Colour::Removed => b"\x1B[31m",
        };
        to.write_all(code)?;
        for piece in pieces {
            if self.escapes { escape(to, piece) } else { to.write_all(piece) }?;
        }
        to.write_all(if code.is_empty() { b"" } else { b"\x1B[0m" })
    }
}

/// Whether the terminal obeys colour codes from now on.
fn prepare_for_colour() -> bool {
    #[cfg(windows)]
    if let Some(is_able) = crate::console::enable_colour() {
        return is_able;
    }
    std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

fn escape(to: &mut impl Write, bytes: &[u8]) -> io::Result<()> {
    for (start, end, character) in bytes.char_indices() {
        let bytes = &bytes[start..end];
        if character.is_control() && character != '\t' || !bytes.is_utf8() {
            bytes.iter().try_for_each(|byte| write!(to, r"\x{byte:02X}"))?;
        } else {
            to.write_all(bytes)?;
        }
    }
    Ok(())
}
