//! Text that `<>` reads otherwise: a tag, a hyphenated word, a doubled `@`.

use std::collections::HashSet;

use bstr::ByteSlice;

use super::{Finding, Scene, WarningKind};
use crate::advice::quoted;
use crate::syntax::{Kind, NodeId};

const HTML_NAMES: &str = "a b body br button code div em form h1 h2 h3 h4 h5 h6 head hr html i \
    iframe img input li link meta ol option p pre script span strong style svg table tbody td \
    textarea th title tr u ul";

pub(super) fn find(scene: &Scene) -> Vec<Finding> {
    let closed: HashSet<&[u8]> =
        (scene.source.find_iter("</")).map(|at| split_name(&scene.source[at + 2..]).0).collect();
    let finding = |id| match scene.tree[id] {
        Kind::Sequence(_) => tag(scene, id, &closed),
        Kind::Byte(_) | Kind::Chars(_) => range(scene, id),
        Kind::Literal { .. } => extra_at(scene, id),
        _ => None,
    };
    scene.ids().filter_map(finding).collect()
}

/// The name that the source starts with, which may be empty, and the rest.
fn split_name(source: &[u8]) -> (&[u8], &[u8]) {
    let is_name = source.first().is_some_and(u8::is_ascii_alphabetic);
    let name = source.iter().take_while(|&&b| is_name && (b.is_ascii_alphanumeric() || b == b'_'));
    source.split_at(name.count())
}

/// Brackets that carry an operator have a use; others are judged by what they hold.
fn tag(scene: &Scene, id: NodeId, closed: &HashSet<&[u8]>) -> Option<Finding> {
    if !scene.is_metasequence(id) || !scene.stands_alone(id) || scene.is_enclosed(id) {
        return None;
    }
    let (span, after) = (scene.span(id), scene.after(id));
    let inside = &scene.source[span.start + 1..span.end - 1];
    let (name, rest) = split_name(inside);
    let is_html = HTML_NAMES.split(' ').any(|known| known.as_bytes().eq_ignore_ascii_case(name));
    let is_text = (span.start + 1..span.end - 1).all(|at| scene.plain(at).is_some());
    let is_tag = match rest {
        _ if [&b"[^>]"[..], br"[^\>]", b"[^<>]"].iter().any(|set| inside.contains_str(set)) => {
            !after.starts_with(b">") && !after.starts_with(br"\>")
        }
        [b'/', b'?', ..] | [b'/', b'\\', b'1'..=b'9'] if name.is_empty() => true,
        [b'/', closing @ ..] if name.is_empty() => matches!(split_name(closing), ([_, ..], [])),
        [b'(', .., b')'] if name.is_empty() => !is_text,
        _ if name.is_empty() => ["!--", "!DOCTYPE", "?xml"].iter().any(|s| rest.starts_with_str(s)),
        _ if closed.contains(name) => true,
        [] => is_html && !follows_fence(&scene.source[..span.start]),
        [b' ', ..] | [b'/'] if is_text => true,
        [b' ', ..] | [b'\\', b's', ..] => is_html && (rest.contains(&b'=') || rest.contains(&b'/')),
        _ => false,
    };
    is_tag.then(|| {
        let meaning = format!(
            r"`<>` only groups, so this matches {} with no brackets; they are `\<` and `\>`",
            quoted(inside)
        );
        let fix = vec![scene.escaping(span.start), scene.escaping(span.end - 1)];
        Finding::new(WarningKind::LiteralTag, span, meaning).fix(fix)
    })
}

/// A word after Markdown's backticks names a language.
fn follows_fence(before: &[u8]) -> bool {
    before.iter().rev().take(8).find(|byte| !b"()+*{},0123456789".contains(byte)) == Some(&b'`')
}

fn range(scene: &Scene, id: NodeId) -> Option<Finding> {
    let &[first, b'-', last] = scene.text(id) else { return None };
    let span = scene.span(id);
    let beside = [scene.plain_before(span.start), scene.plain(span.end)];
    let is_accident = match (first, last) {
        (b'[', _) | (b'a' | b'A', b'f' | b'F' | b'z' | b'Z') => false,
        _ if first == last => true,
        (b'0'..=b'9', b'0'..=b'9') => false,
        (b'a'..=b'z', b'a'..=b'z') | (b'A'..=b'Z', b'A'..=b'Z') => {
            beside.iter().flatten().any(u8::is_ascii_alphabetic)
        }
        _ => first.is_ascii_alphanumeric() || last.is_ascii_alphanumeric(),
    };
    is_accident.then(|| {
        let (first, last, unit) = (quoted(&[first]), quoted(&[last]), scene.tree.unit_name());
        let meaning =
            format!(r"inside `<>` it is one {unit} from {first} to {last}; a hyphen is `\-`");
        let fix = vec![scene.escaping(span.start + 1)];
        Finding::new(WarningKind::AccidentalRange, span, meaning).fix(fix)
    })
}

fn extra_at(scene: &Scene, id: NodeId) -> Option<Finding> {
    let [b'<', b'@', b'@', _, .., b'@', b'@', b'>'] = scene.text(id) else { return None };
    let at = scene.span(id).end - 3;
    let meaning = "raw text ends with `@>` even after `<@@`, so this one must end in an `@`";
    Some(Finding::new(WarningKind::ExtraAt, at..at + 1, meaning).respelled(""))
}
