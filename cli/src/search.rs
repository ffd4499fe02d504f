//! Searching one file, a window at a time.

use std::fs::File;
use std::io::{self, Read};

use anyhow::{Result, ensure};
use memchr::{memchr, memrchr};
use same_file::Handle;

use crate::args::Mode;
use crate::find::{Detail, Finder, line};
use crate::input::{Decoded, NOT_UTF8, Source, Window, unmarked_utf16};
use crate::job::Job;
use crate::output::Output;
use crate::print::Printer;
use crate::select::{Selector, counts_matches};

/// Prints what the mode asks for, and says whether anything was selected.
pub fn search(
    job: &Job,
    source: &Source,
    window: &mut Window,
    output: &mut Output,
) -> Result<bool> {
    let reader = open(job, source)?;
    let mut input = Decoded::new(reader, job.args.input.encoding)?;
    let mut search = Search {
        job,
        source,
        finder: Finder::new(job.patterns, job.args.matching.multiline, detail(job)),
        selector: Selector::new(job.args, Printer::new(&job.style, source, output)),
        checks_utf8: job.needs_utf8 && input.format.is_utf8(),
        count_before_binary: None,
    };
    search.stream(&mut input, window)?;
    if let Some(encoding) = input.format.foreign()
        && input.is_lossy
        && search.count_before_binary.is_none()
    {
        let name = encoding.name();
        job.warn(source, &format!("some bytes are not {name}, and were read as U+FFFD; check -E"));
    }
    Ok(search.conclude())
}

fn open(job: &Job, source: &Source) -> Result<Box<dyn Read>> {
    let Some(path) = source.path() else { return Ok(Box::new(io::stdin().lock())) };
    let file = File::open(path)?;
    if let (Some(output), Source::Named(_), Mode::Lines) =
        (&job.output_file, source, job.args.mode())
    {
        ensure!(Handle::from_file(file.try_clone()?)? != *output, "this file is also the output");
    }
    Ok(Box::new(file))
}

fn detail(job: &Job) -> Detail {
    let args = job.args;
    match args.mode() {
        _ if counts_matches(args) => Detail::Spans,
        _ if args.matching.invert_match => Detail::None,
        Mode::Lines if args.output.json => Detail::Groups,
        Mode::Lines if args.replacing.replace.is_some() => Detail::Replacements,
        Mode::Lines if args.output.only_matching || job.style.has_colour => Detail::Spans,
        _ => Detail::None,
    }
}

struct Search<'a, 'o> {
    job: &'a Job<'a>,
    source: &'a Source,
    finder: Finder<'a>,
    selector: Selector<'a, 'o>,
    checks_utf8: bool,
    /// Set once a NUL shows that the file is binary.
    count_before_binary: Option<u64>,
}

impl Search<'_, '_> {
    fn stream(&mut self, input: &mut Decoded<impl Read>, window: &mut Window) -> Result<()> {
        // Lines from a pipe are passed on before waiting for more.
        let may_wait =
            !self.source.was_found() && !self.source.path().is_some_and(|path| path.is_file());
        let mut searched = 0;
        window.clear();
        while !self.selector.is_done() && !self.job.status.is_settled() {
            if window.is_full() {
                let unwanted = self.selector.release(&window.bytes()[..searched]);
                window.make_room(unwanted)?;
                searched -= unwanted;
            }
            if may_wait {
                self.selector.printer.flush()?;
            }
            let known = window.bytes().len();
            let fresh = window.fill(input)?;
            let (is_last, last_line_end) = (fresh.is_empty(), memrchr(b'\n', fresh));
            if !self.job.args.input.text
                && self.count_before_binary.is_none()
                && memchr(0, fresh).is_some()
            {
                self.turn_binary(window.bytes());
                if self.source.was_found() {
                    break;
                }
                ensure!(
                    !self.job.args.replacing.passthru,
                    "--passthru stopped at binary data; add -a"
                );
            }
            let end = match last_line_end {
                _ if is_last => known,
                Some(at) if !self.job.args.matching.multiline => known + at + 1,
                _ => continue,
            };
            self.search(&window.bytes()[..end], searched)?;
            searched = end;
            if is_last {
                break;
            }
        }
        Ok(())
    }

    fn search(&mut self, text: &[u8], from: usize) -> Result<()> {
        if self.checks_utf8 && simdutf8::basic::from_utf8(&text[from..]).is_err() {
            self.checks_utf8 = false;
            if memchr(0, text).is_none() {
                self.job.warn(self.source, NOT_UTF8);
            }
        }
        let is_first_text = from == 0 && self.selector.offset == 0;
        let in_lines = !self.job.args.matching.multiline && !self.job.args.input.text;
        if is_first_text
            && in_lines
            && self.count_before_binary.is_none()
            && line::has_only_cr_ends(text)
        {
            self.job.warn(self.source, line::CR_ONLY);
        }
        let selector = &mut self.selector;
        let _ = self.finder.each_block(text, from, selector.offset, |span, hits| {
            selector.matched(text, span, hits)
        })?;
        selector.reach_end(text)
    }

    fn turn_binary(&mut self, text: &[u8]) {
        self.count_before_binary = Some(self.selector.count);
        self.checks_utf8 = false;
        self.selector.fall_silent();
        if let Some(advice) = unmarked_utf16(text).filter(|_| self.selector.offset == 0) {
            self.job.warn(self.source, &advice);
        } else if self.source.was_found() && self.selector.count > 0 {
            self.job.warn(self.source, "stopped at binary data after a match; -a searches it all");
        }
    }

    fn conclude(self) -> bool {
        let Selector { count, mut printer, .. } = self.selector;
        match self.job.args.mode() {
            Mode::Count if count > 0 || !self.source.was_found() => printer.count(count),
            Mode::Paths if count > 0 => printer.path(),
            Mode::Lines if self.count_before_binary.is_some_and(|before| count > before) => {
                printer.binary_match();
            }
            _ => {}
        }
        count > 0
    }
}
