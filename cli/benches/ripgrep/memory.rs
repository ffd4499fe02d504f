//! Peak memory. A child's peak starts at its parent's, so these run while this process is small.

use std::fs;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

use crate::APAT;
use crate::texts::{write_copies, write_numbers};
use crate::timing::{measure, ripgrep};

const MEMORY_TARGET_MB: f64 = 50.0;

pub fn of_stream(sample: &[u8]) -> Result<()> {
    let count = tempfile::NamedTempFile::new()?;
    for (options, stdout) in [("-c", count.reopen()?.into()), ("-nC2", Stdio::null())] {
        let mut command = Command::new(APAT);
        let mut child =
            command.args([options, "the"]).stdin(Stdio::piped()).stdout(stdout).spawn()?;
        let copies =
            write_copies(sample, 1_000_000_000, &mut child.stdin.take().context("no pipe")?)?;
        let usage = child.wait4()?;
        let lines = sample.split(|&byte| byte == b'\n');
        let expected =
            copies * lines.filter(|line| bstr::ByteSlice::contains_str(*line, "the")).count();
        ensure!(usage.status.success(), "apat {options} failed");
        ensure!(fs::read_to_string(&count)?.trim() == expected.to_string(), "the count is wrong");
        let peak = usage.rusage.maxrss as f64 / 1e6;
        let verdict = if peak < MEMORY_TARGET_MB { "under" } else { "NOT under" };
        println!(
            "peak memory of apat {options} on 1 GB: {peak:.1} MB, {verdict} {MEMORY_TARGET_MB}"
        );
    }
    Ok(())
}

/// Every mode should need the line and little more.
pub fn of_long_line() -> Result<()> {
    let file = tempfile::NamedTempFile::new()?;
    write_numbers(2_000_000, file.as_file())?;
    let size = fs::metadata(&file)?.len() as f64 / 1e6;
    println!("\nOne line of {size:.0} MB, with 2,000,000 matches; one run\n");
    println!("| options | apat MB | rg MB | apat ms | rg ms |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    let modes: [&[&str]; 5] = [&["--json"], &["-co"], &["-o"], &["--color=always"], &["-r", "x"]];
    for options in modes {
        let [ours, theirs] = [Command::new(APAT), ripgrep()].map(|mut command| {
            measure(command.args(options).arg("[0-9]+").arg(file.path()).stdout(Stdio::null()))
        });
        let (ours, theirs) = (ours?, theirs?);
        println!(
            "| `{}` | {:.0} | {:.0} | {} | {} |",
            options[0],
            ours.peak_mb,
            theirs.peak_mb,
            ours.wall.as_millis(),
            theirs.wall.as_millis()
        );
    }
    Ok(())
}
