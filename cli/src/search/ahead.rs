//! Threads that search the pieces of a file ahead of its own search.
//!
//! What a piece prints depends on the lines before it only up to its first selected line: on
//! whether context is owed, a gap or a heading is due. So a thread finds that line, and *drafts*
//! the output for the rest. The file's search takes the pieces in order, goes through that line
//! itself, and adopts the draft. A piece with anything unusual in it, such as an error, a warning or
//! the last line that `-m` allows, it searches again.

use std::ops::{ControlFlow, Range};
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::thread;

use anyhow::{Result, ensure};
use memchr::memchr;

use super::detail;
use super::pieces::{Cutter, Piece};
use crate::find::{Finder, Hits, line};
use crate::input::Source;
use crate::job::Job;
use crate::output::Output;
use crate::print::{self, Printer};
use crate::select::{Progress, Selector};

/// Pieces shrink until their output is about this long, and a draft is given up at four times that.
const USUAL_OUTPUT: usize = 1 << 20;

#[derive(Default)]
pub struct Draft {
    pub piece: Piece,
    pub has_nul: bool,
    /// The piece's first selected line. It is empty where the thread could go no further, which
    /// with no selected line is the end.
    pub first: Range<usize>,
    /// What comes of the lines after that one, if there was nothing unusual.
    pub rest: Option<Progress>,
    pub output: Vec<u8>,
}

/// What a thread needs to start on the next piece.
struct Supply<'a, 'c> {
    cutter: &'a mut Cutter<'c>,
    /// Only so many exist, which bounds the memory behind a slow reader.
    spare: Receiver<Draft>,
    in_order: Sender<Receiver<Draft>>,
}

/// Gives the draft of each piece of about `longest` bytes or fewer, in order,
/// until `take` breaks or the cutter stops.
pub fn each_draft(
    job: &Job,
    source: &Source,
    cutter: &mut Cutter,
    longest: usize,
    mut take: impl FnMut(&Draft) -> Result<ControlFlow<()>>,
) -> Result<()> {
    let threads = job.args.input.threads_of_file();
    let ((give_back, spare), (in_order, promised)) = (mpsc::channel(), mpsc::channel());
    // It is dropped when the cutter stops, which ends `promised`.
    let supply = &Mutex::new(Some(Supply { cutter, spare, in_order }));
    thread::scope(move |scope| {
        // Where the system grants no more threads, those that it did grant will do.
        let start = |_: &usize| {
            thread::Builder::new()
                .spawn_scoped(scope, move || work(job, source, supply, longest))
                .is_ok()
        };
        let started = (0..threads).take_while(start).count();
        if started == 0 {
            return Ok(());
        }
        for _ in 0..2 * started + 1 {
            let _ = give_back.send(Draft::default());
        }
        for draft in promised {
            let draft = draft.recv()?;
            if take(&draft)?.is_break() {
                break;
            }
            let _ = give_back.send(draft);
        }
        Ok(())
    })
}

fn work(job: &Job, source: &Source, supply: &Mutex<Option<Supply>>, longest: usize) {
    let mut finder = Finder::new(job.patterns, false, detail(job));
    let mut len = longest.div_ceil(8);
    while let Some((mut draft, promise)) = next_piece(supply, len) {
        draft.write(job, source, &mut finder);
        let fitting =
            draft.piece.text().len() as u64 * USUAL_OUTPUT as u64 / (draft.output.len() as u64 + 1);
        len = fitting.clamp(longest.div_ceil(64) as u64, longest as u64) as usize;
        if promise.send(draft).is_err() {
            return;
        }
    }
}

fn next_piece(supply: &Mutex<Option<Supply>>, len: usize) -> Option<(Draft, SyncSender<Draft>)> {
    let mut guard = supply.lock().ok()?;
    let supply = guard.take()?;
    let mut draft = supply.spare.recv().ok()?;
    supply.cutter.cut(&mut draft.piece, len).then_some(())?;
    let (promise, promised) = mpsc::sync_channel(1);
    supply.in_order.send(promised).ok()?;
    *guard = Some(supply);
    Some((draft, promise))
}

impl Draft {
    fn write(&mut self, job: &Job, source: &Source, finder: &mut Finder) {
        let (text, from) = (self.piece.text(), self.piece.origin.from);
        self.has_nul = !job.args.input.text && memchr(0, &text[from..]).is_some();
        self.first = first_selected(job, finder, text, from).unwrap_or(from..from);
        self.output.clear();
        self.rest = None;
        if !self.first.is_empty() {
            self.rest = self.write_rest(job, source, finder).ok();
        }
    }

    fn write_rest(&mut self, job: &Job, source: &Source, finder: &mut Finder) -> Result<Progress> {
        let (text, origin) = (self.piece.text(), self.piece.origin);
        let mut output = Output::held(&mut self.output, 4 * USUAL_OUTPUT);
        let printer = Printer::new(&job.style, source, &mut output).without_heading();
        let mut selector = Selector::after_selected(job.args, printer, origin, self.first.end);
        let found = |span: Range<usize>, mut hits: Option<&mut Hits>| {
            let is_watched = job.watches_splits() && selector.prints_matches();
            if let Some(hits) = hits.as_deref_mut().filter(|_| is_watched) {
                let splits = print::splits_character(&job.style, text, span.clone(), hits)?;
                ensure!(!splits, "a warning is due");
            }
            selector.matched(text, span, hits)
        };
        finder.each_block(text, self.first.end, origin.offset, found)?;
        selector.reach_end(text)?;
        Ok(selector.progress)
    }
}

fn first_selected(
    job: &Job,
    finder: &mut Finder,
    text: &[u8],
    from: usize,
) -> Result<Range<usize>> {
    let mut first_match = |within: Range<usize>| {
        let mut first = None;
        let found = |span, _: Option<&mut Hits>| {
            first = Some(span);
            Ok(ControlFlow::Break(()))
        };
        finder.each_block(&text[..within.end], within.start, 0, found).map(|()| first)
    };
    if !job.args.matching.invert_match {
        return Ok(first_match(from..text.len())?.unwrap_or(text.len()..text.len()));
    }
    let mut span = from..line::end(text, from);
    while !span.is_empty() && first_match(span.clone())?.is_some() {
        span = span.end..line::end(text, span.end);
    }
    Ok(span)
}
