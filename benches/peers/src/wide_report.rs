//! The tables of the wide set: beside the peers, and with each shortcut switched off in turn.

use aardio_pattern::PatternBuilder;
use aardio_pattern::internals::{Shortcut, Tuning};

use crate::support;
use crate::timing::{Work, best_of_passes, geometric_mean, heading};
use crate::wide::Job;

/// The groups of jobs that get a mean: a title, and the test of a job.
pub type Family = (&'static str, fn(&Row) -> bool);

pub const WIDE: [Family; 4] = [
    ("all", |_| true),
    ("rebar's", |row| !row.name.starts_with("aardio/")),
    ("`aardio/`", |row| row.name.starts_with("aardio/")),
    ("`aardio/line-`", |row| row.name.starts_with("aardio/line-")),
];

pub const EXTRACTION: [Family; 7] = [
    ("all", |_| true),
    ("flat, in aardio's syntax", |row| row.is_flat),
    ("`formats/`", |row| row.name.starts_with("formats/")),
    ("`short/`", |row| row.name.starts_with("short/")),
    ("`values/`", |row| row.name.starts_with("values/")),
    ("`tokens/`", |row| row.name.starts_with("tokens/")),
    ("`tail/`", |row| row.name.starts_with("tail/")),
];

pub struct Row {
    pub name: String,
    is_flat: bool,
    /// Seconds, for us, `regex` and PCRE2's JIT.
    times: [Option<f64>; 3],
}

impl Row {
    fn ratio(&self, peer: usize) -> Option<f64> {
        Some(self.times[peer]? / self.times[0]?)
    }

    pub fn ratio_to_best(&self) -> f64 {
        [1, 2].into_iter().filter_map(|peer| self.ratio(peer)).fold(f64::INFINITY, f64::min)
    }
}

pub fn beside_peers(title: &str, jobs: &[Job], families: &[Family]) -> Vec<Row> {
    let contenders = |job| {
        let ours = Job::compile(job, &mut PatternBuilder::new()).unwrap();
        [Some(job.ours(ours)), job.with_regex(), job.with_pcre2()]
    };
    let contenders: Vec<_> = jobs.iter().map(contenders).collect();
    let present: Vec<_> =
        contenders.iter().map(|all| all.each_ref().map(Option::is_some)).collect();
    let mut races: Vec<Vec<_>> =
        contenders.into_iter().map(|all| all.into_iter().flatten().collect()).collect();
    for (job, works) in jobs.iter().zip(&mut races) {
        let totals: Vec<usize> = works.iter_mut().map(|work| work()).collect();
        let theirs = job.count().unwrap_or(totals[0]);
        assert!(
            totals[0] == job.count_in_ecmascript().unwrap_or(theirs)
                && totals[1..].iter().all(|&total| total == theirs),
            "{}: {totals:?}",
            job.name()
        );
    }
    let row = |((job, present), times): ((&Job, [bool; 3]), Vec<f64>)| {
        let mut times = times.into_iter();
        Row {
            name: job.name().into(),
            is_flat: job.is_flat(),
            times: present.map(|is| is.then(|| times.next())?),
        }
    };
    let rows: Vec<Row> =
        jobs.iter().zip(present).zip(best_of_passes(&mut races)).map(row).collect();

    heading(&format!("{title}, in µs"), &["job", "ours", "regex", "PCRE2 JIT", "ours / best peer"]);
    for row in &rows {
        let times = row.times.map(|time| time.map_or("-".into(), |s| format!("{:.3}", s * 1e6)));
        println!("| {} | {} | {:.2}x |", row.name, times.join(" | "), row.ratio_to_best());
    }
    println!();
    summarise(&rows, families);
    rows
}

fn summarise(rows: &[Row], families: &[Family]) {
    heading(
        "Our speed over the peers', as geometric means",
        &["jobs", "number", "regex", "PCRE2 JIT", "best peer", "under 0.9x", "worst"],
    );
    for (title, belongs) in families {
        let rows: Vec<&Row> = rows.iter().filter(|row| belongs(row)).collect();
        let by_ratio = |a: &&&Row, b: &&&Row| a.ratio_to_best().total_cmp(&b.ratio_to_best());
        let Some(worst) = rows.iter().min_by(by_ratio) else { continue };
        let [regex, jit] =
            [1, 2].map(|peer| geometric_mean(rows.iter().filter_map(|row| row.ratio(peer))));
        println!(
            "| {title} | {} | {regex:.2}x | {jit:.2}x | {:.2}x | {} | {:.2}x (`{}`) |",
            rows.len(),
            geometric_mean(rows.iter().map(|row| row.ratio_to_best())),
            rows.iter().filter(|row| row.ratio_to_best() < 0.9).count(),
            worst.ratio_to_best(),
            worst.name,
        );
    }
    println!();
}

/// A shortcut earns its place if switching it off costs some job 25%, or the mean 2%.
pub fn without_each_shortcut(wide: &[&Job], shared: &[&support::Job]) {
    heading("Time with one shortcut off", &["shortcut", "jobs", "mean of all", "worst job"]);
    for shortcut in Shortcut::ALL {
        let builders = || {
            [true, false].map(|on| {
                PatternBuilder::new().tuning(Tuning::default().with(shortcut, on)).clone()
            })
        };
        let is_chosen_later = shortcut == Shortcut::Automaton;
        let (mut names, mut races) = (Vec::new(), Vec::<Vec<Work<usize>>>::new());
        for &job in wide {
            let patterns = builders().map(|mut builder| job.compile(&mut builder).unwrap());
            if is_chosen_later || patterns[0].takes(shortcut) {
                names.push(job.name());
                races.push(patterns.map(|pattern| job.ours(pattern)).into());
            }
        }
        for &job in shared {
            let patterns = builders().map(|builder| builder.build(job.source()).unwrap());
            if is_chosen_later || patterns[0].takes(shortcut) {
                names.push(job.name());
                let work = |pattern| Box::new(move || job.run(&pattern).bytes) as Work<usize>;
                races.push(patterns.map(work).into());
            }
        }
        let costs: Vec<f64> =
            best_of_passes(&mut races).iter().map(|times| times[1] / times[0]).collect();
        let unchanged = std::iter::repeat_n(1.0, wide.len() + shared.len() - costs.len());
        let mean = geometric_mean(costs.iter().copied().chain(unchanged));
        let mut worst: Vec<_> = costs.iter().zip(names).collect();
        worst.sort_by(|a, b| b.0.total_cmp(a.0));
        let worst: Vec<_> =
            worst.iter().take(3).map(|(cost, name)| format!("{cost:.2}x `{name}`")).collect();
        println!("| {shortcut:?} | {} | {mean:.3}x | {} |", costs.len(), worst.join(", "));
    }
    println!();
}
