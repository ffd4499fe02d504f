//! The instructions for quantifiers, and which one a quantifier gets.

use super::compile::Compiler;
use super::{Inst, Op};
use crate::analysis::{Analysis, Columns, Retreat, frequency};
use crate::simd::{LANES, Probe};
use crate::syntax::{Anchor, Count, Greed, Kind, NodeId};
use crate::text::ByteSet;
use crate::tuning::Shortcut;

/// A run of a byte class that gives nothing back, and maybe the literal byte after it.
#[derive(Debug)]
pub(crate) struct Span {
    pub class: ByteSet,
    pub count: Count,
    /// See [`Run::leading`].
    pub leading: bool,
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
    pub hint: Option<Probe>,
    pub count: Count,
    pub stride: Stride,
    pub gives_back: bool,
    /// It gives back, and the next item consumes: reaching the text's end, it starts to at once.
    pub needs_more: bool,
    /// If the search fails after this run, so do all choices made before it, and all starts up to
    /// its end.
    pub leading: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stride {
    /// One byte, any.
    Any,
    /// One byte that is not in `stop`.
    Byte,
    /// One byte where the negated multibyte set that is this node allows it.
    Guarded(NodeId),
    /// One character of the multibyte set that is this node.
    Character(NodeId),
}

/// A lazy run of a byte class.
#[derive(Debug)]
pub(crate) struct LazyRun {
    /// The bytes that are not in the class.
    pub stop: ByteSet,
    /// Those, and the bytes at which what follows can start.
    pub pause: ByteSet,
    /// A later byte that what follows needs too.
    pub hint: Option<Probe>,
    pub count: Count,
    pub leading: bool,
    /// The items between the run and a final `$`.
    pub tail: Option<Retreat>,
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
    /// The instruction for `count` repetitions of an atomic body. `id` is what it replaces, or the
    /// last of that.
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
        // Wherever it could stop early, the next byte starts another repetition.
        let can_stop_early =
            greed != Greed::Possessive && count.min < count.max && follow.overlaps(facts.first);
        let lazy = greed == Greed::Lazy && can_stop_early;
        let (sure, stride) = (self.analysis.sure_bytes(body), self.stride(body, count));
        let is_run =
            stride.is_some() && (facts.is_byte || !lazy) && !self.empty_repetition_matters(count);
        let Some(stride) = stride.filter(|_| self.take(Shortcut::VectorRuns, is_run)) else {
            let skips = self.take(Shortcut::VectorRuns, count.is_unbounded() && !sure.is_empty());
            let exits = if can_stop_early { follow } else { ByteSet::EMPTY };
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
        let by_character = matches!(stride, Stride::Character(_));
        // A start inside a character is not among the places that such a run gives back.
        let leading = self.at_start && count.is_unbounded() && !(by_character && count.min == 0);
        let leading = self.take(Shortcut::SkipRun, leading);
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
    fn hint(&mut self, id: NodeId, follow: ByteSet) -> Option<Probe> {
        let index =
            self.analysis.spine.binary_search(&id).ok().filter(|_| frequency(&follow) > 0.008)?;
        let columns = Columns::before_item(self.analysis, index + 1);
        let probes =
            (1..columns.known.end.min(8)).map(|offset| Probe { offset, set: columns.at(offset) });
        let (rate, probe) = probes
            .map(|probe| (frequency(&probe.set), probe))
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        self.take(Shortcut::Hint, rate < 0.3).then_some(probe)
    }

    /// How a run of the body steps, if it makes one.
    fn stride(&self, body: NodeId, count: Count) -> Option<Stride> {
        let facts = &self.analysis.facts[body];
        match &self.analysis.tree[body] {
            _ if facts.is_byte && facts.first == ByteSet::ALL => Some(Stride::Any),
            _ if facts.is_byte => Some(Stride::Byte),
            Kind::Chars(set) if set.negated => Some(Stride::Guarded(body)),
            // A run counts bytes, and finds its repetitions again by UTF-8's own marks.
            Kind::Chars(set) if count.min <= 1 && count.is_unbounded() => {
                set.takes_only_characters().then_some(Stride::Character(body))
            }
            _ => None,
        }
    }

    /// The way back from the text's end to the lazy run `id`, if the items after it are few and end in `$`.
    fn tail(&mut self, id: NodeId) -> Option<Retreat> {
        const MOST_ITEMS: usize = 8;

        let spine = &self.analysis.spine;
        let after = spine.iter().rev().take(MOST_ITEMS).position(|&item| item == id)?;
        let ends = matches!(self.analysis.tree[*spine.last()?], Kind::Anchor(Anchor::TextEnd));
        let tail = ends.then(|| Retreat::over(self.analysis, &spine[spine.len() - after..]))??;
        self.take(Shortcut::LazyTail, tail.is_short()).then_some(tail)
    }

    /// The body and count of a node that is a greedy run of single bytes.
    pub(super) fn as_greedy_run(&self, id: NodeId) -> Option<(NodeId, Count)> {
        match self.analysis.tree[id] {
            Kind::Repeat { body, count, greed: Greed::Greedy }
                if self.analysis.facts[body].is_byte =>
            {
                Some((body, count))
            }
            _ => None,
        }
    }

    /// Emits the greedy runs of one class that `items` starts with as one run, and says how many
    /// they were. They try the same total lengths in the same order, only fewer times.
    pub(super) fn merged_runs(&mut self, items: &[NodeId]) -> Option<usize> {
        let facts = &self.analysis.facts;
        let (body, mut count) = self.as_greedy_run(*items.first()?)?;
        let mut merged = 1;
        while let Some((next, more)) = items.get(merged).and_then(|&item| self.as_greedy_run(item))
            && facts[next].first == facts[body].first
        {
            count = Count {
                min: count.min.saturating_add(more.min),
                max: count.max.saturating_add(more.max),
            };
            merged += 1;
        }
        self.take(Shortcut::MergeRuns, merged > 1).then(|| {
            let op = self.repetition(items[merged - 1], body, count, Greed::Greedy);
            self.push(op, items[0]);
            merged
        })
    }
}
