//! Follows many outlines through a text at once, with a bit for each of their steps.
//!
//! A step's bit is set while the text so far can end in that step. For each byte, the bits move on
//! to the steps that it enters, and remain in those that stay on it: the Shift-And algorithm.

use super::outline::Outline;
use crate::simd::{Level, with_simd};
use crate::text::ByteSet;

const WORDS: usize = 4;

/// What one vector holds. No outline lies across two of its words.
pub(super) type Bits = [u64; WORDS];

#[derive(Debug)]
pub(super) struct Boards {
    all: Box<[Board]>,
    /// The boards that hold an outline which is not anchored.
    pub roaming: usize,
    /// For each byte, the words that it is the first of a telling pair for, and the second. A text
    /// skips the boards that it has no such pair for.
    gates: Option<Box<[[u64; 2]; 256]>>,
    level: Level,
}

#[derive(Debug)]
struct Board {
    moves: Box<[Moves; 256]>,
    start: Bits,
    /// The bytes that a text can start with, if anything is to be found in it.
    first: ByteSet,
    /// Its words' bits in [`Boards::gates`], or none if it has an outline without a pair.
    gate: Option<u64>,
    /// The steps before the outlines' pairs, and those that take a pair's first byte.
    before_pair: Bits,
    opening_pair: Bits,
    /// The steps with which an outline is found, and those with which it is at the text's end.
    last: Bits,
    last_at_end: Bits,
    /// For each such bit, the number of its outline.
    outlines: Box<[u32; 64 * WORDS]>,
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Moves {
    enter: Bits,
    stay: Bits,
}

impl Boards {
    /// Outlines that follow each other share a board, so those that are alike should.
    pub fn new<'a>(outlines: impl Iterator<Item = &'a Outline>, level: Level) -> Self {
        let (mut all, mut used) = (Vec::new(), [64; WORDS]);
        let (mut gates, mut roaming) = (Box::new([[0; 2]; 256]), 0);
        for (number, outline) in (0..).zip(outlines) {
            let word = used.iter().position(|used| used + outline.steps.len() <= 64);
            if word.is_none() {
                used = [0; WORDS];
                all.push(Board::empty());
                roaming += usize::from(!outline.is_anchored());
            }
            let (word, index) = (word.unwrap_or(0), all.len() - 1);
            let (board, bit) = (&mut all[index], 1 << ((index * WORDS + word) % 64));
            board.add(outline, number, word, used[word]);
            let pair = outline.rarest_pair().filter(|_| !outline.is_anchored());
            board.gate = board.gate.filter(|_| pair.is_some()).map(|gate| gate | bit);
            if let Some((step, pair)) = pair {
                board.before_pair[word] |= ((1 << step) - 1) << used[word];
                board.opening_pair[word] |= 1 << (used[word] + step);
                for (side, set) in pair.iter().enumerate() {
                    set.iter().for_each(|byte| gates[usize::from(byte)][side] |= bit);
                }
            }
            used[word] += outline.steps.len();
        }
        let gates = all.iter().any(|board| board.gate.is_some()).then_some(gates);
        Self { all: all.into(), roaming, gates, level }
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn first_states(&self) -> Vec<Bits> {
        self.all.iter().map(|board| board.start).collect()
    }

    #[inline(always)]
    fn open_gates(&self, text: &[u8]) -> u64 {
        self.gates.as_deref().map_or(u64::MAX, |gates| {
            let rows = text.iter().map(|&byte| gates[usize::from(byte)]);
            rows.fold((0, 0), |(open, last), [first, second]| (open | last & second, first)).0
        })
    }

    /// Gives the numbers of the outlines that a whole text has.
    #[inline(always)]
    pub fn scan(&self, text: &[u8], found: &mut dyn FnMut(usize)) {
        let open = self.open_gates(text);
        let mut boards = self.all.iter().filter(|board| {
            board.gate.is_none_or(|gate| gate & open != 0)
                && text.first().is_none_or(|&byte| board.first.contains(byte))
        });
        while let Some(a) = boards.next() {
            match boards.next() {
                Some(b) => _ = self.run([a, b], [a.start, b.start], text, true, found),
                None => _ = self.run([a], [a.start], text, true, found),
            }
        }
    }

    /// The same for the outlines that end in the next part of a text.
    pub fn scan_on(
        &self,
        states: &mut [Bits],
        part: &[u8],
        is_last: bool,
        found: &mut dyn FnMut(usize),
    ) {
        /// From "anything but a pair may have come before", so many bytes tell nearly all.
        const RUN_UP: usize = 16;

        let open = self.open_gates(part);
        for (boards, states) in self.all.chunks(2).zip(states.chunks_mut(2)) {
            let mut part = part;
            let is_idle = |(board, state): (&Board, &Bits)| {
                board.gate.is_some_and(|gate| gate & open == 0)
                    && (0..WORDS).all(|word| state[word] & !board.before_pair[word] == 0)
            };
            if part.len() > RUN_UP && boards.iter().zip(&*states).all(is_idle) {
                part = &part[part.len() - RUN_UP..];
                for (board, state) in boards.iter().zip(&mut *states) {
                    *state = std::array::from_fn(|word| {
                        board.before_pair[word] | board.opening_pair[word]
                    });
                }
            }
            match (boards, states) {
                ([a, b], [x, y]) => [*x, *y] = self.run([a, b], [*x, *y], part, is_last, found),
                (boards, states) => {
                    [states[0]] = self.run([&boards[0]], [states[0]], part, is_last, found)
                }
            }
        }
    }

    /// Boards run side by side, as each alone would leave the CPU waiting.
    #[inline(always)]
    fn run<const N: usize>(
        &self,
        boards: [&Board; N],
        mut states: [Bits; N],
        bytes: &[u8],
        ends_text: bool,
        found: &mut dyn FnMut(usize),
    ) -> [Bits; N] {
        let (mut seen, moves) = ([[0; WORDS]; N], boards.map(|board| &*board.moves));
        let can_die = boards.iter().all(|board| board.first != ByteSet::ALL);
        for part in bytes.chunks(if can_die { 24 } else { usize::MAX }) {
            let (now, seen) = (&mut states, &mut seen);
            with_simd!(self.level, |_simd| follow(moves, now, seen, part));
            if states == [[0; WORDS]; N] {
                break;
            }
        }
        for ((board, state), seen) in boards.iter().zip(&states).zip(&seen) {
            let at_end = if ends_text { board.last_at_end } else { [0; WORDS] };
            let all: Bits =
                std::array::from_fn(|at| seen[at] & board.last[at] | state[at] & at_end[at]);
            for (word, mut bits) in all.into_iter().enumerate().filter(|_| all != [0; WORDS]) {
                while bits != 0 {
                    found(board.outlines[64 * word + bits.trailing_zeros() as usize] as usize);
                    bits &= bits - 1;
                }
            }
        }
        states
    }

    pub fn heap_bytes(&self) -> usize {
        let of_board = |board: &Board| {
            size_of_val(board) + size_of_val(&*board.moves) + size_of_val(&*board.outlines)
        };
        self.all.iter().map(of_board).sum::<usize>() + self.gates.as_deref().map_or(0, size_of_val)
    }
}

/// It is written so that the compiler makes vector code of it.
#[inline(always)]
fn follow<const N: usize>(
    moves: [&[Moves; 256]; N],
    states: &mut [Bits; N],
    seen: &mut [Bits; N],
    bytes: &[u8],
) {
    let (mut now, mut all) = (*states, *seen);
    for &byte in bytes {
        for board in 0..N {
            let Moves { enter, stay } = &moves[board][usize::from(byte)];
            for word in 0..WORDS {
                let bits = now[board][word];
                now[board][word] = bits << 1 & enter[word] | bits & stay[word];
                all[board][word] |= now[board][word];
            }
        }
    }
    (*states, *seen) = (now, all);
}

impl Board {
    fn empty() -> Self {
        Self {
            moves: Box::new([Moves::default(); 256]),
            start: [0; WORDS],
            first: ByteSet::EMPTY,
            gate: Some(0),
            before_pair: [0; WORDS],
            opening_pair: [0; WORDS],
            last: [0; WORDS],
            last_at_end: [0; WORDS],
            outlines: Box::new([0; 64 * WORDS]),
        }
    }

    fn add(&mut self, outline: &Outline, number: u32, word: usize, first: usize) {
        for (bit, step) in (first..).zip(&outline.steps) {
            step.enter
                .iter()
                .for_each(|byte| self.moves[usize::from(byte)].enter[word] |= 1 << bit);
            step.stay.iter().for_each(|byte| self.moves[usize::from(byte)].stay[word] |= 1 << bit);
            self.outlines[64 * word + bit] = number;
        }
        let last = 1 << (first + outline.steps.len() - 1);
        self.start[word] |= (1 | u64::from(outline.looks_behind) << 1) << first;
        self.first |= outline.steps[0].stay | outline.steps[1].enter;
        self.last[word] |= last;
        self.last_at_end[word] |= if outline.looks_ahead { last >> 1 } else { 0 };
    }
}
