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
    /// The ways that each byte allows.
    table: ByteTable,
    /// Those that the text's end allows.
    at_text_end: u32,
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

/// When a way can be taken.
#[derive(Clone, Copy)]
pub(super) struct Guard {
    pub bytes: ByteSet,
    pub at_text_end: bool,
}

impl Guard {
    pub const OPEN: Self = Self { bytes: ByteSet::ALL, at_text_end: true };
}

impl Fork {
    pub const MOST_WAYS: usize = ByteTable::MOST_SETS;

    pub(super) fn new(guards: &[Guard], frames: Frames, slots_end: usize) -> Self {
        Self {
            ways: vec![Way { head: Word::EMPTY, takes: 0, pc: Pc::MAX }; guards.len()],
            table: ByteTable::new(guards.iter().map(|guard| guard.bytes)),
            at_text_end: guards
                .iter()
                .rfold(0, |ways, guard| ways << 1 | u32::from(guard.at_text_end)),
            frames,
            slots_end,
        }
    }

    /// A bit for each way that the next byte allows.
    #[inline(always)]
    pub fn allowed(&self, ahead: Ahead, is_text_end: bool) -> u32 {
        if is_text_end { self.at_text_end } else { self.table.sets_with(ahead.byte()) }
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
