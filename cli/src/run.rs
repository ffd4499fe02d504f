//! A run over files: it walks the paths, and hands each file to the work that the mode asks for.

use std::collections::HashSet;
use std::sync::Mutex;

use anyhow::{Context, Result, ensure};

use crate::args::{Args, Mode};
use crate::find::Patterns;
use crate::input::{Source, Window};
use crate::job::Job;
use crate::output::Output;
use crate::status::Status;
use crate::walk::Walk;
use crate::{rewrite, search};

/// The buffers that a thread keeps from one file to the next.
#[derive(Default)]
struct Buffers {
    window: Window,
    output: Vec<u8>,
}

pub fn run(args: &Args, patterns: &Patterns, status: &Status) -> Result<()> {
    let roots = args.roots();
    let walk = Walk::new(args, &roots, status)?;
    let job = &Job::new(args, &roots, patterns, status);
    if matches!(args.mode(), Mode::Diff | Mode::InPlace) {
        ensure!(
            args.replacing.diff || !args.operands().is_empty(),
            "--in-place needs a file or a folder; `.` is the current folder"
        );
        let mut buffers = Buffers::default();
        let sources = distinct_files(&walk);
        for source in sources.iter().take_while(|_| !status.is_settled()) {
            process(job, source, &mut buffers);
        }
    } else {
        walk.visit(|| {
            let mut buffers = Buffers::default();
            move |source: &Source| process(job, source, &mut buffers)
        });
    }
    Ok(())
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

fn process(job: &Job, source: &Source, buffers: &mut Buffers) {
    let mut output = Output::new(&mut buffers.output, &job.divider);
    let matched = match job.args.mode() {
        Mode::Diff | Mode::InPlace => rewrite::rewrite(job, source, &mut output),
        _ => search::search(job, source, &mut buffers.window, &mut output),
    };
    if let Err(error) = output.flush() {
        job.status.fail(&error);
    }
    match matched.with_context(|| source.to_string()) {
        Ok(true) => job.status.succeed(),
        Ok(false) => {}
        Err(error) => job.status.fail(&error),
    }
}
