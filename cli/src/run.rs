//! A run over files: it walks the paths, and hands each file to the work that the mode asks for.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::sync::Mutex;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use crate::args::{Args, Mode};
use crate::find::Patterns;
use crate::input::{Source, Window};
use crate::job::Job;
use crate::output::{self, Output};
use crate::print::Printer;
use crate::rewrite::{self, Committer};
use crate::stats::Stats;
use crate::status::Status;
use crate::walk::Walk;
use crate::{advice, search};

pub fn run(args: &Args, patterns: &Patterns, status: &Status) -> Result<()> {
    let start = Instant::now();
    let roots = args.roots()?;
    let walk = Walk::new(args, &roots, status)?;
    let job = Job::new(args, &roots, patterns, status)?;
    let header = if args.mode() == Mode::Lines { job.style.header()? } else { Vec::new() };
    output::print(&header)?;
    let total = Stats { bytes_printed: header.len() as u64, ..Stats::default() };
    let run = Run { job, total: Mutex::new(total) };
    match args.mode() {
        Mode::Files => run.list(&walk),
        Mode::Diff | Mode::InPlace => run.rewrite(&walk)?,
        _ => run.search(&walk),
    }
    if status.found_nothing() {
        advice::hints(&run.job).into_iter().for_each(|hint| status.warn(hint));
    }
    if args.output.stats {
        let total = run.total.into_inner().expect("a sum cannot panic");
        let (elapsed, is_table) = (start.elapsed(), run.job.style.is_table());
        let report = if args.output.json {
            total.to_json(elapsed)
        } else {
            total.to_text(elapsed, is_table)
        };
        // A table's reader would take the report for rows.
        if is_table {
            io::stderr().write_all(report.as_bytes())
        } else {
            output::print(report.as_bytes())
        }?;
    }
    Ok(())
}

struct Run<'a> {
    job: Job<'a>,
    total: Mutex<Stats>,
}

impl Run<'_> {
    fn list(&self, walk: &Walk) {
        walk.visit(|| {
            let mut buffer = Vec::new();
            move |source: &Source| {
                self.process(source, &mut buffer, |output, _| {
                    if let Source::Named(path) = source {
                        fs::metadata(path)?;
                    }
                    if !self.job.args.output.quiet {
                        Printer::new(&self.job.style, source, output).path()?;
                    }
                    Ok(true)
                });
            }
        });
    }

    fn search(&self, walk: &Walk) {
        walk.visit(|| {
            let (mut buffer, mut window) = (Vec::new(), Window::default());
            move |source: &Source| {
                self.process(source, &mut buffer, |output, stats| {
                    search::search(&self.job, source, &mut window, output, stats)
                });
            }
        });
    }

    fn rewrite(&self, walk: &Walk) -> Result<()> {
        let Job { args, status, .. } = self.job;
        ensure!(
            args.replacing.diff || !args.operands().is_empty(),
            "--in-place needs a file or a folder; `.` is the current folder"
        );
        let (sources, mut buffer) = (distinct_files(walk), Vec::new());
        Committer::scope(status, |committer| {
            for source in sources.iter().take_while(|_| !status.is_settled()) {
                self.process(source, &mut buffer, |output, stats| {
                    rewrite::rewrite(&self.job, source, committer, output, stats)
                });
            }
        });
        Ok(())
    }

    /// Does the work on one file, which says whether it selected anything, and takes note.
    fn process(
        &self,
        source: &Source,
        buffer: &mut Vec<u8>,
        work: impl FnOnce(&mut Output, &mut Stats) -> Result<bool>,
    ) {
        let Job { args, status, .. } = self.job;
        let start = args.output.stats.then(Instant::now);
        let mut output = Output::new(buffer, &self.job.divider);
        let mut stats = Stats { files: 1, ..Stats::default() };
        let selected = work(&mut output, &mut stats);
        if let Err(error) = output.flush() {
            status.fail(&error.into());
        }
        match selected.with_context(|| source.to_string()) {
            Ok(true) => status.succeed(),
            Ok(false) => {}
            Err(error) => status.fail(&error),
        }
        if let Some(start) = start {
            stats.time = start.elapsed();
            // As in ripgrep, counts and paths are not output in this sense.
            if matches!(args.mode(), Mode::Lines | Mode::Diff) {
                stats.bytes_printed = output.bytes_written();
            }
            *self.total.lock().expect("a sum cannot panic") += stats;
        }
    }
}

/// Each file once, however many paths lead to it, so that no replacement is made twice. The list is
/// complete before anything is written, so it never has a temporary file in it.
fn distinct_files(walk: &Walk) -> Vec<Source> {
    let found = Mutex::new(Vec::new());
    walk.visit(|| {
        |source: &Source| found.lock().expect("a push cannot panic").push(source.clone())
    });
    let mut sources = found.into_inner().expect("a push cannot panic");
    sources.sort();
    let mut seen = HashSet::new();
    sources.retain(|source| {
        source.path().and_then(|path| path.canonicalize().ok()).is_none_or(|real| seen.insert(real))
    });
    sources
}
