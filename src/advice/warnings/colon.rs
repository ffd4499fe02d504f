//! A `:` that was meant as a colon.

use super::{Finding, Scene, WarningKind};
use crate::syntax::{Kind, NodeId};
use crate::text::ByteSet;

const MEANING: &str = r"`:` is any multibyte character; a colon is `\:`";

/// Punctuation that follows a word, and hardly ever a colon.
const CLOSING: &[u8] = b".,;!?)]}";

/// What stands beside a run of `:`.
#[derive(Clone, Copy)]
enum Neighbour {
    /// Nothing that consumes.
    Nothing,
    Ascii(u8),
    /// A literal whose nearest character is multibyte; a `word` has more than that one.
    Multibyte {
        word: bool,
    },
    Item(NodeId),
}

pub(super) fn find(scene: &Scene) -> Vec<Finding> {
    let is_colon = |id: NodeId| matches!(scene.tree[id], Kind::Chars(_)) && scene.text(id) == b":";
    let mut findings = Vec::new();
    for id in scene.ids() {
        let Kind::Sequence(items) = &scene.tree[id] else { continue };
        let mut index = 0;
        for run in items.chunk_by(|&a, &b| is_colon(a) && is_colon(b)) {
            let (before, after) = (items[..index].last(), items.get(index + run.len()));
            index += run.len();
            if is_colon(run[0])
                && separates(
                    scene,
                    run[0],
                    neighbour(scene, before, true),
                    neighbour(scene, after, false),
                )
            {
                let span = scene.span(run[0]).start..scene.span(run[run.len() - 1]).end;
                let finding = Finding::new(WarningKind::BareColon, span, MEANING);
                findings.push(finding.respelled(r"\:".repeat(run.len())));
            }
        }
    }
    findings
}

fn neighbour(scene: &Scene, item: Option<&NodeId>, is_before: bool) -> Neighbour {
    let Some(&id) = item.filter(|&&id| scene.facts[id].max_len > 0) else {
        return Neighbour::Nothing;
    };
    let Kind::Literal { bytes, .. } = &scene.tree[id] else { return Neighbour::Item(id) };
    match bytes[if is_before { bytes.len() - 1 } else { 0 }] {
        byte @ ..0x80 => Neighbour::Ascii(byte),
        _ => Neighbour::Multibyte { word: bytes.len() > 4 },
    }
}

/// Whether a colon is likelier here than a character of a Chinese text.
fn separates(scene: &Scene, colon: NodeId, before: Neighbour, after: Neighbour) -> bool {
    use Neighbour::{Ascii, Item, Multibyte, Nothing};

    match (before, after) {
        (Ascii(b'('), Ascii(b')')) | (Ascii(b'['), Ascii(b']')) => false,
        (Ascii(_), _) => true,
        // The end of a clause, as in `<:\.>`.
        (_, Ascii(next)) if CLOSING.contains(&next) => false,
        (Nothing, Ascii(next)) if scene.is_enclosed(colon) && next.is_ascii_punctuation() => {
            br"/\=".contains(&next)
        }
        (_, Ascii(_)) => true,
        (Item(_), Item(next)) => !closes_clause(scene.facts[next].first),
        // A label, as in `姓名:(.+)` and `名称:`.
        (Multibyte { word }, Item(next)) => word && !closes_clause(scene.facts[next].first),
        (Multibyte { word }, Nothing) => word && !scene.is_enclosed(colon),
        // A key, as in `\w+:`.
        (Item(key), Nothing) => {
            let key = &scene.facts[key];
            key.min_len > 0
                && key.max_len > 1
                && key.alphabet.overlaps(ByteSet::ALPHA)
                && !key.alphabet.overlaps(!ByteSet::ASCII)
        }
        _ => false,
    }
}

fn closes_clause(first: ByteSet) -> bool {
    first.iter().all(|byte| byte.is_ascii_punctuation())
        && CLOSING.iter().any(|&byte| first.contains(byte))
}
