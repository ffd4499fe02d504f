//! Parts that mean what they do in PCRE2 only in some places, and are refused in the rest.
//!
//! A lookbehind is matched from right to left here, and from left to right there. Both find the same
//! texts, but they may part one differently: behind `ab`, `(?<=(a?)(.?b))` has `a` in either group.

use std::ops::RangeInclusive;

use bstr::ByteSlice;

use super::super::{Anchor, Error, ErrorKind, Greed, Kind, NodeId, Parser, Span, Tree};

/// What is around a node.
#[derive(Clone, Copy, Default)]
struct Place {
    in_lookaround: bool,
    /// The outermost lookbehind.
    lookbehind: Option<NodeId>,
    /// The nearest lookaround is a lookbehind.
    is_backwards: bool,
    /// A lookbehind may come to it at several places, or more than once.
    is_adrift: bool,
    /// It may be tried elsewhere than at the match's start.
    is_late: bool,
}

impl Parser<'_> {
    pub(in super::super) fn check_placement(&mut self) -> Result<(), Error> {
        let (lengths, mut groups) = (lengths(&self.tree), vec![0..0; self.tree.groups + 1]);
        for node in &self.tree.nodes {
            if let Kind::Group { number, .. } = node.kind {
                groups[number] = node.span.clone();
            }
        }
        let mut places = vec![Place::default(); lengths.len()];
        for id in (0..lengths.len()).rev() {
            let is_rigid = lengths[id].start() == lengths[id].end();
            self.check_node(id, places[id], is_rigid, &groups)?;
            hand_down(&self.tree, id, &lengths, &mut places);
            // Of ways that all end at one place, it does not matter which are tried.
            match &mut self.tree.nodes[id].kind {
                _ if !places[id].is_backwards => {}
                kind @ &mut Kind::Atomic(body) => *kind = Kind::Sequence(vec![body]),
                Kind::Repeat { greed: greed @ Greed::Possessive, .. } => *greed = Greed::Greedy,
                _ => {}
            }
        }
        Ok(())
    }

    fn check_node(
        &self,
        id: NodeId,
        place: Place,
        is_rigid: bool,
        groups: &[Span],
    ) -> Result<(), Error> {
        let span = self.tree.span(id);
        let what = match self.tree[id] {
            Kind::Position { .. } if place.in_lookaround => {
                return Err(self.invalid(r"`\K` cannot stand in a lookaround", span));
            }
            Kind::Anchor(Anchor::Resumed) if place.is_late => {
                r"`\G` anywhere but at the start of a match"
            }
            Kind::Backreference { group, .. } => {
                let Some(group) = groups.get(group).filter(|_| group > 0) else {
                    return Err(Error::new(ErrorKind::InvalidBackreference).at(self.source, span));
                };
                let has_group = |look| self.tree.span(look).contains(&group.start);
                if group.contains(&span.start) {
                    "a reference inside the group that it refers to"
                } else if place.lookbehind.is_some_and(has_group) {
                    "a reference to a group of the same lookbehind"
                } else {
                    return Ok(());
                }
            }
            Kind::Group { .. } if place.is_adrift => {
                "a group that a lookbehind repeats, or in one whose length varies; write `(?:`"
            }
            Kind::Atomic(_)
            | Kind::Or { atomic: true, .. }
            | Kind::Repeat { greed: Greed::Possessive, .. }
                if place.is_backwards && !is_rigid =>
            {
                "an atomic part whose length varies, in a lookbehind"
            }
            _ => return Ok(()),
        };
        Err(self.unsupported(what, span))
    }
}

/// Tells the node's children where they are.
fn hand_down(tree: &Tree, id: NodeId, lengths: &[RangeInclusive<usize>], places: &mut [Place]) {
    let (mut place, varies) = (places[id], |id: NodeId| lengths[id].start() != lengths[id].end());
    match tree[id] {
        Kind::Look { body, behind, .. } => {
            (place.in_lookaround, place.is_backwards) = (true, behind);
            place.lookbehind = place.lookbehind.or(behind.then_some(id));
            // What a lookaround proves is kept from one match to the next, and `\G` moves.
            place.is_late |= !matches!(tree[body], Kind::Anchor(_));
        }
        Kind::Atomic(_) => place.is_late = true,
        Kind::Repeat { count, .. } if count.max > 1 => {
            place.is_late = true;
            place.is_adrift |= place.is_backwards;
        }
        _ => {}
    }
    for child in tree[id].children() {
        places[child] = place;
        // PCRE2 tries the outermost alternatives of a lookbehind in their order, as we do.
        let is_outermost_choice = matches!(tree[id], Kind::Look { .. })
            && matches!(tree[child], Kind::Or { .. })
            && tree.span(child).end + 1 == tree.span(id).end;
        places[child].is_adrift |= place.is_backwards && varies(child) && !is_outermost_choice;
        place.is_late |= matches!(tree[id], Kind::Sequence(_)) && *lengths[child].end() > 0;
    }
}

/// The units that each node can take.
fn lengths(tree: &Tree) -> Vec<RangeInclusive<usize>> {
    let mut all: Vec<RangeInclusive<usize>> = Vec::with_capacity(tree.nodes.len());
    for node in &tree.nodes {
        let children = node.kind.children().map(|child| all[child].clone().into_inner());
        let (least, most) = match node.kind {
            Kind::Literal { ref bytes, .. } => {
                let units = if tree.by_code_point { bytes.chars().count() } else { bytes.len() };
                (units, units)
            }
            Kind::Byte(_) | Kind::Chars(_) => (1, 1),
            Kind::Backreference { .. } => (0, usize::MAX),
            Kind::Look { .. } => (0, 0),
            Kind::Repeat { body, count, .. } => (
                all[body].start().saturating_mul(count.min),
                all[body].end().saturating_mul(count.max),
            ),
            Kind::Or { .. } => children.fold((usize::MAX, 0), |a, b| (a.0.min(b.0), a.1.max(b.1))),
            _ => children.fold((0, 0), |a, b| (b.0.saturating_add(a.0), b.1.saturating_add(a.1))),
        };
        all.push(least..=most);
    }
    all
}
