//! What the integration tests share.

#![allow(dead_code, reason = "a test file may be built alone, with its own part")]

pub mod cases;
pub mod compare;
pub mod generate;
pub mod hostile;
pub mod manual;
pub mod reference;

use std::env;

use fastrand::Rng;

fn scale() -> f64 {
    env::var("APAT_TEST_SCALE")
        .map_or(1.0, |scale| scale.parse().expect("APAT_TEST_SCALE is a number"))
}

/// A number of rounds times the scale, which may be a fraction.
pub fn scaled(count: usize) -> usize {
    (count as f64 * scale()).ceil() as usize
}

/// A generator for each of `count` rounds, times the scale.
pub fn rounds(test: u64, count: usize) -> impl ExactSizeIterator<Item = Rng> {
    let mut seeds = Rng::with_seed((scale() as u64) << 8 | test);
    (0..scaled(count)).map(move |_| seeds.fork())
}
