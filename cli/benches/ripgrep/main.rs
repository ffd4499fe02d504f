//! `cargo bench -p apat`: the command beside ripgrep and sed. After `--`, any of `memory`, `file`,
//! `folder`, `lists`, `fields`, `threads` and `in-place` picks those parts.
//!
//! `APAT_HAYSTACKS` names the folder of real texts. Without it they are generated.

mod lists;
mod log;
mod memory;
mod texts;
mod timing;

use std::process::Command;

use anyhow::Result;

use timing::{compare, measure, start_table};

const APAT: &str = env!("CARGO_BIN_EXE_apat");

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
    let sample = texts::sample()?;
    let picked: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_picked = |part: &str| picked.is_empty() || picked.iter().any(|word| word == part);
    // The parts that tell memory come first, since a child's peak is never under this process's own.
    if is_picked("memory") {
        memory::of_stream(&sample)?;
        memory::of_long_line()?;
    }
    if is_picked("threads") {
        log::threads()?;
    }
    if is_picked("fields") {
        log::fields()?;
    }
    if is_picked("file") {
        search_file(&sample)?;
    }
    if is_picked("folder") {
        search_folder(&sample)?;
    }
    if is_picked("lists") {
        lists::run()?;
    }
    if is_picked("in-place") {
        replace_in_folder(&sample)?;
    }
    Ok(())
}

fn search_file(sample: &[u8]) -> Result<()> {
    let mut file = tempfile::NamedTempFile::new()?;
    texts::write_copies(sample, 100_000_000, &mut file)?;
    start_table("100 MB");
    for (name, ours, theirs) in JOBS {
        for option in ["-c", "-n", "-o"] {
            compare(name, &[option, ours], &[option, theirs], file.path())?;
        }
    }
    let (name, ours, theirs) = JOBS[3];
    compare(name, &["-r", r"\2 \1", ours], &["-r", "$2 $1", theirs], file.path())
}

fn search_folder(sample: &[u8]) -> Result<()> {
    let folder = texts::folder(sample, 50_000)?;
    start_table("50,000 files");
    for (option, (name, ours, theirs)) in [("-n", JOBS[0]), ("-l", JOBS[1]), ("-wn", JOBS[0])] {
        compare(name, &[option, ours], &[option, theirs], folder.path())?;
    }
    compare("listing", &["--files"], &["--files"], folder.path())
}

/// The peer is as safe only if each file is synced, so it is timed with that too.
fn replace_in_folder(sample: &[u8]) -> Result<()> {
    const SED: &str = "find . -type f -exec sed -i 's/^/>/' {} +";

    println!("\nReplacing in every line of 5,000 files; one run\n");
    let scripts = [
        ("apat --in-place", r#""$0" '^' -r '>' --in-place ."#.to_string()),
        ("sed -i, then sync of each file", format!("{SED} && find . -type f -exec sync {{}} +")),
        ("sed -i, which does not sync", SED.to_string()),
    ];
    let mut ours = None;
    for (name, script) in scripts {
        let folder = texts::folder(sample, 5_000)?;
        measure(&mut Command::new("sync"))?;
        let mut shell = Command::new("sh");
        let time = measure(shell.args(["-c", &script, APAT]).current_dir(&folder))?.wall;
        let ratio = ours.get_or_insert(time).div_duration_f64(time);
        println!("{name}: {} ms; time ratio {ratio:.2}", time.as_millis());
    }
    Ok(())
}
