//! A run over files: what all threads share, and what each does with a file.

use std::collections::HashSet;
use std::sync::Mutex;

use anyhow::{Context, Result, ensure};
use same_file::Handle;

use crate::args::{Args, Mode};
use crate::find::Patterns;
use crate::input::{Source, Window};
use crate::output::{Divider, Output};
use crate::print::Style;
use crate::status::Status;
use crate::walk::Walk;
use crate::{rewrite, search};

pub struct Run<'a> {
    pub args: &'a Args,
    pub patterns: &'a Patterns,
    pub status: &'a Status,
    pub style: Style,
    pub needs_utf8: bool,
    /// The file that standard output was redirected to.
    pub output_file: Option<Handle>,
    divider: Divider,
}

/// The buffers that a thread keeps from one file to the next.
#[derive(Default)]
struct Buffers {
    window: Window,
    output: Vec<u8>,
}

pub fn run(args: &Args, patterns: &Patterns, status: &Status) -> Result<()> {
    let walk = Walk::new(args, status)?;
    let style = Style::new(args, &walk);
    let is_file = |handle: &Handle| handle.as_file().metadata().is_ok_and(|data| data.is_file());
    let divider = Divider::new(style.divider);
    let output_file = Handle::stdout().ok().filter(is_file);
    let needs_utf8 = patterns.needs_utf8();
    let run = &Run { args, patterns, status, style, needs_utf8, output_file, divider };
    if matches!(args.mode(), Mode::Diff | Mode::InPlace) {
        ensure!(
            args.diff || !args.operands().is_empty(),
            "--in-place needs a file or a folder; `.` is the current folder"
        );
        let mut buffers = Buffers::default();
        let sources = distinct_files(&walk);
        for source in sources.iter().take_while(|_| !status.is_settled()) {
            run.process(source, &mut buffers);
        }
    } else {
        walk.visit(|| {
            let mut buffers = Buffers::default();
            move |source: &Source| run.process(source, &mut buffers)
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

impl Run<'_> {
    fn process(&self, source: &Source, buffers: &mut Buffers) {
        let mut output = Output::new(&mut buffers.output, &self.divider);
        let matched = match self.args.mode() {
            Mode::Diff | Mode::InPlace => rewrite::rewrite(self, source, &mut output),
            _ => search::search(self, source, &mut buffers.window, &mut output),
        };
        if let Err(error) = output.flush() {
            self.status.fail(&error);
        }
        match matched.with_context(|| source.to_string()) {
            Ok(true) => self.status.succeed(),
            Ok(false) => {}
            Err(error) => self.status.fail(&error),
        }
    }

    pub fn warn(&self, source: &Source, message: &str) {
        self.status.warn(format_args!("{source}: {message}"));
    }
}
