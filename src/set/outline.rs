//! What a rule without a good literal looks like, as a row of classes.
//!
//! Each *step* takes one byte of a class, and may then stay for any number of bytes of a second one.
//! `\d{2,4}(?:\.\d+)?%` has the steps "digit", "digit, and stay on digits and dots", and "`%`".
//! An outline matches wherever its rule does.

use crate::analysis::{Analysis, frequency};
use crate::syntax::{Anchor, Kind, NodeId};
use crate::text::ByteSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Step {
    pub enter: ByteSet,
    pub stay: ByteSet,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Outline {
    /// The first takes no byte. It is where a scan starts, and it stays on whatever may come before
    /// the others: on any byte, unless the rule is anchored.
    pub steps: Vec<Step>,
    /// The second step is the byte before the match, which the text's start may stand for.
    pub looks_behind: bool,
    /// The last step is the byte after the match, which the text's end may stand for.
    pub looks_ahead: bool,
}

/// What the scan needs to turn nearly every text away. Anchored rules tend to start alike.
const USUAL_STEPS: usize = 24;
const MOST_STEPS: usize = 62;
const DEEPEST: usize = 8;

impl Step {
    fn new(enter: ByteSet) -> Self {
        Self { enter, stay: ByteSet::EMPTY }
    }
}

impl Outline {
    /// Outlines of which each match has one. `None` if they would tell nothing.
    pub fn of_rule(rule: &Analysis) -> Option<Vec<Self>> {
        const MOST_SIDES: usize = 8;

        let mut spines = vec![rule.spine.clone()];
        let mut consuming =
            (0..rule.spine.len()).filter(|&at| rule.facts[rule.spine[at]].max_len > 0);
        if let (Some(at), None) = (consuming.next(), consuming.next()) {
            match &rule.tree[rule.spine[at]] {
                Kind::Or { sides, .. } if sides.len() <= MOST_SIDES => {
                    let (before, after) = (&rule.spine[..at], &rule.spine[at + 1..]);
                    let with = |&side| [before, &rule.spine_of(side), after].concat();
                    spines = sides.iter().map(with).collect();
                }
                _ => {}
            }
        }
        spines.iter().map(|spine| Self::of_items(rule, spine)).collect()
    }

    fn of_items(rule: &Analysis, items: &[NodeId]) -> Option<Self> {
        let mut row = Row::new(rule);
        items.iter().for_each(|&item| row.add(item, 0));
        let Row { mut steps, is_cut, .. } = row;
        let (first, last) = (*steps.get(1)?, *steps.last()?);
        let asserts = |item: &&NodeId| rule.facts[**item].max_len == 0;
        let leading = items.iter().take_while(asserts);
        let is_origin = |&item: &NodeId| {
            matches!(rule.tree[item], Kind::Anchor(Anchor::SearchStart | Anchor::TextStart))
        };
        let is_anchored = rule.tree.sticky || leading.clone().any(is_origin);
        let behind = leading.fold(ByteSet::ALL, |all, &item| {
            all & neighbours(rule, item, true, steps[0].stay | first.enter)
        });
        let trailing = items.iter().rev().take_while(asserts).filter(|_| !is_cut);
        let ahead = trailing.fold(ByteSet::ALL, |all, &item| {
            all & neighbours(rule, item, false, last.enter | last.stay)
        });
        let (looks_behind, looks_ahead) =
            (!is_anchored && behind != ByteSet::ALL, ahead != ByteSet::ALL);
        if looks_behind {
            steps[0].enter = behind;
            steps.insert(0, Step::new(ByteSet::EMPTY));
        }
        if !is_anchored {
            steps[0].stay = ByteSet::ALL;
        }
        steps.extend(looks_ahead.then(|| Step::new(ahead)));
        let mut outline = Self { steps, looks_behind, looks_ahead };
        outline.shorten();
        outline.steps.last_mut()?.stay = ByteSet::EMPTY;
        Some(outline)
    }

    pub fn is_anchored(&self) -> bool {
        self.steps[0].stay != ByteSet::ALL
    }

    /// A guess at the share of places where it matches.
    pub fn rate(&self) -> f32 {
        rate(&self.steps[1..])
    }

    /// Two bytes that follow each other in every match, and the step that takes the first.
    pub fn rarest_pair(&self) -> Option<(usize, [ByteSet; 2])> {
        let own =
            1 + usize::from(self.looks_behind)..self.steps.len() - usize::from(self.looks_ahead);
        let pairs = self.steps.get(own.clone())?.windows(2);
        let pairs = pairs.map(|two| [two[0].enter | two[0].stay, two[1].enter]);
        let rate = |pair: &[ByteSet; 2]| frequency(&pair[0]) * frequency(&pair[1]);
        own.zip(pairs).min_by(|a, b| rate(&a.1).total_cmp(&rate(&b.1)))
    }

    /// Puts outlines next to each other that the same texts keep busy.
    pub fn order(&self) -> impl Ord + use<> {
        let sets = match self.is_anchored() {
            true => Some([self.steps[0].stay | self.steps[1].enter; 2]),
            false => self.rarest_pair().map(|(_, pair)| pair),
        };
        let class = |set: ByteSet| {
            [ByteSet::DIGIT, ByteSet::UPPER, ByteSet::LOWER].map(|kind| set.overlaps(kind))
        };
        (self.is_anchored(), sets.map(|sets| (sets.map(class), sets.map(|set| set.extremes()))))
    }

    /// Keeps the most telling stretch of steps.
    fn shorten(&mut self) {
        const RARE: f32 = 1e-6;

        let count = self.steps.len() - 1;
        let kept = if self.is_anchored() {
            // After a wildcard the scan would have to read the text to its end.
            let is_wild =
                |at: &usize| self.steps[*at].stay.len() >= 250 && rate(&self.steps[1..=*at]) < RARE;
            1..(1..count).find(is_wild).unwrap_or(count).min(MOST_STEPS) + 1
        } else {
            let length = count.min(USUAL_STEPS);
            let rates: Vec<f32> = self.steps.iter().map(|step| frequency(&step.enter)).collect();
            let rate = |first: usize| rates[first..][..length].iter().map(|rate| rate.ln()).sum();
            let first =
                (1..=count + 1 - length).min_by(|&a, &b| f32::total_cmp(&rate(a), &rate(b)));
            first.map_or(1..count + 1, |first| first..first + length)
        };
        self.looks_behind &= kept.start == 1;
        self.looks_ahead &= kept.end == count + 1;
        self.steps.truncate(kept.end);
        self.steps.drain(1..kept.start);
    }
}

/// Bytes of one class tend to come together.
fn rate(steps: &[Step]) -> f32 {
    let of_run = |run: &[Step]| frequency(&run[0].enter).powf(0.5 + 0.5 * run.len() as f32);
    steps.chunk_by(|a, b| a.enter == b.enter).map(of_run).product()
}

/// The bytes that an assertion allows on its outer side, where `inner` stands on the other.
fn neighbours(rule: &Analysis, id: NodeId, is_behind: bool, inner: ByteSet) -> ByteSet {
    let Analysis { tree, facts, .. } = rule;
    match (&tree[id], is_behind) {
        (Kind::Anchor(Anchor::WordEdge { negated: false }), _)
            if !inner.overlaps(!ByteSet::WORD) =>
        {
            !ByteSet::WORD
        }
        (Kind::Anchor(Anchor::NoWordBehind), true) | (Kind::Anchor(Anchor::NoWordAhead), false) => {
            !ByteSet::WORD
        }
        (Kind::Anchor(Anchor::LineStart { any_break: false }), true) => ByteSet::of(b'\n'),
        (Kind::Anchor(Anchor::LineStart { .. }), true) => {
            ByteSet::of(b'\n') | ByteSet::of(b'\r') | ByteSet::range(0xA8, 0xA9)
        }
        (&Kind::Boundary(body), true) if facts[body].is_byte => !facts[body].first,
        (&Kind::Look { body, negated, behind: true }, true) if facts[body].is_byte => {
            if negated {
                !facts[body].first
            } else {
                facts[body].first
            }
        }
        (_, true) => ByteSet::ALL,
        (_, false) => facts[id].passes,
    }
}

/// The steps of some items. The first stands for what came before them.
struct Row<'a> {
    rule: &'a Analysis,
    steps: Vec<Step>,
    /// It grew too long, and its last step stays on anything.
    is_cut: bool,
}

impl<'a> Row<'a> {
    const LONGEST: usize = 2 * MOST_STEPS;

    fn new(rule: &'a Analysis) -> Self {
        Self { rule, steps: vec![Step::new(ByteSet::EMPTY)], is_cut: false }
    }

    fn add(&mut self, id: NodeId, depth: usize) {
        let facts = &self.rule.facts[id];
        match self.rule.tree[id] {
            _ if self.is_cut || facts.max_len == 0 => {}
            _ if facts.is_byte => self.push(Step::new(facts.first)),
            Kind::Literal { ref bytes, fold } => {
                for &byte in bytes.iter().take(Self::LONGEST) {
                    self.push(Step::new(ByteSet::cased(byte, fold)));
                }
            }
            Kind::Chars(ref set) if !set.negated => {
                self.push(Step { enter: facts.first, stay: ByteSet::CONTINUATION });
            }
            ref kind @ (Kind::Sequence(_) | Kind::Group { .. }) if depth < DEEPEST => {
                kind.children().for_each(|child| self.add(child, depth + 1));
            }
            Kind::Repeat { body, count, .. }
                if depth < DEEPEST && self.rule.facts[body].min_len > 0 =>
            {
                (0..count.min.min(Self::LONGEST)).for_each(|_| self.add(body, depth + 1));
                if count.min < count.max {
                    self.stay(facts.alphabet);
                }
            }
            Kind::Or { ref sides, .. } if depth < DEEPEST && facts.min_len > 0 => {
                self.add_any_of(sides, depth);
            }
            _ => {
                if facts.min_len > 0 {
                    self.push(Step::new(facts.first));
                }
                self.stay(facts.alphabet);
            }
        }
    }

    /// Lays the sides over each other. The shortest one's last step stays on the others' rest.
    fn add_any_of(&mut self, sides: &[NodeId], depth: usize) {
        let rows = sides.iter().map(|&side| {
            let mut row = Row::new(self.rule);
            row.add(side, depth + 1);
            row.steps
        });
        let merged = rows.reduce(|a, b| {
            let (mut short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
            for (index, other) in long.into_iter().enumerate() {
                let last = short.len() - 1;
                let step = &mut short[index.min(last)];
                step.stay |= other.stay;
                *(if index > last { &mut step.stay } else { &mut step.enter }) |= other.enter;
            }
            short
        });
        for (index, step) in merged.into_iter().flatten().enumerate() {
            if index == 0 { self.stay(step.stay) } else { self.push(step) }
        }
    }

    fn push(&mut self, step: Step) {
        self.is_cut |= self.steps.len() == Self::LONGEST;
        if self.is_cut { self.stay(ByteSet::ALL) } else { self.steps.push(step) }
    }

    fn stay(&mut self, set: ByteSet) {
        if let Some(last) = self.steps.last_mut() {
            last.stay |= set;
        }
    }
}
