//! How output looks, from the options and from where it goes.

use std::io::{self, IsTerminal};

use bstr::ByteSlice;
use clap::ColorChoice;

use crate::args::{Args, Mode};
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

pub struct Style {
    pub has_colour: bool,
    pub numbers_lines: bool,
    /// Between groups of lines that are not adjacent.
    pub divider: &'static [u8],
    pub(super) is_json: bool,
    pub(super) shows_paths: bool,
    pub(super) ends_paths_with_nul: bool,
    pub(super) shows_offsets: bool,
    pub(super) only_matches: bool,
    pub(super) replaces: bool,
    /// Bytes that could upset a terminal are shown as `\xNN`.
    pub(super) escapes: bool,
}

impl Style {
    pub fn new(args: &Args, roots: &[Root]) -> Self {
        let is_terminal = io::stdout().is_terminal();
        let has_colour = match args.output.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => is_terminal && terminal_takes_colour(),
        };
        let is_one_file = matches!(roots, [Root::Single(_)]);
        let is_only_stdin = matches!(roots, [Root::Single(Source::Stdin)]);
        let numbers_by_default = is_terminal && !is_only_stdin && !args.output.no_line_number;
        let has_gaps = args.mode() == Mode::Lines && args.context_lines() != (0, 0);
        Self {
            has_colour,
            numbers_lines: args.output.line_number || args.output.json || numbers_by_default,
            divider: if has_gaps && !args.output.json && !args.replacing.passthru {
                b"--\n"
            } else {
                b""
            },
            is_json: args.output.json,
            shows_paths: args.output.with_filename || !args.output.no_filename && !is_one_file,
            ends_paths_with_nul: args.output.null,
            shows_offsets: args.output.byte_offset,
            only_matches: args.output.only_matching,
            replaces: args.replacing.replace.is_some(),
            escapes: is_terminal && args.input.text,
        }
    }

    #[inline]
    pub fn paint(&self, to: &mut Vec<u8>, colour: Colour, bytes: &[u8]) {
        let code: &[u8] = match colour {
            _ if !self.has_colour || bytes.is_empty() => return self.write(to, bytes),
            Colour::Plain => return self.write(to, bytes),
            Colour::Path => b"\x1B[35m",
            Colour::Number | Colour::Added => b"\x1B[32m",
            Colour::Match => b"\x1B[1;31m",
            Colour::Removed => b"\x1B[31m",
        };
        to.extend_from_slice(code);
        self.write(to, bytes);
        to.extend_from_slice(b"\x1B[0m");
    }

    #[inline]
    fn write(&self, to: &mut Vec<u8>, bytes: &[u8]) {
        if self.escapes { escape(to, bytes) } else { to.extend_from_slice(bytes) }
    }
}

fn terminal_takes_colour() -> bool {
    let is_able = anstyle_query::windows::enable_ansi_colors()
        .unwrap_or_else(|| std::env::var_os("TERM").is_none_or(|name| name != "dumb"));
    is_able && !anstyle_query::no_color()
}

fn escape(to: &mut Vec<u8>, bytes: &[u8]) {
    for (start, end, character) in bytes.char_indices() {
        let bytes = &bytes[start..end];
        if character.is_control() && character != '\t' || !bytes.is_utf8() {
            bytes.iter().for_each(|byte| to.extend(format!(r"\x{byte:02X}").bytes()));
        } else {
            to.extend_from_slice(bytes);
        }
    }
}
