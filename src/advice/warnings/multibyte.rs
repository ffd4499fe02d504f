//! An operator that takes one byte of a multibyte character.

use super::{Finding, Role, Scene, WarningKind};
use crate::advice::quoted;
use crate::syntax::{Kind, NodeId, Span};
use crate::text::utf8;

pub(super) fn find(scene: &Scene) -> Vec<Finding> {
    let mut findings: Vec<Finding> = scene.ids().filter_map(|id| split(scene, id)).collect();
    // Both operands of a `%`, or two operators, can be in one character.
    findings.dedup_by(|later, earlier| later.span.start < earlier.span.end);
    findings
}

/// The multibyte character that covers the byte at `at`, with its backslash if it has one.
fn character_at(scene: &Scene, at: usize) -> Option<Span> {
    let start = utf8::floor(scene.source, at);
    let (_, width) = utf8::multibyte_at(scene.source, start)?;
    Some(start - usize::from(scene.role(start) == Role::Escaped)..start + width)
}

fn split(scene: &Scene, id: NodeId) -> Option<Finding> {
    let is_byte = matches!(&scene.tree[id], Kind::Literal { bytes, .. } if bytes.len() == 1);
    if !is_byte || scene.stands_alone(id) {
        return None;
    }
    let last = scene.span(id).end - 1;
    let mut span = character_at(scene, last)?;
    let which = if last + 1 == span.end { "last" } else { "first" };
    let character = quoted(&scene.source[span.clone()]);
    let mut meaning =
        format!("outside `<>` the operator takes only the {which} byte of {character}");
    let mut fix = scene.wrapping(span.clone());
    if matches!(scene.tree[scene.parent(id)], Kind::Balanced { open, .. } if open == id) {
        meaning =
            format!("outside `<>` the two ends of this `%` are the first bytes of {character}");
        if let Some(close) = character_at(scene, span.end) {
            span.end = close.end;
            fix.extend(scene.wrapping(close));
        }
    }
    Some(Finding::new(WarningKind::SplitCharacter, span, meaning).fix(fix))
}
