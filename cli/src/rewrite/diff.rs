//! A unified diff. The changes are known, so nothing has to be compared.

use std::io::{self, Write};
use std::ops::Range;
use std::path::MAIN_SEPARATOR_STR;

use anyhow::Result;
use bstr::ByteSlice;

use crate::find::{Hits, line};
use crate::input::Source;
use crate::job::Job;
use crate::output::Output;
use crate::print::Colour;

pub struct Diff<'a> {
    job: &'a Job<'a>,
    old: &'a [u8],
    /// A UTF-8 byte-order mark, which `patch` expects in the first line.
    mark: &'a [u8],
    /// The new text, up to the end of the last change.
    new: Vec<u8>,
    changes: Vec<Change>,
}

/// Whole lines of the old text, and what stands for them in the new.
struct Change {
    old: Range<usize>,
    new: Range<usize>,
}

impl<'a> Diff<'a> {
    pub fn new(job: &'a Job<'a>, old: &'a [u8], mark: &'a [u8]) -> Self {
        Self { job, old, mark, new: Vec::new(), changes: Vec::new() }
    }

    /// Takes the next block that changes.
    pub fn add(&mut self, block: Range<usize>, hits: &mut Hits) -> Result<()> {
        self.keep_up_to(block.start);
        let start = self.new.len();
        hits.replace(self.old, block.clone(), |piece| Ok(self.new.write_all(piece)?))?;
        self.changes.push(Change { old: block, new: start..self.new.len() });
        Ok(())
    }

    fn keep_up_to(&mut self, end: usize) {
        let done = self.changes.last().map_or(0, |change| change.old.end);
        self.new.extend_from_slice(&self.old[done..end]);
    }

    pub fn print(mut self, source: &Source, output: &mut Output) -> io::Result<()> {
        self.keep_up_to(self.old.len());
        let context = self.job.args.output.context.unwrap_or(3);
        let (old, new) = (self.old, &self.new[..]);
        // `patch` and git know no other separator.
        let name = source.name().replace(MAIN_SEPARATOR_STR, "/");
        for sign in [b"--- ", b"+++ "] {
            self.job.style.paint_all(output, Colour::Path, &[sign, &name])?;
            // `patch` takes a name with spaces only up to a tab.
            output.write_all(if name.contains(&b' ') { b"\t\n" } else { b"\n" })?;
        }
        let are_near = |a: &Change, b: &Change| {
            line::count_ends(&old[a.old.end..b.old.start]).div_ceil(2) <= context as u64
        };
        let (mut old_numbers, mut new_numbers) = (Numbering::new(old), Numbering::new(new));
        for hunk in self.changes.chunk_by(are_near) {
            let (first, last) = (&hunk[0], &hunk[hunk.len() - 1]);
            let lead = first.old.start - line::back(old, 0, first.old.start, context);
            let after = old[last.old.end..].lines_with_terminator().take(context);
            let trail: usize = after.map(<[u8]>::len).sum();
            let heading = format!(
                "@@ -{} +{} @@",
                old_numbers.describe(first.old.start - lead, last.old.end + trail),
                new_numbers.describe(first.new.start - lead, last.new.end + trail),
            );
            self.job.style.paint(output, Colour::Path, heading.as_bytes())?;
            output.write_all(b"\n")?;

            let mut done = first.old.start - lead;
            for adjacent in hunk.chunk_by(|a, b| a.old.end == b.old.start) {
                let (first, last) = (&adjacent[0], &adjacent[adjacent.len() - 1]);
                self.print_lines(output, b' ', &old[..first.old.start], done)?;
                self.print_lines(output, b'-', &old[..last.old.end], first.old.start)?;
                self.print_lines(output, b'+', &new[..last.new.end], first.new.start)?;
                done = last.old.end;
            }
            self.print_lines(output, b' ', &old[..done + trail], done)?;
        }
        Ok(())
    }

    fn print_lines(
        &self,
        output: &mut Output,
        sign: u8,
        text: &[u8],
        from: usize,
    ) -> io::Result<()> {
        let colour = match sign {
            b'-' => Colour::Removed,
            b'+' => Colour::Added,
            _ => Colour::Plain,
        };
        let mut mark = if from == 0 { self.mark } else { &[] };
        for line in text[from..].lines_with_terminator() {
            let (content, end) = line::split_end(line);
            self.job.style.paint_all(
                output,
                colour,
                &[&[sign], std::mem::take(&mut mark), content],
            )?;
            let end = if end.is_empty() { b"\n\\ No newline at end of file\n" } else { end };
            output.write_all(end)?;
        }
        Ok(())
    }
}

/// Line numbers for stretches of a text, taken in order.
struct Numbering<'t> {
    text: &'t [u8],
    at: usize,
    lines_before: u64,
}

impl<'t> Numbering<'t> {
    fn new(text: &'t [u8]) -> Self {
        Self { text, at: 0, lines_before: 0 }
    }

    /// `first,count`, where an empty stretch has the number of the line before it.
    fn describe(&mut self, start: usize, end: usize) -> String {
        self.lines_before += line::count_ends(&self.text[self.at..start]);
        self.at = start;
        let count = line::count(&self.text[start..end]);
        format!("{},{count}", self.lines_before + u64::from(count > 0))
    }
}
