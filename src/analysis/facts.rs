//! Facts about a node that follow from those of its children.

use std::ops::Range;

use crate::syntax::{Anchor, Count, Greed, Kind, NodeId, Tree};
use crate::text::{ByteSet, CharSet, utf8};

/// The sets speak of the next byte. They say nothing at the text's end, where there is none.
#[derive(Clone, Debug)]
pub(crate) struct Facts {
    /// The bytes that a match can start with, if it is not empty.
    pub first: ByteSet,
    /// The bytes that an empty match can come before.
    pub passes: ByteSet,
    /// The bytes that can come next if the rest of the pattern is to match.
    pub follow: ByteSet,
    /// Those before which a shorter match is worth trying, once a longer one has led nowhere.
    pub retry: ByteSet,
    /// Nothing after it can fail.
    pub is_last: bool,
    /// It matches at every place.
    pub never_fails: bool,
    /// Every byte that it can consume.
    pub alphabet: ByteSet,
    /// The least that it consumes.
    pub min_len: usize,
    /// The same, with a set counted as one byte: the W of `<^body>`.
    nominal_len: usize,
    /// The most, or `usize::MAX`.
    pub max_len: usize,
    /// The node itself, or the one that it only puts brackets around.
    pub core: NodeId,
    /// The numbers of the groups in it.
    pub groups: Range<usize>,
    /// It is the same as one byte of `first`.
    pub is_byte: bool,
    /// It is a function from a position to at most one end, and captures nothing.
    pub is_atomic: bool,
    pub has_backreference: bool,
    /// Nothing in it is an exception to the promise of linear time.
    pub is_linear: bool,
}

impl Facts {
    const EMPTY: Self = Self {
        first: ByteSet::EMPTY,
        passes: ByteSet::ALL,
        follow: ByteSet::ALL,
        retry: ByteSet::ALL,
        is_last: false,
        never_fails: false,
        alphabet: ByteSet::EMPTY,
        min_len: 0,
        nominal_len: 0,
        max_len: 0,
        core: 0,
        groups: 0..0,
        is_byte: false,
        is_atomic: true,
        has_backreference: false,
        is_linear: true,
    };

    /// The bytes at which the node and the rest of the pattern can match.
    pub fn ahead(&self) -> ByteSet {
        self.first | self.passes & self.follow
    }

    /// The bytes at which the node alone can match.
    pub fn admits(&self) -> ByteSet {
        self.first | self.passes
    }

    /// Takes on what any node inherits from a child.
    fn inherit(&mut self, child: &Self) {
        self.alphabet |= child.alphabet;
        self.is_atomic &= child.is_atomic;
        self.has_backreference |= child.has_backreference;
        self.is_linear &= child.is_linear;
        self.add_groups(child.groups.clone());
    }

    fn add_groups(&mut self, more: Range<usize>) {
        if self.groups.is_empty() {
            self.groups = more;
        } else if !more.is_empty() {
            self.groups = self.groups.start.min(more.start)..self.groups.end.max(more.end);
        }
    }

    fn consumes(&mut self, first: ByteSet, min_len: usize, max_len: usize) {
        (self.first, self.passes) = (first, ByteSet::EMPTY);
        (self.min_len, self.nominal_len, self.max_len) = (min_len, min_len, max_len);
        self.alphabet |= first;
    }

    fn is_one_of(&mut self, set: ByteSet) {
        self.alphabet = set;
        self.consumes(set, 1, 1);
        self.is_byte = true;
    }

    fn asserts(&mut self, passes: ByteSet) {
        (self.alphabet, self.passes) = (ByteSet::EMPTY, passes);
    }

    fn then(&mut self, next: &Self) {
        self.first |= self.passes & next.first;
        self.passes &= next.passes;
        self.min_len = self.min_len.saturating_add(next.min_len);
        self.nominal_len = self.nominal_len.saturating_add(next.nominal_len);
        self.max_len = self.max_len.saturating_add(next.max_len);
    }

    fn literal(&mut self, bytes: &[u8], fold: bool) {
        let Some(&first) = bytes.first() else { return };
        self.alphabet = bytes.iter().fold(ByteSet::EMPTY, |set, &byte| set.with(byte, byte));
        if fold {
            self.alphabet = self.alphabet.folded();
        }
        self.consumes(ByteSet::cased(first, fold), bytes.len(), bytes.len());
        self.is_byte = bytes.len() == 1;
    }

    fn chars(&mut self, set: &CharSet) {
        if set.negated {
            self.consumes(!set.bytes, 1, 1);
        } else {
            self.alphabet = ByteSet::CONTINUATION;
            let widest = set.ranges.last().map_or(1, |range| utf8::width(range.1));
            self.consumes(set.bytes | set.leads, 1, widest);
            if set.bytes.is_empty() {
                self.min_len = set.ranges.first().map_or(1, |range| utf8::width(range.0));
            }
        }
    }

    fn repeat(&mut self, body: &Self, count: Count, greed: Greed) {
        if count.max > 0 {
            self.first = body.first;
        }
        if count.min > 0 {
            self.passes = body.passes;
        }
        self.min_len = body.min_len.saturating_mul(count.min);
        self.nominal_len = body.nominal_len.saturating_mul(count.min);
        self.max_len = body.max_len.saturating_mul(count.max);
        self.is_atomic &= greed == Greed::Possessive || count.min == count.max;
    }

    fn any_of<'a>(&mut self, sides: impl Iterator<Item = &'a Self>) {
        self.consumes(ByteSet::EMPTY, usize::MAX, 0);
        for side in sides {
            self.first |= side.first;
            self.passes |= side.passes;
            self.min_len = self.min_len.min(side.min_len);
            self.nominal_len = self.nominal_len.min(side.nominal_len);
            self.max_len = self.max_len.max(side.max_len);
        }
    }

    fn all_of<'a>(&mut self, sides: impl Iterator<Item = &'a Self>) {
        self.first = ByteSet::ALL;
        for side in sides {
            self.first &= side.admits();
            self.passes &= side.passes;
            self.min_len = self.min_len.max(side.min_len);
            self.nominal_len = self.nominal_len.max(side.nominal_len);
            self.max_len = self.max_len.max(side.max_len);
        }
    }

    /// `group` is known where it must have matched before.
    fn backreference(&mut self, group: Option<&Self>, fold: bool) {
        let cased = |set: ByteSet| if fold { set.folded() } else { set };
        self.first = group.map_or(ByteSet::ALL, |group| cased(group.first));
        self.alphabet = group.map_or(ByteSet::ALL, |group| cased(group.alphabet));
        if group.is_some_and(|group| group.min_len > 0) {
            self.passes = ByteSet::EMPTY;
        }
        (self.max_len, self.has_backreference, self.is_linear) = (usize::MAX, true, false);
    }
}

/// Whether the next byte leaves at most one of the sides, so that there is none to go back to.
pub(super) fn exclude_each_other<'a>(mut sides: impl Iterator<Item = &'a Facts>) -> bool {
    let mut seen = ByteSet::EMPTY;
    sides.all(|side| {
        let is_new = side.min_len > 0 && !seen.overlaps(side.first);
        seen |= side.first;
        is_new
    })
}

/// With `simplify`, a node is known as the simplest thing that it equals, however it is written.
pub(super) fn of_every_node(tree: &Tree, simplify: bool) -> Vec<Facts> {
    let mut all: Vec<Facts> = Vec::with_capacity(tree.nodes.len());
    let mut referable: [Option<NodeId>; 10] = [None; 10];
    for (id, node) in tree.nodes.iter().enumerate() {
        let mut facts = Facts { core: id, ..Facts::EMPTY };
        let children = || node.kind.children().map(|child| &all[child]);
        children().for_each(|child| facts.inherit(child));
        let simplify = simplify && !(tree.is_union && id == tree.root());
        let of_bytes = simplify && children().all(|child| child.is_byte);
        match node.kind {
            Kind::Literal { ref bytes, fold } => facts.literal(bytes, fold),
            Kind::Byte(set) => facts.is_one_of(set),
            Kind::Chars(ref set) => facts.chars(set),
            Kind::Sequence(ref items) => {
                children().for_each(|item| facts.then(item));
                if let (&[item], true) = (&items[..], simplify) {
                    (facts.core, facts.is_byte) = (all[item].core, of_bytes);
                }
            }
            Kind::Except(body) if of_bytes => facts.is_one_of(!all[body].first),
            Kind::Except(body) => {
                let width = all[body].nominal_len.max(1);
                facts.consumes(ByteSet::ALL, width, width);
            }
            Kind::Repeat { body, count, greed } => facts.repeat(&all[body], count, greed),
            Kind::Or { atomic, .. } => {
                facts.any_of(children());
                facts.is_atomic &= atomic || of_bytes || simplify && exclude_each_other(children());
                facts.is_byte = of_bytes;
            }
            Kind::And(_) => {
                facts.all_of(children());
                facts.is_byte = of_bytes;
            }
            Kind::Look { body, negated, behind } => {
                let body = &all[body];
                facts.asserts(match (behind, negated) {
                    (false, false) => body.admits(),
                    (false, true) if body.is_byte => !body.first,
                    _ => ByteSet::ALL,
                });
                facts.is_atomic &= !behind || body.is_byte;
            }
            Kind::Boundary(body) => {
                facts.asserts(all[body].admits());
                facts.is_linear &= all[body].max_len < usize::MAX;
            }
            Kind::Balanced { open, close, .. } => {
                let least =
                    all[open].nominal_len.max(1).saturating_add(all[close].nominal_len.max(1));
                facts.alphabet = ByteSet::ALL;
                facts.consumes(all[open].first, least, usize::MAX);
            }
            Kind::Backreference { group, fold } => {
                // Beyond ASCII, another case has other bytes.
                let is_alike = !(tree.is_regex || fold && tree.by_code_point);
                let known = referable.get(group).copied().flatten().filter(|_| is_alike);
                facts.backreference(known.map(|group| &all[group]), fold);
            }
            Kind::Anchor(Anchor::TextEnd | Anchor::NonEmptyEnd) => facts.asserts(ByteSet::EMPTY),
            Kind::Anchor(Anchor::LineEnd { .. }) => {
                facts.asserts(ByteSet::of(b'\n') | ByteSet::of(b'\r') | ByteSet::of(0xE2));
            }
            Kind::Anchor(Anchor::LastLineEnd) => facts.asserts(ByteSet::of(b'\n')),
            Kind::Anchor(_) => {}
            Kind::Atomic(body) => {
                facts.then(&all[body]);
                facts.is_atomic = false;
            }
            Kind::Group { number, .. } | Kind::Position { number } => {
                children().for_each(|body| facts.then(body));
                facts.add_groups(number..number + 1);
                facts.is_atomic = false;
                if let Some(entry) = referable.get_mut(number) {
                    *entry = Some(id);
                }
            }
        }
        facts.never_fails = match node.kind {
            Kind::Repeat { count, .. } => count.min == 0,
            Kind::Or { .. } => children().any(|side| side.never_fails),
            Kind::Sequence(_) | Kind::Group { .. } | Kind::Position { .. } => {
                children().all(|item| item.never_fails)
            }
            _ => false,
        };
        all.push(facts);
    }
    all
}
