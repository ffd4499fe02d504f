//! Searching one file, a window at a time.

mod ahead;
mod open;
mod pace;
mod pieces;

use std::ops::{ControlFlow, Range};
use std::time::Instant;

use anyhow::{Result, ensure};
use encoding_rs::Encoding;
use memchr::{memchr, memrchr};

use crate::args::Mode;
use crate::find::{Detail, Finder, Hits, StreamFinder, line};
use crate::input::{
    Decoded, GbkSuspicion, LIKELY_GBK, NOT_UTF8, Source, Window, gzip, unmarked_utf16,
};
use crate::job::Job;
use crate::output::Output;
use crate::print::{self, Printer};
use crate::select::{Progress, Selector};
use crate::stats::Stats;
use ahead::Draft;
use open::{Reader, open};
use pace::Pace;
use pieces::Cutter;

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
        pace: Pace::default(),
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

fn detail(job: &Job) -> Detail {
    let args = job.args;
    match args.mode() {
        _ if args.matching.invert_match => Detail::None,
        Mode::Lines if args.output.json || job.style.is_table() => Detail::Groups,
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
    pace: Pace,
}

impl Search<'_, '_> {
    /// Says how many bytes were searched.
    fn stream(&mut self, input: &mut Decoded<Reader>, window: &mut Window) -> Result<u64> {
        // Lines from a pipe are passed on before waiting for more.
        let may_wait =
            !self.source.was_found() && !self.source.path().is_some_and(|path| path.is_file());
        let (mut searched, mut may_stream) = (0, self.job.args.matching.multiline);
        window.clear();
        while !self.is_done() {
            let mut unchecked = window.bytes().len();
            if window.is_full() {
                let decided = self.streamed.as_ref().map_or(searched, |finder| finder.decided);
                let unwanted = self.selector.release(&window.bytes()[..decided]);
                self.streamed.iter_mut().for_each(|finder| finder.release(unwanted));
                window.make_room(unwanted)?;
                (searched, unchecked) = (searched - unwanted, unchecked - unwanted);
                if let Some(from) = self.share(input, window, searched)? {
                    (searched, unchecked) = (from, from);
                    if self.is_done() {
                        break;
                    }
                }
            }
            if may_wait {
                self.selector.printer.flush()?;
            }
            let known = window.bytes().len();
            let fresh = match window.fill(input) {
                Ok(fresh) => fresh,
                Err(error) => return self.salvage(window.bytes(), searched).and(Err(error)),
            };
            let (is_last, last_line_end) = (fresh.is_empty(), memrchr(b'\n', fresh));
            if known == 0 && self.selector.offset == 0 {
                self.look_at_head(fresh);
            }
            searched = self.look_for_nul(window.bytes(), searched, unchecked)?;
            if self.is_done() {
                break;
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
            self.look_at(&window.bytes()[..end], searched);
            let start = (self.selector.offset > 0).then(Instant::now);
            self.search(&window.bytes()[..end], searched, is_last)?;
            start.into_iter().for_each(|start| self.pace.add_time_since(start));
            searched = end;
            if is_last {
                break;
            }
        }
        let selector = &self.selector;
        Ok(if selector.is_done() { selector.reach() } else { selector.offset + searched as u64 })
    }

    fn is_done(&self) -> bool {
        self.selector.is_done()
            || self.job.status.is_settled()
            || self.count_before_binary.is_some() && self.job.skips_binary(self.source)
    }

    /// Goes on with more threads, if the file is worth it, for as long as they can. Then the window
    /// has what they left over, and this says how much of it is searched.
    fn share(
        &mut self,
        input: &mut Decoded<Reader>,
        window: &mut Window,
        searched: usize,
    ) -> Result<Option<usize>> {
        let Self { job, source, .. } = *self;
        let reached = self.selector.offset + searched as u64;
        let may_share = reached > 0 && !job.args.matching.multiline;
        let piece_len = may_share.then(|| self.pace.piece_len(source, reached)).flatten();
        let Some(piece_len) = piece_len.filter(|_| job.args.input.threads_of_file() > 1) else {
            return Ok(None);
        };
        let Ok(_turn) = job.turn_to_share.try_lock() else { return Ok(None) };
        let origin = self.selector.origin(searched);
        let Some(mut cutter) = Cutter::new(input, self.selector.before, window.bytes(), origin)
        else {
            return Ok(None);
        };
        let mut searched = 0;
        ahead::each_draft(job, source, &mut cutter, piece_len, |draft| {
            searched = self.take(draft)?;
            Ok(if self.is_done() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        if self.is_done() {
            return Ok(Some(searched));
        }
        cutter.failure.map_or(Ok(()), Err)?;
        self.selector.move_to(cutter.origin);
        self.pace.restart(cutter.origin.offset + cutter.origin.from as u64);
        window.hold(&cutter.carry);
        window.make_room(0)?;
        Ok(Some(cutter.origin.from))
    }

    /// Does for the next piece what its thread could not, and says how much of it is searched.
    fn take(&mut self, draft: &Draft) -> Result<usize> {
        let (text, origin) = (draft.piece.text(), draft.piece.origin);
        self.selector.move_to(origin);
        let mut searched = origin.from;
        if draft.has_nul && self.count_before_binary.is_none() {
            searched = self.look_for_nul(text, searched, searched)?;
        } else {
            self.look_at(text, searched);
            self.selector.skip_to(draft.first.start);
            self.search(&text[..draft.first.end], draft.first.start, false)?;
            searched = match draft.rest {
                Some(rest) if self.selector.adopt(rest, &draft.output)? => text.len(),
                _ => draft.first.end,
            };
        }
        if searched < text.len() && !self.is_done() {
            self.search(text, std::mem::replace(&mut searched, text.len()), false)?;
        }
        Ok(searched)
    }

    /// Searches the whole lines that `-U` still held back when the file turned out to be damaged.
    fn salvage(&mut self, text: &[u8], searched: usize) -> Result<()> {
        match memrchr(b'\n', text).filter(|_| self.job.args.matching.multiline) {
            Some(last) => self.search(&text[..=last], searched, true),
            None => Ok(()),
        }
    }

    fn look_at_head(&self, head: &[u8]) {
        let is_meant = !self.source.was_found() || self.job.args.input.search_zip;
        if let Some(advice) = gzip::advice(head).filter(|_| is_meant) {
            self.job.warn(self.source, &advice);
        }
    }

    /// Turns binary at a NUL in `text[unchecked..]`, and says how far the text is searched then. One
    /// in the first read marks the whole file. Any other marks it from its line on, so that it does
    /// not matter where later reads end.
    fn look_for_nul(
        &mut self,
        text: &[u8],
        mut searched: usize,
        unchecked: usize,
    ) -> Result<usize> {
        let args = self.job.args;
        if args.input.text || self.count_before_binary.is_some() {
            return Ok(searched);
        }
        let Some(nul) = memchr(0, &text[unchecked..]) else { return Ok(searched) };
        if !args.matching.multiline && (unchecked > 0 || self.selector.offset > 0) {
            let end = line::start(text, searched, unchecked + nul);
            self.look_at(&text[..end], searched);
            self.search(&text[..end], std::mem::replace(&mut searched, end), false)?;
            if self.is_done() {
                return Ok(searched);
            }
        }
        self.turn_binary(text);
        ensure!(
            !args.replacing.passthru || self.job.skips_binary(self.source),
            "--passthru stopped at binary data; add -a"
        );
        Ok(searched)
    }

    /// Warns of new lines that may not be what the user takes them for.
    fn look_at(&mut self, text: &[u8], from: usize) {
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
    }

    fn search(&mut self, text: &[u8], from: usize, is_last: bool) -> Result<()> {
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
            None => match (finder.each_block(text, from, offset, found), finder.failed_line) {
                // The lines before it count, wherever the window ends, and may be all that is wanted.
                (Err(error), Some(start)) => {
                    selector.reach_end(&text[..start])?;
                    return if selector.is_done() { Ok(()) } else { Err(error) };
                }
                (outcome, _) => outcome.map(|()| text.len())?,
            },
        };
        selector.reach_end(&text[..decided])
    }

    fn turn_binary(&mut self, text: &[u8]) {
        self.count_before_binary = Some(self.selector.progress.count);
        self.checks_utf8 = false;
        self.selector.fall_silent();
        if let Some(advice) = unmarked_utf16(text).filter(|_| self.selector.offset == 0) {
            self.job.warn(self.source, &advice);
        } else if self.job.skips_binary(self.source) && self.selector.progress.count > 0 {
            self.job.warn(self.source, "stopped at binary data after a match; -a searches it all");
        }
    }

    fn conclude(self, stats: &mut Stats) -> Result<bool> {
        let Self { job, source, count_before_binary, .. } = self;
        let Selector { progress, mut printer, .. } = self.selector;
        let Progress { count, matches, lines, all_lines, .. } = progress;
        stats.lines_without_row = all_lines.saturating_sub(lines);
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
