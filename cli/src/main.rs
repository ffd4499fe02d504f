//! `apat`: search and replace in files with aardio patterns. `docs/cli.md` is its manual.
//!
//! [`walk`] names the files, [`input`] decodes them, [`find`] finds the lines that match, and
//! either [`search`] hands those to [`print`](mod@print), or [`rewrite`] changes them.

// From the settings up to the work; each module uses only those before it.
#[cfg(windows)]
mod console;
mod input;
mod output;
mod stats;

mod args;

mod status;

mod find;
mod walk;

mod print;

mod job;

mod advice;
mod select;

mod explain;
mod inspect;
mod rewrite;
mod search;

mod run;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use args::Args;
use find::Patterns;
use status::Status;

fn main() -> ExitCode {
    let args = Args::parse();
    let status = Status::new(&args);
    if let Err(error) = dispatch(&args, &status) {
        status.fail(&error);
    }
    status.exit_code()
}

fn dispatch(args: &Args, status: &Status) -> Result<()> {
    if let Some(text) = args::reference(args)? {
        status.succeed();
        return Ok(output::print(&text)?);
    }
    if let Some(sources) = &args.compare {
        return inspect::compare(sources, &args.matching, status);
    }
    if let Some(source) = &args.from_regex {
        return inspect::from_regex(source, &args.matching, status);
    }
    let patterns = Patterns::compile(args, status)?;
    let warnings = advice::of_flags(args, &patterns)?;
    if args.matching.explain {
        return explain::explain(args, &patterns, &warnings, status);
    }
    advice::of_patterns(&patterns).for_each(|warning| status.warn(warning));
    warnings.iter().for_each(|warning| status.warn(warning));
    run::run(args, &patterns, status)
}
