//! Runs a DFA over a text, forwards or backwards.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Acquire;

use super::Dfa;
use super::dfa::flag;
use crate::search::Search;
use crate::simd::{self, LANES, with_simd};
use crate::text::ByteSet;

/// What to scan, and when to stop early.
#[derive(Clone, Copy)]
pub(crate) struct Scan {
    pub from: usize,
    pub to: usize,
    /// Any match will do.
    pub stops_at_match: bool,
    /// From here on, a forward scan stops when no match is under way, to let a prefilter skip.
    pub stops_idle_from: usize,
}

pub(crate) struct Scanned {
    /// Where the match that is preferred ends, or backwards starts.
    pub found: Option<usize>,
    /// Where it stopped.
    pub at: usize,
    /// It stopped because no match was under way.
    pub is_idle: bool,
    /// The steps for reading the text, without those for learning states.
    pub steps: usize,
}

/// Why a scan has no result.
pub(crate) enum Halt {
    Budget,
    /// The cache overflowed, after this many steps of filling it.
    Emptied {
        filling: u64,
    },
}

/// The bytes between two looks at the meter, and for which skipping rests if it does not pay.
const STRETCH: usize = 2048;

/// A skip by vector costs as much as reading this many bytes.
const SKIP_COST: isize = 12;

impl Scan {
    pub fn between(from: usize, to: usize) -> Self {
        Self { from, to, stops_at_match: false, stops_idle_from: usize::MAX }
    }
}

#[inline(always)]
pub(super) fn cell(table: &[AtomicU32], index: usize) -> u32 {
    table.get(index).map_or(0, |cell| cell.load(Acquire))
}

/// How far a scan has come.
struct Position {
    state: usize,
    at: usize,
    found: Option<usize>,
}

impl Dfa {
    #[inline(never)]
    pub fn scan<const BACKWARD: bool>(
        &self,
        search: &mut Search,
        scan: Scan,
    ) -> Result<Scanned, Halt> {
        let (text, epoch, Scan { from, to, .. }) = (search.text, self.begin()?, scan);
        let beside = |at: usize, is_before| text.get(at.wrapping_sub(usize::from(is_before)));
        let state = self.next_state(search, epoch, 0, beside(from, !BACKWARD))?;
        let (mut now, mut steps, mut is_idle) =
            (Position { state, at: from, found: None }, 0, false);
        let always = flag::UNKNOWN | flag::DEAD | if scan.stops_at_match { flag::MATCH } else { 0 };
        let (mut credit, mut rest_began) = (4 * SKIP_COST, None);
        loop {
            if now.at == to {
                let last = self.next_state(search, epoch, now.state, beside(to, BACKWARD))?;
                now.found =
                    (cell(self.table(), last) & flag::MATCH != 0).then_some(to).or(now.found);
                break;
            }
            let (began, table) = (now.at, self.table());
            rest_began = rest_began.filter(|&rest: &usize| rest.abs_diff(began) < STRETCH);
            let stops = always
                | if began >= scan.stops_idle_from { flag::IDLE } else { 0 }
                | if rest_began.is_none() { flag::SKIPS } else { 0 };
            let limit = if BACKWARD {
                to.max(began.saturating_sub(STRETCH))
            } else {
                to.min(began + STRETCH)
            };
            let flags = self.read::<BACKWARD>(table, text, limit, stops, &mut now) & stops;
            let (read, mut cost) = (now.at, 1 + now.at.abs_diff(began) / 2);
            if flags == flag::SKIPS {
                self.skip::<BACKWARD>(search, table, to, &mut now);
                cost += now.at.abs_diff(read) / LANES;
                credit = (credit + now.at.abs_diff(read).min(STRETCH) as isize - SKIP_COST)
                    .min(STRETCH as isize);
                if credit < 0 {
                    (credit, rest_began) = (4 * SKIP_COST, Some(now.at));
                }
            }
            steps += cost;
            if !search.charge(cost, read) {
                return Err(Halt::Budget);
            } else if flags & flag::UNKNOWN != 0 {
                self.next_state(search, epoch, now.state, beside(now.at, BACKWARD))?;
            } else if flags & !flag::SKIPS != 0 {
                is_idle = flags & flag::IDLE != 0;
                break;
            }
        }
        self.end(epoch).map(|()| Scanned { found: now.found, at: now.at, is_idle, steps })
    }

    /// Reads up to `limit`, or into a state with one of the flags `stops`, and gives its flags. It
    /// stays before a byte whose transition is unknown.
    #[inline(always)]
    fn read<const BACKWARD: bool>(
        &self,
        table: &[AtomicU32],
        text: &[u8],
        limit: usize,
        stops: u32,
        now: &mut Position,
    ) -> u32 {
        let bytes = if BACKWARD { &text[limit..now.at] } else { &text[now.at..limit] };
        let (mut state, mut done, mut matched, mut flags) = (now.state, 0, 0, 0);
        while done < bytes.len() {
            let byte = bytes[if BACKWARD { bytes.len() - 1 - done } else { done }];
            let next = cell(self.column(table, byte), state) as usize;
            flags = cell(table, next);
            done += 1;
            matched = if flags & flag::MATCH != 0 { done } else { matched };
            if flags & stops != 0 {
                if next == 0 {
                    done -= 1
                } else {
                    state = next
                }
                break;
            }
            state = next;
        }
        let moved = |bytes: usize| if BACKWARD { now.at - bytes } else { now.at + bytes };
        *now = Position {
            state,
            at: moved(done),
            found: matched.checked_sub(1).map(moved).or(now.found),
        };
        flags
    }

    /// Passes over the bytes that leave the state as it is.
    #[inline(always)]
    fn skip<const BACKWARD: bool>(
        &self,
        search: &Search,
        table: &[AtomicU32],
        to: usize,
        now: &mut Position,
    ) {
        let (exits, text, from) =
            (&ByteSet::from_cells(self.trailer(table, now.state)), search.text, now.at);
        now.at = with_simd!(search.matcher.tuning.level, |simd| match BACKWARD {
            _ if exits.is_empty() => to,
            true => simd::rfind(simd, exits, text, to, from).map_or(to, |exit| exit + 1),
            false => simd::find(simd, exits, text, from, to),
        });
        if cell(table, now.state) & flag::MATCH != 0 {
            now.found = Some(if BACKWARD { now.at + 1 } else { now.at - 1 });
        }
    }

    #[inline(always)]
    pub(super) fn next_state(
        &self,
        search: &mut Search,
        epoch: usize,
        state: usize,
        byte: Option<&u8>,
    ) -> Result<usize, Halt> {
        let column = byte.map_or(self.edge, |&byte| self.columns[usize::from(byte)].into());
        loop {
            match cell(self.table(), state + column) {
                0 => self.learn(search, epoch, state, column)?,
                next => return Ok(next as usize),
            }
        }
    }
}
