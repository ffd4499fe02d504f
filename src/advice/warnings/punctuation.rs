//! A `%`, `!` or `@` that was meant as itself.

use bstr::ByteSlice;

use super::{Finding, Role, Scene, WarningKind};
use crate::advice::quoted;
use crate::syntax::aardio::habit::is_pair;
use crate::syntax::{Anchor, Kind, NodeId};
use crate::text::utf8;

pub(super) fn find(scene: &Scene) -> Vec<Finding> {
    let finding = |id| match scene.tree[id] {
        Kind::Balanced { open, close, .. } => percent(scene, id, open, close),
        Kind::Boundary(body) => boundary(scene, id, body),
        Kind::Anchor(Anchor::NonEmptyEnd) => final_exclamation(scene, id),
        _ => None,
    };
    scene.ids().filter_map(finding).collect()
}

/// Whether the character that covers the byte at `at` is a literal letter or digit, in any script.
fn is_in_word(scene: &Scene, at: usize) -> bool {
    let character = || scene.source[utf8::floor(scene.source, at)..].chars().next();
    scene.plain(at).is_some() && character().is_some_and(char::is_alphanumeric)
}

fn percent(scene: &Scene, id: NodeId, open: NodeId, close: NodeId) -> Option<Finding> {
    let is_prose = |operand: NodeId| {
        let at = scene.span(operand).start;
        is_in_word(scene, at) || scene.plain(at) == Some(b' ')
    };
    let is_sign = match (scene.plain_byte(open), scene.plain_byte(close)) {
        (Some(open), Some(close)) if is_pair(open, close) => false,
        // The first bytes of `“` are no prose, whatever follows.
        (Some(0x80..), _) => is_prose(open) || "，。；、".contains(first_character(scene, open)),
        (Some(b',' | b';'), _) => true,
        // `%\x{2}` and `%\s*`
        (None, Some(b'{' | b'+' | b'*' | b'?')) => {
            scene.role(scene.span(open).start) != Role::Escape
        }
        _ => is_prose(open) || is_prose(close) || scene.text(id) == br"%\x\x",
    };
    is_sign.then(|| {
        let at = scene.span(id).start;
        let reading = match scene.plain_byte(open) {
            Some(0x80..) if !scene.tree.by_code_point => {
                "between the two bytes after it".to_string()
            }
            _ => format!("from {} to {}", quoted(scene.text(open)), quoted(scene.text(close))),
        };
        let meaning = format!(r"`%` starts a balanced match {reading}; a percent sign is `\%`");
        Finding::new(WarningKind::BarePercent, scene.span(id), meaning)
            .fix(vec![scene.escaping(at)])
    })
}

fn first_character(scene: &Scene, id: NodeId) -> char {
    scene.source[scene.span(id).start..].chars().next().unwrap_or_default()
}

/// A boundary before a literal byte says nothing if the text before it is spelled out, and cannot
/// hold if another byte follows.
fn boundary(scene: &Scene, id: NodeId, body: NodeId) -> Option<Finding> {
    let (byte, span) = (scene.plain_byte(body)?, scene.span(id));
    let follows_text =
        span.start > 0 && matches!(scene.role(span.start - 1), Role::Plain | Role::Escaped);
    let is_whole = byte.is_ascii() || scene.tree.by_code_point;
    let contradicts = is_whole
        && scene.plain(span.end).is_some()
        && !scene.after(id).starts_with(scene.text(body));
    (follows_text || contradicts || byte == b'=' && !scene.after(id).starts_with(b"=")).then(|| {
        let meaning = format!(
            r"`!` tests for a boundary before the next {}, and consumes neither; an exclamation mark is `\!`",
            scene.tree.unit_name()
        );
        let fix = vec![scene.escaping(span.start)];
        Finding::new(WarningKind::BareExclamation, span, meaning).fix(fix)
    })
}

/// After a class or a quantifier, and inside `<>` where there is no `$`, the end is meant.
fn final_exclamation(scene: &Scene, id: NodeId) -> Option<Finding> {
    let span = scene.span(id);
    let is_sign = span.start.checked_sub(1).is_none_or(|before| is_in_word(scene, before));
    (is_sign && !scene.is_enclosed(id)).then(|| {
        let meaning = r"a final `!` is the end of the text; an exclamation mark is `\!`";
        Finding::new(WarningKind::BareExclamation, span, meaning).respelled(r"\!")
    })
}

/// For a pattern that starts with `@`, and so is plain text, yet repeats a class.
pub(super) fn leading_at(source: &[u8]) -> Option<Finding> {
    let repeats_class = |bytes: &[u8]| {
        matches!(bytes, [b'\\', b'a' | b'd' | b'w' | b'S', b'+'] | [b'a'..=b'z' | b'.', b']', b'+'])
    };
    (!source.starts_with(b"@@") && source.windows(3).any(repeats_class)).then(|| {
        let meaning = r"a leading `@` makes all the rest plain text; an at sign there is `\@`";
        Finding::new(WarningKind::BareAt, 0..1, meaning).respelled(r"\@")
    })
}
