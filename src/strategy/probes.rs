//! Picks the sieve that is likely to be quickest, for the bytes known around a place.

use std::ops::Range;

use crate::analysis::{Analysis, Columns, frequency};
use crate::simd::{Buckets, Hashes, LANES, Probe, Sieve};
use crate::text::ByteSet;
use crate::tuning::{Shortcut, Tuning};

// Rough costs in CPU cycles: of a place that passes, and of one probe on one byte of text.
pub(super) const ATTEMPT: f32 = 50.0;
const COMPARISON: f32 = 0.015;
const SET_TEST: f32 = 0.07;

/// Hashing allocates, so a pattern with this many sides must be planned when it is compiled.
pub(super) const FEWEST_HASHED: usize = 64;

pub(super) struct Choice {
    pub sieve: Sieve,
    pub shortcut: Shortcut,
    /// The share of places that are likely to pass.
    pub rate: f32,
    /// Cycles for each byte of text.
    scanning: f32,
}

impl Choice {
    /// The best sieve over the columns at these offsets, if any turns enough places away.
    pub fn best(
        analysis: &Analysis,
        columns: &Columns,
        offsets: Range<isize>,
        tuning: &Tuning,
    ) -> Option<Self> {
        let mut rated = [Rated { offset: 0, rate: 1.0, cost: 0.0 }; LANES];
        let offsets = offsets.start.max(columns.known.start)..offsets.end.min(columns.known.end);
        let rated = &mut rated[..offsets.len()];
        for (index, offset) in offsets.enumerate() {
            let set = columns.at(offset);
            rated[index] = if index > 0 && set == columns.at(offset - 1) {
                Rated { offset, ..rated[index - 1] }
            } else {
                let cost = if (Probe { offset, set }).as_comparison().is_some() {
                    COMPARISON
                } else {
                    SET_TEST
                };
                Rated { offset, rate: frequency(&set), cost }
            };
        }
        let mut best = of_probes(columns, rated)?;
        let mut consider = |other: Choice| {
            if other.cost(ATTEMPT) < best.cost(ATTEMPT) {
                best = other;
            }
        };
        if tuning.allows(Shortcut::Streak)
            && let Some(streak) = of_streak(columns, rated)
        {
            consider(streak);
        }
        if tuning.allows(Shortcut::Buckets)
            && let Some(buckets) = of_buckets(analysis, columns, rated)
        {
            consider(buckets);
        }
        if tuning.allows(Shortcut::Hashes)
            && let Some(hashes) = of_hashes(analysis, columns, rated)
        {
            consider(hashes);
        }
        if tuning.allows(Shortcut::Reserve) {
            rated
                .iter_mut()
                .filter(|column| best.sieve.tests(column.offset))
                .for_each(|column| column.rate = 1.0);
            best.sieve.keep_in_reserve(std::iter::from_fn(|| {
                let rarest = rated
                    .iter_mut()
                    .filter(|column| column.rate < 0.8)
                    .min_by(|a, b| a.rate.total_cmp(&b.rate))?;
                rarest.rate = 1.0;
                Some(Probe { offset: rarest.offset, set: columns.at(rarest.offset) })
            }));
        }
        (best.rate < 0.9).then_some(best)
    }

    /// Cycles for each byte of text, if each place that passes costs `attempt`.
    pub fn cost(&self, attempt: f32) -> f32 {
        self.scanning + self.rate * attempt
    }
}

#[derive(Clone, Copy)]
struct Rated {
    offset: isize,
    rate: f32,
    cost: f32,
}

/// Adds the probe that saves most, for as long as one saves anything.
fn of_probes(columns: &Columns, rated: &[Rated]) -> Option<Choice> {
    let mut probes = [Probe { offset: 0, set: ByteSet::ALL }; Sieve::MOST_PROBES];
    let (mut count, mut rate, mut scanning) = (0, 1.0_f32, 0.0);
    while count < probes.len() {
        let given_chosen = |column: &Rated| {
            match probes[..count].iter().map(|probe| probe.offset.abs_diff(column.offset)).min() {
                None => column.rate,
                Some(0) => 1.0,
                // Bytes near each other tend to go together.
                Some(1) => (column.rate * 3.0).min(column.rate.sqrt()),
                Some(_) => (column.rate * 2.0).min(column.rate.sqrt()),
            }
        };
        // One rare byte is only a guess: some texts are full of it.
        let feared = if count == 1 { rate.max(0.004) } else { rate };
        let saving = |column: &Rated| feared * (1.0 - given_chosen(column)) * ATTEMPT - column.cost;
        let (saved, best) = rated
            .iter()
            .map(|column| (saving(column), column))
            .max_by(|a, b| a.0.total_cmp(&b.0))?;
        if saved <= 0.0 {
            break;
        }
        (rate, scanning) = (rate * given_chosen(best), scanning + best.cost);
        probes[count] = Probe { offset: best.offset, set: columns.at(best.offset) };
        count += 1;
    }
    (count > 0).then(|| Choice {
        sieve: Sieve::of_probes(&mut probes[..count]),
        shortcut: Shortcut::Sieve,
        rate,
        scanning,
    })
}

/// The longest stretch of consumed columns that one set covers.
fn of_streak(columns: &Columns, rated: &[Rated]) -> Option<Choice> {
    let same = |a: &Rated, b: &Rated| {
        a.rate == b.rate
            && columns.at(a.offset) == columns.at(b.offset)
            && columns.consumed.contains(&a.offset)
            && columns.consumed.contains(&b.offset)
    };
    let streak = rated
        .chunk_by(same)
        .filter(|streak| streak.len() > Sieve::MOST_PROBES)
        .max_by_key(|streak| streak.len())?;
    let Rated { offset, rate, .. } = streak[0];
    Some(Choice {
        sieve: Sieve::of_streak(Probe { offset, set: columns.at(offset) }, streak.len()),
        shortcut: Shortcut::Streak,
        rate: rate.sqrt().powi(streak.len() as i32 + 1),
        scanning: 2.0 * SET_TEST,
    })
}

/// Three columns of a `|`, with each side's bytes in a bucket, so that sides do not mix.
fn of_buckets(analysis: &Analysis, columns: &Columns, rated: &[Rated]) -> Option<Choice> {
    let (start, sides) = columns.fork?;
    let mut inside = [Rated { offset: start, rate: f32::INFINITY, cost: 0.0 }; 6];
    let telling = rated
        .iter()
        .filter(|column| column.offset >= start && columns.at(column.offset) != ByteSet::ALL);
    let distinct =
        inside.iter_mut().zip(telling).map(|(place, column)| *place = *column).count().min(3);
    if distinct < 2 {
        return None;
    }
    inside.sort_unstable_by(|a, b| a.rate.total_cmp(&b.rate));
    let probes = [0, 1, distinct - 1]
        .map(|i| Probe { offset: inside[i].offset, set: columns.at(inside[i].offset) });
    let mut of_buckets = [[ByteSet::EMPTY; 3]; 8];
    for (index, &side) in sides.iter().enumerate() {
        let side = Columns::of_node(analysis, side);
        let sets = probes.map(|probe| side.at(probe.offset - start) & probe.set);
        // Sides that agree in a byte share a bucket with least harm.
        let rank = || probes[0].set.iter().position(|byte| sets[0].contains(byte)).unwrap_or(0);
        let bucket = if sides.len() <= 8 { index } else { rank() % 8 };
        of_buckets[bucket].iter_mut().zip(sets).for_each(|(all, set)| *all |= set);
    }
    let (mut buckets, mut rate) = (Buckets::default(), 0.0);
    for (bucket, sets) in of_buckets.iter().enumerate() {
        sets.iter().enumerate().for_each(|(probe, set)| buckets.allow(probe, bucket, set));
        rate += sets[..distinct].iter().map(frequency).product::<f32>() * 2.0;
    }
    Some(Choice {
        sieve: Sieve::of_buckets(&probes, buckets),
        shortcut: Shortcut::Buckets,
        rate,
        scanning: 2.5 * SET_TEST,
    })
}

/// The first bytes of a `|` of many sides, if each side has the same ones but for case.
fn of_hashes(analysis: &Analysis, columns: &Columns, rated: &[Rated]) -> Option<Choice> {
    let (start, sides) = columns.fork.filter(|(_, sides)| sides.len() >= FEWEST_HASHED)?;
    let prefix = |&side| {
        let (side, mut bytes) = (Columns::of_node(analysis, side), [0; 8]);
        let probes = (0..side.consumed.end).map(|offset| Probe { offset, set: side.at(offset) });
        let spelled = probes
            .map_while(|probe| probe.as_comparison().filter(|(_, ignored)| ignored & !0x20 == 0));
        let length = bytes.iter_mut().zip(spelled).map(|(place, (byte, _))| *place = byte).count();
        (bytes, length)
    };
    let prefixes: Vec<([u8; 8], usize)> = sides.iter().map(prefix).collect();
    let length = prefixes.iter().map(|(_, length)| *length).min().filter(|&length| length >= 3)?;
    let hashed =
        rated.iter().filter(|column| (start..start + length as isize).contains(&column.offset));
    (hashed.count() == length).then_some(())?;
    let mut hashes = Hashes::new(length);
    prefixes.iter().for_each(|&(bytes, _)| hashes.allow(bytes));
    Some(Choice {
        sieve: Sieve::of_hashes(Probe { offset: start, set: columns.at(start) }, hashes),
        shortcut: Shortcut::Hashes,
        rate: (sides.len() as f32 * (0.1_f32.powi(length as i32) + 1e-5)).min(0.5),
        scanning: 2.0,
    })
}
