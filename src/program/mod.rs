//! Third stage: the instructions that the backtracking matcher runs.
//!
//! A program for aardio's language only runs forwards, so each instruction has at most one choice
//! pending. Regular expressions add loops, as the few instructions of [`regex::RegexOp`].

mod branch;
mod compile;
mod fuse;
#[cfg(feature = "regex-syntaxes")]
pub(crate) mod regex;
mod repeat;

pub(crate) use branch::{Branch, Side};
pub(crate) use compile::compile;
pub(crate) use repeat::{LazyRun, Repeat, Run, Span, Stride};

use crate::simd::Ranges;
use crate::syntax::{Anchor, NodeId};
use crate::text::{ByteSet, CharSet};

/// An index into [`Program::insts`].
pub(crate) type Pc = usize;

#[derive(Debug, Default)]
pub(crate) struct Program {
    pub insts: Vec<Inst>,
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
            Op::Run(run) => run.gives_back,
            Op::Repeat(repeat) => !repeat.exits.is_empty(),
            Op::LazyRun(_) | Op::LazyRepeat(_) | Op::Branch(_) | Op::Union(_) => true,
            #[cfg(feature = "regex-syntaxes")]
            Op::Regex(op) => matches!(op, regex::RegexOp::Fork(_)),
            _ => false,
        })
    }
}

#[derive(Debug)]
pub(crate) struct Inst {
    pub op: Op,
    /// The slot that gets the position before `op` runs, or [`Inst::NO_MARK`]. It needs no undoing,
    /// as any way to a match comes through here again, or leaves a side of `|` that clears it.
    pub mark: u32,
    /// Its own place.
    pub pc: Pc,
    /// What it was compiled from.
    pub node: NodeId,
    /// What fails after it at a position fails there always: no backreference is still to come.
    pub remembers: bool,
    #[cfg(feature = "regex-syntaxes")]
    pub in_lookaround: bool,
    /// The innermost loop around it that has registers, inside its lookaround if it is in one.
    #[cfg(feature = "regex-syntaxes")]
    pub within: Option<u32>,
}

impl Inst {
    pub const NO_MARK: u32 = u32::MAX;
}

#[derive(Debug)]
#[repr(u8)]
pub(crate) enum Op {
    Byte(u8),
    Set(ByteSet),
    /// Up to eight literal bytes, compared as one number under a mask.
    Word {
        value: u64,
        mask: u64,
        len: usize,
    },
    /// Several of the instructions above and `Bytes`, as one.
    Ranges(Box<Ranges>),
    /// `!p` where p is one byte of the set. With `only_ascii`, that holds between ASCII bytes only.
    Edge {
        set: ByteSet,
        only_ascii: bool,
    },
    /// `p?=` or `p?!` where p is one byte of the set.
    Ahead {
        set: ByteSet,
        negated: bool,
    },
    /// `^`
    Start,
    /// `$`
    End,
    /// Any other test of the position alone.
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
    /// A fixed number of bytes of the set, at most a vector of them.
    Bytes {
        set: ByteSet,
        len: u8,
    },
    Span(Span),
    Run(Box<Run>),
    LazyRun(Box<LazyRun>),
    /// Repetitions of any subpattern.
    Repeat(Box<Repeat>),
    LazyRepeat(Box<Repeat>),
    /// `|`: each side follows, and ends in a `Join`.
    Branch(Box<Branch>),
    /// The `|` of a union, which notes the side that it tries.
    Union(Box<Branch>),
    /// Goes on after the last side's `Join`, which is at this place.
    Join(Pc),
    /// Only carries a mark.
    Pass,
    Match,
    #[cfg(feature = "regex-syntaxes")]
    Regex(regex::RegexOp),
}
