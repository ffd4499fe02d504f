//! Rule files, beside loops over `regex` and PCRE2's JIT, and beside two filters that pick rules
//! for the JIT to confirm.

mod contenders;
mod hyperscan;
mod jobs;

use std::path::Path;
use std::time::Instant;

use aardio_pattern::PatternSet;

use crate::timing::{Work, checked_race, geometric_mean, heading, megabytes_per_second};
use contenders::{compile, compile_filtered, our_loop, our_set};
use hyperscan::Hyperscan;
use jobs::{Job, Maker};

/// The listed jobs, and those that are generated from the words of `prose`.
pub fn load(folder: Option<&Path>, prose: &[u8]) -> Vec<Job> {
    let mut jobs = folder.map(jobs::listed).unwrap_or_default();
    jobs.extend(Maker::new(prose).all());
    jobs.iter_mut().for_each(|job| job.name.insert_str(0, "rules/"));
    jobs
}

pub fn beside_peers(jobs: &[Job]) {
    if !Hyperscan::is_installed() {
        println!("Hyperscan is left out: libhs.so.5 is not installed.\n");
    }
    heading(
        "Rule files, in MB/s",
        &[
            "job",
            "rules",
            "ours",
            "our loop",
            "regex loop",
            "JIT loop",
            "regex-filtered",
            "Hyperscan",
            "over the best peer",
        ],
    );
    let mut compiling = Vec::new();
    let mean = geometric_mean(jobs.iter().map(|job| {
        let (set, ours) = measure(|| compile(&job.rules));
        let (filter, filtered) = measure(|| compile_filtered(&job.rules));
        let (scanner, scanned) = measure(|| Hyperscan::new(&job.rules));
        let (filtered, scanned) =
            (filter.as_ref().map(|_| filtered), scanner.as_ref().map(|_| scanned));
        compiling.push(format!(
            "| {} | {:.1} | {} | {} | {} | {} |",
            job.name,
            ours.seconds * 1e3,
            show(filtered.map(|cost| cost.seconds * 1e3)),
            show(scanned.map(|cost| cost.seconds * 1e3)),
            show(ours.megabytes),
            show(filtered.and_then(|cost| cost.megabytes)),
        ));
        let ours = our_set(job, &set)();
        assert!(job.recorded.is_none_or(|count| count == ours), "{}: a wrong total", job.name);
        let sample = job.sample();
        let [_, own_loop, regex, jit] = speeds(
            &sample,
            [
                Some(our_set(&sample, &set)),
                Some(our_loop(&sample, &set)),
                contenders::regex_loop(&sample),
                Some(contenders::jit_loop(&sample)),
            ],
        );
        let [ours, filtered, scanned] = speeds(
            job,
            [
                Some(our_set(job, &set)),
                filter.map(|filter| contenders::filtered(job, filter)),
                scanner.map(|scanner| contenders::hyperscan(job, scanner)),
            ],
        );
        let speeds = [ours, own_loop, regex, jit, filtered, scanned];
        let ratio =
            speeds[0].unwrap() / speeds[2..].iter().flatten().fold(0.0, |a: f64, &b| a.max(b));
        println!(
            "| {} | {} | {} | {ratio:.2}x |",
            job.name,
            job.rules.len(),
            speeds.map(show).join(" | ")
        );
        ratio
    }));
    println!("| **geometric mean** | | | | | | | | {mean:.2}x |\n");
    heading(
        "Compiling rule files",
        &[
            "job",
            "ours, ms",
            "regex-filtered, ms",
            "Hyperscan, ms",
            "ours, MB",
            "regex-filtered, MB",
        ],
    );
    println!("{}\n", compiling.join("\n"));
}

/// The first few rules of each job as a set, beside a loop over them.
pub fn beside_a_loop(jobs: &[Job]) {
    const SIZES: [usize; 6] = [2, 4, 8, 16, 32, 64];

    let columns = SIZES.map(|size| format!("{size} rules"));
    let columns = Vec::from_iter(["job"].into_iter().chain(columns.iter().map(String::as_str)));
    heading("A small set's speed over a loop's", &columns);
    for job in jobs {
        let ratios = SIZES.map(|size| {
            let set = compile(job.rules.get(..size)?);
            let times = checked_race(&job.name, &mut [our_set(job, &set), our_loop(job, &set)]);
            Some(times[1] / times[0])
        });
        println!("| {} | {} |", job.name, ratios.map(show).join(" | "));
    }
    println!();
}

/// Ever more rules that the text does not wake.
pub fn growth(prose: &[u8]) {
    heading("Rules that sleep", &["rules", "compiling, ms", "MB", "by line, MB/s", "whole, MB/s"]);
    for count in [50, 500, 5_000, 50_000] {
        let job = Maker::new(prose).sleepers(count);
        let (set, cost): (PatternSet, _) = measure(|| compile(&job.rules));
        let again = (0..2).map(|_| measure(|| compile(&job.rules)).1.seconds);
        let seconds = again.fold(cost.seconds, f64::min);
        let text = job.records.join(&b'\n');
        let whole: Work<usize> = Box::new(|| set.matches(&text).len());
        let times = checked_race(&job.name, &mut [our_set(&job, &set), whole]);
        let [by_line, whole] = [0, 1].map(|at| megabytes_per_second(text.len(), times[at]));
        println!(
            "| {count} | {:.1} | {} | {by_line:.0} | {whole:.0} |",
            seconds * 1e3,
            show(cost.megabytes)
        );
    }
    println!();
}

/// In MB/s, of those that can do the job.
fn speeds<const N: usize>(job: &Job, all: [Option<Work<usize>>; N]) -> [Option<f64>; N] {
    let runs = all.each_ref().map(Option::is_some);
    let mut works: Vec<_> = all.into_iter().flatten().collect();
    let mut times = checked_race(&job.name, &mut works).into_iter();
    runs.map(|runs| Some(megabytes_per_second(job.bytes(), runs.then(|| times.next())??)))
}

fn show(value: Option<f64>) -> String {
    value.map_or("-".into(), |value| format!("{value:.*}", if value < 10.0 { 2 } else { 0 }))
}

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    /// What the result holds.
    megabytes: Option<f64>,
}

fn measure<T>(work: impl FnOnce() -> T) -> (T, Cost) {
    let (before, start) = (heap_bytes(), Instant::now());
    let result = work();
    let seconds = start.elapsed().as_secs_f64();
    let megabytes = before.zip(heap_bytes()).map(|(before, after)| (after - before) / 1e6);
    (result, Cost { seconds, megabytes })
}

/// The C library is asked, since an allocator that counts would slow all the timings down.
fn heap_bytes() -> Option<f64> {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        // SAFETY: it takes nothing, and only reads the allocator's counters.
        let counters = unsafe { libc::mallinfo2() };
        Some((counters.uordblks + counters.hblkhd) as f64)
    }
    #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
    None
}
