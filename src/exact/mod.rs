//! An automaton for comparing and translating, which ask about all texts at once. The one that
//! searches will not do for that, as it may match more than its pattern.
//!
//! Each state is a statement about a place in a text: "from here, this part and all after it
//! match". States combine by and, or and not, so lookahead and atomic parts need no loosening. Their
//! truth at one place follows from that at the next, so read backwards the automaton is
//! deterministic.
//!
//! For `<a|ab>c` the first state is "a, then S; or else no a, and ab, then S", where S is "c is
//! next". In `abc`, S is false after `a`, and "no a" is false at the start. So it does not match.
//!
//! `build` makes the states of a pattern, and `explore` tries all texts.

mod build;
mod explore;

use std::collections::HashMap;

pub(crate) use build::{Builder, Next};

/// An index into [`Exact::states`].
pub(crate) type Id = u32;

/// Sorted, inclusive ranges of units.
type Units = Vec<(u32, u32)>;

pub(crate) const NO: Id = 0;
/// For what no automaton can know, such as a backreference.
const MAYBE: Id = 1;
pub(crate) const YES: Id = 2;

#[derive(Clone, Copy)]
enum State {
    /// One of the first three. Its truth is its id.
    Constant,
    /// The next unit is in the set, and `next` holds after it.
    Unit {
        set: u32,
        next: Id,
    },
    /// The unit before is in this set.
    Behind(u32),
    Either(Id, Id),
    Both(Id, Id),
    Not(Id),
}

pub(crate) struct Exact {
    states: Vec<State>,
    sets: Vec<Units>,
    set_ids: HashMap<Units, u32>,
    /// The unit is a code point, and not a byte.
    by_character: bool,
    pub work: Work,
}

/// The steps that are left, each of about a nanosecond or two.
#[derive(Clone, Copy)]
pub(crate) struct Work(usize);

/// The work or the memory has run out.
#[derive(Debug)]
pub(crate) struct TooLarge;

impl Work {
    /// A second or two.
    pub const ALL: Self = Self(1_000_000_000);

    pub fn spend(&mut self, steps: usize) -> Result<(), TooLarge> {
        self.0 = self.0.checked_sub(steps).ok_or(TooLarge)?;
        Ok(())
    }
}

impl Exact {
    pub fn new(by_character: bool, work: Work) -> Self {
        let states = vec![State::Constant; 3];
        Self { states, sets: Vec::new(), set_ids: HashMap::new(), by_character, work }
    }

    pub fn either(&mut self, a: Id, b: Id) -> Id {
        match (a, b) {
            (NO, other) | (other, NO) => other,
            (YES, _) | (_, YES) => YES,
            _ => self.add(State::Either(a, b)),
        }
    }

    pub fn both(&mut self, a: Id, b: Id) -> Id {
        match (a, b) {
            (YES, other) | (other, YES) => other,
            (NO, _) | (_, NO) => NO,
            _ => self.add(State::Both(a, b)),
        }
    }

    pub fn not(&mut self, a: Id) -> Id {
        if a <= YES { YES - a } else { self.add(State::Not(a)) }
    }

    /// `a`, and not `b`.
    pub fn unless(&mut self, a: Id, b: Id) -> Id {
        let not = if a == b { NO } else { self.not(b) };
        self.both(a, not)
    }

    pub fn differ(&mut self, a: Id, b: Id) -> Id {
        let (first, second) = (self.unless(a, b), self.unless(b, a));
        self.either(first, second)
    }

    pub fn at_start(&mut self) -> Id {
        let something = self.behind(self.any());
        self.not(something)
    }

    pub fn at_end(&mut self) -> Id {
        let something = self.unit(self.any(), YES);
        self.not(something)
    }

    fn any(&self) -> Units {
        vec![(0, if self.by_character { char::MAX.into() } else { 0xFF })]
    }

    fn unit(&mut self, set: Units, next: Id) -> Id {
        let set = self.set_id(set);
        self.add(State::Unit { set, next })
    }

    fn behind(&mut self, set: Units) -> Id {
        let set = self.set_id(set);
        self.add(State::Behind(set))
    }

    fn set_id(&mut self, set: Units) -> u32 {
        self.work.0 = self.work.0.saturating_sub(20 + 4 * set.len());
        *self.set_ids.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            self.sets.len() as u32 - 1
        })
    }

    fn add(&mut self, state: State) -> Id {
        self.states.push(state);
        self.states.len() as Id - 1
    }
}
