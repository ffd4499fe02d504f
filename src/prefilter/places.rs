//! The places that every match has, each with the best scanner for it.

use std::ops::Range;

use super::Prefilter;
use super::choice::{Alternative, Choice, of_alternatives};
use crate::analysis::{Analysis, Columns, Extent, ReverseScan, frequency};
use crate::syntax::{Kind, NodeId};
use crate::text::ByteSet;
use crate::tuning::{Shortcut, Tuning};

/// Looking at more would make compiling slow, and rarely pays.
const MOST_PLACES: usize = 8;
const MOST_SIDES: usize = 16;

pub(super) struct Place {
    pub choice: Choice,
    pub before: usize,
    after: usize,
    pub reverse: Option<ReverseScan>,
}

impl Place {
    pub fn into_prefilter(self) -> Prefilter {
        let Self { choice: Choice { scanner, shortcut, rate, .. }, before, after, reverse } = self;
        Prefilter { scanner, shortcut, rate, before, after, reverse }
    }
}

/// From the match's start on. With `within_match`, their scanners read nothing outside the match.
pub(super) fn all<'a>(
    analysis: &'a Analysis,
    tuning: &'a Tuning,
    within_match: bool,
) -> impl Iterator<Item = Place> + 'a {
    let spine = &analysis.spine[..];
    let has_inner = tuning.allows(Shortcut::InnerLiteral);
    let on_spine = (new_views(analysis, spine).filter(move |&index| index == 0 || has_inner))
        .filter_map(move |index| {
            Path { earlier: &[], items: spine, later: 0 }.place(
                analysis,
                index,
                tuning,
                within_match,
            )
        });
    let inside = (0..spine.len()).filter(move |_| has_inner).flat_map(move |index| match analysis
        .tree[spine[index]]
    {
        Kind::Or { ref sides, .. }
            if sides.len() <= MOST_SIDES && tuning.allows(Shortcut::Teddy) =>
        {
            Vec::from_iter(inside_sides(analysis, index))
        }
        // The first repetition.
        Kind::Repeat { body, count, .. } if count.min > 0 && !analysis.facts[body].is_byte => {
            let items = &analysis.spine_of(body);
            let path = Path {
                earlier: &spine[..index],
                items,
                later: lengths(analysis, &spine[index + 1..]).start,
            };
            let views = new_views(analysis, items).skip(1);
            views.filter_map(|index| path.place(analysis, index, tuning, within_match)).collect()
        }
        _ => Vec::new(),
    });
    // Each of these adds up lengths over the whole spine.
    on_spine.chain(inside.take(if spine.len() <= 64 { MOST_PLACES / 2 } else { 0 }))
}

/// Items that every match passes through.
struct Path<'a> {
    /// All that comes before them.
    earlier: &'a [NodeId],
    items: &'a [NodeId],
    /// The least that a match consumes after them.
    later: usize,
}

impl Path<'_> {
    /// Where this item starts.
    fn place(
        &self,
        analysis: &Analysis,
        index: usize,
        tuning: &Tuning,
        within_match: bool,
    ) -> Option<Place> {
        let earlier = [self.earlier, &self.items[..index]].concat();
        let before = lengths(analysis, &earlier);
        let after = lengths(analysis, &self.items[index..]).start.saturating_add(self.later);
        let offsets = match within_match {
            true => -(before.start.min(64) as isize)..after.min(64) as isize,
            false => -64..64,
        };
        let choice = Choice::best(
            analysis,
            &Columns::before_item(analysis, self.items, index),
            offsets,
            tuning,
        )?;
        let reverse = (!before.is_empty()).then(|| ReverseScan::new(analysis, &earlier, &[]));
        Some(Place { choice, before: before.start, after, reverse })
    }
}

/// The items whose columns are not simply those of an earlier one.
fn new_views<'a>(analysis: &'a Analysis, items: &'a [NodeId]) -> impl Iterator<Item = usize> + 'a {
    // How far the item is from the last place, if that is fixed.
    let mut distance: Option<usize> = None;
    let is_new = move |&index: &usize| {
        let facts = &analysis.facts[items[index]];
        let is_new = index == 0
            || distance.is_none_or(|far| far + 4 > Columns::REACH) && facts.ahead() != ByteSet::ALL;
        let here = if is_new { Some(0) } else { distance };
        distance = here
            .filter(|_| facts.min_len == facts.max_len)
            .map(|far| far.saturating_add(facts.min_len));
        is_new
    };
    (0..items.len()).filter(is_new).take(MOST_PLACES)
}

/// The least and the most that the items consume.
fn lengths(analysis: &Analysis, items: &[NodeId]) -> Range<usize> {
    items.iter().map(|&item| &analysis.facts[item]).fold(0..0, |sum, facts| {
        sum.start.saturating_add(facts.min_len)..sum.end.saturating_add(facts.max_len)
    })
}

/// One scan for the rarest place in each side of the `|` that is this item of the spine.
fn inside_sides(analysis: &Analysis, index: usize) -> Option<Place> {
    let spine = &analysis.spine;
    let (mut before, mut after, mut alternatives) = (usize::MAX, usize::MAX, Vec::new());
    let (mut into_item, mut earlier_items) = (0, Extent::NOTHING);
    for side in analysis.tree[spine[index]].children() {
        let items = analysis.spine_of(side);
        let (item, offset, alternative) = rarest_place(analysis, &items)?;
        let (earlier, later) = items.split_at(item);
        before = before.min(lengths(analysis, earlier).start.saturating_add(offset));
        after = after.min(lengths(analysis, later).start - offset);
        let extents = earlier.iter().map(|&item| Extent::of_alphabet(analysis, item));
        (into_item, earlier_items) =
            (offset.max(into_item), earlier_items.or(extents.fold(Extent::NOTHING, Extent::and)));
        alternatives.push(alternative);
    }
    Some(Place {
        choice: of_alternatives(-1, alternatives).filter(|choice| choice.rate < 0.5)?,
        before: before.saturating_add(lengths(analysis, &spine[..index]).start),
        after: after.saturating_add(lengths(analysis, &spine[index + 1..]).start),
        reverse: Some(ReverseScan::new(
            analysis,
            &spine[..index],
            &[Extent::of_any(into_item), earlier_items],
        )),
    })
}

/// An item, an offset from its start, and the consumed columns from the byte before that.
fn rarest_place(analysis: &Analysis, items: &[NodeId]) -> Option<(usize, usize, Alternative)> {
    let mut best = (f32::INFINITY, None);
    for index in new_views(analysis, items) {
        let columns = Columns::before_item(analysis, items, index);
        let consumed =
            columns.consumed.start..lengths(analysis, &items[index..]).start.min(16) as isize;
        let at =
            |offset| if consumed.contains(&offset) { columns.at(offset) } else { ByteSet::ALL };
        let rate =
            |offset| if consumed.contains(&offset) { frequency(&columns.at(offset)) } else { 1.0 };
        let mut rates = [0.0, rate(-1), rate(0)];
        for offset in 0..consumed.end {
            rates = [rates[1], rates[2], rate(offset + 1)];
            // The middle one counts most, as it may be the only one that is tested whole.
            let together = rates[1] * (rates[0] * rates[2]).sqrt();
            if together < best.0 {
                let alternative = std::array::from_fn(|column| at(offset - 1 + column as isize));
                best = (together, Some((index, offset as usize, alternative)));
            }
        }
    }
    best.1
}
