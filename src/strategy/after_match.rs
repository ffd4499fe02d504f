//! Where an iteration goes on after a match. Each syntax has its rule for an empty one.

use std::ops::Range;

use super::{Engine, Found, Goal, State, Strategy};
use crate::search::{LastMatch, Search, Slots};
use crate::text::utf8;

impl Engine {
    #[inline(always)]
    pub(super) fn leave_match(
        &self,
        search: &mut Search,
        goal: Goal,
        state: &mut State,
        found: Found,
    ) -> Option<Found> {
        if found.span().is_empty() && self.matcher.analysis.tree.is_union {
            return self.after_empty_match(search, goal, state, found);
        }
        self.step_past(search.text, state, found.span());
        Some(found)
    }

    /// Sets where the next search starts.
    #[inline(always)]
    pub(super) fn step_past(
        &self,
        text: &[u8],
        state: &mut State,
        Range { start, end }: Range<usize>,
    ) {
        let at = match (start == end, self.matcher.analysis.tree.by_code_point) {
            (false, _) => state.pending.end().unwrap_or(end),
            (true, false) => end + 1,
            (true, true) => end + utf8::width_at(text, end),
        };
        state.at = if self.bounds.leave_room(text, at) { at } else { State::DONE };
    }

    /// [`Self::leave_match`], which also tells the next search of this match, and moves its start.
    #[inline(never)]
    pub(super) fn note_match(
        &self,
        search: &mut Search,
        goal: Goal,
        state: &mut State,
        found: Found,
    ) -> Option<Found> {
        let tree = &self.matcher.analysis.tree;
        let Range { start: attempt, end } = self.leave_match(search, goal, state, found)?.span();
        let start = search.take_kept_start().unwrap_or(attempt);
        let was_empty = start == end && !tree.is_union;
        search.scratch.last_match = LastMatch { attempt, end, was_empty };
        if was_empty && tree.retries_empty {
            state.at = end;
        }
        Some(Found::new(start..end))
    }

    /// A union's later patterns may still match at the same place, if they take something.
    #[cold]
    fn after_empty_match(
        &self,
        search: &mut Search,
        goal: Goal,
        state: &mut State,
        mut found: Found,
    ) -> Option<Found> {
        let Strategy::General(general) = &self.strategy else { return Some(found) };
        loop {
            let Range { start, end } = found.span();
            let earlier = search.scratch.empty_match.filter(|empty| empty.0 == start);
            if start == end {
                search.scratch.empty_match = Some((start, search.scratch.pattern));
            }
            if start < end || earlier.is_none() {
                state.at = end;
                return Some(found);
            }
            search.slots.fill(Slots::UNSET);
            let (search, state) = (&mut *search, &mut *state);
            found = general.find_with_automaton(search, start, goal, state)?;
        }
    }
}
