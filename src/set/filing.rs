//! Decides what wakes each rule: the keys of one need, its outlines, or any text.

use super::key::Key;
use super::needs::{self, Need};
use super::outline::Outline;
use crate::analysis::{Analysis, frequency};
use crate::syntax::Kind;
use crate::text::ByteSet;

pub(super) enum Filing {
    /// The rule is woken by the first need, in a text that meets the others too.
    Keys(Vec<Need>),
    Outlines(Vec<Outline>),
    Always,
}

/// A need whose keys each cost more wakes rules so often that outlines are better.
const DEAR: f32 = 2e-3;
/// But each outline slows the scan down, so more rules than this keep such needs.
const MOST_OUTLINED: usize = 128;
/// The needs of a rule that are checked, beside the one that wakes it.
const MOST_CHECKS: usize = 2;

pub(super) fn of_rules(rules: &[&Analysis]) -> Vec<Filing> {
    let rarities: [f32; 256] = std::array::from_fn(|byte| rarity(byte as u8));
    // However rare a literal looks, a rule was written for texts that have it.
    let rate = |key: Key, spellings: usize| {
        2e-5 / spellings as f32 + key.bytes().map(|b| rarities[usize::from(b)]).product::<f32>()
    };
    // A key that many rules have would wake them all, so each rule goes by what sets it apart.
    let mut sharers = Tally::new(rules);
    for rule in rules {
        needs::of_rule(rule, &mut |key, spellings| {
            sharers.add(key);
            rate(key, spellings)
        });
    }
    let cost = &mut |key, spellings| rate(key, spellings) * sharers.of(key);
    let all = Vec::from_iter(rules.iter().map(|rule| best_apart(needs::of_rule(rule, cost))));

    let is_dear = |needs: &[Need]| {
        needs.first().is_some_and(|need| need.cost > DEAR * need.keys.len() as f32)
    };
    let outlines_dear = all.iter().filter(|needs| is_dear(needs)).count() <= MOST_OUTLINED;
    let file = |(mut needs, rule): (Vec<Need>, &&Analysis)| {
        if needs.is_empty() || outlines_dear && is_dear(&needs) {
            let to_beat = needs.first().map_or(f32::INFINITY, |need| need.cost / 10.0);
            match Outline::of_rule(rule) {
                Some(outlines) if outlines.iter().map(Outline::rate).sum::<f32>() < to_beat => {
                    return Filing::Outlines(outlines);
                }
                _ if needs.is_empty() => return Filing::Always,
                _ => {}
            }
        }
        // Each key that is found costs time. That pays if it spares several searches, or a dear one.
        if needs[0].keys.iter().all(|&key| sharers.of(key) < 3.0) && !has_gap(rule) {
            needs.truncate(1);
        }
        Filing::Keys(needs)
    };
    all.into_iter().zip(rules).map(file).collect()
}

/// The cheapest needs that do not overlap, the best first.
fn best_apart(mut needs: Vec<Need>) -> Vec<Need> {
    needs.sort_by(Need::by_cost);
    let mut best: Vec<Need> = Vec::new();
    for need in needs {
        let is_worth_checking = || {
            let rate = |key: &Key| if key.len() > Key::SHORTEST { 1 } else { 8 };
            best.len() <= MOST_CHECKS
                && need.keys.iter().map(rate).sum::<usize>() <= 16
                && !best.iter().any(|other| other.overlaps(&need))
        };
        if best.is_empty() || is_worth_checking() {
            best.push(need);
        }
    }
    best
}

/// Whether it has a wildcard, over which a search that fails goes far.
fn has_gap(rule: &Analysis) -> bool {
    rule.spine.iter().map(|&item| &rule.facts[item]).any(|facts| {
        facts.max_len - facts.min_len > 8 && (facts.alphabet & ByteSet::ASCII).len() > 120
    })
}

/// The chance of a key's byte, given the bytes before it: in real words those tell much.
fn rarity(byte: u8) -> f32 {
    frequency(&ByteSet::cased(byte, true)).powf(0.7)
}

/// How often each key was met, or a little more, as keys may share a counter.
struct Tally(Vec<u16>);

impl Tally {
    fn new(rules: &[&Analysis]) -> Self {
        let nodes = rules.iter().flat_map(|rule| &rule.tree.nodes);
        let starts = nodes.map(|node| match &node.kind {
            Kind::Literal { bytes, .. } => bytes.len(),
            _ => 1,
        });
        Self(vec![0; (8 * starts.sum::<usize>().min(1 << 21)).next_power_of_two()])
    }

    fn add(&mut self, key: Key) {
        let index = key.hash() & (self.0.len() - 1);
        self.0[index] = self.0[index].saturating_add(1);
    }

    fn of(&self, key: Key) -> f32 {
        self.0[key.hash() & (self.0.len() - 1)].max(1).into()
    }
}
