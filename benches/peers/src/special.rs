//! What is timed besides searching: compiling, short calls, replacing, and threads.

use std::hint::black_box;

use aardio_pattern::internals::Tuning;
use aardio_pattern::{Pattern, PatternBuilder, string};

use crate::engines::{compile_pcre2, compile_regex, lua_function, lua_strings};
use crate::support::{Job, Model};
use crate::timing::{Work, checked_race, geometric_mean, heading, megabytes_per_second, race};

pub fn compile(jobs: &[Job]) {
    heading(
        "Compiling",
        &["peer", "patterns", "ours, mean µs", "peer, mean µs", "in all", "geometric mean"],
    );
    let peers: [(_, _, fn(&str)); 2] = [
        ("regex", "regex", |source| drop(black_box(compile_regex(source)))),
        ("PCRE2 JIT", "pcre2", |source| drop(black_box(compile_pcre2(source, true)))),
    ];
    for (peer, key, compile) in peers {
        let time = |job: &Job| {
            let source = job.field(key)?;
            let ours = || drop(black_box(Pattern::new(job.source())));
            Some(race(&mut [Box::new(ours), Box::new(|| compile(source))]))
        };
        let times: Vec<_> = jobs.iter().filter_map(time).collect();
        let [ours, theirs] = [0, 1]
            .map(|i| times.iter().map(|pair| pair[i]).sum::<f64>() * 1e6 / times.len() as f64);
        let mean = geometric_mean(times.iter().map(|pair| pair[1] / pair[0]));
        println!(
            "| {peer} | {} | {ours:.2} | {theirs:.2} | {:.1}x | {mean:.1}x |",
            times.len(),
            theirs / ours
        );
    }
    println!();
}

/// Prints a row for each pair of times, ours first, and the geometric mean of their ratios.
pub fn compare<'a>(
    title: &str,
    peer: &str,
    rows: impl Iterator<Item = (&'a str, Vec<f64>)>,
    show: impl Fn(f64) -> f64,
) {
    heading(title, &["job", "ours", peer, "ratio"]);
    let mean = geometric_mean(rows.map(|(name, times)| {
        let ratio = times[1] / times[0];
        println!("| {name} | {:.0} | {:.0} | {ratio:.2}x |", show(times[0]), show(times[1]));
        ratio
    }));
    println!("| **geometric mean** | | | {mean:.2}x |\n");
}

/// The times of a race for one unit of work, of which it had `units`.
pub fn per(units: usize, times: Vec<f64>) -> Vec<f64> {
    times.into_iter().map(|time| time / units as f64).collect()
}

pub fn string_match(jobs: &[Job]) {
    const MATCH: &str = "
        local lines, pattern = ...
        local match, count = string.match, 0
        for i = 1, #lines do
            if match(lines[i], pattern) then count = count + 1 end
        end
        return count";
    let lua = mlua::Lua::new();
    let rows = jobs.iter().filter_map(|job| {
        let lines: Vec<&[u8]> = job.lines.iter().copied().filter(|line| line.len() < 100).collect();
        let source = job.field("lua").filter(|_| lines.len() >= 100)?;
        let theirs = lua_function(&lua, MATCH).bind((lua_strings(&lua, &lines), source)).unwrap();
        let pattern = job.source();
        let is_match =
            |line: &&&[u8]| black_box(&string::r#match(*line, pattern, 1).unwrap()).is_some();
        let works: &mut [Work<usize>] = &mut [
            Box::new(|| lines.iter().filter(is_match).count()),
            Box::new(|| theirs.call(()).unwrap()),
        ];
        Some((job.name(), per(lines.len(), checked_race(job.name(), works))))
    });
    compare("`string::r#match` on lines under 100 bytes, in ns a call", "Lua", rows, |time| {
        time * 1e9
    });
}

pub fn replace(jobs: &[Job]) {
    let rows = jobs.iter().filter(|job| job.model != Model::Lines).filter_map(|job| {
        // A job with no group gets one around the whole pattern.
        let grouped = |source: &str| {
            if job.model == Model::Find { format!("({source})") } else { source.into() }
        };
        let ours =
            Pattern::new(grouped(job.source())).ok().filter(|_| !job.source().starts_with('@'))?;
        let theirs = compile_regex(&grouped(job.field("regex")?));
        let works: &mut [Work<_>] = &mut [
            Box::new(|| ours.replace(job.text, r"<\1>").unwrap().into_text()),
            Box::new(|| theirs.replace_all(job.text, b"<${1}>")),
        ];
        Some((job.name(), per(job.text.len(), checked_race(job.name(), works))))
    });
    compare(r"Replacing all with `<\1>`, in MB/s", "regex", rows, |time| {
        megabytes_per_second(1, time)
    });
}

pub fn threads(jobs: &[Job]) {
    /// Enough work that starting a thread does not count.
    const BYTES: usize = 10_000_000;

    // Threads with a pattern each show what the machine can give at all.
    heading(
        "Two threads on lines, over one thread",
        &["job", "sharing one `Pattern`", "with one each"],
    );
    let on_lines = jobs.iter().filter(|job| job.model == Model::Lines);
    let ratios =
        on_lines.flat_map(|job| [(job, false), (job, true)]).map(|(job, has_automaton)| {
            let tuning = if has_automaton {
                Tuning::default().with_automaton(usize::MAX)
            } else {
                Tuning::default()
            };
            let [one, other] = &[(); 2]
                .map(|()| PatternBuilder::new().tuning(tuning).build(job.source()).unwrap());
            let work = |pattern| {
                (0..BYTES / job.text.len()).map(|_| job.run(pattern).matches).sum::<usize>()
            };
            let beside = |second| {
                std::thread::scope(|scope| {
                    let thread = scope.spawn(move || work(second));
                    work(one) + thread.join().unwrap()
                })
            };
            let works: &mut [Work<_>] = &mut [
                Box::new(|| work(one) + work(one)),
                Box::new(|| beside(one)),
                Box::new(|| beside(other)),
            ];
            let races: Vec<_> = (0..5).map(|_| checked_race(job.name(), works)).collect();
            let [alone, sharing, apart] =
                [0, 1, 2].map(|i| races.iter().map(|times| times[i]).fold(f64::INFINITY, f64::min));
            let how = if has_automaton { ", by the automaton" } else { "" };
            println!("| {}{how} | {:.2}x | {:.2}x |", job.name(), alone / sharing, alone / apart);
            [alone / sharing, alone / apart]
        });
    let ratios: Vec<_> = ratios.collect();
    let [sharing, apart] = [0, 1].map(|i| geometric_mean(ratios.iter().map(|pair| pair[i])));
    println!("| **geometric mean** | {sharing:.2}x | {apart:.2}x |\n");
}
