//! Fourth stage: tries a program at one place in a text.
//!
//! `machine` backtracks over the instructions, with `run` and `repeat` for quantifiers; `atom` evaluates
//! subpatterns, which never backtrack. `meter` counts the work, and once there has been too much
//! for the distance covered, `memo` starts to remember, which makes the search linear.

mod anchor;
mod atom;
mod attempt;
mod balanced;
mod boundary;
mod byte_pair;
mod cancel;
mod choice;
mod context;
mod first_try;
mod last_match;
mod lazy_run;
#[cfg(feature = "regex-syntaxes")]
mod look;
#[cfg(feature = "regex-syntaxes")]
mod loops;
mod machine;
mod memo;
mod meter;
mod paged;
#[cfg(feature = "regex-syntaxes")]
mod regex;
mod repeat;
mod room;
mod run;
mod scan;
mod slots;
mod stack;
mod starts;

pub(crate) use cancel::Cancel;
pub(crate) use first_try::{FIRST_TRY_REACH, FirstTry, Outcome};
pub(crate) use last_match::LastMatch;
pub(crate) use meter::{Allowance, Interruption, Meter};
pub(crate) use slots::Slots;
pub(crate) use starts::Starts;

use crate::analysis::{Analysis, Facts};
use crate::program::Program;
use crate::syntax::NodeId;
use crate::tuning::Tuning;
use memo::Memo;
use stack::{Frame, Stack};

/// All that is needed to try a pattern at one place.
#[derive(Debug)]
pub(crate) struct Matcher {
    pub analysis: Analysis,
    pub program: Program,
    pub tuning: Tuning,
}

/// What the attempts of one search or iteration share. It borrows nothing, and allocates nothing
/// for ordinary input.
#[derive(Debug)]
pub(crate) struct Scratch {
    /// Where the search was asked to start.
    pub origin: usize,
    pub meter: Meter,
    /// For a union: the pattern that was tried last.
    pub pattern: usize,
    /// The place and pattern of its last empty match. Only later patterns may match there again.
    pub empty_match: Option<(usize, usize)>,
    pub last_match: LastMatch,
    memo: Option<Box<Memo>>,
    /// The choices that [`Stack`] has no room for; those past its length are stale.
    far_frames: Vec<Frame>,
}

impl Scratch {
    #[inline]
    pub fn new(matcher: &Matcher, origin: usize, allowance: Allowance) -> Self {
        let meter = Meter::new(allowance, matcher.tuning.remember_after);
        Self {
            origin,
            meter,
            pattern: 0,
            empty_match: None,
            last_match: LastMatch::none_before(origin),
            memo: None,
            far_frames: Vec::new(),
        }
    }

    /// Those that are left, unless the meter's checkpoint is due or the matcher has to remember.
    #[inline(always)]
    pub fn steps_for_first_try(&self) -> Option<u64> {
        (!self.meter.is_due() && self.memo.is_none()).then(|| self.meter.left().steps)
    }

    /// Forgets everything, for a search that goes back behind the end of a match.
    pub fn forget(&mut self) {
        if let Some(mut memo) = self.memo.take() {
            memo.forget_before(usize::MAX, &mut self.meter);
        }
    }
}

/// A matcher at work on a text.
pub(crate) struct Search<'a> {
    pub matcher: &'a Matcher,
    /// The text, cut short while a boundary looks back.
    pub text: &'a [u8],
    pub scratch: &'a mut Scratch,
    /// Where the groups are marked. Empty if no one wants them, and the program reads none.
    pub slots: &'a mut [usize],
    /// The slots from here on hold no mark that going back would have to clear.
    marked_end: usize,
    pub interruption: Interruption,
    /// The memo is on, or the attempt is traced.
    pub is_careful: bool,
    stack: Stack,
    cancel: Option<&'a Cancel>,
    /// The whole text, while a boundary looks back.
    uncut: Option<&'a [u8]>,
    /// Where the current attempt started; nothing before it needs remembering.
    pub start: usize,
    /// If the attempt fails, so do all starts before this, which come to the same leading run.
    pub next_start: usize,
    /// How many starts have failed, and the meter's steps when the last did.
    pub failures: (u32, u64),
    /// The furthest failure, as a position and an instruction, if the search is careful.
    pub furthest: Option<(usize, usize)>,
}

impl<'a> Search<'a> {
    #[inline]
    fn facts(&self, id: NodeId) -> &'a Facts {
        &self.matcher.analysis.facts[id]
    }

    #[inline(always)]
    pub fn new(
        matcher: &'a Matcher,
        text: &'a [u8],
        scratch: &'a mut Scratch,
        slots: &'a mut [usize],
        cancel: Option<&'a Cancel>,
        start: usize,
    ) -> Self {
        Self {
            matcher,
            text,
            is_careful: scratch.memo.is_some(),
            scratch,
            slots,
            marked_end: 0,
            interruption: Interruption::Never,
            stack: Stack::default(),
            cancel,
            uncut: None,
            start,
            next_start: start,
            failures: (0, 0),
            furthest: None,
        }
    }

    /// Where the match passed its last `\K`, which marks the start of group 0.
    pub fn take_kept_start(&mut self) -> Option<usize> {
        let start = std::mem::replace(self.slots.first_mut()?, Slots::UNSET);
        (start != Slots::UNSET).then_some(start)
    }

    /// Ends the matcher's turn, and says whether its last attempt was interrupted. That is undone.
    #[cold]
    pub fn end_turn(&mut self) -> bool {
        let happened = std::mem::replace(&mut self.interruption, Interruption::Never)
            == Interruption::Happened;
        if happened {
            self.stack.len = 0;
            self.slots.fill(Slots::UNSET);
        }
        happened
    }
}
