//! Character mode, spelled out in the nodes that the engine has for any syntax.
//!
//! The parser leaves a pattern as it was written, which is what warnings and explanations speak
//! of. There a set of bytes with the high ones in it stands for every multibyte character, and a
//! literal that ignores case does so in any script. Each new node has the span of the one that it
//! is made from.

use std::mem::take;

use bstr::ByteSlice;

use crate::syntax::{Anchor, Count, Greed, Kind, Node, NodeId, Span, Tree};
use crate::text::{ByteSet, CharSet, Folding};

/// The tree that the engine runs. Any but one of aardio's in character mode is that already.
pub(crate) fn spell_out(tree: Tree) -> Tree {
    if !tree.is_in_character_mode() {
        return tree;
    }
    let (least, root) = (least_characters(&tree), tree.root());
    rewrite(tree, |tree, id, kind, span| match kind {
        Kind::Literal { bytes, fold: true } => folded_literal(tree, &bytes, span),
        Kind::Byte(set) => of_set(whole_characters(CharSet::new(set, Vec::new(), false))),
        Kind::Chars(set) => of_set(whole_characters(*set)),
        Kind::Except(body) => except(tree, body, least[id], span),
        Kind::Sequence(items) if id == root && least[id] == 0 => between_characters(tree, items),
        other => other,
    })
}

/// Only the literals that ignore case spelled out, so that what is proved of the tree is true.
pub(crate) fn spell_out_cases(tree: Tree) -> Tree {
    rewrite(tree, |tree, _, kind, span| match kind {
        Kind::Literal { bytes, fold: true } => folded_literal(tree, &bytes, span),
        other => other,
    })
}

/// Builds the tree anew. `respell` gets each node with its old id and its new children.
fn rewrite(mut tree: Tree, respell: impl Fn(&mut Tree, NodeId, Kind, &Span) -> Kind) -> Tree {
    let written = take(&mut tree.nodes);
    let mut new_ids = Vec::with_capacity(written.len());
    for (id, Node { mut kind, span }) in written.into_iter().enumerate() {
        kind.children_mut().for_each(|child| *child = new_ids[*child]);
        let kind = respell(&mut tree, id, kind, &span);
        new_ids.push(tree.add(kind, span));
    }
    tree
}

/// For each node, the fewest characters that it consumes: the W of `<^body>`.
fn least_characters(tree: &Tree) -> Vec<usize> {
    let mut least: Vec<usize> = Vec::with_capacity(tree.nodes.len());
    for Node { kind, .. } in &tree.nodes {
        let children = || kind.children().map(|child| least[child]);
        least.push(match kind {
            Kind::Literal { bytes, .. } => bytes.chars().count(),
            Kind::Byte(_) | Kind::Chars(_) => 1,
            Kind::Sequence(_) | Kind::Group { .. } => children().fold(0, usize::saturating_add),
            Kind::Except(_) | Kind::Balanced { .. } => {
                children().fold(0, |sum: usize, part| sum.saturating_add(part.max(1)))
            }
            Kind::Repeat { body, count, .. } => least[*body].saturating_mul(count.min),
            Kind::Or { .. } => children().min().unwrap_or(0),
            Kind::And(_) => children().max().unwrap_or(0),
            _ => 0,
        });
    }
    least
}

pub(super) fn of_set(set: CharSet) -> Kind {
    if set.ranges.is_empty() {
        Kind::Byte(if set.negated { !set.bytes } else { set.bytes })
    } else {
        Kind::Chars(Box::new(set))
    }
}

fn whole_characters(set: CharSet) -> CharSet {
    let ranges = if set.bytes.contains(0x80) { vec![CharSet::EVERY_MULTIBYTE] } else { set.ranges };
    let members = CharSet::new(set.bytes & ByteSet::ASCII, ranges, false);
    if set.negated { members.complement() } else { members }
}

/// A set for each letter that has a case beyond ASCII, and literals for the rest.
fn folded_literal(tree: &mut Tree, text: &[u8], span: &Span) -> Kind {
    let mut pieces = Vec::new();
    for (start, end, c) in text.char_indices() {
        let mut others = Folding::Simple.others(c.into(), c.into());
        if others.any(|other| other >= 0x80 || !c.is_ascii()) {
            pieces.push(of_set(CharSet::of_code_points([(c.into(), c.into())]).folded()));
        } else if let Some(Kind::Literal { bytes, .. }) = pieces.last_mut() {
            bytes.extend_from_slice(&text[start..end]);
        } else {
            pieces.push(Kind::Literal { bytes: text[start..end].to_vec(), fold: true });
        }
    }
    if pieces.len() == 1 {
        return pieces.remove(0);
    }
    Kind::Sequence(pieces.into_iter().map(|piece| tree.add(piece, span.clone())).collect())
}

/// `<^body>` is `<<body>?!.{W}>`, or a set if the body is one.
fn except(tree: &mut Tree, body: NodeId, width: usize, span: &Span) -> Kind {
    if let Some(set) = sole_set(tree, body) {
        // The body and its item are the latest nodes.
        tree.nodes.truncate(body - 1);
        return of_set(set.complement());
    }
    let guard = tree.add(Kind::Look { body, negated: true, behind: false }, span.clone());
    let mut rest = tree.add(of_set(CharSet::of_code_points([]).complement()), span.clone());
    if width > 1 {
        let times = width.min(Count::UNBOUNDED - 1);
        let count = Count { min: times, max: times };
        rest = tree.add(Kind::Repeat { body: rest, count, greed: Greed::Possessive }, span.clone());
    }
    Kind::Sequence(vec![guard, rest])
}

/// The characters that a sequence matches, if it is one item for one character.
fn sole_set(tree: &Tree, sequence: NodeId) -> Option<CharSet> {
    let Kind::Sequence(items) = &tree[sequence] else { return None };
    let &[item] = &items[..] else { return None };
    match &tree[item] {
        Kind::Byte(set) => Some(CharSet::new(*set, Vec::new(), false)),
        Kind::Chars(set) => Some(CharSet::clone(set)),
        Kind::Literal { bytes, fold } if bytes.chars().count() == 1 => {
            let set = CharSet::of_code_points(bytes.chars().map(|c| (c.into(), c.into())));
            Some(if *fold { set.folded() } else { set })
        }
        _ => None,
    }
}

/// Keeps an empty match from falling inside a character. Whatever consumes cannot start there.
fn between_characters(tree: &mut Tree, mut items: Vec<NodeId>) -> Kind {
    let anchor = |item: Option<&NodeId>| match tree[*item?] {
        Kind::Anchor(anchor) => Some(anchor),
        _ => None,
    };
    let place = usize::from(anchor(items.first()) == Some(Anchor::SearchStart));
    if !matches!(anchor(items.last()), Some(Anchor::TextEnd | Anchor::NonEmptyEnd)) {
        items.insert(place, tree.add(Kind::Anchor(Anchor::CharEdge), place..place));
    }
    Kind::Sequence(items)
}
