//! Searching one file, a window at a time.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;

use anyhow::{Result, ensure};
use encoding_rs::Encoding;
use memchr::{memchr, memrchr};
use same_file::Handle;

use crate::args::Mode;
use crate::find::{Detail, Finder, Hits, StreamFinder, line};
use crate::input::{Decoded, GbkSuspicion, LIKELY_GBK, NOT_UTF8, Source, Window, unmarked_utf16};
use crate::job::Job;
use crate::output::Output;
use crate::print::{self, Printer};
use crate::select::Selector;
use crate::stats::Stats;

/// Prints what the mode asks for, and says whether anything was selected.
pub fn search(
    job: &Job,
    source: &Source,
    window: &mut Window,
    output: &mut Output,
    stats: &mut Stats,
) -> Result<bool> {
    let reader = open(job, source)?;
    let mut input = Decoded::new(reader, job.args.input.encoding)?;
    let mut search = Search {
        job,
        source,
        finder: Finder::new(job.patterns, job.args.matching.multiline, detail(job)),
        streamed: None,
        selector: Selector::new(job.args, Printer::new(&job.style, source, output)),
        checks_utf8: job.needs_utf8 && input.format.is_utf8(),
        suspicion: input.format.is_assumed.then(GbkSuspicion::default),
        count_before_binary: None,
    };
    stats.bytes_searched = search.stream(&mut input, window)?;
    if search.count_before_binary.is_none() {
        if let Some(name) = input.format.foreign().filter(|_| input.is_lossy).map(Encoding::name) {
            job.warn(
                source,
                &format!("some bytes are not {name}, and were read as U+FFFD; check -E"),
            );
        } else if search.checks_utf8
            && search.suspicion.as_ref().is_some_and(GbkSuspicion::is_raised)
        {
            job.warn(source, LIKELY_GBK);
        }
    }
    search.conclude(stats)
}

fn open(job: &Job, source: &Source) -> Result<Box<dyn Read>> {
    let file = source.path().map(File::open).transpose()?;
    // Its own lines would be found again without end. The walk leaves it out of folders.
    let may_feed_itself = job.args.mode() == Mode::Lines && !source.was_found();
    if let Some(output) = job.output_file.as_ref().filter(|_| may_feed_itself) {
        let input = match &file {
            Some(file) => Handle::from_file(file.try_clone()?),
            None => Handle::stdin(),
        };
        ensure!(input.ok().as_ref() != Some(output), "this file is also the output");
    }
    Ok(match file {
        Some(file) => Box::new(file),
        None => Box::new(io::stdin().lock()),
    })
}

fn detail(job: &Job) -> Detail {
    let args = job.args;
    match args.mode() {
        _ if args.matching.invert_match => Detail::None,
        Mode::Lines if args.output.json => Detail::Groups,
        Mode::Lines if args.replacing.replace.is_some() => Detail::Replacements,
        Mode::Lines if job.style.needs_matches() => Detail::Spans,
        _ if args.counts_matches() || args.output.stats => Detail::Spans,
        _ => Detail::None,
    }
}

struct Search<'a, 'o> {
    job: &'a Job<'a>,
    source: &'a Source,
    finder: Finder<'a>,
    /// Takes its place under `-U`, where the file need not be held whole.
    streamed: Option<StreamFinder<'a>>,
    selector: Selector<'a, 'o>,
    checks_utf8: bool,
    /// For a file whose encoding nothing names.
    suspicion: Option<GbkSuspicion>,
    /// Set once a NUL shows that the file is binary.
    count_before_binary: Option<u64>,
}

impl Search<'_, '_> {
    /// Says how many bytes were searched.
    fn stream(&mut self, input: &mut Decoded<impl Read>, window: &mut Window) -> Result<u64> {
        // Lines from a pipe are passed on before waiting for more.
        let may_wait =
            !self.source.was_found() && !self.source.path().is_some_and(|path| path.is_file());
        let (mut searched, mut may_stream) = (0, self.job.args.matching.multiline);
        window.clear();
        while !self.selector.is_done() && !self.job.status.is_settled() {
            if window.is_full() {
                let decided = self.streamed.as_ref().map_or(searched, |finder| finder.decided);
                let unwanted = self.selector.release(&window.bytes()[..decided]);
                self.streamed.iter_mut().for_each(|finder| finder.release(unwanted));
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
                if self.job.skips_binary(self.source) {
                    break;
                }
                ensure!(
                    !self.job.args.replacing.passthru,
                    "--passthru stopped at binary data; add -a"
                );
            }
            // A file that fits in the window is searched in one go.
            if may_stream && last_line_end.is_some() && (may_wait || window.is_full()) {
                let Self { job, .. } = *self;
                self.streamed =
                    StreamFinder::new(job.patterns, job.args, detail(job), window.bytes());
                may_stream = false;
            }
            let needs_whole = self.job.args.matching.multiline && self.streamed.is_none();
            let end = match last_line_end {
                _ if is_last => known,
                Some(at) if !needs_whole => known + at + 1,
                _ => continue,
            };
            self.search(&window.bytes()[..end], searched, is_last)?;
            searched = end;
            if is_last {
                break;
            }
        }
        let selector = &self.selector;
        Ok(if selector.is_done() { selector.reach() } else { selector.offset + searched as u64 })
    }

    fn search(&mut self, text: &[u8], from: usize, is_last: bool) -> Result<()> {
        if self.checks_utf8 && simdutf8::basic::from_utf8(&text[from..]).is_err() {
            self.checks_utf8 = false;
            if memchr(0, text).is_none() {
                self.job.warn(self.source, NOT_UTF8);
            }
        }
        if let Some(suspicion) = self.suspicion.as_mut().filter(|_| self.checks_utf8) {
            suspicion.look_at(&text[from..]);
        }
        self.job.note_line_ends(&text[from..]);
        let is_first_text = from == 0 && self.selector.offset == 0;
        let in_lines = !self.job.args.matching.multiline && !self.job.args.input.text;
        if is_first_text
            && in_lines
            && self.count_before_binary.is_none()
            && line::has_only_cr_ends(text)
        {
            self.job.warn(self.source, line::CR_ONLY);
        }
        let Self { job, source, finder, streamed, selector, .. } = self;
        let offset = selector.offset;
        let found = |span: Range<usize>, mut hits: Option<&mut Hits>| {
            if let Some(hits) = hits.as_deref_mut().filter(|_| selector.prints_matches()) {
                job.check_split(source, || {
                    print::splits_character(&job.style, text, span.clone(), hits)
                })?;
            }
            selector.matched(text, span, hits)
        };
        let decided = match streamed {
            Some(finder) => finder.each_block(text, is_last, found).map(|()| finder.decided)?,
            None => finder.each_block(text, from, offset, found).map(|()| text.len())?,
        };
        selector.reach_end(&text[..decided])
    }

    fn turn_binary(&mut self, text: &[u8]) {
        self.count_before_binary = Some(self.selector.count);
        self.checks_utf8 = false;
        self.selector.fall_silent();
        if let Some(advice) = unmarked_utf16(text).filter(|_| self.selector.offset == 0) {
            self.job.warn(self.source, &advice);
        } else if self.job.skips_binary(self.source) && self.selector.count > 0 {
            self.job.warn(self.source, "stopped at binary data after a match; -a searches it all");
        }
    }

    fn conclude(self, stats: &mut Stats) -> Result<bool> {
        let Self { job, source, count_before_binary, .. } = self;
        let Selector { count, matches, lines, mut printer, .. } = self.selector;
        (stats.matches, stats.matched_lines) = (matches, lines);
        stats.files_with_matches = u64::from(count > 0);
        let shows_zero = !source.was_found() && !job.args.output.count_matches;
        match job.args.mode() {
            Mode::Count if count > 0 || shows_zero => {
                printer.count(if job.args.counts_matches() { matches } else { count })?;
            }
            Mode::Paths if count > 0 => printer.path()?,
            Mode::PathsWithoutMatch => {
                let is_skipped = count_before_binary.is_some() && job.skips_binary(source);
                let is_listed = count == 0 && !is_skipped;
                if is_listed {
                    printer.path()?;
                }
                return Ok(is_listed);
            }
            Mode::Lines if count_before_binary.is_some_and(|before| count > before) => {
                printer.binary_match()?;
            }
            _ => {}
        }
        Ok(count > 0)
    }
}
