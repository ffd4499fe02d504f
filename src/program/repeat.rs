//! The instructions for quantifiers, and which one a quantifier gets.

use super::compile::Compiler;
use super::{Inst, Op};
use crate::analysis::{Analysis, Columns, Facts, ReverseScan, frequency};
use crate::simd::{CharClass, Column, LANES};
use crate::syntax::{Anchor, Count, Greed, Kind, NodeId};
use crate::text::{ByteSet, CharSet};
use crate::tuning::Shortcut;

/// A run of a byte class that gives nothing back, and maybe the literal byte after it.
#[derive(Debug)]
pub(crate) struct Span {
    pub class: ByteSet,
    pub count: Count,
    /// See [`Run::leading`].
    pub leading: Option<usize>,
    /// The byte that must come next, and the mark for the place before it.
    pub then: Option<(u8, u32)>,
}

/// Any other greedy run of a class, scanned by vector. One frame holds all that it can give back.
#[derive(Debug)]
pub(crate) struct Run {
    /// The bytes that end it, or that need a closer look unless the stride is `Byte`.
    pub stop: ByteSet,
    /// The bytes of the run at which what follows can start.
    pub exits: ByteSet,
    /// A later byte that what follows needs too.
    pub hint: Option<Column>,
    pub count: Count,
    pub stride: Stride,
    /// The set, for the strides that have one.
    pub chars: Option<Box<CharClass>>,
    pub gives_back: bool,
    /// It gives back, and the next item consumes: reaching the text's end, it starts to at once.
    pub needs_more: bool,
    /// Its offset in the match, if that is fixed. When the search then fails, so do all starts that
    /// would only come to a later part of the same run, unless its count ended it.
    pub leading: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stride {
    /// One byte, any.
    Any,
    /// One byte that is not in `stop`.
    Byte,
    /// One byte, where a negated multibyte set allows it.
    Guarded,
    /// One member of a multibyte set.
    Character,
}

/// A lazy run of a byte class, or one of whole characters that has no maximum.
#[derive(Debug)]
pub(crate) struct LazyRun {
    /// The bytes that are not in the class, or need a closer look.
    pub stop: ByteSet,
    /// Those, and the bytes at which what follows can start.
    pub pause: ByteSet,
    /// A later byte that what follows needs too.
    pub hint: Option<Column>,
    pub count: Count,
    pub leading: Option<usize>,
    /// The items between the run and a final `$`.
    pub tail: Option<ReverseScan>,
    /// For characters: the class, and the same pausing where what follows can start.
    pub chars: Option<Box<[CharClass; 2]>>,
}

/// Repetitions of an atomic subpattern, one at a time.
#[derive(Debug)]
pub(crate) struct Repeat {
    pub body: NodeId,
    /// The body as instructions that never choose or jump, if it is short and has such a form.
    pub straight: Option<Vec<Inst>>,
    pub count: Count,
    /// The bytes before which it may stop early, as what follows can start there.
    pub exits: ByteSet,
    /// The bytes that are not surely both a whole repetition and no exit.
    pub pause: ByteSet,
}

impl Compiler<'_> {
    /// The instruction for `count` repetitions of an atomic body. `id` is the quantifier's node.
    pub(super) fn repetition(
        &mut self,
        id: NodeId,
        body: NodeId,
        count: Count,
        greed: Greed,
    ) -> Op {
        let facts = &self.analysis.facts[body];
        let follow = self.analysis.facts[id].follow;
        let follow =
            if self.take(Shortcut::Follow, follow != ByteSet::ALL) { follow } else { ByteSet::ALL };
        // Wherever it could stop early, the next byte starts another repetition; or nothing can fail.
        let is_settled =
            self.take(Shortcut::Follow, greed == Greed::Greedy && self.analysis.facts[id].is_last);
        let can_stop_early = greed != Greed::Possessive
            && count.min < count.max
            && follow.overlaps(facts.first)
            && !is_settled;
        let lazy = greed == Greed::Lazy && can_stop_early;
        let set = self.analysis.as_char_set(body);
        let set = set.as_deref();
        let sure = set.map_or_else(|| self.analysis.sure_bytes(body), CharSet::sure_bytes);
        let exits = if can_stop_early { follow } else { ByteSet::EMPTY };
        let stride = stride(facts, set, count, exits);
        let is_of_characters = stride == Some(Stride::Character) && count.is_unbounded();
        let is_run = stride.is_some()
            && (!lazy || facts.is_byte || is_of_characters)
            && !self.empty_repetition_matters(count);
        let Some(stride) = stride.filter(|_| self.take(Shortcut::VectorRuns, is_run)) else {
            let skips = self.take(Shortcut::VectorRuns, count.is_unbounded() && !sure.is_empty());
            let pause = if skips { exits | !sure } else { ByteSet::ALL };
            let repeat = Box::new(Repeat {
                body,
                straight: if lazy { None } else { self.straight(body) },
                count,
                exits,
                pause,
            });
            return if lazy { Op::LazyRepeat(repeat) } else { Op::Repeat(repeat) };
        };
        let by_character = stride == Stride::Character;
        // A start inside a character must not be able to do more than the start before it.
        let is_alike_inside = set.filter(|_| by_character).is_none_or(|set| {
            count.min > 0 && set.takes_only_characters()
                || count.min <= 1 && !follow.overlaps(ByteSet::CONTINUATION)
        });
        let leading = self.offset.filter(|_| self.take(Shortcut::SkipRun, is_alike_inside));
        let (stop, hint) = (!sure, can_stop_early.then(|| self.hint(id, follow)).flatten());
        if lazy {
            let tail = self.tail(id);
            Op::LazyRun(Box::new(LazyRun {
                stop,
                pause: follow | stop,
                hint,
                count,
                leading,
                tail,
                chars: set.map(|set| {
                    Box::new([ByteSet::EMPTY, follow].map(|pause| CharClass::new(set, pause)))
                }),
            }))
        } else if stride == Stride::Byte && count.min == count.max && count.max <= LANES {
            Op::Bytes { set: sure, len: count.max as u8 }
        } else if stride == Stride::Byte && !can_stop_early {
            Op::Span(Span { class: sure, count, leading, then: None })
        } else {
            let exits = if by_character { follow & !ByteSet::CONTINUATION } else { follow };
            Op::Run(Box::new(Run {
                stop,
                exits,
                hint,
                count,
                stride,
                chars: set.map(|set| Box::new(CharClass::new(set, ByteSet::EMPTY))),
                gives_back: can_stop_early,
                needs_more: can_stop_early && self.next_item_consumes(id),
                leading,
            }))
        }
    }

    fn next_item_consumes(&mut self, id: NodeId) -> bool {
        let Analysis { spine, facts, .. } = self.analysis;
        let next = spine.binary_search(&id).ok().and_then(|index| spine.get(index + 1));
        self.take(Shortcut::Follow, next.is_some_and(|&item| facts[item].min_len > 0))
    }

    /// The rarest of the next few bytes that must follow the run `id`, if its first one is common.
    fn hint(&mut self, id: NodeId, follow: ByteSet) -> Option<Column> {
        let index =
            self.analysis.spine.binary_search(&id).ok().filter(|_| frequency(&follow) > 0.008)?;
        let columns = Columns::before_item(self.analysis, &self.analysis.spine, index + 1);
        let ahead =
            (1..columns.known.end.min(8)).map(|offset| Column { offset, set: columns.at(offset) });
        let (rate, column) = ahead
            .map(|column| (frequency(&column.set), column))
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        self.take(Shortcut::Hint, rate < 0.3).then_some(column)
    }

    /// The way back from the text's end to the lazy run `id`, if the items after it are few and end in `$`.
    fn tail(&mut self, id: NodeId) -> Option<ReverseScan> {
        const MOST_ITEMS: usize = 8;

        let spine = &self.analysis.spine;
        let after = spine.iter().rev().take(MOST_ITEMS).position(|&item| item == id)?;
        matches!(self.analysis.tree[*spine.last()?], Kind::Anchor(Anchor::TextEnd)).then_some(())?;
        let tail = ReverseScan::new(self.analysis, &spine[spine.len() - after..], &[]);
        self.take(Shortcut::LazyTail, tail.likely_length() < 32.0).then_some(tail)
    }
}

/// How a run of the body steps, if it makes one. It may give back before the bytes of `exits`.
fn stride(body: &Facts, set: Option<&CharSet>, count: Count, exits: ByteSet) -> Option<Stride> {
    match set {
        _ if body.is_byte && body.first == ByteSet::ALL => Some(Stride::Any),
        _ if body.is_byte => Some(Stride::Byte),
        Some(set) if set.negated => Some(Stride::Guarded),
        // A run finds its repetitions again by UTF-8's own marks. A set that takes stray bytes too
        // may do so only if no exit is such a byte, and the memo need not tell them from characters.
        Some(set) => (set.takes_only_characters()
            || !count.is_unbounded() && !exits.overlaps(ByteSet::CONTINUATION))
        .then_some(Stride::Character),
        None => None,
    }
}
