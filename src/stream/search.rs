//! One iteration over a stream: the engine and the machine that can wait take turns.

use std::ops::Range;

use super::account::{Account, Limits, check_held};
use super::compile::compile;
use super::horizon::{Horizon, first_needed};
use super::leaf::{has_character, whole_len};
use super::machine::{Machine, Outcome, Run};
use super::program::Program;
use super::window::Window;
use crate::error::{Error, ErrorKind};
use crate::search::{Cancel, LastMatch, Scratch, Slots, Starts};
use crate::simd::LANES;
use crate::strategy::{Engine, Goal, Progress};
use crate::text::utf8;

/// Positions count from the window's start.
#[derive(Debug)]
pub(crate) struct StreamSearch {
    window: Window,
    program: Program,
    machine: Machine,
    turn: Turn,
    /// The next start to try, or the one that the machine is waiting in.
    at: usize,
    /// An empty match was there, so the next start is one unit later.
    is_after_empty: bool,
    /// The groups of the last match.
    pub slots: Slots,
    pub has_ended: bool,
    steps: u64,
    /// The bytes that came since the engine's last turn.
    fresh: usize,
    /// Without many of those, its next turn waits for this count of steps.
    engine_due: u64,
}

#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "a box would be allocated for each chunk")]
enum Turn {
    Open,
    /// For the starts before the horizon.
    Engine {
        progress: Progress,
        horizon: usize,
    },
    Machine,
    /// No further match is possible.
    Over,
    Failed(Error),
}

impl StreamSearch {
    pub fn new(engine: &Engine) -> Self {
        let program = compile(&engine.matcher.analysis);
        Self {
            window: Window::default(),
            machine: Machine::new(&program),
            program,
            turn: Turn::Open,
            at: 0,
            is_after_empty: false,
            slots: Slots::new(engine.matcher.program.slots),
            has_ended: false,
            steps: 0,
            fresh: 0,
            engine_due: 0,
        }
    }

    /// The bytes that are held, and where in the stream they start.
    #[inline(always)]
    pub fn window(&self) -> (&[u8], u64) {
        (self.window.bytes(), self.window.offset)
    }

    /// No match is still to come that starts before this place in the window.
    pub fn settled(&self) -> usize {
        if matches!(self.turn, Turn::Over) { self.window.bytes().len() } else { self.at }
    }

    pub fn steps(&self) -> u64 {
        match &self.turn {
            Turn::Engine { progress, .. } => self.steps + progress.scratch.meter.steps(),
            _ => self.steps,
        }
    }

    pub fn feed(
        &mut self,
        engine: &Engine,
        limits: &impl Limits,
        chunk: &[u8],
    ) -> Result<(), Error> {
        self.make_room(engine, limits, chunk.len())?;
        self.window.append(chunk);
        self.fresh = self.fresh.saturating_add(chunk.len());
        Ok(())
    }

    /// Room for the next bytes, which count once [`Self::take_in`] says how many were written.
    pub fn room(
        &mut self,
        engine: &Engine,
        limits: &impl Limits,
        len: usize,
    ) -> Result<&mut [u8], Error> {
        self.make_room(engine, limits, len)?;
        Ok(self.window.spare(len))
    }

    pub fn take_in(&mut self, count: usize) {
        self.window.grow(count);
        self.fresh = self.fresh.saturating_add(count);
    }

    fn make_room(
        &mut self,
        engine: &Engine,
        limits: &impl Limits,
        more: usize,
    ) -> Result<(), Error> {
        match &self.turn {
            Turn::Failed(error) => return Err(error.clone()),
            _ if self.has_ended => return Err(Error::new(ErrorKind::StreamFinished)),
            Turn::Engine { .. } => (self.steps, self.turn) = (self.steps(), Turn::Open),
            _ => {}
        }
        if self.window.has_room_for(more) {
            return Ok(());
        }
        let start = self.settled();
        let unwanted = match self.turn {
            Turn::Over => start,
            _ => first_needed(&engine.matcher, self.window.bytes(), start),
        };
        check_held(start - unwanted, limits, "a look back").map_err(|error| self.fail(error))?;
        if unwanted > 0 {
            // Its positions are stale. To start over is simpler than to shift them, and as cheap.
            let last_match = self.machine.last_match.shifted_back(unwanted);
            self.machine = Machine::new(&self.program);
            self.machine.last_match = last_match;
            if matches!(self.turn, Turn::Machine) {
                self.turn = Turn::Open;
            }
        }
        self.at = start - unwanted;
        self.window.make_room(unwanted, more).map_err(|error| self.fail(error))
    }

    /// The next match that is decided.
    #[inline(always)]
    pub fn next(
        &mut self,
        engine: &Engine,
        limits: &impl Limits,
    ) -> Result<Option<Range<usize>>, Error> {
        match self.next_by_engine(engine, limits.cancel()) {
            Some(span) => Ok(Some(span)),
            None => self.take_turns(engine, limits).map_err(|error| self.fail(error)),
        }
    }

    /// `None` if it is not the engine's turn, or that has just ended.
    #[inline(always)]
    fn next_by_engine(&mut self, engine: &Engine, cancel: Option<&Cancel>) -> Option<Range<usize>> {
        let Turn::Engine { progress, horizon } = &mut self.turn else { return None };
        let (text, before) = (self.window.bytes(), progress.scratch.meter.steps());
        let found = if engine.matcher.analysis.tree.groups == 0 {
            engine.next_span(text, progress, cancel)
        } else {
            self.slots[..engine.matcher.program.slots].fill(Slots::UNSET);
            let found = engine.next(text, progress, Goal::Groups, &mut self.slots, cancel);
            found.inspect(|span| engine.record(span.clone(), &mut self.slots))
        };
        let (scratch, moves_start) = (&progress.scratch, engine.matcher.analysis.tree.moves_start);
        let attempt =
            |span: &Range<usize>| if moves_start { scratch.last_match.attempt } else { span.start };
        match found {
            Some(span) if attempt(&span) < *horizon && scratch.meter.halted().is_none() => {
                Some(self.go_past(engine, span))
            }
            _ => {
                self.end_engines_turn(engine, before);
                None
            }
        }
    }

    #[inline(always)]
    fn go_past(&mut self, engine: &Engine, span: Range<usize>) -> Range<usize> {
        let (end, was_empty) = (span.end, span.is_empty());
        self.machine.last_match = LastMatch { attempt: span.start, end, was_empty };
        (self.at, self.is_after_empty) =
            (end, was_empty && !engine.matcher.analysis.tree.retries_empty);
        span
    }

    /// Its steps since `useful` found nothing that is decided.
    #[cold]
    fn end_engines_turn(&mut self, engine: &Engine, useful: u64) {
        let Turn::Engine { progress, horizon } = &self.turn else { return };
        let steps = progress.scratch.meter.steps();
        self.steps += steps;
        self.engine_due += steps + (steps - useful);
        if *horizon > self.at && *horizon != usize::MAX && !engine.matcher.analysis.tree.sticky {
            (self.at, self.is_after_empty) = (*horizon, false);
        }
        self.turn = match progress.verdict() {
            Err(error) => Turn::Failed(error),
            Ok(()) if *horizon == usize::MAX => Turn::Over,
            Ok(()) => Turn::Open,
        };
    }

    #[inline(never)]
    fn take_turns(
        &mut self,
        engine: &Engine,
        limits: &impl Limits,
    ) -> Result<Option<Range<usize>>, Error> {
        loop {
            let found = match &self.turn {
                Turn::Failed(error) => return Err(error.clone()),
                Turn::Over => return Ok(None),
                Turn::Engine { .. } => self.next_by_engine(engine, limits.cancel()),
                Turn::Machine if !self.has_ended => match self.resume_machine(engine, limits)? {
                    Outcome::Match { end } => Some(self.take_machines_match(engine, end)),
                    Outcome::Fail => None,
                    Outcome::Undecided => break,
                },
                Turn::Open | Turn::Machine => match self.begin_turn(engine, limits) {
                    true => continue,
                    false => break,
                },
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        let held = self.window.bytes().len() - self.at;
        check_held(held, limits, "a match that is not yet decided").map(|()| None)
    }

    /// False if the next start has not arrived.
    fn begin_turn(&mut self, engine: &Engine, limits: &impl Limits) -> bool {
        let (matcher, text) = (&engine.matcher, self.window.bytes());
        let tree = &matcher.analysis.tree;
        if self.is_after_empty {
            let has_unit = if tree.by_code_point {
                has_character(text, self.at)
            } else {
                self.at < text.len()
            };
            if !has_unit && !self.has_ended {
                return false;
            } else if self.at == text.len() {
                self.turn = Turn::Over;
                return true;
            }
            self.at += if tree.by_code_point { utf8::width_at(text, self.at) } else { 1 };
            self.is_after_empty = false;
        }
        let horizon = if self.has_ended { usize::MAX } else { self.horizon(engine, limits) };
        let text = self.window.bytes();
        if horizon > self.at {
            let allowance = Account::new(&mut self.steps, &self.window, limits).rest();
            let mut progress = Progress::at(
                Starts { base: self.at, bits: 0 },
                Scratch::new(matcher, 0, allowance),
            );
            progress.scratch.last_match = self.machine.last_match;
            self.turn = Turn::Engine { progress, horizon };
            return true;
        }
        if !has_one_start(engine) {
            let start = self.program.starts.first(matcher.tuning.level, text, self.at);
            self.steps += ((start - self.at) / LANES) as u64;
            self.at = start;
        }
        let needs_byte = self.at == text.len() && matcher.analysis.whole().min_len > 0;
        if needs_byte || tree.by_code_point && self.at > whole_len(text) {
            return false;
        }
        self.machine.begin(0, self.at);
        self.turn = Turn::Machine;
        true
    }

    /// Where the engine's turn would end. It reads all the rest of the window, so it gets one only
    /// when new bytes, or the machine's work, have paid for that.
    fn horizon(&mut self, engine: &Engine, limits: &impl Limits) -> usize {
        /// The machine is done with fewer bytes before the engine has started.
        const LEAST: usize = 32;

        let (matcher, text) = (&engine.matcher, self.window.bytes());
        let rest = text.len() - self.at;
        let is_paid = self.fresh >= rest / 2 || self.steps >= self.engine_due;
        if rest < LEAST || !is_paid || matcher.analysis.is_anchored_at_start() {
            return self.at;
        }
        let before = self.steps;
        let account = &mut Account::new(&mut self.steps, &self.window, limits);
        let horizon =
            Horizon { matcher, program: &self.program, text, floor: self.at, account }.find();
        self.fresh = 0;
        self.engine_due = self.steps + (self.steps - before) + (8 * LEAST + rest / 8) as u64;
        horizon
    }

    fn resume_machine(&mut self, engine: &Engine, limits: &impl Limits) -> Result<Outcome, Error> {
        let outcome = Run {
            machine: &mut self.machine,
            matcher: &engine.matcher,
            program: &self.program,
            text: self.window.bytes(),
            account: &mut Account::new(&mut self.steps, &self.window, limits),
        }
        .resume()?;
        match outcome {
            Outcome::Fail if has_one_start(engine) => self.turn = Turn::Over,
            // It can fail without reading the byte at its start.
            Outcome::Fail if self.at == self.window.bytes().len() => {
                (self.is_after_empty, self.turn) = (true, Turn::Open);
            }
            Outcome::Fail => (self.at, self.turn) = (self.at + 1, Turn::Open),
            Outcome::Match { .. } | Outcome::Undecided => {}
        }
        Ok(outcome)
    }

    fn take_machines_match(&mut self, engine: &Engine, end: usize) -> Range<usize> {
        let analysis = &engine.matcher.analysis;
        let kept_start = Some(self.machine.slots[0]).filter(|&start| start != Slots::UNSET);
        let span = self.go_past(engine, kept_start.unwrap_or(self.at)..end);
        let groups = 2..2 * (analysis.tree.groups + 1);
        self.slots[groups.clone()].copy_from_slice(&self.machine.slots[groups]);
        let may_retry = span.is_empty() && analysis.tree.retries_empty;
        self.turn =
            if analysis.is_anchored_at_start() && !may_retry { Turn::Over } else { Turn::Open };
        span
    }

    #[cold]
    fn fail(&mut self, error: Error) -> Error {
        self.turn = Turn::Failed(error.clone());
        error
    }
}

/// Whether a failed attempt ends the iteration.
fn has_one_start(engine: &Engine) -> bool {
    engine.matcher.analysis.tree.sticky || engine.matcher.analysis.is_anchored_at_start()
}
