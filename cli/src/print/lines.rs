//! Text that comes in pieces, written as lines: each with its label, trimmed, or left out.

use std::io::{self, Write};

use bstr::ByteSlice;

use super::{Colour, Role, Style};
use crate::find::line;
use crate::output::Output;

/// What stands before a printed line, and in place of one that is too long.
#[derive(Clone, Copy)]
pub struct Label<'a> {
    pub path: &'a [u8],
    pub role: Role,
    pub line_number: u64,
    pub column: Option<u64>,
    pub offset: u64,
    /// The matches in the line, where those were sought.
    pub matches: Option<usize>,
}

pub struct Lines<'a, 'o> {
    style: &'a Style,
    output: &'a mut Output<'o>,
    label: Label<'a>,
    state: State,
    /// The bytes of the current line so far, and how many of them are shown.
    len: usize,
    width: usize,
    /// The colour of a CR that ended the last piece, and may be content or part of a line end.
    owed_cr: Option<Colour>,
    /// Under `--max-columns`, the current line while it may still turn out short enough.
    held: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unused,
    InLine,
    BetweenLines,
}

impl<'a, 'o> Lines<'a, 'o> {
    #[inline]
    pub fn new(style: &'a Style, output: &'a mut Output<'o>, label: Label<'a>) -> Self {
        let (state, held) = (State::Unused, Vec::new());
        Self { style, output, label, state, len: 0, width: 0, owed_cr: None, held }
    }

    /// Writes all of a text that is known to be one line.
    #[inline]
    pub fn write_only_line(&mut self, line: &[u8]) -> io::Result<()> {
        let (content, end) = line::split_end(line);
        self.write_content(Colour::Plain, content)?;
        self.end_line(end)
    }

    #[inline(always)]
    pub fn write(&mut self, colour: Colour, piece: &[u8]) -> io::Result<()> {
        let Some(&last) = piece.last() else { return Ok(()) };
        if self.style.is_bare {
            self.state = if last == b'\n' { State::BetweenLines } else { State::InLine };
            return self.output.write_all(piece);
        }
        piece.lines_with_terminator().try_for_each(|part| self.write_within_line(colour, part))
    }

    /// Ends the last line. No text at all is an empty line.
    #[inline(always)]
    pub fn finish(&mut self) -> io::Result<()> {
        match self.state {
            State::BetweenLines => Ok(()),
            _ if self.style.is_bare => self.output.write_all(b"\n"),
            _ => self.end_last_line(),
        }
    }

    fn end_last_line(&mut self) -> io::Result<()> {
        match self.owed_cr {
            Some(colour) => self.write_content(colour, b"\r")?,
            None => self.write_content(Colour::Plain, b"")?,
        }
        self.end_line(b"")
    }

    fn write_within_line(&mut self, colour: Colour, part: &[u8]) -> io::Result<()> {
        if let Some(colour) = self.owed_cr.take() {
            if part == b"\n" {
                return self.end_line(b"\r\n");
            }
            self.write_content(colour, b"\r")?;
        }
        if let [content @ .., b'\r'] = part {
            self.owed_cr = Some(colour);
            return self.write_content(colour, content);
        }
        let (content, end) = line::split_end(part);
        self.write_content(colour, content)?;
        if end.is_empty() { Ok(()) } else { self.end_line(end) }
    }

    #[inline]
    fn write_content(&mut self, colour: Colour, mut content: &[u8]) -> io::Result<()> {
        if self.state != State::InLine {
            self.state = State::InLine;
            self.write_label()?;
        }
        self.len += content.len();
        if self.style.trims && self.width == 0 {
            let is_space = |byte: &&u8| matches!(byte, b' ' | b'\t'..=b'\r');
            content = &content[content.iter().take_while(is_space).count()..];
        }
        self.width += content.len();
        match self.style.max_columns {
            None => self.style.paint(self.output, colour, content),
            Some(most) if self.width <= most => self.style.paint(&mut self.held, colour, content),
            Some(_) => Ok(()),
        }
    }

    #[inline]
    fn end_line(&mut self, mut end: &[u8]) -> io::Result<()> {
        if let Some(most) = self.style.max_columns {
            if self.width + end.len() > most {
                self.write_omission()?;
                end = b"";
            } else {
                self.output.write_all(&self.held)?;
            }
            self.held.clear();
        }
        // The lines of a replacement are not lines of the file.
        if !self.style.replaces {
            self.label.line_number += 1;
            self.label.offset += (self.len + end.len()) as u64;
        }
        (self.state, self.len, self.width) = (State::BetweenLines, 0, 0);
        if end == b"\r\n" { self.output.write_all(b"\r\n") } else { self.output.write_all(b"\n") }
    }

    #[inline]
    fn write_label(&mut self) -> io::Result<()> {
        let (style, label) = (self.style, &self.label);
        let separator = if label.role == Role::Selected { b':' } else { b'-' };
        if style.shows_paths && !style.has_headings {
            style.write_path(self.output, label.path, separator)?;
        }
        let mut write_number = |number: Option<u64>| {
            let Some(number) = number else { return Ok(()) };
            style.paint(
                self.output,
                Colour::Number,
                itoa::Buffer::new().format(number).as_bytes(),
            )?;
            self.output.write_all(&[separator])
        };
        write_number(style.numbers_lines.then_some(label.line_number))?;
        write_number(label.column)?;
        write_number(style.shows_offsets.then_some(label.offset))
    }

    fn write_omission(&mut self) -> io::Result<()> {
        match (self.label.matches, self.label.role) {
            (Some(count), _) => write!(self.output, "[Omitted long line with {count} matches]"),
            (None, Role::Selected) => write!(self.output, "[Omitted long matching line]"),
            (None, Role::Context) => write!(self.output, "[Omitted long context line]"),
        }
    }
}
