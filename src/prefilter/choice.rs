//! Picks the scanner that is likely to be quickest, for the bytes known around a place.

use std::ops::Range;

use crate::analysis::{Analysis, Columns, frequency};
use crate::simd::{Column, Comparison, Hashes, LANES, Scanner, Teddy};
use crate::syntax::Kind;
use crate::text::ByteSet;
use crate::tuning::{Shortcut, Tuning};

/// Rough costs in CPU cycles: of a place that passes, and of a column's test on one byte of text.
pub(super) const ATTEMPT: f32 = 50.0;
const SET_TEST: f32 = 0.07;
const LOW_NIBBLE_TEST: f32 = 0.03;

/// The columns of one alternative, from a common offset.
pub(super) type Alternative = [ByteSet; 8];

pub(crate) struct Choice {
    pub scanner: Scanner,
    pub shortcut: Shortcut,
    /// The share of places that are likely to pass.
    pub(super) rate: f32,
    /// Cycles for each byte of text.
    pub(super) scanning: f32,
}

impl Choice {
    /// The best scanner over the columns at these offsets, if any turns enough places away.
    pub fn best(
        analysis: &Analysis,
        columns: &Columns,
        offsets: Range<isize>,
        tuning: &Tuning,
    ) -> Option<Self> {
        let offsets = offsets.start.max(columns.known.start)..offsets.end.min(columns.known.end);
        let mut rated = [Rated { offset: 0, rate: 1.0, cost: 0.0 }; LANES];
        let rated = &mut rated[..offsets.len()];
        for (index, offset) in offsets.clone().enumerate() {
            let set = columns.at(offset);
            rated[index] = if index > 0 && set == columns.at(offset - 1) {
                Rated { offset, ..rated[index - 1] }
            } else {
                // An empty column stands for the text's end, which takes no scan to find.
                let rate = if set.is_empty() { 1.0 } else { frequency(&set) };
                Rated { offset, rate, cost: test_cost(set) }
            };
        }
        let is_worthwhile = |choice: &Self| choice.rate < 0.9 && tuning.allows(choice.shortcut);
        let beats = |other: &Self, best: &Option<Self>| {
            best.as_ref().is_none_or(|best| other.cost() < best.cost())
        };
        let best = of_columns(columns, rated).filter(|choice| choice.rate < 0.9);
        let stretch = of_stretch(columns, rated)
            .filter(|stretch| is_worthwhile(stretch) && beats(stretch, &best));
        let mut best = stretch.or(best);
        // Each of these tells alternatives apart better than the one before, and so is its fallback.
        for other in [of_sides(analysis, columns, &offsets), of_hashes(analysis, columns, &offsets)]
            .into_iter()
            .flatten()
            .filter(is_worthwhile)
        {
            if beats(&other, &best) || tuning.forces_trie {
                best = Some(other);
            } else {
                best.as_mut()?.scanner.fallback = Some(Box::new(other.scanner));
            }
        }
        best
    }

    /// Cycles for each byte of text.
    pub(super) fn cost(&self) -> f32 {
        self.scanning + self.rate * ATTEMPT
    }

    /// The same, if each place that passes is only a step towards a start.
    pub(super) fn cost_if_inner(&self) -> f32 {
        self.scanning + self.rate * 2.0 * ATTEMPT
    }
}

#[derive(Clone, Copy)]
struct Rated {
    offset: isize,
    rate: f32,
    cost: f32,
}

fn test_cost(set: ByteSet) -> f32 {
    match Comparison::for_set(set) {
        Comparison::Equal => 0.015,
        Comparison::Cased => 0.02,
        Comparison::Range | Comparison::Small => 0.03,
        Comparison::Set => SET_TEST,
    }
}

/// Adds the column that saves most, for as long as one saves anything; then a few more, for a text
/// in which those let too much through.
fn of_columns(columns: &Columns, rated: &[Rated]) -> Option<Choice> {
    let mut chosen = [Column { offset: 0, set: ByteSet::ALL }; Scanner::MOST_COLUMNS];
    // Each column's rate among the places that pass those chosen.
    let mut left = [1.0; LANES];
    left.iter_mut().zip(rated).for_each(|(left, column)| *left = column.rate);
    let (mut count, mut usual, mut rate, mut scanning) = (0, 0, 1.0_f32, 0.0);
    while count < usual + Scanner::MOST_COLUMNS - Scanner::MOST_USUAL {
        // One rare byte is only a guess: some texts are full of it.
        let feared = if count == 1 { rate.max(0.004) } else { rate };
        let saving = |index: usize| feared * (1.0 - left[index]) * ATTEMPT - rated[index].cost;
        let useful = (0..rated.len()).filter(|&index| left[index] < 0.95);
        let is_usual = usual == count && count < Scanner::MOST_USUAL;
        let saver =
            is_usual.then(|| useful.clone().max_by(|&a, &b| saving(a).total_cmp(&saving(b))));
        let saver = saver.flatten().filter(|&index| saving(index) > 0.0);
        // Where the guess at rarity has failed, a near miss most often differs at one of its ends.
        let extra = || match count - usual {
            0 => useful.clone().rfind(|&index| left[index] < 0.5),
            1 => useful.clone().find(|&index| left[index] < 0.5),
            _ => None,
        };
        let rarest = || useful.clone().min_by(|&a, &b| left[a].total_cmp(&left[b]));
        let Some(best) = saver.or_else(extra).or_else(rarest) else { break };
        if saver.is_some() {
            (usual, rate, scanning) = (usual + 1, rate * left[best], scanning + rated[best].cost);
        }
        let Rated { offset, rate: own_rate, .. } = rated[best];
        chosen[count] = Column { offset, set: columns.at(offset) };
        count += 1;
        for (left, other) in left.iter_mut().zip(rated) {
            // Bytes near each other tend to go together, and so do bytes of one kind.
            let given = match other.offset.abs_diff(offset) {
                0 => 1.0,
                _ if other.rate == own_rate && columns.at(other.offset) == columns.at(offset) => {
                    other.rate.sqrt()
                }
                1 => (other.rate * 3.0).min(other.rate.sqrt()),
                _ => (other.rate * 2.0).min(other.rate.sqrt()),
            };
            *left = left.max(given);
        }
    }
    let scanner = (usual > 0).then(|| Scanner::of_columns(&chosen[..count], usual))?;
    Some(Choice { scanner, shortcut: Shortcut::Prefilter, rate, scanning })
}

/// The longest stretch of consumed columns that one set covers.
fn of_stretch(columns: &Columns, rated: &[Rated]) -> Option<Choice> {
    let same = |a: &Rated, b: &Rated| {
        a.rate == b.rate
            && columns.at(a.offset) == columns.at(b.offset)
            && columns.consumed.contains(&a.offset)
            && columns.consumed.contains(&b.offset)
    };
    let stretches = rated.chunk_by(same).filter(|stretch| stretch.len() > Scanner::MOST_USUAL);
    let stretch = stretches.max_by_key(|stretch| stretch.len())?;
    let Rated { offset, rate, .. } = stretch[0];
    Some(Choice {
        scanner: Scanner::of_stretch(Column { offset, set: columns.at(offset) }, stretch.len()),
        shortcut: Shortcut::Stretch,
        rate: rate.sqrt().powi(stretch.len() as i32 + 1),
        scanning: 2.0 * SET_TEST,
    })
}

/// Teddy for the `|` at a fixed offset.
fn of_sides(analysis: &Analysis, columns: &Columns, offsets: &Range<isize>) -> Option<Choice> {
    let (start, fork) = columns.fork.filter(|&(start, _)| start <= 20)?;
    let Kind::Or { sides, .. } = &analysis.tree[fork] else { return None };
    (sides.len() <= Columns::MOST_SIDES).then_some(())?;
    let alternative = |&side| {
        let side = Columns::of_node(analysis, side);
        std::array::from_fn(|index| match index as isize {
            at if offsets.contains(&(start + at)) => side.at(at) & columns.at(start + at),
            _ => ByteSet::ALL,
        })
    };
    of_alternatives(start, sides.iter().map(alternative).collect())
}

/// Teddy, which keeps the bytes of one alternative from passing with those of another.
pub(super) fn of_alternatives(start: isize, mut alternatives: Vec<Alternative>) -> Option<Choice> {
    if alternatives.len() > Teddy::BUCKETS {
        // Those that start alike share a bucket with least harm.
        alternatives.sort_by_cached_key(|sets| sets.map(|set| set.extremes()));
    }
    let mut buckets = [[ByteSet::EMPTY; 8]; Teddy::BUCKETS];
    let buckets = &mut buckets[..alternatives.len().min(Teddy::BUCKETS)];
    for (index, sets) in alternatives.iter().enumerate() {
        let bucket = &mut buckets[index * buckets.len() / alternatives.len()];
        bucket.iter_mut().zip(sets).for_each(|(all, &set)| *all |= set);
    }
    let rate = |set: ByteSet| {
        if set == ByteSet::ALL {
            return [1.0; 2];
        }
        // A bucket passes every mix of its members' nibbles.
        let [lows, highs] = set.nibbles().map(|nibbles| nibbles.count_ones() as f32);
        let mixes = lows * highs / set.len().max(1) as f32;
        // Inside a character only every second or third byte of the text is tested at all.
        let aligned = if set.overlaps(ByteSet::ASCII) { 1.0 } else { 2.0 };
        let whole = frequency(&set) * mixes.sqrt() * aligned;
        [whole, whole.max(lows / 12.0 * aligned)]
    };
    let rates: Vec<_> = buckets.iter().map(|sets| sets.map(rate)).collect();
    let forms = Scanner::TEDDIES.map(|(whole, all)| {
        let scanning = whole as f32 * SET_TEST + (all - whole) as f32 * LOW_NIBBLE_TEST;
        (order_columns(&rates, whole, all), scanning, (whole, all))
    });
    let cost = |&((_, rate), scanning, _): &((_, f32), f32, _)| scanning + rate * ATTEMPT;
    let ((order, rate), scanning, form) =
        forms.into_iter().min_by(|a, b| cost(a).total_cmp(&cost(b)))?;
    let mut tables = Teddy::default();
    let columns = std::array::from_fn(|lane| {
        let sets = buckets.iter().map(|sets| sets[order[lane]]);
        sets.clone().enumerate().for_each(|(bucket, set)| tables.allow(lane, bucket, &set));
        Column {
            offset: start + order[lane] as isize,
            set: sets.fold(ByteSet::EMPTY, |all, set| all | set),
        }
    });
    let scanner = Scanner::of_teddy(&columns, tables, form);
    Some(Choice { scanner, shortcut: Shortcut::Teddy, rate, scanning })
}

/// The columns, the most telling first, and the share of places that pass the first `all`. `rates`
/// has each bucket's for each column: of the whole byte, and of its low nibble.
fn order_columns(rates: &[[[f32; 2]; 8]], whole: usize, all: usize) -> ([usize; 8], f32) {
    let (mut order, mut shares) = (std::array::from_fn(|column| column), [1.0; Teddy::BUCKETS]);
    for lane in 0..all {
        let together = if lane == 0 { 1.0 } else { 1.5 };
        let rate = |bucket: &[[f32; 2]; 8], column: usize| {
            (together * bucket[column][usize::from(lane >= whole)]).min(1.0)
        };
        let sums: [f32; 8] = std::array::from_fn(|column| {
            rates.iter().zip(shares).map(|(bucket, share)| share * rate(bucket, column)).sum()
        });
        order[lane..].sort_unstable_by(|&a: &usize, &b| sums[a].total_cmp(&sums[b]));
        shares
            .iter_mut()
            .zip(rates)
            .for_each(|(share, bucket)| *share *= rate(bucket, order[lane]));
    }
    (order, shares[..rates.len()].iter().sum())
}

/// The first bytes of a `|` that has a trie.
fn of_hashes(analysis: &Analysis, columns: &Columns, offsets: &Range<isize>) -> Option<Choice> {
    const SCANNING: f32 = 2.0;

    let (start, fork) = columns.fork?;
    let (_, trie) = &analysis.tries[analysis.trie_of(fork)?];
    let is_complete = trie.loose.is_empty() && !trie.prefixes.is_empty();
    (is_complete && offsets.contains(&start)).then_some(())?;
    let chance = |prefix: &(_, usize)| 0.1_f32.powi(prefix.1 as i32);
    Some(Choice {
        scanner: Scanner::of_hashes(
            Column { offset: start, set: columns.at(start) },
            Hashes::new(&trie.prefixes),
        ),
        shortcut: Shortcut::Hashes,
        rate: (0.01 + trie.prefixes.iter().map(chance).sum::<f32>())
            .min(0.5 * frequency(&columns.at(start))),
        scanning: SCANNING,
    })
}
