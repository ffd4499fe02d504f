//! The nodes with no choice in them. Each waits for the bytes that it needs; once those are there,
//! the engine's matcher can judge it.

use super::machine::{Run, Step};
use crate::error::Error;
use crate::search::{Scratch, Search};
use crate::syntax::{Anchor, Kind, NodeId};
use crate::text::utf8;

/// The text's length, less a last character of which only the beginning has arrived.
pub(super) fn whole_len(text: &[u8]) -> usize {
    let is_cut = |&start: &usize| {
        std::str::from_utf8(&text[start..])
            .is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
    };
    if text.last().is_none_or(u8::is_ascii) {
        return text.len();
    }
    (text.len().saturating_sub(3)..text.len()).find(is_cut).unwrap_or(text.len())
}

/// Whether all of the character at `at` has arrived, or enough to tell that it is none.
pub(super) fn has_character(text: &[u8], at: usize) -> bool {
    at + 4 <= text.len() || at < whole_len(text)
}

impl<'a> Run<'a, '_> {
    pub(super) fn leaf(&mut self, id: NodeId) -> Result<Step, Error> {
        let (tree, text, at) = (&self.matcher.analysis.tree, self.text, self.machine.at);
        Ok(match tree[id] {
            Kind::Literal { ref bytes, fold } => self.literal(bytes, fold),
            Kind::Backreference { group, fold } => match self.captured(group) {
                Some(captured) if fold && tree.folds_characters() => {
                    self.folded_characters(captured)
                }
                Some(captured) => self.literal(captured, fold),
                None => Step::Fail,
            },
            Kind::Anchor(anchor) if !self.can_judge(anchor) => Step::Wait,
            Kind::Chars(_) | Kind::Boundary(_) if at == text.len() => Step::Wait,
            Kind::Chars(ref set) if set.leads.contains(text[at]) && !has_character(text, at) => {
                Step::Wait
            }
            Kind::Chars(ref set) => self.go_to(set.step(text, at)),
            _ => {
                let end = self.ask_matcher(id, at)?;
                self.go_to(end)
            }
        })
    }

    pub(super) fn leaf_behind(&mut self, id: NodeId) -> Result<Step, Error> {
        let (analysis, text, at) = (&self.matcher.analysis, self.text, self.machine.at);
        let characters_back =
            |count| (0..count).try_fold(at, |at, _| Some(utf8::floor(text, at.checked_sub(1)?)));
        let start = match analysis.tree[id] {
            Kind::Chars(_) => characters_back(1),
            Kind::Backreference { group, fold } => self.captured(group).and_then(|captured| {
                match fold && analysis.tree.folds_characters() {
                    true => characters_back(bstr::ByteSlice::chars(captured).count()),
                    false => at.checked_sub(captured.len()),
                }
            }),
            _ => at.checked_sub(analysis.facts[id].min_len),
        };
        let Some(start) = start else { return Ok(Step::Fail) };
        let ends_here = self.ask_matcher(id, start)? == Some(at);
        Ok(self.go_to(ends_here.then_some(start)))
    }

    fn can_judge(&self, anchor: Anchor) -> bool {
        let (text, at) = (self.text, self.machine.at);
        match anchor {
            Anchor::SearchStart | Anchor::TextStart | Anchor::LineStart { .. } => true,
            Anchor::Resumed | Anchor::PastEmptyMatch => true,
            Anchor::InnerLineStart => at < text.len() || !text.ends_with(b"\n"),
            Anchor::LastLineEnd => !matches!(text[at..], [] | [b'\n']),
            Anchor::CharEdge | Anchor::NoWordBehind => at <= whole_len(text),
            Anchor::NoWordAhead
            | Anchor::UnicodeWordEdge { .. }
            | Anchor::LineEnd { any_break: true } => has_character(text, at),
            Anchor::TextEnd
            | Anchor::NonEmptyEnd
            | Anchor::LineEnd { any_break: false }
            | Anchor::WordEdge { .. } => at < text.len(),
        }
    }

    fn ask_matcher(&mut self, id: NodeId, at: usize) -> Result<Option<usize>, Error> {
        let scratch = &mut Scratch::new(self.matcher, 0, self.account.rest());
        scratch.last_match = self.machine.last_match;
        let slots = &mut self.machine.slots;
        let end = Search::new(self.matcher, self.text, scratch, slots, self.account.cancel, at)
            .atom(id, at);
        *self.account.steps += scratch.meter.steps();
        scratch.meter.halted().map_or(Ok(end), |cause| Err(Error::new(cause)))
    }

    /// The group's text. If it has not matched, that is empty, or in PCRE none.
    fn captured(&self, group: usize) -> Option<&'a [u8]> {
        let slots = &self.machine.slots;
        let text = self.text.get(slots[2 * group]..slots[2 * group + 1]);
        text.or((!self.matcher.analysis.tree.is_pcre).then_some(&[]))
    }

    fn literal(&mut self, bytes: &[u8], fold: bool) -> Step {
        let matched = std::mem::take(&mut self.machine.matched);
        let (wanted, here) = (&bytes[matched..], &self.text[self.machine.at..]);
        let is_same = |(a, b): &(&u8, &u8)| a == b || fold && a.eq_ignore_ascii_case(b);
        let same = wanted.iter().zip(here).take_while(is_same).count();
        self.account.charge(same / 8);
        self.machine.at += same;
        if same == wanted.len() {
            Step::Next
        } else if same == here.len() {
            self.machine.matched = matched + same;
            Step::Wait
        } else {
            Step::Fail
        }
    }

    fn folded_characters(&mut self, captured: &[u8]) -> Step {
        let folding = self.matcher.analysis.tree.folding();
        let letter = |unit: &[u8]| bstr::decode_utf8(unit).0.map(|c| folding.canonical(c));
        let mut matched = std::mem::take(&mut self.machine.matched);
        for wanted in utf8::units(&captured[matched..]) {
            let at = self.machine.at;
            if !has_character(self.text, at) {
                self.machine.matched = matched;
                return Step::Wait;
            }
            let found = &self.text[at..at + utf8::width_at(self.text, at)];
            if found != wanted && letter(found).is_none_or(|c| letter(wanted) != Some(c)) {
                return Step::Fail;
            }
            self.account.charge(1);
            (self.machine.at, matched) = (at + found.len(), matched + wanted.len());
        }
        Step::Next
    }
}
