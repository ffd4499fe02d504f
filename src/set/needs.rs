//! The literals that a rule cannot match without.
//!
//! `(?:^|\.)ad\d+\.(?:test|invalid)` has the need `ad0`, `ad1` ... `ad9`, the need `.test` or
//! `.invalid`, and others that overlap those. Any one of them would do to wake the rule.

use super::key::Key;
use super::reach::Reach;
use crate::analysis::Analysis;
use crate::syntax::{Count, Kind, NodeId};

/// Keys of which every match has one, in it or in what it looks at.
#[derive(Clone, Debug)]
pub(super) struct Need {
    pub keys: Vec<Key>,
    /// The most bytes from the match's start to the key's end.
    pub distance: usize,
    /// Roughly where it stands in the rule, in bytes. Near needs overlap.
    pub place: usize,
    /// The sum of its keys' costs.
    pub cost: f32,
}

/// Opening a class or a `|` must not make more keys than this, unless it starts them.
const MOST_KEYS: usize = 48;
/// The items of one sequence, and the places at each end of a literal, at which a key may start.
const MOST_STARTS: usize = 128;
/// The items that a key may run through.
const MOST_ITEMS: usize = 12;
const DEEPEST: usize = 8;

/// All the needs of a rule that were found. `cost` is asked about each key that is considered, with
/// the number of keys that were spelled from the same place.
pub(super) fn of_rule(rule: &Analysis, cost: &mut dyn FnMut(Key, usize) -> f32) -> Vec<Need> {
    let mut finder = Finder { rule, cost, open: Vec::new(), closed: Vec::new() };
    finder.of_items(&rule.spine, &[], 0, 0)
}

struct Finder<'a> {
    rule: &'a Analysis,
    cost: &'a mut dyn FnMut(Key, usize) -> f32,
    /// The texts that the items so far can spell: those that can grow, and those that cannot.
    open: Vec<Key>,
    closed: Vec<Key>,
}

impl Finder<'_> {
    /// For items that start at most `before` bytes into the match, and that `tail` follows.
    fn of_items(
        &mut self,
        items: &[NodeId],
        tail: &[NodeId],
        mut before: usize,
        depth: usize,
    ) -> Vec<Need> {
        let Analysis { tree, facts, .. } = self.rule;
        let (mut needs, mut place, mut rest) = (Vec::new(), 0, Vec::new());
        for (index, &item) in items.iter().enumerate().take(MOST_STARTS) {
            rest.clear();
            rest.extend(items[index + 1..].iter().chain(tail).take(MOST_ITEMS));
            let (known, after) = (needs.len(), before.saturating_add(facts[item].max_len));
            match tree[item] {
                Kind::Literal { ref bytes, .. } => {
                    let is_near_end = |&at: &usize| at.min(bytes.len() - at) < MOST_STARTS;
                    for at in (0..bytes.len()).filter(is_near_end) {
                        let start = |this: &mut Self| this.append(&bytes[at..]);
                        let need = self.spell(start, &rest, before.saturating_add(at));
                        needs.extend(need.map(|need| Need { place: at, ..need }));
                    }
                }
                // The last repetitions are the ones that the rest follows.
                Kind::Repeat { body, count: Count { min: min @ 1.., .. }, .. } => {
                    let start = |this: &mut Self| this.repeat(body, Count { min, max: min }, 0);
                    needs.extend(self.spell(start, &rest, after));
                }
                _ if facts[item].max_len == 0 => {}
                _ => needs.extend(self.spell(|this| this.grow(item, 0), &rest, before)),
            }
            if depth < DEEPEST && !facts[item].is_byte {
                needs.extend(self.inside(item, &rest, before, depth + 1));
            }
            needs[known..].iter_mut().for_each(|need| need.place += place);
            place += facts[item].min_len.min(1 << 16)
                + if facts[item].min_len < facts[item].max_len { Key::LONGEST } else { 0 };
            before = after;
        }
        needs
    }

    /// The best need whose keys start inside the item.
    fn inside(&mut self, id: NodeId, rest: &[NodeId], before: usize, depth: usize) -> Option<Need> {
        let rule = self.rule;
        let mut best = |part: NodeId, tail: &[NodeId], before: usize| {
            let needs = self.of_items(&rule.spine_of(part), tail, before, depth);
            needs.into_iter().min_by(Need::by_cost).map(|need| Need { place: 0, ..need })
        };
        match rule.tree[id] {
            Kind::Or { ref sides, .. } => {
                let mut all = Need { keys: Vec::new(), distance: 0, place: 0, cost: 0.0 };
                for &side in sides {
                    let need = best(side, rest, before)?;
                    all.keys.extend(need.keys);
                    all.distance = all.distance.max(need.distance);
                    all.cost += need.cost;
                }
                all.keys.sort_unstable();
                all.keys.dedup();
                Some(all)
            }
            Kind::And(ref sides) => {
                sides.iter().filter_map(|&side| best(side, &[], before)).min_by(Need::by_cost)
            }
            Kind::Repeat { body, count, .. } if count.min > 0 => best(body, &[], before),
            Kind::Look { body, negated: false, behind } => {
                (!behind || Reach::behind(rule).is_some()).then(|| best(body, &[], before))?
            }
            Kind::Balanced { open, close, .. } => {
                let ends = [best(open, &[], before), best(close, &[], usize::MAX)];
                ends.into_iter().flatten().min_by(Need::by_cost)
            }
            _ => None,
        }
    }

    /// The keys that `start` begins and `rest` goes on with, unless one is too short.
    fn spell(
        &mut self,
        start: impl FnOnce(&mut Self),
        rest: &[NodeId],
        before: usize,
    ) -> Option<Need> {
        self.closed.clear();
        self.open.push(Key::EMPTY);
        start(self);
        rest.iter().for_each(|&item| self.grow(item, 0));
        self.close(0);
        self.closed.iter().all(|key| key.len() >= Key::SHORTEST).then_some(())?;
        self.closed.sort_unstable();
        self.closed.dedup();
        Some(Need {
            cost: self.closed.iter().map(|&key| (self.cost)(key, self.closed.len())).sum(),
            keys: self.closed.clone(),
            distance: before.saturating_add(Key::LONGEST),
            place: 0,
        })
    }

    /// Adds what the node matches to each open key, or closes the key.
    fn grow(&mut self, id: NodeId, depth: usize) {
        const WIDEST_CLASS: u32 = 16;

        let facts = &self.rule.facts[id];
        match self.rule.tree[id] {
            _ if self.open.is_empty() || facts.max_len == 0 => {}
            Kind::Literal { ref bytes, .. } => self.append(bytes),
            _ if facts.is_byte && facts.first.len() <= WIDEST_CLASS => {
                let is_new =
                    |&byte: &u8| byte & 0x20 != 0 || !facts.first.contains(Key::fold(byte));
                let members = facts.first.iter().filter(is_new);
                self.branch(members.count(), |this, index| {
                    this.append(facts.first.iter().filter(is_new).nth(index).as_slice());
                });
            }
            Kind::Chars(ref set) if !set.negated && set.count() <= WIDEST_CLASS => {
                let codes = set.ranges.iter().flat_map(|&(first, last)| first..=last);
                let wide = codes.filter_map(char::from_u32).map(|c| c.to_string().into_bytes());
                let mut members: Vec<_> = set.bytes.iter().map(|b| vec![b]).chain(wide).collect();
                members.iter_mut().flatten().for_each(|byte| *byte = Key::fold(*byte));
                members.sort_unstable();
                members.dedup();
                self.branch(members.len(), |this, index| this.append(&members[index]));
            }
            _ if depth == DEEPEST || facts.is_byte => self.close(0),
            ref kind @ (Kind::Sequence(_) | Kind::Group { .. }) => {
                kind.children().for_each(|child| self.grow(child, depth + 1));
            }
            Kind::Or { ref sides, .. } => {
                self.branch(sides.len(), |this, index| this.grow(sides[index], depth + 1));
            }
            Kind::Repeat { body, count, .. } => self.repeat(body, count, depth),
            _ => self.close(0),
        }
    }

    fn repeat(&mut self, body: NodeId, Count { min, max }: Count, depth: usize) {
        (0..min.min(Key::LONGEST)).for_each(|_| self.grow(body, depth + 1));
        match max - min {
            0 if min <= Key::LONGEST => {}
            1 if min <= Key::LONGEST => {
                self.branch(2, |this, times| (0..times).for_each(|_| this.grow(body, depth + 1)));
            }
            _ => self.close(0),
        }
    }

    /// Lets each open key go on in each of so many ways.
    fn branch(&mut self, ways: usize, mut grow: impl FnMut(&mut Self, usize)) {
        /// A key this long is not worth making many of.
        const GOOD_ENOUGH: usize = 4;

        if ways > 3 {
            self.close(GOOD_ENOUGH);
        }
        if self.open.is_empty() || ways == 1 {
            return grow(self, 0);
        } else if self.open.len() > 1 && self.open.len() * ways > MOST_KEYS {
            return self.close(0);
        }
        let (stems, mut grown) = (std::mem::take(&mut self.open), Vec::new());
        for way in 0..ways {
            self.open.extend(&stems);
            grow(self, way);
            grown.append(&mut self.open);
        }
        self.open = grown;
    }

    fn append(&mut self, bytes: &[u8]) {
        for key in &mut self.open {
            *key = bytes.iter().take(Key::LONGEST - key.len()).fold(*key, |key, &b| key.then(b));
        }
        self.close(Key::LONGEST);
    }

    /// Closes the keys of at least this length.
    fn close(&mut self, length: usize) {
        self.closed.extend(self.open.iter().filter(|key| key.len() >= length));
        self.open.retain(|key| key.len() < length);
    }
}

impl Need {
    pub fn by_cost(&self, other: &Self) -> std::cmp::Ordering {
        self.cost.total_cmp(&other.cost)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.place.abs_diff(other.place) < Key::LONGEST - 2
    }
}
