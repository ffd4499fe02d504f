//! What the other ways to take a line apart cost, beside plain `captures`.

use std::hint::black_box;

use aardio_pattern::{Budget, Pattern, string, utf8};

use crate::support::Job;
use crate::timing::{Work, best_of_passes, geometric_mean, heading};

const FACES: [&str; 4] =
    ["under a budget", "`utf8::Pattern`", "`string::r#match`", "`captures_read`"];

pub fn report(jobs: &[Job]) {
    let jobs =
        Vec::from_iter(jobs.iter().filter(|job| {
            ["phrase/", "value/"].iter().any(|family| job.name().starts_with(family))
        }));
    let mut races = Vec::from_iter(jobs.iter().map(|job| works(job)));
    let times = best_of_passes(&mut races);
    heading("Speed over that of `captures`", &["face", "geometric mean", "worst job"]);
    for (index, face) in FACES.iter().enumerate() {
        let ratios = times.iter().map(|times| times[0] / times[index + 1]);
        let worst = ratios.clone().zip(&jobs).min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((worst, job)) = worst else { continue };
        println!("| {face} | {:.2}x | {worst:.2}x (`{}`) |", geometric_mean(ratios), job.name());
    }
    println!();
}

/// Each counts the lines that match.
fn works(job: &Job) -> Vec<Work<'_, usize>> {
    fn each<'a>(job: &'a Job, mut matches: impl FnMut(&str) -> bool + 'a) -> Work<'a, usize> {
        let lines =
            Vec::from_iter(job.lines.iter().filter_map(|line| std::str::from_utf8(line).ok()));
        Box::new(move || lines.iter().filter(|line| matches(line)).count())
    }
    let [plain, budgeted, scripted, reading] =
        [(); 4].map(|()| Pattern::new(job.source()).unwrap());
    let by_character = utf8::Pattern::new(job.source()).unwrap();
    let (budget, mut locations) = (Budget::new(), reading.capture_locations());
    let mut works = vec![
        each(job, move |line| black_box(&plain.captures(line)).is_some()),
        each(job, move |line| {
            black_box(&budgeted.with_budget(&budget).captures(line)).as_ref().unwrap().is_some()
        }),
        each(job, move |line| black_box(&by_character.captures(line)).is_some()),
        each(job, move |line| {
            black_box(&string::r#match(line, &scripted, 1)).as_ref().unwrap().is_some()
        }),
        each(job, move |line| reading.captures_read(black_box(&mut locations), line).is_some()),
    ];
    let counts = Vec::from_iter(works.iter_mut().map(|work| work()));
    assert!(counts.iter().all(|&count| count == counts[0]), "{}: {counts:?}", job.name());
    works
}
