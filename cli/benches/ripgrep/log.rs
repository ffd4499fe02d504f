//! Taking the fields out of a log: beside ripgrep, and on one thread and on all.

use std::fmt::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::APAT;
use crate::texts::{real, write_copies};
use crate::timing::{compare, measure, start_table};

const FIELDS: &str = r"^(\d+)/(\d+)/(\d+) (\d+)\:(\d+)\:(\d+) (\u+) ([\w.]+)\: (.*)";
const JOBS: [&[&str]; 3] = [&["--csv", FIELDS], &["-nC1", "WARN"], &["-c", "Sherlock"]];
const LEAST_ROUNDS: usize = 3;
const LEAST_TIME: Duration = Duration::from_secs(1);

pub fn fields() -> Result<()> {
    const SERVER_LOG: &str = "wild/unstructured-to-json.log";

    let (name, log, ours, theirs) = match real(SERVER_LOG)? {
        Some(log) => (
            SERVER_LOG,
            log,
            r"^(\S+ \S+) (\u)\d\: \[([^\]]*)\]\: \(([^)]*)\)\: (.*?) \{([^}]*)\}$",
            r"^(\S+ \S+) ([A-Z])\d: \[([^\]]*)\]: \(([^)]*)\): (.*?) \{([^}]*)\}$",
        ),
        None => (
            "a generated log",
            sample().into(),
            r"^(\d+)/(\d+)/(\d+) (\S+) (\u+) ([\w.]+)\: .*",
            r"^(\d+)/(\d+)/(\d+) (\S+) ([A-Z]+) ([\w.]+): .*",
        ),
    };
    let ours = ["-or", r"\1,\2,\3,\4,\5,\6", ours];
    let theirs = ["-or", "$1,$2,$3,$4,$5,$6", "--no-unicode", theirs];
    start_table(&format!("Six fields of each line of {name}"));
    for (size, len) in [("as it is", 1), ("20 MB", 20_000_000)] {
        let mut file = tempfile::NamedTempFile::new()?;
        write_copies(&log, len, &mut file)?;
        compare(size, &ours, &theirs, file.path())?;
        if len > 1 {
            let on_one_thread = [&ours[..], &["-j1"]].concat();
            compare(&format!("{size}, one thread"), &on_one_thread, &theirs, file.path())?;
        }
    }
    Ok(())
}

pub fn threads() -> Result<()> {
    println!("\nA generated log; the best of {LEAST_ROUNDS} or more interleaved runs\n");
    println!("| MB | options | -j1 ms | all cores ms | gain | peak MB |");
    println!("| ---: | --- | ---: | ---: | ---: | ---: |");
    for megabytes in [1, 10, 1000] {
        let mut file = tempfile::NamedTempFile::new()?;
        write_copies(sample().as_bytes(), megabytes * 1_000_000, &mut file)?;
        for job in JOBS {
            let (mut best, mut peak) = ([f64::MAX; 2], 0.0f64);
            let (start, mut rounds) = (Instant::now(), 0);
            while rounds < LEAST_ROUNDS || start.elapsed() < LEAST_TIME {
                for (threads, best) in [Some("-j1"), None].into_iter().zip(&mut best) {
                    let mut command = Command::new(APAT);
                    command.args(threads).args(job).arg(file.path()).stdout(Stdio::null());
                    let cost = measure(&mut command)?;
                    *best = best.min(cost.wall.as_secs_f64() * 1e3);
                    peak = peak.max(cost.peak_mb);
                }
                rounds += 1;
            }
            let ([one, all], options) = (best, job[0]);
            let gain = one / all;
            println!("| {megabytes} | `{options}` | {one:.1} | {all:.1} | {gain:.2} | {peak:.0} |");
        }
    }
    Ok(())
}

/// Lines in the shape of Spark's.
fn sample() -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut log = "24/06/09 20:10:40 INFO spark.Context: Started by Sherlock\n".to_string();
    while log.len() < 500_000 {
        let (hour, minute, second) = (rng.u8(..24), rng.u8(..60), rng.u8(..60));
        let (task, size) = (rng.u16(..), rng.u32(..1_000_000));
        let event = match rng.u8(..20) {
            0 => format!("WARN scheduler.TaskSetManager: Lost task {task}, \"timed out\""),
            1..10 => {
                format!("INFO executor.Executor: Finished task {task}. {size} bytes were sent")
            }
            _ => format!("INFO storage.BlockManager: Found block rdd_{task}_{size} locally"),
        };
        let _ = writeln!(log, "24/06/09 {hour:02}:{minute:02}:{second:02} {event}");
    }
    log
}
