//! Matching by recursion. Each function gives the place where its part of the pattern ends.

use super::tree::{Count, Item, Sub, in_class, multibyte_len, negated_width};
use super::{Span, Unit};

pub struct Matcher<'t> {
    /// What groups refer to. The `text` passed around is this, or a part that a boundary cut off.
    pub whole_text: &'t [u8],
    /// Where `^` holds.
    pub start: usize,
    pub ignore_case: bool,
    pub unit: Unit,
    pub groups: Vec<Span>,
    /// At zero everything fails, and the caller discards the answer.
    pub fuel: u64,
}

impl Matcher<'_> {
    /// Matches the top level of a pattern, the only place that goes back on a choice.
    pub fn backtrack(&mut self, items: &[Item], text: &[u8], at: usize) -> Option<usize> {
        let Some((item, rest)) = items.split_first() else {
            return Some(at);
        };
        self.ends(item, text, at).into_iter().find_map(|end| self.backtrack(rest, text, end))
    }

    /// Matches the body of a metasequence, where each item keeps its first choice.
    fn commit(&mut self, body: &[Item], text: &[u8], at: usize) -> Option<usize> {
        body.iter().try_fold(at, |at, item| self.ends(item, text, at).first().copied())
    }

    /// Every place where `item` can end, in the order they are to be tried.
    fn ends(&mut self, item: &Item, text: &[u8], at: usize) -> Vec<usize> {
        let only_if = |holds: bool| Vec::from_iter(holds.then_some(at));
        match item {
            Item::Single(sub) => Vec::from_iter(self.single(sub, text, at)),
            Item::Repeat { sub, count, lazy } => {
                let mut ends = self.repetitions(sub, *count, text, at);
                if !lazy {
                    ends.reverse();
                }
                ends
            }
            Item::Lookahead { sub, wanted } => {
                only_if(self.single(sub, text, at).is_some() == *wanted)
            }
            Item::Chain(sides) => {
                sides.iter().filter_map(|side| self.longest_of_all(side, text, at)).collect()
            }
            Item::Boundary { sub, source_len } => {
                only_if(self.is_boundary(sub, *source_len, text, at))
            }
            Item::FinalBoundary => only_if(!text.is_empty() && at == text.len()),
            Item::Balanced { open, close, innermost } => {
                Vec::from_iter(self.balanced(open, close, *innermost, text, at))
            }
            Item::OpenGroup(group) => {
                self.groups[*group].0 = at;
                vec![at]
            }
            Item::CloseGroup(group) => {
                self.groups[*group].1 = at;
                vec![at]
            }
        }
    }

    /// Where each allowed number of repetitions ends, fewest first.
    fn repetitions(&mut self, sub: &Sub, count: Count, text: &[u8], mut at: usize) -> Vec<usize> {
        let mut ends = Vec::new();
        for done in 0.. {
            let next = if done < count.max { self.single(sub, text, at) } else { None };
            // An empty repetition satisfies the minimum, and ends the loop.
            if done >= count.min || next == Some(at) {
                ends.push(at);
            }
            match next {
                Some(end) if end > at => at = end,
                _ => break,
            }
        }
        ends
    }

    fn longest_of_all(&mut self, subs: &[Sub], text: &[u8], at: usize) -> Option<usize> {
        subs.iter().try_fold(at, |end, sub| Some(end.max(self.single(sub, text, at)?)))
    }

    fn is_boundary(&mut self, sub: &Sub, source_len: usize, text: &[u8], at: usize) -> bool {
        if text.is_empty() {
            return false;
        }
        let consumed = match self.single(sub, text, at) {
            Some(end) => self.unit.count(&text[at..end]),
            None if at == text.len() => 0,
            None => return false,
        };
        let reach = consumed.max(source_len).max(4);
        // No unit has more than four bytes, and none is misread from three bytes before it.
        let near = at.saturating_sub(4 * reach + 3);
        let starts: Vec<_> = self.unit.edges(&text[near..at]).map(|edge| near + edge).collect();
        let mut in_reach = starts.into_iter().rev().skip(1).take(reach);
        in_reach.all(|from| self.single(sub, &text[..at], from) != Some(at))
    }

    fn balanced(
        &mut self,
        open: &Sub,
        close: &Sub,
        innermost: bool,
        text: &[u8],
        at: usize,
    ) -> Option<usize> {
        let mut at = self.non_empty(open, text, at)?;
        let mut depth = 1;
        while depth > 0 {
            if at == text.len() {
                return None;
            } else if let Some(end) = self.non_empty(close, text, at) {
                (at, depth) = (end, depth - 1);
            } else if let Some(end) = self.non_empty(open, text, at) {
                if innermost {
                    return None;
                }
                (at, depth) = (end, depth + 1);
            } else {
                at += self.unit.step(&text[at..]);
            }
        }
        Some(at)
    }

    fn non_empty(&mut self, sub: &Sub, text: &[u8], at: usize) -> Option<usize> {
        self.single(sub, text, at).filter(|&end| end > at)
    }

    fn single(&mut self, sub: &Sub, text: &[u8], at: usize) -> Option<usize> {
        self.fuel = self.fuel.checked_sub(1)?;
        let (unit, ignore_case) = (self.unit, self.ignore_case);
        let take = |count| (0..count).try_fold(at, |at, _| Some(at + unit.first(&text[at..])?.1));
        let unit_if = |holds: &dyn Fn(u32) -> bool| {
            unit.first(&text[at..]).filter(|&(number, _)| holds(number)).map(|(_, len)| at + len)
        };
        match sub {
            Sub::Literal { bytes, .. } => self.literal(bytes, ignore_case, text, at),
            Sub::Raw { bytes, ignore_case: own } => {
                self.literal(bytes, ignore_case || *own, text, at)
            }
            Sub::AnyUnit => take(1),
            Sub::AnyMultibyte => Some(at + multibyte_len(&text[at..])?),
            // No class tells the units beyond ASCII apart.
            Sub::Class(letter) => unit_if(&|n| in_class(*letter, n.min(0xFF) as u8) == Some(true)),
            Sub::Range(low, high) => unit_if(&|number| {
                let within = |number| (*low..=*high).contains(&number);
                within(number) || (ignore_case && unit.cases(number).into_iter().any(within))
            }),
            Sub::Set { negated, members } => {
                let ends = members.iter().filter_map(|sub| self.single(sub, text, at));
                match (ends.max(), negated) {
                    (end, false) => end,
                    (Some(_), true) => None,
                    (None, true) => take(1),
                }
            }
            Sub::Metasequence { negated, body } => match (self.commit(body, text, at), negated) {
                (end, false) => end,
                (Some(_), true) => None,
                (None, true) => take(negated_width(body, unit)),
            },
            Sub::Backreference(group) => {
                let (start, end) = self.groups[*group];
                self.literal(&self.whole_text[start..end], ignore_case, text, at)
            }
            Sub::StartAnchor => (at == self.start).then_some(at),
            Sub::EndAnchor => (at == text.len()).then_some(at),
        }
    }

    fn literal(
        &self,
        mut bytes: &[u8],
        ignore_case: bool,
        text: &[u8],
        at: usize,
    ) -> Option<usize> {
        let mut here = &text[at..];
        while !bytes.is_empty() {
            let same = match (self.unit.first(bytes), self.unit.first(here)) {
                (Some((wanted, _)), Some((found, _))) => {
                    wanted == found || (ignore_case && self.unit.cases(wanted).contains(&found))
                }
                // A group can hold an invalid byte that a balanced match stepped over.
                (None, None) => bytes.first() == here.first(),
                _ => false,
            };
            same.then_some(())?;
            (bytes, here) = (&bytes[self.unit.step(bytes)..], &here[self.unit.step(here)..]);
        }
        Some(text.len() - here.len())
    }
}
