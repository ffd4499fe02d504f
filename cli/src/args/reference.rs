//! What the command prints about itself: completions, its man page, and the file types.

use std::io::Write;

use anyhow::Result;
use clap::CommandFactory;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use super::{Args, SYNTAX, USAGE};

/// The text that a flag asks for in place of a search.
pub fn reference(args: &Args) -> Result<Option<Vec<u8>>> {
    let mut text = Vec::new();
    if let Some(shell) = args.completions {
        clap_complete::generate(shell, &mut Args::command(), "apat", &mut text);
    } else if args.man {
        write_man_page(&mut text)?;
    } else if args.input.type_list {
        for kind in args.input.types()?.definitions() {
            writeln!(text, "{}: {}", kind.name(), kind.globs().join(", "))?;
        }
    } else {
        return Ok(None);
    }
    Ok(Some(text))
}

fn write_man_page(to: &mut Vec<u8>) -> Result<()> {
    let man = Man::new(Args::command());
    man.render_title(to)?;
    man.render_name_section(to)?;
    verbatim("SYNOPSIS", USAGE.lines().map(str::trim_start)).to_writer(to)?;
    man.render_options_section(to)?;
    for section in SYNTAX.split("\n\n") {
        let (title, body) = section.split_once(':').unwrap_or(("Notes", section));
        let lines = body.trim_start_matches([' ', '\n']).lines().map(str::trim_start);
        verbatim(&title.to_uppercase(), lines).to_writer(to)?;
    }
    Ok(())
}

/// A section whose lines are kept as they are.
fn verbatim<'a>(title: &str, lines: impl Iterator<Item = &'a str>) -> Roff {
    let mut section = Roff::new();
    section.control("SH", [title]).control("nf", []);
    for line in lines {
        section.text([roman(line)]);
    }
    section.control("fi", []);
    section
}
