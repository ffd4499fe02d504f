//! The instructions for quantifiers, and which one a quantifier gets.

use super::compile::Compiler;
use super::{Hint, Landmark, Op};
use crate::analysis::{Analysis, Facts};
use crate::simd::{CharClass, Few, LANES, QuickSet};
use crate::syntax::{Anchor, Count, Greed, Kind, NodeId};
use crate::text::{ByteSet, ByteTable, CharSet};
use crate::tuning::Shortcut;

/// A greedy run of a class. One frame holds all that it can give back.
#[derive(Debug)]
pub(crate) struct Run {
    /// The bytes that end it, or that need a closer look unless the stride is `Byte`.
    pub stop: ByteSet,
    pub count: Count,
    pub stride: Stride,
    /// The set, for the strides that have one.
    pub chars: Option<Box<CharClass>>,
    pub gives_back: bool,
    /// The bytes of the run before which it gives back.
    pub exits: QuickSet,
    pub hint: Option<Hint>,
    /// It gives back, and what follows cannot start where it ends: so it starts to at once.
    pub overshoots: bool,
    /// The same where it reaches the text's end.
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
    pub stop: QuickSet,
    /// Those, and the bytes at which what follows can start.
    pub pause: QuickSet,
    pub hint: Option<Hint>,
    pub count: Count,
    pub leading: Option<usize>,
    pub landmark: Option<Box<Landmark>>,
    /// For characters: the class, and the same pausing where what follows can start.
    pub chars: Option<Box<[CharClass; 2]>>,
    /// It has neither of those two, and a minimum of at most one.
    pub is_plain: bool,
}

/// Digits, spaces or the like, for a byte loop and for a vector. It has no zero.
#[derive(Debug)]
pub(crate) struct ShortClass {
    pub table: ByteTable,
    pub set: QuickSet,
}

/// Repetitions of an atomic subpattern, one at a time.
#[derive(Debug)]
pub(crate) struct Repeat {
    pub body: NodeId,
    pub count: Count,
    /// The bytes before which it may stop early, as what follows can start there.
    pub exits: ByteSet,
    /// The bytes that are not surely both a whole repetition and no exit.
    pub pause: ByteSet,
}

impl Run {
    /// A byte loop looks at no more bytes than this, and leaves the rest to vectors.
    pub const SHORT: usize = 8;

    /// From this length on its end says all: its minimum, unless there is more to do.
    pub(super) fn settled_from(&self) -> usize {
        let is_plain = self.chars.is_none() && !self.gives_back && self.leading.is_none();
        if is_plain { self.count.min } else { usize::MAX }
    }

    fn possessive(class: ByteSet, count: Count, stride: Stride) -> Self {
        Self {
            stop: !class,
            count,
            stride,
            chars: None,
            gives_back: false,
            exits: QuickSet::new(ByteSet::EMPTY),
            hint: None,
            overshoots: false,
            needs_more: false,
            leading: None,
        }
    }

    /// A byte loop wins on a field of a few bytes, and a vector on a long one or one of no usual
    /// length. The class is a good guess at which.
    fn into_op(self) -> Op {
        let is_short = (!self.stop & !const { ByteSet::range(1, 63) }).is_empty();
        let (is_unbounded, only_stop) = (self.count.is_unbounded(), self.stop.only());
        let class = !self.stop;
        let table = || ByteTable::new([class]);
        let short = || Box::new(ShortClass { table: table(), set: QuickSet::new(class) });
        let run = Box::new(self);
        match (run.stride, only_stop) {
            (Stride::Any, _) if is_unbounded => Op::Rest(run),
            (Stride::Any, _) => Op::AnyBytes(run),
            _ if run.stop == ByteSet::ALL => Op::MultibyteRun(run),
            _ if run.count.max == 1 && run.stop.contains(0) => Op::Maybe(run, Box::new(table())),
            _ if is_short && is_unbounded => Op::ShortRun(run, short()),
            _ if is_short => Op::ShortCountedRun(run, short()),
            (_, Some(byte)) if is_unbounded => Op::RunUntil(run, byte),
            _ if is_unbounded => match Few::new(&run.stop) {
                Some(few) => Op::RunUntilAny(run, few),
                None => Op::LongRun(run),
            },
            _ => Op::CountedRun(run),
        }
    }
}

impl Op {
    /// Takes all the bytes of the class that come next.
    pub(super) fn run_of_all(class: ByteSet) -> Self {
        Run::possessive(class, Count { min: 0, max: Count::UNBOUNDED }, Stride::Byte).into_op()
    }
}

/// A quantifier, and how it can be made to stop.
struct Quantifier<'a> {
    id: NodeId,
    count: Count,
    /// The body, if it is a set with multibyte characters.
    set: Option<&'a CharSet>,
    /// The bytes that are each a whole repetition.
    sure: ByteSet,
    /// The bytes at which what follows can start.
    follow: ByteSet,
    /// Those before which it may stop early. Empty if it takes all that it can.
    exits: ByteSet,
    is_lazy: bool,
}

impl Compiler<'_> {
    /// Emits `count` repetitions of the body. `id` is the quantifier's node.
    pub(super) fn repetition(&mut self, id: NodeId, body: NodeId, count: Count, greed: Greed) {
        let (whole, facts) = (&self.analysis.facts[id], &self.analysis.facts[body]);
        let is_fixed = facts.is_byte && count.min == count.max && (1..=LANES).contains(&count.min);
        if is_fixed && self.ranges(facts.first, count.min, id) {
            return;
        }
        let knows_follow = self.take(Shortcut::Follow, true);
        let follow = if knows_follow { whole.follow } else { ByteSet::ALL };
        let exits = match greed {
            Greed::Possessive => ByteSet::EMPTY,
            Greed::Greedy if knows_follow => whole.retry,
            _ => follow,
        };
        // Otherwise, wherever it could stop early the next byte starts another repetition.
        let can_stop_early = count.min < count.max && exits.overlaps(facts.first);
        let set = self.analysis.as_char_set(body);
        let set = set.as_deref();
        let quantifier = Quantifier {
            id,
            count,
            set,
            sure: set.map_or_else(|| self.analysis.sure_bytes(body), CharSet::sure_bytes),
            follow,
            exits: if can_stop_early { exits } else { ByteSet::EMPTY },
            is_lazy: greed == Greed::Lazy && can_stop_early,
        };
        // A run is remembered as a whole, and could not tell a loop around it that it took nothing.
        let may_run = !(self.context.in_emptiable_loop && count.min == 0);
        let stride = stride(facts, set, count, quantifier.exits).filter(|&stride| {
            let is_of_characters = stride == Stride::Character && count.is_unbounded();
            may_run && (!quantifier.is_lazy || facts.is_byte || is_of_characters)
        });
        let op = match stride.filter(|_| self.take(Shortcut::VectorRuns, true)) {
            Some(stride) => match self.over_bytes(&quantifier) {
                Some((quantifier, stride)) => self.run(&quantifier, stride),
                None => self.run(&quantifier, stride),
            },
            None if self.in_line(id, body, count, greed) => return,
            #[cfg(feature = "regex-syntaxes")]
            None if !facts.is_atomic => return self.open_counted_loop(id, body, count, greed),
            None => self.repeat(&quantifier, body),
        };
        self.push(op, id);
        self.passed(id);
    }

    /// In text that is known to be UTF-8, a run with every multibyte character, such as `[^"]*`, is
    /// one of bytes that gives back only between characters.
    fn over_bytes(&self, quantifier: &Quantifier) -> Option<(Quantifier<'static>, Stride)> {
        let &Quantifier { id, count, set, sure, follow, exits, is_lazy } = quantifier;
        let set = set.filter(|_| self.tuning.trusts_utf8 && !is_lazy)?;
        let Analysis { tree, spine, facts, .. } = self.analysis;
        let before = &spine[..spine.binary_search(&id).ok()?];
        let ends_between_characters = |&item: &NodeId| {
            use Anchor::{CharEdge, SearchStart, TextStart};
            facts[item].min_len > 0
                || matches!(tree[item], Kind::Anchor(CharEdge | SearchStart | TextStart))
        };
        // A first item may start inside a character, where it can do no more than it did before it.
        let starts_well = before.iter().any(ends_between_characters)
            || before.is_empty() && !self.analysis.whole().has_backreference;
        let takes_all = set.has_every_multibyte() && set.takes_only_characters();
        (starts_well && takes_all && count.min <= 1 && count.is_unbounded()).then(|| {
            let (sure, exits) = (sure | !ByteSet::ASCII, exits & !ByteSet::CONTINUATION);
            let stride = if sure == ByteSet::ALL { Stride::Any } else { Stride::Byte };
            (Quantifier { id, count, set: None, sure, follow, exits, is_lazy }, stride)
        })
    }

    fn repeat(&mut self, quantifier: &Quantifier, body: NodeId) -> Op {
        let &Quantifier { count, sure, exits, is_lazy, .. } = quantifier;
        let skips = self.take(Shortcut::VectorRuns, count.is_unbounded() && !sure.is_empty());
        let pause = if skips { exits | !sure } else { ByteSet::ALL };
        let repeat = Box::new(Repeat { body, count, exits, pause });
        if is_lazy { Op::LazyRepeat(repeat) } else { Op::Repeat(repeat) }
    }

    fn run(&mut self, quantifier: &Quantifier, stride: Stride) -> Op {
        let &Quantifier { id, count, set, sure, follow, exits, is_lazy } = quantifier;
        let (by_character, gives_back) = (stride == Stride::Character, !exits.is_empty());
        // A start inside a character must not be able to do more than the start before it.
        let is_alike_inside = set.filter(|_| by_character).is_none_or(|set| {
            count.min > 0 && set.takes_only_characters()
                || count.min <= 1 && !follow.overlaps(ByteSet::CONTINUATION)
        });
        let has_later_starts = self.analysis.leading_anchor().is_none();
        let leading = self
            .offset
            .filter(|_| self.take(Shortcut::SkipRun, is_alike_inside && has_later_starts));
        let index = self.analysis.spine.binary_search(&id).ok().filter(|_| gives_back);
        let hint = index.and_then(|index| self.hint(index + 1, follow));
        if is_lazy {
            let landmark = self.landmark(id, follow, !sure).map(Box::new);
            return Op::LazyRun(Box::new(LazyRun {
                is_plain: landmark.is_none() && set.is_none() && count.min <= 1,
                stop: QuickSet::new(!sure),
                pause: QuickSet::new(follow | !sure),
                hint,
                count,
                leading,
                landmark,
                chars: set.map(|set| {
                    Box::new([ByteSet::EMPTY, follow].map(|pause| CharClass::new(set, pause)))
                }),
            }));
        }
        let run = Run {
            chars: set.map(|set| Box::new(CharClass::new(set, ByteSet::EMPTY))),
            gives_back,
            exits: QuickSet::new(if by_character { exits & !ByteSet::CONTINUATION } else { exits }),
            hint,
            overshoots: gives_back
                && set.is_none()
                && count.is_unbounded()
                && !follow.overlaps(!sure),
            needs_more: gives_back && self.next_item_consumes(id),
            leading,
            ..Run::possessive(sure, count, stride)
        };
        run.into_op()
    }

    fn next_item_consumes(&mut self, id: NodeId) -> bool {
        let Analysis { spine, facts, .. } = self.analysis;
        let next = spine.binary_search(&id).ok().and_then(|index| spine.get(index + 1));
        self.take(Shortcut::Follow, next.is_some_and(|&item| facts[item].min_len > 0))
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
