//! A choice between a few ways to go on: the sides of a `|`, or into a repetition and past it.
//!
//! The next bytes mostly leave one way, and then there is nothing to go back to. Take
//! `(?:Jan|Jun|Jul|\d+)` before `Jun 5`: the `J` allows three ways, and of their heads only `Jun`
//! is there.

use super::{Ahead, Pc, Word};
use crate::text::{ByteSet, ByteTable};

#[derive(Debug)]
pub(crate) struct Fork {
    /// In the order in which they are tried.
    pub ways: Vec<Way>,
    /// The ways that each byte allows. The text's end counts as a 0.
    table: ByteTable,
    pub frames: Frames,
    /// The end of the slots that its ways mark.
    pub slots_end: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Way {
    /// The literal that it starts with.
    pub head: Word,
    /// How much of that it takes before it goes to `pc`: all or nothing.
    pub takes: usize,
    pub pc: Pc,
}

/// How a fork keeps the ways that it has not tried.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Frames {
    /// A frame for each place.
    Each,
    /// For a greedy loop: near places at which it could have ended share a frame.
    Shared,
    /// The same where nothing after the loop can fail, so that only the last place is kept.
    Last,
}

impl Fork {
    pub const MOST_WAYS: usize = ByteTable::MOST_SETS;

    /// A guard has the bytes before which its way can be taken.
    pub(super) fn new(guards: &[ByteSet], frames: Frames, slots_end: usize) -> Self {
        Self {
            ways: vec![Way { head: Word::EMPTY, takes: 0, pc: Pc::MAX }; guards.len()],
            table: ByteTable::new(guards.iter().copied()),
            frames,
            slots_end,
        }
    }

    /// A bit for each way that the next byte allows.
    #[inline(always)]
    pub fn allowed(&self, ahead: Ahead) -> u32 {
        self.table.sets_with(ahead.byte())
    }

    /// The first of these ways whose head is there. It and those before it are taken out.
    #[inline(always)]
    pub fn take_first(&self, ways: &mut u32, ahead: Ahead) -> Option<&Way> {
        loop {
            let way = self.ways.get(ways.trailing_zeros() as usize)?;
            *ways &= *ways - 1;
            if way.head.starts(ahead) {
                return Some(way);
            }
        }
    }
}
