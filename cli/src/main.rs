//! `apat`: search and replace in files with aardio patterns. `docs/cli.md` is its manual.
//!
//! [`walk`] names the files, [`input`] decodes them, [`find`] finds the lines that match, and
//! either [`search`] hands those to [`print`](mod@print), or [`rewrite`] changes them.

mod args;
mod explain;
mod find;
mod input;
mod job;
mod output;
mod print;
mod rewrite;
mod run;
mod search;
mod select;
mod status;
mod walk;

use std::process::ExitCode;

use aardio_pattern::Pattern;
use anyhow::Result;
use clap::{CommandFactory, Parser};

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
    if let Some(shell) = args.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Args::command(), "apat", &mut script);
        status.succeed();
        return output::print(&script);
    }
    let patterns = Patterns::compile(args)?;
    if args.matching.explain {
        return explain::explain(args, &patterns, status);
    }
    patterns.iter().flat_map(Pattern::warnings).for_each(|warning| status.warn(warning));
    patterns.template_warnings(args).for_each(|warning| status.warn(warning));
    run::run(args, &patterns, status)?;
    if status.found_nothing() && !args.matching.multiline && patterns.spells_line_end() {
        status.warn(r"the pattern has `\n`, but each line is searched without its end; try -U");
    }
    Ok(())
}
