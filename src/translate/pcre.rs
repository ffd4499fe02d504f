//! Brings a tree with PCRE's rules under ECMAScript's, which the other steps know.
//!
//! Those steps count in characters. Where the unit is a byte, each byte beyond ASCII stands in as
//! the character of that code, and a set that has them all gets all characters.

use super::Refusal;
use crate::analysis::{Analysis, prefers_empty};
use crate::syntax::{Anchor, Count, Greed, Kind, Tree};
use crate::text::{ByteSet, CharSet};

pub(super) const RESUMED: &str = r"aardio has nothing like `\G`";

/// A draft, whose root is where the tree's was.
pub(super) fn redraft(Analysis { tree, facts, .. }: &Analysis) -> Result<Tree, Refusal> {
    const LONE_BYTE: &str =
        "a pattern cannot spell a lone byte beyond ASCII; `unicode` reads characters";

    let prefers_empty = prefers_empty(tree, facts);
    let mut draft = Tree { groups: tree.groups, ..Tree::default() };
    for node in &tree.nodes {
        let refused = |why| Err(Refusal::Part(node.span.clone(), why));
        let kind = match node.kind {
            Kind::Position { .. } => {
                return refused(r"aardio has no `\K`; capture what follows it");
            }
            Kind::Anchor(Anchor::Resumed) => return refused(RESUMED),
            Kind::Anchor(Anchor::PastEmptyMatch) => {
                let why =
                    "after an empty match it finds a longer one at that place, and aardio steps on";
                return Err(Refusal::Part(tree.span(tree.root()), why));
            }
            Kind::Atomic(_) => {
                return refused("this atomic part may backtrack inside, and nothing in `<>` does");
            }
            Kind::Repeat { body, count, .. } if count.min < count.max && prefers_empty[body] => {
                return refused("it may end at an empty repetition where a longer one is possible");
            }
            ref kind if tree.by_code_point => kind.clone(),
            Kind::Literal { ref bytes, .. } if std::str::from_utf8(bytes).is_err() => {
                return refused(LONE_BYTE);
            }
            Kind::Literal { ref bytes, fold } => Kind::Literal {
                bytes: String::from_iter(bytes.iter().map(|&byte| char::from(byte))).into(),
                fold,
            },
            Kind::Byte(set) if set.overlaps(!ByteSet::ASCII) => {
                if (!set).overlaps(!ByteSet::ASCII) {
                    return refused(LONE_BYTE);
                }
                Kind::Chars(Box::new(CharSet::new(
                    set & ByteSet::ASCII,
                    vec![CharSet::EVERY_MULTIBYTE],
                    false,
                )))
            }
            ref kind => kind.clone(),
        };
        draft.add(kind, node.span.clone());
    }
    // `$` is `(?=\n?\z)`.
    for id in (0..tree.nodes.len()).filter(|&id| tree[id].is(Anchor::LastLineEnd)) {
        let mut add = |kind| draft.add(kind, tree.span(id));
        let (body, count) = (add(Kind::Byte(ByteSet::of(b'\n'))), Count { min: 0, max: 1 });
        let items =
            [Kind::Repeat { body, count, greed: Greed::Possessive }, Kind::Anchor(Anchor::TextEnd)]
                .map(&mut add);
        let body = add(Kind::Sequence(items.into()));
        draft.nodes[id].kind = Kind::Look { body, negated: false, behind: false };
    }
    Ok(draft)
}

/// The bytes that the characters stand for. Literals are never split, so those are UTF-8 again.
pub(super) fn as_bytes(spelling: &str) -> String {
    String::from_utf8_lossy(&Vec::from_iter(spelling.chars().map(|c| c as u8))).into()
}
