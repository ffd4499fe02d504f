//! A `:` that was meant as a colon.

use super::{Finding, Scene, WarningKind};
use crate::syntax::{Kind, NodeId};
use crate::text::ByteSet;

const MEANING: &str = r"`:` is any multibyte character; a colon is `\:`";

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
                && separates(scene, neighbour(scene, before, true), neighbour(scene, after, false))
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
fn separates(scene: &Scene, before: Neighbour, after: Neighbour) -> bool {
    use Neighbour::{Ascii, Item, Multibyte, Nothing};

    match (before, after) {
        (Ascii(b'('), Ascii(b')')) | (Ascii(b'['), Ascii(b']')) => false,
        (Ascii(_), _) | (_, Ascii(_)) | (Item(_), Item(_)) => true,
        // A label, as in `姓名:(.+)`.
        (Multibyte { word }, Item(_)) => word,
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
