//! The instructions of the machine that can wait.

use std::ops::Range;

use super::scan::Filter;
use crate::syntax::{Count, NodeId};
use crate::text::ByteSet;

/// An index into [`Program::insts`].
pub(super) type Pc = usize;

#[derive(Debug)]
pub(super) struct Program {
    pub insts: Vec<Inst>,
    pub loops: Vec<Loop>,
    /// Two for the match and for each group, then the registers.
    pub slots: usize,
    /// The places where a match can start.
    pub starts: Filter,
    /// In the order of the spine.
    pub tails: Vec<Tail>,
}

/// All of the pattern that follows a lazy quantifier on its spine.
#[derive(Debug)]
pub(super) struct Tail {
    pub quantifier: NodeId,
    pub pc: Pc,
    pub starts: Filter,
}

#[derive(Debug)]
pub(super) struct Inst {
    pub op: Op,
    /// What fails from here at a position fails there always.
    pub remembers: bool,
    /// The innermost loop around it that gives back.
    pub within: Option<usize>,
}

#[derive(Debug)]
pub(super) enum Op {
    Byte(ByteSet),
    /// A node with no choice in it. The body of a boundary has been tried already.
    Leaf(NodeId),
    /// The same, matched backwards, in a lookbehind.
    LeafBehind(NodeId),
    /// This many bytes, of any value.
    Skip(usize),
    /// Writes the position to a slot; backtracking undoes it.
    Save(usize),
    Jump(Pc),
    /// Ways meet here.
    Join,
    Fail,
    Match,
    /// Leaves a choice of the later sides, and goes on with the first that can start here.
    Branch(Vec<Side>),
    /// Leaves the choice to go on at this place instead.
    Try(Pc),
    /// Drops the choice that the instruction at `choice` left, and all later ones.
    Commit {
        choice: Pc,
        then: Then,
    },

    // `&` has two registers: its start, and its furthest end.
    FirstSide(usize),
    NextSide(usize),
    LastSide(usize),

    // A loop that gives back.
    Enter(usize),
    /// Chooses between another repetition and what follows.
    Fork(usize),
    Begin(usize),
    Again(usize),

    // A loop that takes all it can.
    EnterPossessive(usize),
    /// Tries another repetition.
    TryRepetition(usize),
    EndRepetition(usize),
    LeavePossessive(usize),

    // A balanced pair is known by the place of its `Seek`.
    /// Goes to the next of these bytes, with which a token can start.
    Seek(ByteSet),
    Opened {
        pair: Pc,
        exit: Pc,
        innermost: bool,
        /// Where a pair closes depends on the text alone.
        is_pure: bool,
    },
    Closed {
        pair: Pc,
        exit: Pc,
    },
    NoToken(Pc),
}

/// Where the machine is after [`Op::Commit`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Then {
    Stay,
    /// Back where the choice was left.
    Rewind,
    /// It stays, but takes the choice after all if nothing was consumed.
    InsistOnProgress,
}

#[derive(Debug)]
pub(super) struct Side {
    pub pc: Pc,
    pub admits: ByteSet,
    /// The literal that it starts with.
    pub literal: Option<NodeId>,
}

#[derive(Debug)]
pub(super) struct Loop {
    pub count: Count,
    pub is_lazy: bool,
    /// Its `Fork` or `TryRepetition`.
    pub head: Pc,
    pub exit: Pc,
    /// The bytes at which a repetition can start, and those at which what follows can.
    pub enters: ByteSet,
    pub exits: ByteSet,
    /// The bytes that are not surely both a whole repetition and no place to stop.
    pub pause: ByteSet,
    /// A repetition reads the next byte, and is not empty.
    pub consumes: bool,
    /// Where its body ends depends on the text alone.
    pub is_pure: bool,
    /// An empty repetition does not fail. It is the last, unless there is a maximum.
    pub is_pcre: bool,
    /// The slots of the groups that a repetition clears.
    pub groups: Range<usize>,
    /// The register that counts the repetitions begun.
    pub counter: usize,
    /// For a loop that gives back, the register for where a repetition began that must not be
    /// empty. For one that does not, the block of the text that it was last in.
    pub place: usize,
    /// The next loop out.
    pub within: Option<usize>,
}
