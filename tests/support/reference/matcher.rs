//! Matching by recursion. Each function gives the place where its part of the pattern ends.

use super::Span;
use super::tree::{Count, Item, Sub, in_class, multibyte_len, negated_width};

pub struct Matcher<'t> {
    /// What groups refer to. The `text` passed around is this, or a part that a boundary cut off.
    pub whole_text: &'t [u8],
    /// Where `^` holds.
    pub start: usize,
    pub ignore_case: bool,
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
            Some(end) => end - at,
            None if at == text.len() => 0,
            None => return false,
        };
        let reach = consumed.max(source_len).max(4);
        (at.saturating_sub(reach)..at).all(|from| self.single(sub, &text[..at], from) != Some(at))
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
                at += 1;
            }
        }
        Some(at)
    }

    fn non_empty(&mut self, sub: &Sub, text: &[u8], at: usize) -> Option<usize> {
        self.single(sub, text, at).filter(|&end| end > at)
    }

    fn single(&mut self, sub: &Sub, text: &[u8], at: usize) -> Option<usize> {
        self.fuel = self.fuel.checked_sub(1)?;
        let take = |len: usize| at.checked_add(len).filter(|&end| end <= text.len());
        let byte_if = |holds: &dyn Fn(u8) -> bool| holds(*text.get(at)?).then_some(at + 1);
        match sub {
            Sub::Literal { bytes, .. } => literal(bytes, self.ignore_case, text, at),
            Sub::Raw { bytes, ignore_case } => {
                literal(bytes, self.ignore_case || *ignore_case, text, at)
            }
            Sub::AnyByte => take(1),
            Sub::AnyMultibyte => take(multibyte_len(&text[at..])?),
            Sub::Class(letter) => byte_if(&|byte| in_class(*letter, byte) == Some(true)),
            Sub::Range(low, high) => byte_if(&|byte| {
                let within = |byte| (*low..=*high).contains(&byte);
                let folded = within(byte.to_ascii_lowercase()) || within(byte.to_ascii_uppercase());
                within(byte) || (self.ignore_case && folded)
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
                (None, true) => take(negated_width(body)),
            },
            Sub::Backreference(group) => {
                let (start, end) = self.groups[*group];
                literal(&self.whole_text[start..end], self.ignore_case, text, at)
            }
            Sub::StartAnchor => (at == self.start).then_some(at),
            Sub::EndAnchor => (at == text.len()).then_some(at),
        }
    }
}

fn literal(bytes: &[u8], ignore_case: bool, text: &[u8], at: usize) -> Option<usize> {
    let here = text.get(at..at + bytes.len())?;
    (here == bytes || (ignore_case && here.eq_ignore_ascii_case(bytes))).then_some(at + bytes.len())
}
