//! Finding what `replace_unmatched` keeps: the leftmost match of any keep pattern, again and again.

use std::mem::replace;
use std::ops::Range;

use super::argument::Job;
use super::cache;
use super::parts::Parts;
use crate::{Cursor, Error};

/// The stretches between the kept matches.
pub(super) fn between_leftmost(keep: &[Job]) -> Result<impl Parts + use<>, Error> {
    let keepers = keep.chunk_by(can_share_a_set).map(Keeper::new);
    let (mut keepers, mut at) = (keepers.collect::<Result<Vec<_>, _>>()?, 0);
    Ok(move |text: &[u8]| {
        keepers.iter_mut().try_for_each(|keeper| keeper.advance_to(text, at))?;
        let kept =
            keepers.iter().filter_map(|keeper| keeper.next.clone()).min_by_key(|kept| kept.start);
        let kept = kept.unwrap_or(text.len()..text.len());
        let start = replace(&mut at, kept.end);
        Ok((start < text.len()).then_some(start..kept.start))
    })
}

fn can_share_a_set(a: &Job, b: &Job) -> bool {
    let [a_tree, b_tree] = [a, b].map(|job| &job.pattern.engine().matcher.analysis.tree);
    a_tree.is_alike(b_tree) && !a_tree.sticky && a.budget.equals(&b.budget)
}

/// Keep patterns that are searched as one, and their next match that is not empty.
struct Keeper {
    cursor: Cursor,
    next: Option<Range<usize>>,
}

impl Keeper {
    fn new(jobs: &[Job]) -> Result<Self, Error> {
        let cursor = match jobs {
            [job] => job.cursor(0),
            _ => {
                let steps = jobs.iter().fold(0, |all, job| job.left.steps.saturating_add(all));
                let set = cache::set_of(jobs.iter().map(|job| &job.pattern))?;
                Cursor::new(set.union()).with_budget(&jobs[0].budget.clone().steps(steps))
            }
        };
        Ok(Self { cursor, next: Some(0..0) })
    }

    fn advance_to(&mut self, text: &[u8], at: usize) -> Result<(), Error> {
        if self.next.as_ref().is_some_and(|next| next.start < at) {
            self.cursor.move_to(at);
        }
        while self.next.as_ref().is_some_and(|next| next.start < at || next.is_empty()) {
            self.next = self.cursor.next_match(text)?.map(|found| found.range());
        }
        Ok(())
    }
}
