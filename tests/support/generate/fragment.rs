//! A piece of a pattern, built together with texts that it is likely to match.

use std::array;
use std::ops::Add;

use fastrand::Rng;

const SAMPLES: usize = 6;

/// Pieces are joined sample by sample, so a backreference repeats what its own group gave.
#[derive(Clone, Default)]
pub struct Fragment {
    pub source: Vec<u8>,
    pub samples: [Vec<u8>; SAMPLES],
}

impl Fragment {
    pub fn new(source: impl AsRef<[u8]>, mut sample: impl FnMut() -> Vec<u8>) -> Self {
        Self { source: source.as_ref().into(), samples: array::from_fn(|_| sample()) }
    }

    /// Syntax that consumes nothing.
    pub fn syntax(source: impl AsRef<[u8]>) -> Self {
        Self::new(source, Vec::new)
    }

    pub fn wrap(mut self, before: &str, after: &str) -> Self {
        self.source = [before.as_bytes(), &self.source, after.as_bytes()].concat();
        self
    }

    pub fn sample(&self, rng: &mut Rng) -> Vec<u8> {
        self.samples[rng.usize(..SAMPLES)].clone()
    }

    /// This fragment under a quantifier that allows `min..=max` repetitions.
    pub fn repeat(&self, rng: &mut Rng, quantifier: &str, min: usize, max: usize) -> Self {
        Self::new([&self.source, quantifier.as_bytes()].concat(), || {
            let most = if rng.u8(..8) == 0 { min + 70 } else { min + 4 };
            let times = rng.usize(min..=max.min(most));
            (0..times).flat_map(|_| self.sample(rng)).take(200).collect()
        })
    }

    /// The sides joined by `operator`, each sample being that of one side.
    pub fn one_of(rng: &mut Rng, sides: &[Self], operator: u8) -> Self {
        let sources: Vec<_> = sides.iter().map(|side| side.source.clone()).collect();
        Self::new(sources.join(&operator), || sides[rng.usize(..sides.len())].sample(rng))
    }
}

impl Add for Fragment {
    type Output = Self;

    fn add(mut self, next: Self) -> Self {
        self.source.extend(next.source);
        for (sample, more) in self.samples.iter_mut().zip(next.samples) {
            sample.extend(more);
        }
        self
    }
}
