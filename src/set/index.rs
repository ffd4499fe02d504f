//! The rules of a set, filed by what wakes them.

use std::collections::HashMap;
use std::ops::{ControlFlow, Range};

use super::board::{Bits, Boards};
use super::dictionary::Dictionary;
use super::filing::{self, Filing};
use super::key::Key;
use super::list::List;
use super::needs::Need;
use super::outline::Outline;
use super::reach::Reach;
use crate::analysis::{Analysis, frequency};
use crate::tuning::{Shortcut, Tuning};

#[derive(Debug)]
pub(crate) struct Index {
    pub reaches: Box<[Reach]>,
    /// `None` if no rule is filed by keys.
    dictionary: Option<Dictionary>,
    /// By the numbers of the keys.
    postings: Box<[Posting]>,
    sleepers: Box<[Sleeper]>,
    pub(super) boards: Boards,
    /// The rules of each outline.
    outlined: Box<[Box<[u32]>]>,
    always: Box<[u32]>,
    /// Of all the rules that are not always awake.
    pub(super) widest: Reach,
    /// A guess at the share of places at which some rule without keys starts.
    pub density: f32,
    /// The nanoseconds that a search for an average rule takes, and that a scan does.
    rule_cost: Cost,
    scan_cost: Cost,
    /// The lengths of text for which a scan is quicker than a search for each rule.
    paying: Range<usize>,
    pub(super) tuning: Tuning,
}

/// What follows from finding a key.
#[derive(Clone, Debug, Default)]
struct Posting {
    sleepers: Range<u32>,
    /// The needs that it meets: a bit for each, which it shares with others.
    meets: u64,
}

/// A rule that a key wakes.
#[derive(Clone, Copy, Debug)]
struct Sleeper {
    rule: u32,
    /// For an anchored rule, the key must end within so many bytes.
    latest: u32,
    /// Its other needs, as in [`Posting::meets`].
    checks: u64,
}

#[derive(Clone, Copy, Debug, Default)]
struct Cost {
    to_start: f32,
    per_byte: f32,
}

impl Cost {
    #[inline(always)]
    fn of(self, bytes: usize) -> f32 {
        self.to_start + self.per_byte * bytes as isize as f32
    }

    /// The lengths for which it is below the other, taken so many times.
    fn is_below(self, other: Self, times: usize) -> Range<usize> {
        let ahead = other.to_start * times as f32 - self.to_start;
        let gain = other.per_byte * times as f32 - self.per_byte;
        let even = (-ahead / gain) as usize;
        match (ahead > 0.0, gain > 0.0) {
            (true, _) if gain >= 0.0 => 0..usize::MAX,
            (true, _) => 0..even,
            (false, true) => even..usize::MAX,
            (false, false) => 0..0,
        }
    }
}

impl Index {
    /// Fewer rules are always quicker to search for one by one.
    const FEWEST_RULES: usize = 4;

    pub fn new(rules: &[&Analysis], tuning: Tuning) -> Self {
        let mut reaches: Box<[Reach]> = rules.iter().map(|rule| Reach::new(rule)).collect();
        let (mut keyed, mut always) = (Vec::new(), Vec::new());
        let mut outlines: HashMap<Outline, Vec<u32>> = HashMap::new();
        let (mut density, mut rule_cost) = (0.0, Cost::default());
        for (rule, filing) in filing::of_rules(rules).into_iter().enumerate() {
            let (to_start, per_byte) = match filing {
                // Its first byte turns most texts away.
                _ if reaches[rule].is_anchored && rules[rule].whole().ahead().len() < 16 => {
                    (3.5, 0.0)
                }
                Filing::Keys(_) => (7.0, 0.035),
                _ => (12.0, 0.2),
            };
            rule_cost.to_start += to_start / rules.len() as f32;
            rule_cost.per_byte +=
                if reaches[rule].is_anchored { 0.0 } else { per_byte / rules.len() as f32 };
            match filing {
                Filing::Keys(needs) => {
                    reaches[rule].before = needs[0].distance;
                    keyed.push((rule as u32, needs));
                }
                Filing::Outlines(all) => {
                    density += all.iter().map(Outline::rate).sum::<f32>();
                    all.into_iter()
                        .for_each(|one| outlines.entry(one).or_default().push(rule as u32));
                }
                Filing::Always => {
                    density += frequency(&rules[rule].whole().first);
                    always.push(rule as u32);
                }
            }
        }
        let mut outlines = Vec::from_iter(outlines);
        outlines.sort_by_cached_key(|(outline, rules)| {
            (outline.order(), rules[0], outline.steps.len())
        });
        let boards = Boards::new(outlines.iter().map(|pair| &pair.0), tuning.level);
        let (dictionary, postings, sleepers) = post(&keyed, &reaches);
        let scan_cost = Cost {
            to_start: 45.0 + 20.0 * (boards.len() as f32).sqrt() + 20.0 * always.len() as f32,
            per_byte: if dictionary.is_some() { 1.0 } else { 0.0 }
                + if boards.roaming > 0 { 0.6 + 0.5 * boards.roaming as f32 } else { 0.0 },
        };
        let sleeps = |(rule, _): &(u32, _)| always.binary_search(rule).is_err();
        let mut index = Self {
            widest: Reach::widest((0..).zip(&reaches).filter(sleeps).map(|pair| pair.1)),
            outlined: outlines.into_iter().map(|pair| pair.1.into()).collect(),
            always: always.into(),
            reaches,
            dictionary,
            postings,
            sleepers,
            boards,
            density,
            rule_cost,
            scan_cost,
            paying: 0..0,
            tuning,
        };
        if tuning.set_block.is_some() {
            index.scan_cost = Cost::default();
        } else if rules.len() < Self::FEWEST_RULES || !tuning.allows(Shortcut::Prefilter) {
            index.scan_cost.to_start = f32::INFINITY;
        }
        index.paying = index.scan_cost.is_below(index.rule_cost, rules.len());
        index
    }

    /// Whether a scan of so many bytes is quicker than a search for each rule.
    #[inline(always)]
    pub fn pays(&self, bytes: usize) -> bool {
        self.paying.contains(&bytes)
    }

    /// How many rules could be searched for in the time that a scan of so many bytes takes, if it
    /// takes so many steps beyond those for the bytes.
    #[inline(always)]
    pub fn price(&self, bytes: usize, steps: f32) -> f32 {
        let step_cost = if self.tuning.set_block.is_some() { 0.0 } else { 12.0 };
        (self.scan_cost.of(bytes) + step_cost * steps) / self.rule_cost.of(bytes)
    }

    /// [`Self::pays`], if only so many rules are in question.
    pub fn pays_for(&self, rules: usize, bytes: usize) -> bool {
        self.scan_cost.of(bytes) < rules as isize as f32 * self.rule_cost.of(bytes)
    }

    /// Whether so many bytes are scanned at once, and not in a [`Sweep`](super::Sweep).
    #[inline(always)]
    pub fn is_short(&self, bytes: usize) -> bool {
        bytes <= self.tuning.set_block.map_or(1024, |block| 2 * block)
    }

    /// Lists the rules that may match in a short text from `origin` on, and gives the steps taken.
    pub fn wake(&self, text: &[u8], origin: usize, woken: &mut List) -> usize {
        self.wake_in(text, origin, origin..text.len(), &mut [], woken)
    }

    /// The same for one block. `states` has those of the boards, unless it is the only block. A
    /// rule's place is where its first key ends, or else the block's start, from which it counts.
    #[inline(always)]
    pub(super) fn wake_in(
        &self,
        text: &[u8],
        origin: usize,
        block: Range<usize>,
        states: &mut [Bits],
        woken: &mut List,
    ) -> usize {
        let mut steps = self.least_steps(block.len());
        if let Some(dictionary) = &self.dictionary {
            let (mut found, mut met) = (List::default(), 0);
            let is_first = block.start == origin;
            let overlap = if is_first && self.widest.behind == 0 {
                0
            } else {
                self.widest.behind + Key::LONGEST
            };
            let span = block.start.saturating_sub(overlap)..block.end;
            _ = dictionary.scan(text, span, |key, end| {
                let Posting { sleepers, meets } = &self.postings[key];
                met |= meets;
                if !sleepers.is_empty() && (is_first || end > block.start) {
                    found.push(key, end.saturating_sub(block.start));
                }
                ControlFlow::<()>::Continue(())
            });
            // Another block may meet any need.
            let unmet = if is_first && block.end == text.len() { !met } else { 0 };
            steps += found.len();
            for key in found.drain() {
                let Range { start, end } = self.postings[key.number()].sleepers;
                let distance =
                    u32::try_from(block.start - origin + key.place()).unwrap_or(u32::MAX);
                for sleeper in &self.sleepers[start as usize..end as usize] {
                    if sleeper.checks & unmet == 0 && distance <= sleeper.latest {
                        woken.push(sleeper.rule as usize, key.place());
                    }
                }
                steps += (end - start) as usize / 4;
            }
        }
        if self.boards.len() > 0 {
            let found = &mut |outline: usize| {
                self.outlined[outline].iter().for_each(|&rule| woken.push(rule as usize, 0));
            };
            match states {
                [] => self.boards.scan(&text[block.clone()], found),
                _ => self.boards.scan_on(
                    states,
                    &text[block.clone()],
                    block.end == text.len(),
                    found,
                ),
            }
        }
        self.always.iter().for_each(|&rule| woken.push(rule as usize, 0));
        steps + woken.len()
    }

    /// The steps of a scan that finds nothing.
    #[inline(always)]
    pub fn least_steps(&self, bytes: usize) -> usize {
        1 + usize::from(self.dictionary.is_some()) * (bytes / 4)
            + self.boards.len() * (1 + bytes / 8)
    }

    /// Whether a scan reads each byte several times, and so is slower than a DFA.
    pub fn is_slow(&self) -> bool {
        self.dictionary.is_some() && (self.boards.roaming > 0 || !self.always.is_empty())
    }

    /// Whether every rule is woken by keys, so that [`Self::next_key`] misses no match.
    pub fn is_all_keys(&self) -> bool {
        self.dictionary.is_some() && self.boards.len() == 0 && self.always.is_empty()
    }

    /// A place from `start` on, before the end of the first key that wakes a rule.
    pub fn next_key(&self, text: &[u8], start: usize) -> Option<usize> {
        let span = start.min(text.len())..text.len();
        let found = self.dictionary.as_ref()?.scan(text, span, |key, end| {
            match self.postings[key].sleepers.is_empty() {
                true => ControlFlow::Continue(()),
                false => ControlFlow::Break(start.max(end.saturating_sub(4))),
            }
        });
        found.break_value()
    }

    pub fn heap_bytes(&self) -> usize {
        let lists = self
            .outlined
            .iter()
            .chain([&self.always])
            .map(|rules| size_of_val(rules) + size_of_val(&**rules));
        size_of_val(&*self.reaches)
            + size_of_val(&*self.postings)
            + size_of_val(&*self.sleepers)
            + self.dictionary.as_ref().map_or(0, Dictionary::heap_bytes)
            + self.boards.heap_bytes()
            + lists.sum::<usize>()
    }
}

/// The dictionary of all the rules' keys, with what each of those means.
fn post(
    rules: &[(u32, Vec<Need>)],
    reaches: &[Reach],
) -> (Option<Dictionary>, Box<[Posting]>, Box<[Sleeper]>) {
    if rules.is_empty() {
        return Default::default();
    }
    let needs = rules.iter().flat_map(|rule| &rule.1);
    let mut keys: Vec<Key> = needs.flat_map(|need| &need.keys).copied().collect();
    keys.sort_unstable();
    keys.dedup();
    let dictionary = Dictionary::new(&keys);
    let (mut postings, mut sleepers) = (vec![Posting::default(); dictionary.numbers()], Vec::new());
    for &(rule, ref needs) in rules {
        let mut checks = 0;
        for need in &needs[1..] {
            let bit = 1 << (need.keys.iter().fold(0, |all, key| all ^ key.hash()) % 64);
            need.keys.iter().for_each(|&key| postings[dictionary.number_of(key)].meets |= bit);
            checks |= bit;
        }
        let distance = u32::try_from(needs[0].distance).ok();
        let latest = distance.filter(|_| reaches[rule as usize].is_anchored).unwrap_or(u32::MAX);
        let sleeper = Sleeper { rule, latest, checks };
        sleepers.extend(needs[0].keys.iter().map(|&key| (dictionary.number_of(key), sleeper)));
    }
    sleepers.sort_by_key(|pair| pair.0);
    let mut start = 0;
    for of_key in sleepers.chunk_by(|a, b| a.0 == b.0) {
        postings[of_key[0].0].sleepers = start..start + of_key.len() as u32;
        start += of_key.len() as u32;
    }
    (Some(dictionary), postings.into(), sleepers.into_iter().map(|pair| pair.1).collect())
}
