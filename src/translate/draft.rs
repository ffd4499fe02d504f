//! A tree under rewriting. A step overwrites a node with one made of new nodes at the end, which
//! may share children; [`tidy`] then makes a proper tree of that.

use bstr::ByteSlice;

use super::Refusal;
use crate::syntax::{Anchor, Count, Greed, Kind, NodeId, Tree};
use crate::text::{ByteSet, CharSet};

/// Keeps the recursion, here and in `spell`, within a small stack.
const DEEPEST: usize = 64;
const MOST_NODES: usize = 1 << 19;

/// A copy of all under `root`, in its plainest form. Its root is a sequence.
pub(super) fn tidy(from: &Tree, root: NodeId) -> Result<Tree, Refusal> {
    let new =
        || Tree { groups: from.groups, is_regex: true, by_code_point: true, ..Tree::default() };
    let (mut plain, mut tree) = (new(), new());
    let top = copy(from, root, &mut plain, 0, simplified)?;
    // That left nodes behind that nothing refers to.
    let top = copy(&plain, top, &mut tree, 0, |_, kind| kind)?;
    if !matches!(tree[top], Kind::Sequence(_)) {
        tree.add(Kind::Sequence(vec![top]), from.span(root));
    }
    Ok(tree)
}

fn copy(
    from: &Tree,
    id: NodeId,
    to: &mut Tree,
    depth: usize,
    change: fn(&mut Tree, Kind) -> Kind,
) -> Result<NodeId, Refusal> {
    if depth > DEEPEST {
        return Err(Refusal::Part(from.span(id), "this is nested too deeply to be translated"));
    } else if to.nodes.len() > MOST_NODES {
        return Err(Refusal::TooLarge);
    }
    let mut kind = from[id].clone();
    for child in kind.children_mut() {
        *child = copy(from, *child, to, depth + 1, change)?;
    }
    let kind = change(to, kind);
    Ok(match kind {
        Kind::Sequence(ref only) | Kind::Or { sides: ref only, .. } if only.len() == 1 => only[0],
        _ => to.add(kind, from.span(id)),
    })
}

#[inline(never)]
fn simplified(tree: &mut Tree, kind: Kind) -> Kind {
    match kind {
        Kind::Anchor(Anchor::CharEdge) | Kind::Repeat { count: Count { max: 0, .. }, .. } => {
            nothing()
        }
        Kind::Byte(bytes) => of_set(CharSet::new(bytes, Vec::new(), false)),
        Kind::Chars(set) => of_set(*set),
        Kind::Sequence(items) => {
            Kind::Sequence(items.into_iter().flat_map(|item| items_of(tree, item)).collect())
        }
        Kind::Or { sides, atomic } => Kind::Or { sides: merged_sides(tree, sides, atomic), atomic },
        Kind::Repeat { body, count: Count { min: 1, max: 1 }, .. } => Kind::Sequence(vec![body]),
        Kind::Repeat { body, .. } if items_of(tree, body).is_empty() => nothing(),
        Kind::Repeat { body, count, .. } if count.min == count.max => {
            Kind::Repeat { body, count, greed: Greed::Greedy }
        }
        Kind::Repeat { body, count, greed: Greed::Greedy } => match tree[body] {
            // `(?:a+)?` is `a*`.
            Kind::Repeat { body, count: Count { min: min @ ..2, max }, greed: Greed::Greedy }
                if one_character(tree, body).is_some()
                    && (max == Count::UNBOUNDED || count.max == 1) =>
            {
                Kind::Repeat {
                    body,
                    count: Count { min: min * count.min, max },
                    greed: Greed::Greedy,
                }
            }
            _ => kind,
        },
        _ => kind,
    }
}

/// With inner alternatives opened, and neighbours of one character as a set.
fn merged_sides(tree: &mut Tree, sides: Vec<NodeId>, is_atomic: bool) -> Vec<NodeId> {
    let opened = sides.into_iter().flat_map(|side| match &tree[side] {
        Kind::Or { sides, atomic } if *atomic == is_atomic => sides.clone(),
        _ => vec![side],
    });
    let sides = Vec::from_iter(opened.map(|side| (side, one_character(tree, side))));
    let merge = |run: &[(NodeId, Option<CharSet>)]| match run {
        [(only, _)] => *only,
        _ => {
            let members = run.iter().flat_map(|(_, set)| set.iter().flat_map(CharSet::units));
            tree.add(of_set(CharSet::of_code_points(members)), tree.span(run[0].0))
        }
    };
    sides.chunk_by(|a, b| a.1.is_some() && b.1.is_some()).map(merge).collect()
}

pub(super) fn nothing() -> Kind {
    Kind::Sequence(Vec::new())
}

pub(super) fn any_of(sides: Vec<NodeId>) -> Kind {
    Kind::Or { sides, atomic: false }
}

pub(super) fn of_set(set: CharSet) -> Kind {
    let only =
        set.units().first().and_then(|range| char::from_u32(range.0)).filter(|_| set.count() == 1);
    match only {
        Some(c) => Kind::Literal { bytes: c.to_string().into(), fold: false },
        None if set.ranges.is_empty() => Kind::Byte(set.bytes),
        None => Kind::Chars(Box::new(set)),
    }
}

pub(super) fn items_of(tree: &Tree, id: NodeId) -> Vec<NodeId> {
    match &tree[id] {
        Kind::Sequence(items) => items.clone(),
        _ => vec![id],
    }
}

/// The characters that the node matches, if it always takes one.
pub(super) fn one_character(tree: &Tree, id: NodeId) -> Option<CharSet> {
    match &tree[id] {
        Kind::Byte(bytes) => Some(CharSet::new(*bytes, Vec::new(), false)),
        Kind::Chars(set) => Some(CharSet::clone(set)),
        Kind::Literal { bytes, fold } if bytes.chars().nth(1).is_none() => {
            Some(cases(bytes.chars().next()?, *fold))
        }
        _ => None,
    }
}

/// What a character of a literal matches.
pub(super) fn cases(c: char, fold: bool) -> CharSet {
    match c.is_ascii() {
        true => CharSet::new(ByteSet::cased(c as u8, fold), Vec::new(), false),
        false => CharSet::of_code_points([(c.into(), c.into())]),
    }
}

/// For each node, the nearest repeat, `|` or lookaround that it is in. Only a node in none of them
/// stands outside `<>`.
pub(super) fn operators_above(tree: &Tree) -> Vec<Option<NodeId>> {
    let mut above = vec![None; tree.nodes.len()];
    for (id, node) in tree.nodes.iter().enumerate().rev() {
        let is_operator = !matches!(
            node.kind,
            Kind::Sequence(_)
                | Kind::Group { .. }
                | Kind::Repeat { count: Count { min: 1, max: 1 }, .. }
        );
        let operator = if is_operator { Some(id) } else { above[id] };
        node.kind.children().for_each(|child| above[child] = operator);
    }
    above
}
