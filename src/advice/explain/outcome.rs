//! A pattern on a text: the groups, or where it failed.

use super::words::{describe, group_name};
use crate::advice::quoted;
use crate::strategy::trace::Miss;
use crate::syntax::{Kind, Node, NodeId, Span, Tree};
use crate::text::caret::Caret;
use crate::text::utf8;

/// `groups` starts with the whole match.
pub(crate) fn explain_groups(tree: &Tree, text: &[u8], groups: &[Option<Span>]) -> String {
    let mut is_position = vec![false; groups.len()];
    for node in &tree.nodes {
        if let Kind::Position { number } = node.kind {
            is_position[number] = true;
        }
    }
    let entry = |(number, span): (usize, &Option<Span>)| {
        let name = if number == 0 { "Match".to_string() } else { group_name(tree, number) };
        let Some(span) = span.clone() else { return format!("{name} took no part\n") };
        let place = if is_position[number] {
            format!("is the position at byte {}", span.start)
        } else {
            format!("at bytes {span:?}: {}", quoted(&text[span.clone()]))
        };
        format!("{name} {place}\n{}\n", Caret { source: text, span })
    };
    groups.iter().enumerate().map(entry).collect()
}

/// The node as it was written, for one that character mode has spelled out.
pub(crate) fn written_item(written: &Tree, span: Span) -> NodeId {
    let is_sequence = |node: &Node| matches!(node.kind, Kind::Sequence(_));
    let in_place = written.nodes.iter().enumerate().filter(|(_, node)| node.span == span);
    in_place.max_by_key(|(_, node)| !is_sequence(node)).map_or(written.root(), |(id, _)| id)
}

/// What the item needs, in words.
pub(crate) fn needs(source: &[u8], tree: &Tree, item: NodeId) -> String {
    /// The most sides or operands of the item that are listed.
    const MOST_PARTS: usize = 8;

    let (words, children) = describe(tree, item);
    let written = |&id| quoted(source.get(tree.span(id)).unwrap_or_default());
    let mut parts: Vec<_> = children.iter().take(MOST_PARTS).map(written).collect();
    parts.extend((children.len() > MOST_PARTS).then(|| "...".to_string()));
    if parts.is_empty() { words } else { format!("{words}: {}", parts.join(", ")) }
}

pub(crate) fn explain_miss(source: &[u8], tree: &Tree, text: &[u8], miss: &Miss) -> String {
    let &Miss { start, item, at, agreed, is_partial } = miss;
    let reached = at + agreed;
    let next = reached..text.len().min(reached + utf8::width_at(text, reached));
    let found = match &text[next.clone()] {
        [] => "the text ends".into(),
        character => format!("the text has {}", quoted(character)),
    };
    let mut lines = vec![
        format!(
            "No match. The best attempt started at byte {start} and reached byte {reached}, where {found}:"
        ),
        Caret { source: text, span: next }.to_string(),
        "This item failed there:".to_string(),
        Caret { source, span: tree.span(item) }.to_string(),
        format!("It needs {}.", needs(source, tree, item)),
    ];
    if agreed > 0 {
        lines.push(format!("The text agrees with it as far as {}.", quoted(&text[at..reached])));
    }
    if is_partial {
        lines.push("The budget ran out before every start was traced.".to_string());
    }
    lines.join("\n") + "\n"
}
