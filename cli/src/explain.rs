//! `--explain`.

use anyhow::{Context, Result, ensure};

use crate::args::Args;
use crate::find::Patterns;
use crate::output;
use crate::status::Status;

pub fn explain(
    args: &Args,
    patterns: &Patterns,
    warnings: &[String],
    status: &Status,
) -> Result<()> {
    let operands = args.operands();
    ensure!(operands.len() <= 1, "--explain takes one text; put it in quotes");
    let text = operands.first().map(|text| text.as_encoded_bytes());
    let mut gap = "";
    let mut print = |section: &str| {
        let gap = std::mem::replace(&mut gap, "\n");
        output::print(format!("{gap}{}\n", section.trim_end_matches('\n')).as_bytes())
    };
    let mut matches = text.is_none();
    for pattern in patterns.iter() {
        print(&pattern.explain())?;
        if let Some(text) = text {
            print(&pattern.explain_match(text).context("--explain keeps to the default budget; to go on, search the text with --budget none")?)?;
            matches |= pattern.is_match(text);
        }
    }
    for warning in warnings {
        print(&format!("warning: {warning}"))?;
    }
    if matches {
        status.succeed();
    }
    Ok(())
}
