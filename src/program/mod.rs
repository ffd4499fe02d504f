//! Third stage: the instructions that the backtracking matcher runs.
//!
//! One instruction takes a whole field: it marks a group's start, runs one operation, marks the
//! group's end, and compares the literal after that. So `^(\w+) \[([^\]]+)\] (.*)` is three:
//!
//! | open | op | close | then |
//! | --- | --- | --- | --- |
//! | slot 2 | a run of `\w` | slot 3 | `" ["` |
//! | slot 4 | a run up to `]` | slot 5 | `"] "` |
//! | slot 6 | the rest of the text | slot 7 | |
//!
//! `compile` walks the tree, and `emit` packs what it finds into instructions.

mod branch;
mod compile;
mod emit;
mod exit;
mod fork;
mod loops;
mod memory;
#[cfg(feature = "regex-syntaxes")]
pub(crate) mod regex;
mod repeat;
mod word;

pub(crate) use branch::{Branch, Side};
pub(crate) use compile::compile;
pub(crate) use exit::{Hint, Landmark};
pub(crate) use fork::{Fork, Frames};
pub(crate) use repeat::{LazyRun, Repeat, Run, ShortClass, Stride};
pub(crate) use word::{Ahead, Word};

use crate::simd::{Few, Ranges};
use crate::syntax::{Anchor, NodeId};
use crate::text::{ByteSet, ByteTable, CharSet};

/// An index into [`Program::insts`]. To go past the last one is to match.
pub(crate) type Pc = usize;

#[derive(Debug, Default)]
pub(crate) struct Program {
    pub insts: Vec<Inst>,
    pub entry: Pc,
    /// The `$` that ends the pattern, which has no instruction.
    pub last_anchor: Option<Anchor>,
    /// For each atomic `|` of many sides, in the order of their nodes: which are worth trying.
    pub dispatches: Vec<(NodeId, Branch)>,
    /// Two for the match and for each group, then the registers of loops.
    pub slots: usize,
    /// Matching reads the slots, so that even a search for no groups must have them.
    pub reads_slots: bool,
    /// An attempt may search the text before its start.
    pub looks_behind: bool,
    #[cfg(feature = "regex-syntaxes")]
    pub loops: Vec<regex::Loop>,
}

impl Program {
    /// Whether the matcher can have a choice to go back to.
    pub fn has_choices(&self) -> bool {
        self.insts.iter().any(|inst| match &inst.op {
            Op::Repeat(repeat) => !repeat.exits.is_empty(),
            Op::LazyRun(_) | Op::LazyRepeat(_) | Op::Fork(_) | Op::Branch(_) | Op::Union(_) => true,
            #[cfg(feature = "regex-syntaxes")]
            Op::Regex(op) => matches!(op, regex::RegexOp::Fork(_)),
            other => other.run().is_some_and(|run| run.gives_back),
        })
    }
}

#[derive(Debug)]
pub(crate) struct Inst {
    /// The slot that gets the position before `op`, or [`Inst::NO_MARK`]. A mark needs no undoing:
    /// any way to a match writes it again, or has gone back past it and cleared it.
    pub open: u32,
    pub op: Op,
    /// For a run: [`Run::settled_from`].
    pub settled_from: usize,
    /// Like `open`, for the position after `op`. An `op` that jumps has none, and no `then`.
    pub close: u32,
    pub then: Word,
    pub pc: Pc,
    pub next: Pc,
    /// `next` is the instruction after it, or the end that follows the last.
    pub falls_through: bool,
    /// The first slot of the groups that start after it. Going back to it clears those.
    pub later_slots: usize,
    /// What it was compiled from.
    pub node: NodeId,
    /// Several ways lead to it.
    pub is_join: bool,
    /// What fails after it at a position fails there always: no backreference is still to come.
    pub remembers: bool,
    #[cfg(feature = "regex-syntaxes")]
    pub in_lookaround: bool,
    /// The innermost loop around it that has registers, inside its lookaround if it is in one.
    #[cfg(feature = "regex-syntaxes")]
    pub within: Option<u32>,
}

impl Inst {
    /// Past the end of any slots, so that the check of an index also tells whether there is a mark.
    pub const NO_MARK: u32 = u32::MAX;
}

#[derive(Debug)]
#[repr(u8)]
pub(crate) enum Op {
    /// Takes nothing.
    Pass,
    /// One byte of the set.
    Byte(Box<ByteSet>),
    /// A fixed number of bytes, each from a range of its own.
    Ranges(Box<Ranges>),
    /// A run of digits, spaces or the like. It tends to be short, and is read byte by byte.
    ShortRun(Box<Run>, Box<ShortClass>),
    /// The same with a maximum.
    ShortCountedRun(Box<Run>, Box<ShortClass>),
    /// A run of at most one.
    Maybe(Box<Run>, Box<ByteTable>),
    /// A run with no maximum, which only this byte ends.
    RunUntil(Box<Run>, u8),
    /// The same for a few bytes.
    RunUntilAny(Box<Run>, Few),
    /// Any other with no maximum, scanned by vector.
    LongRun(Box<Run>),
    /// The same with a maximum.
    CountedRun(Box<Run>),
    /// A run of any bytes, to the text's end.
    Rest(Box<Run>),
    /// The same with a maximum.
    AnyBytes(Box<Run>),
    /// A run of a set that has no single byte.
    MultibyteRun(Box<Run>),
    LazyRun(Box<LazyRun>),
    /// Repetitions of a subpattern that are no loop of instructions.
    Repeat(Box<Repeat>),
    LazyRepeat(Box<Repeat>),
    /// `!p` where p is one byte of the set. With `only_ascii`, that holds between ASCII bytes only.
    Edge {
        set: Box<ByteSet>,
        only_ascii: bool,
    },
    /// Lookahead or lookbehind for one byte of the set.
    Peek {
        set: Box<ByteSet>,
        negated: bool,
        behind: bool,
    },
    Anchor(Anchor),
    /// One character of a multibyte set.
    Chars(Box<CharSet>),
    Backreference {
        group: usize,
    },
    /// `%pq`: the instruction's node.
    Balanced,
    /// Any other subpattern: the instruction's node, as a function of the position.
    Atom,
    // The rest jump.
    Fork(Box<Fork>),
    /// A `|` with more sides than a fork has.
    Branch(Box<Branch>),
    /// The `|` of a union, which notes the side that it tries.
    Union(Box<Branch>),
    #[cfg(feature = "regex-syntaxes")]
    Regex(regex::RegexOp),
}

impl Op {
    /// Its greedy run, however that is scanned.
    #[inline(always)]
    pub fn run(&self) -> Option<&Run> {
        match self {
            Self::RunUntil(run, _)
            | Self::RunUntilAny(run, _)
            | Self::CountedRun(run)
            | Self::ShortRun(run, _)
            | Self::ShortCountedRun(run, _)
            | Self::Maybe(run, _)
            | Self::LongRun(run)
            | Self::Rest(run)
            | Self::AnyBytes(run)
            | Self::MultibyteRun(run) => Some(run),
            _ => None,
        }
    }

    /// Whether it evaluates a subpattern from the tree, or needs more state than marks and choices.
    pub fn needs_search(&self) -> bool {
        #[cfg(feature = "regex-syntaxes")]
        if let Self::Regex(op) = self {
            use regex::RegexOp::{Back, Keep, Look, LookEnd};
            return matches!(op, Keep | Look { .. } | LookEnd { .. } | Back);
        }
        matches!(
            self,
            Self::Repeat(_) | Self::LazyRepeat(_) | Self::Balanced | Self::Atom | Self::Union(_)
        )
    }

    fn jumps(&self) -> bool {
        #[cfg(feature = "regex-syntaxes")]
        if let Self::Regex(_) = self {
            return true;
        }
        matches!(self, Self::Fork(_) | Self::Branch(_) | Self::Union(_))
    }
}
