//! The main table: searching, on every engine.

use aardio_pattern::{Pattern, PatternBuilder};

use crate::engines::{NAMES, contenders};
use crate::support::Job;
use crate::timing::{
    Work, checked_race, geometric_mean, heading, megabytes_per_second, passes, race,
};
use crate::wide;

struct Row {
    name: String,
    /// MB/s, for each of [`NAMES`].
    speeds: [Option<f64>; 5],
}

impl Row {
    /// Our speed over that of the peer at this index of [`NAMES`].
    fn ratio(&self, peer: usize) -> Option<f64> {
        Some(self.speeds[0]? / self.speeds[peer]?)
    }

    fn ratio_to_best(&self) -> f64 {
        (1..NAMES.len()).filter_map(|peer| self.ratio(peer)).fold(f64::INFINITY, f64::min)
    }
}

pub fn report(title: &str, jobs: &[Job]) {
    let lua = mlua::Lua::new();
    heading(&format!("{title}, in MB/s"), &[&["job"], &NAMES[..], &["ours / best peer"]].concat());
    let mut rows: Vec<Row> = jobs.iter().map(|job| measure(job, &lua)).collect();
    // A shared machine has slow spells, longer than one job's race.
    for _ in 1..passes() {
        for (row, job) in rows.iter_mut().zip(jobs) {
            let again = row
                .speeds
                .iter_mut()
                .flatten()
                .zip(measure(job, &lua).speeds.into_iter().flatten());
            again.for_each(|(best, speed)| *best = best.max(speed));
        }
    }
    rows.iter().for_each(print);
    let mean = |peer| match rows.iter().any(|row| row.ratio(peer).is_some()) {
        true => format!("{:.2}x", geometric_mean(rows.iter().filter_map(|row| row.ratio(peer)))),
        false => "-".into(),
    };
    let means: Vec<String> = (1..NAMES.len()).map(mean).collect();
    let to_best = geometric_mean(rows.iter().map(Row::ratio_to_best));
    println!("| **ours / peer, geometric mean** | | {} | {to_best:.2}x |\n", means.join(" | "));
    if let Some(worst) = rows.iter().min_by(|a, b| a.ratio_to_best().total_cmp(&b.ratio_to_best()))
    {
        println!("Worst job: {}, at {:.2}x the best peer.\n", worst.name, worst.ratio_to_best());
    }
}

fn measure(job: &Job, lua: &mlua::Lua) -> Row {
    let contenders = contenders(job, lua);
    let present = contenders.each_ref().map(Option::is_some);
    let mut works: Vec<_> = contenders.into_iter().flatten().collect();
    if let Some(recorded) = job.recorded {
        assert_eq!(works[0](), recorded, "{}", job.name());
    }
    let mut times = checked_race(job.name(), &mut works).into_iter();
    let speeds = present
        .map(|present| Some(megabytes_per_second(job.text.len(), present.then(|| times.next())??)));
    Row { name: job.name().into(), speeds }
}

fn print(row: &Row) {
    let speeds = row.speeds.map(|speed| speed.map_or("-".into(), |speed| format!("{speed:.0}")));
    println!("| {} | {} | {:.2}x |", row.name, speeds.join(" | "), row.ratio_to_best());
}

/// This library only: for profiling, and for comparing two builds of it.
pub fn alone(shared: &[&Job], wide: &[&wide::Job]) {
    heading("Alone", &["job", "µs"]);
    let shared = shared.iter().map(|&job| {
        let pattern = Pattern::new(job.source()).unwrap();
        (job.name(), Box::new(move || job.run(&pattern).bytes) as Work<usize>)
    });
    let wide = (wide.iter())
        .map(|job| (job.name(), job.ours(job.compile(&mut PatternBuilder::new()).unwrap())));
    let mean = geometric_mean(shared.chain(wide).map(|(name, work)| {
        let works = &mut [work];
        let time = (0..passes()).map(|_| race(works)[0] * 1e6).fold(f64::INFINITY, f64::min);
        println!("| {name} | {time:.3} |");
        time
    }));
    println!("| **geometric mean** | {mean:.3} |\n");
}
