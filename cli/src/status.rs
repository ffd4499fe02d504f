//! Messages on standard error, and the exit status.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use crate::args::Args;
use crate::output::OutputError;

/// How the run is going. All threads share it.
#[derive(Default)]
pub struct Status {
    /// One match makes the run a success, as `-q` has it.
    match_is_enough: bool,
    /// `--stats` is of all files, even then.
    stops_at_match: bool,
    warns: bool,
    succeeded: AtomicBool,
    failed: AtomicBool,
    output_is_gone: AtomicBool,
}

impl Status {
    pub fn new(args: &Args) -> Self {
        Self {
            match_is_enough: args.output.quiet,
            stops_at_match: args.output.quiet && !args.output.stats,
            warns: !args.matching.no_warnings,
            ..Self::default()
        }
    }

    pub fn succeed(&self) {
        self.succeeded.store(true, Relaxed);
    }

    pub fn fail(&self, error: &anyhow::Error) {
        if let Some(output) = OutputError::behind(error) {
            if self.output_is_gone.swap(true, Relaxed) {
                return;
            }
            if output.is_closed_pipe() {
                return self.succeed();
            }
        }
        self.failed.store(true, Relaxed);
        say(format_args!("{error:#}"));
    }

    pub fn warn(&self, message: impl Display) {
        if self.warns {
            say(format_args!("warning: {message}"));
        }
    }

    /// What the output cannot be used without, so no flag silences it.
    pub fn note(&self, message: impl Display) {
        say(format_args!("note: {message}"));
    }

    pub fn found_nothing(&self) -> bool {
        !self.succeeded.load(Relaxed) && !self.failed.load(Relaxed)
    }

    /// Whether more files would change nothing.
    pub fn is_settled(&self) -> bool {
        self.output_is_gone.load(Relaxed) || self.stops_at_match && self.succeeded.load(Relaxed)
    }

    pub fn exit_code(&self) -> ExitCode {
        ExitCode::from(match (self.succeeded.load(Relaxed), self.failed.load(Relaxed)) {
            (true, _) if self.match_is_enough => 0,
            (_, true) => 2,
            (true, false) => 0,
            (false, false) => 1,
        })
    }
}

fn say(message: impl Display) {
    // With standard error closed there is nowhere left to complain.
    let _ = io::stderr().write_all(format!("apat: {message}\n").as_bytes());
}
