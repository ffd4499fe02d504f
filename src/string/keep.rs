//! Finding what `replace_unmatched` keeps: the leftmost match of any keep pattern, again and again.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::mem::replace;
use std::ops::Range;

use super::argument::Job;
use super::parts::Parts;
use crate::{Cursor, Error, Pattern, PatternSet};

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
                Cursor::new(set_of(jobs)?.union()).with_budget(&jobs[0].budget.clone().steps(steps))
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

/// The jobs' patterns as a set, which a script that calls in a loop compiles only once.
fn set_of(jobs: &[Job]) -> Result<PatternSet, Error> {
    const KEPT: usize = 4;

    thread_local! {
        static LATEST: RefCell<VecDeque<PatternSet>> = const { RefCell::new(VecDeque::new()) };
    }
    let patterns = || jobs.iter().map(|job| &job.pattern);
    let compile = || PatternSet::from_patterns(patterns().cloned());
    let address = |pattern: &Pattern| std::ptr::from_ref(pattern.engine());
    let is_wanted =
        |set: &&PatternSet| set.patterns().iter().map(address).eq(patterns().map(address));
    let cached = LATEST.try_with(|latest| {
        let latest = &mut *latest.borrow_mut();
        if let Some(set) = latest.iter().find(is_wanted) {
            return Ok(set.clone());
        }
        latest.truncate(KEPT - 1);
        compile().inspect(|set| latest.push_front(set.clone()))
    });
    // The cache is gone while the thread ends.
    cached.unwrap_or_else(|_| compile())
}
