//! Timing, and the numbers of a report.

use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 7;
const LEAST_SAMPLE: Duration = Duration::from_micros(500);

/// How often a table is gone through: `APAT_PASSES`, or 9.
pub fn passes() -> usize {
    std::env::var("APAT_PASSES")
        .map_or(9, |passes| passes.parse().expect("APAT_PASSES is a number"))
}

pub type Work<'a, T> = Box<dyn FnMut() -> T + 'a>;

/// The seconds that each piece of work takes at best. They take turns, so that all meet the same
/// disturbances.
pub fn race<T>(works: &mut [Work<T>]) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; works.len()];
    for round in 0..ROUNDS {
        for (work, best) in works.iter_mut().zip(&mut best) {
            // Work this slow averages its own disturbances.
            if round >= 2 && *best > 0.02 {
                continue;
            }
            let (start, mut runs) = (Instant::now(), 0);
            while start.elapsed() < LEAST_SAMPLE {
                // Doubling keeps the clock out of the time of quick work.
                (0..=runs).for_each(|_| drop(black_box(work())));
                runs = 2 * runs + 1;
            }
            *best = best.min(start.elapsed().as_secs_f64() / f64::from(runs));
        }
    }
    best
}

/// [`race`] for many jobs, in several passes: a shared machine has slow spells, longer than one job's race.
pub fn best_of_passes<T>(races: &mut [Vec<Work<T>>]) -> Vec<Vec<f64>> {
    let mut best: Vec<Vec<f64>> = races.iter_mut().map(|works| race(works)).collect();
    for _ in 1..passes() {
        for (best, works) in best.iter_mut().zip(&mut *races) {
            best.iter_mut().zip(race(works)).for_each(|(best, time)| *best = best.min(time));
        }
    }
    best
}

/// [`race`], after checking that all give the same result.
pub fn checked_race<T: PartialEq>(name: &str, works: &mut [Work<T>]) -> Vec<f64> {
    let results: Vec<T> = works.iter_mut().map(|work| work()).collect();
    let odd = results.iter().position(|result| *result != results[0]);
    assert!(odd.is_none(), "{name}: contender {odd:?} disagrees with the first");
    race(works)
}

pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value.ln(), count + 1.0));
    f64::exp(sum / count)
}

pub fn megabytes_per_second(bytes: usize, seconds: f64) -> f64 {
    bytes as f64 / seconds / 1e6
}

pub fn heading(title: &str, columns: &[&str]) {
    println!(
        "## {title}\n\n| {} |\n| --- |{}",
        columns.join(" | "),
        " ---: |".repeat(columns.len() - 1)
    );
}
