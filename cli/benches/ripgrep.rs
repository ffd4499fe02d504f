//! `cargo bench -p apat`: the command beside ripgrep on 100 MB, and its memory on 1 GB.
//!
//! `APAT_HAYSTACKS` names a folder with `sherlock.txt` and `opensubtitles/en-sampled.txt`. Without
//! it the text is generated.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

const APAT: &str = env!("CARGO_BIN_EXE_apat");
const ROUNDS: usize = 15;
const TIME_TARGET: f64 = 1.25;
const MEMORY_TARGET_MB: f64 = 50.0;

/// A name, our pattern, and the same for ripgrep.
type Job = (&'static str, &'static str, &'static str);

const JOBS: [Job; 4] = [
    ("literal", "Sherlock Holmes", "Sherlock Holmes"),
    ("class run, few lines", r"\d+", "[0-9]+"),
    ("class run, most lines", r"\l{4,}", "[a-z]{4,}"),
    ("groups", r"(\u\l+) (\u\l+)", "([A-Z][a-z]+) ([A-Z][a-z]+)"),
];

fn main() -> Result<()> {
    // `cargo test --all-targets` runs this too, without optimisation.
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let Ok(version) = Command::new("rg").arg("--version").output().map(|output| output.stdout)
    else {
        println!("skipped: the peer, ripgrep's `rg`, is not installed");
        return Ok(());
    };
    println!("peer: {}", String::from_utf8_lossy(&version).lines().next().unwrap_or_default());
    let sample = sample()?;
    // First, while this process is small: a child's peak starts at its parent's.
    measure_memory(&sample)?;

    let mut file = tempfile::NamedTempFile::new()?;
    write_copies(&sample, 100_000_000, &mut file)?;
    println!(
        "\n100 MB; medians of {ROUNDS} interleaved runs; target ratio {TIME_TARGET} or less\n"
    );
    println!("| job | options | apat ms | rg ms | time ratio | CPU time ratio |");
    println!("| --- | --- | ---: | ---: | ---: | ---: |");
    for (name, ours, theirs) in JOBS {
        for option in ["-c", "-n", "-o"] {
            compare(name, &[option, ours], &[option, theirs], file.path())?;
        }
    }
    let (name, ours, theirs) = JOBS[3];
    compare(name, &["-r", r"\2 \1", ours], &["-r", "$2 $1", theirs], file.path())
}

fn sample() -> Result<Vec<u8>> {
    let Some(folder) = std::env::var_os("APAT_HAYSTACKS") else {
        println!("text: generated, since APAT_HAYSTACKS is not set");
        return Ok(generated());
    };
    // Cargo runs a benchmark in its package's folder, not where the user typed the path.
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder);
    let mut sample = Vec::new();
    for name in ["sherlock.txt", "opensubtitles/en-sampled.txt"] {
        let path = folder.join(name);
        sample.extend(fs::read(&path).with_context(|| path.display().to_string())?);
        println!("text: copies of {name}");
    }
    Ok(sample)
}

fn generated() -> Vec<u8> {
    let common: Vec<_> =
        "the of and a to in was that it said upon little door Street".split(' ').collect();
    let rare = ["Sherlock Holmes", "Irene Adler", "1887", "Watson"];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut text = String::new();
    while text.len() < 1_000_000 {
        let words = if rng.u8(..100) == 0 { &rare[..] } else { &common };
        text += words[rng.usize(..words.len())];
        text += if rng.u8(..10) == 0 { ".\n" } else { " " };
    }
    (text + "\n").into()
}

fn write_copies(sample: &[u8], least_len: usize, to: &mut impl Write) -> Result<usize> {
    let copies = least_len.div_ceil(sample.len());
    (0..copies).try_for_each(|_| to.write_all(sample))?;
    Ok(copies)
}

fn measure_memory(sample: &[u8]) -> Result<()> {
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

fn compare(name: &str, ours: &[&str], theirs: &[&str], path: &Path) -> Result<()> {
    let mut commands = [Command::new(APAT), Command::new("rg")];
    commands[0].args(ours).arg(path);
    commands[1].arg("--no-config").args(theirs).arg(path);

    let mut outputs = Vec::new();
    for command in &mut commands {
        let output = tempfile::NamedTempFile::new()?;
        time(command.stdout(File::create(&output)?))?;
        outputs.push(fs::read(&output)?);
    }
    ensure!(outputs[0] == outputs[1], "{name}: the outputs of {ours:?} differ");

    let mut runs = [Vec::new(), Vec::new()];
    for _ in 0..ROUNDS {
        for (command, runs) in commands.iter_mut().zip(&mut runs) {
            runs.push(time(command.stdout(Stdio::null()))?);
        }
    }
    let medians = |pick: fn(&Times) -> Duration| {
        runs.each_ref().map(|runs| {
            let mut times: Vec<_> = runs.iter().map(pick).collect();
            times.sort();
            times[ROUNDS / 2].as_secs_f64() * 1e3
        })
    };
    let (wall, cpu) = (medians(|times| times.wall), medians(|times| times.cpu));
    let (ratio, cpu_ratio) = (wall[0] / wall[1], cpu[0] / cpu[1]);
    let miss = if ratio > TIME_TARGET { " (missed)" } else { "" };
    println!(
        "| {name} | `{}` | {:.0} | {:.0} | {ratio:.2}{miss} | {cpu_ratio:.2} |",
        ours[0], wall[0], wall[1]
    );
    Ok(())
}

struct Times {
    wall: Duration,
    cpu: Duration,
}

fn time(command: &mut Command) -> Result<Times> {
    let start = Instant::now();
    let usage = command.spawn()?.wait4()?;
    ensure!(usage.status.success(), "{command:?} failed");
    Ok(Times { wall: start.elapsed(), cpu: usage.rusage.utime + usage.rusage.stime })
}
