//! Timing a command beside its peer.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use bstr::ByteSlice;
use wait4::Wait4;

use crate::APAT;

const LEAST_ROUNDS: usize = 15;
/// A short job needs more rounds for a steady median.
const LEAST_TIME: Duration = Duration::from_secs(3);
const TIME_TARGET: f64 = 1.25;

pub fn ripgrep() -> Command {
    let mut command = Command::new("rg");
    command.arg("--no-config");
    command
}

pub fn start_table(text: &str) {
    println!(
        "\n{text}; medians of {LEAST_ROUNDS} or more interleaved runs; target ratio {TIME_TARGET} or less\n"
    );
    println!("| job | options | apat ms | rg ms | time ratio | CPU time ratio |");
    println!("| --- | --- | ---: | ---: | ---: | ---: |");
}

pub fn compare(name: &str, ours: &[&str], theirs: &[&str], path: &Path) -> Result<()> {
    let mut commands = [Command::new(APAT), ripgrep()];
    commands[0].args(ours).arg(path);
    commands[1].args(theirs).arg(path);

    let mut outputs = Vec::new();
    for command in &mut commands {
        let output = tempfile::NamedTempFile::new()?;
        measure(command.stdout(File::create(&output)?))?;
        let printed = fs::read(&output)?;
        let mut lines: Vec<_> = printed.lines_with_terminator().collect();
        if path.is_dir() {
            // Its files come in any order.
            lines.sort_unstable();
        }
        outputs.push(lines.concat());
    }
    ensure!(outputs[0] == outputs[1], "{name}: the outputs of {ours:?} differ");

    let mut runs = [Vec::new(), Vec::new()];
    let start = Instant::now();
    while runs[0].len() < LEAST_ROUNDS || start.elapsed() < LEAST_TIME {
        for (command, runs) in commands.iter_mut().zip(&mut runs) {
            runs.push(measure(command.stdout(Stdio::null()))?);
        }
    }
    let medians = |pick: fn(&Cost) -> Duration| {
        runs.each_ref().map(|runs| {
            let mut times: Vec<_> = runs.iter().map(pick).collect();
            times.sort();
            times[times.len() / 2].as_secs_f64() * 1e3
        })
    };
    let (wall, cpu) = (medians(|times| times.wall), medians(|times| times.cpu));
    let (ratio, cpu_ratio) = (wall[0] / wall[1], cpu[0] / cpu[1]);
    let miss = if ratio > TIME_TARGET { " (missed)" } else { "" };
    println!(
        "| {name} | `{}` | {:.1} | {:.1} | {ratio:.2}{miss} | {cpu_ratio:.2} |",
        ours[0], wall[0], wall[1]
    );
    Ok(())
}

pub struct Cost {
    pub peak_mb: f64,
    pub wall: Duration,
    cpu: Duration,
}

pub fn measure(command: &mut Command) -> Result<Cost> {
    let start = Instant::now();
    let usage = command.spawn()?.wait4()?;
    ensure!(usage.status.success(), "{command:?} failed");
    Ok(Cost {
        peak_mb: usage.rusage.maxrss as f64 / 1e6,
        wall: start.elapsed(),
        cpu: usage.rusage.utime + usage.rusage.stime,
    })
}
