//! A part that can never match, whatever the text.

use super::{Finding, Role, Scene, WarningKind};
use crate::advice::quoted;
use crate::syntax::aardio::habit::Edit;
use crate::syntax::{Greed, Kind, NodeId};
use crate::text::{ByteSet, utf8};

pub(super) fn find(scene: &Scene) -> Vec<Finding> {
    let mut findings = Vec::new();
    // What holds a reported part is not reported again.
    let mut reported = vec![false; scene.facts.len()];
    for id in scene.ids() {
        reported[id] = scene.tree[id].children().any(|child| reported[child]);
        let is_in_row =
            matches!(scene.tree[scene.parent(id)], Kind::Sequence(_) | Kind::Group { .. });
        if id == scene.tree.root() || !is_in_row {
            let before = findings.len();
            check_row(scene, id, &reported, &mut findings);
            reported[id] |= findings.len() > before;
        }
    }
    findings
}

/// Goes backwards over the items that a match of `row` passes through, knowing the bytes at which
/// the items after each can match.
fn check_row(scene: &Scene, row: NodeId, reported: &[bool], findings: &mut Vec<Finding>) {
    let (mut ahead, mut next) = (ByteSet::ALL, row);
    // The sets say nothing at the text's end, so they count only if a later item consumes.
    let mut needs_byte = false;
    // A boundary that comes next, and the bytes after which it cannot hold.
    let mut boundary: Option<(NodeId, ByteSet)> = None;
    let mut pending = vec![row];
    while let Some(id) = pending.pop() {
        if matches!(scene.tree[id], Kind::Sequence(_) | Kind::Group { .. }) {
            pending.extend(scene.tree[id].children());
            continue;
        }
        let run = exhaustive_run(scene, id);
        if let Some((body, _)) = run.filter(|&(_, class)| needs_byte && !ahead.overlaps(!class)) {
            findings.push(starved(scene, id, body, next));
            (ahead, needs_byte) = (ByteSet::ALL, false);
        }
        let facts = &scene.facts[id];
        (ahead, needs_byte) = (facts.first | facts.passes & ahead, needs_byte || facts.min_len > 0);
        if needs_byte && ahead.is_empty() {
            findings.extend((!reported[id]).then(|| contradiction(scene, id, next)));
            (ahead, needs_byte) = (ByteSet::ALL, false);
        }
        boundary = match (boundary, &scene.tree[id]) {
            (_, &Kind::Boundary(body)) if scene.facts[body].is_byte => {
                Some((id, scene.facts[body].first))
            }
            (Some((_, class)), _) if last_bytes(scene, id).overlaps(!class) => None,
            (Some((test, _)), _) if facts.min_len > 0 => {
                findings.extend((!reported[id]).then(|| preempted(scene, id, test)));
                None
            }
            (pending, _) => pending,
        };
        next = id;
    }
}

/// The body and the class of a run after which no byte of its class is left.
fn exhaustive_run(scene: &Scene, id: NodeId) -> Option<(NodeId, ByteSet)> {
    let Kind::Repeat { body, count, greed: Greed::Possessive } = scene.tree[id] else {
        return None;
    };
    (count.is_unbounded() && scene.facts[body].is_byte).then(|| (body, scene.facts[body].first))
}

/// The bytes that a match of the node can end with.
fn last_bytes(scene: &Scene, id: NodeId) -> ByteSet {
    match &scene.tree[id] {
        Kind::Literal { bytes, fold } => {
            bytes.last().map_or(ByteSet::EMPTY, |&last| ByteSet::cased(last, *fold))
        }
        _ => scene.facts[id].alphabet,
    }
}

/// `\d{6}!\d` was meant as `\d{6}\d?!`.
fn preempted(scene: &Scene, item: NodeId, boundary: NodeId) -> Finding {
    let (span, operand) = (scene.span(boundary), &scene.text(boundary)[1..]);
    let lookahead = [operand, b"?!"].concat();
    let meaning = format!(
        "{} never holds just after a match of {}, and {} ends with one; \"not before it\" is {}",
        quoted(scene.text(boundary)),
        quoted(operand),
        quoted(scene.text(item)),
        quoted(&lookahead)
    );
    let is_class = br"\[<".contains(&operand[0]);
    Finding::new(WarningKind::NeverMatches, scene.span(item).start..span.end, meaning)
        .fix(is_class.then(|| vec![(span, lookahead)]))
}

fn starved(scene: &Scene, run: NodeId, body: NodeId, next: NodeId) -> Finding {
    let meaning = format!(
        "inside `<>` {} takes all it can and gives nothing back, so nothing is left for {}",
        quoted(scene.text(run)),
        quoted(scene.text(next))
    );
    let span = scene.span(run).start..scene.span(next).end;
    let fix = stop_early(scene, run, body, next).or_else(|| unwrap(scene, scene.parent(run)));
    Finding::new(WarningKind::NeverMatches, span, meaning).fix(fix)
}

/// `<a.*b>` becomes `<a[^b]*b>`, and `<a.*bc>` becomes `<a<<bc>?!.>*bc>`.
fn stop_early(scene: &Scene, run: NodeId, body: NodeId, next: NodeId) -> Option<Vec<Edit>> {
    let Kind::Literal { bytes, .. } = &scene.tree[next] else { return None };
    if scene.text(body) != b"." || scene.parent(run) != scene.parent(next) {
        return None;
    }
    let with = match bytes[..] {
        [byte @ (b']' | b'\\' | b':')] => vec![b'[', b'^', b'\\', byte, b']'],
        _ if utf8::width_at(bytes, 0) == bytes.len() => [b"[^", &bytes[..], b"]"].concat(),
        _ => [b"<<", scene.text(next), b">?!.>"].concat(),
    };
    Some(vec![(scene.span(body), with)])
}

/// `<\d+>\d` becomes `\d+\d`, if nothing else changes its meaning outside the brackets.
fn unwrap(scene: &Scene, id: NodeId) -> Option<Vec<Edit>> {
    /// A longer one is not read again for each of its runs.
    const LONGEST: usize = 200;

    let span = scene.span(id);
    let is_free = scene.stands_alone(id) && !scene.is_enclosed(id) && span.len() <= LONGEST;
    let is_fragile = |at: usize| match scene.plain(at) {
        Some(byte) => b"()&$^@".contains(&byte),
        None => scene.source[at] == b'-' && scene.role(at) == Role::Other,
    };
    (is_free && !span.clone().any(is_fragile)).then(|| {
        vec![(span.start..span.start + 1, Vec::new()), (span.end - 1..span.end, Vec::new())]
    })
}

fn contradiction(scene: &Scene, id: NodeId, next: NodeId) -> Finding {
    let span = scene.span(id);
    let finding = |span, meaning: String| Finding::new(WarningKind::NeverMatches, span, meaning);
    match &scene.tree[id] {
        _ if scene.facts[id].min_len == 0 => {
            let (test, next_item) = (quoted(scene.text(id)), quoted(scene.text(next)));
            let meaning =
                format!("{test} consumes nothing, and never holds where {next_item} starts");
            finding(span.start..scene.span(next).end.max(span.end), meaning)
        }
        Kind::And(sides) => {
            let meaning = r"`&` needs all its sides to match at one place, and no byte starts them all; an ampersand is `\&`";
            let fix = sides[1..].iter().map(|&side| scene.escaping(scene.span(side).start - 1));
            finding(span, meaning.into()).fix(fix.collect::<Vec<_>>())
        }
        _ => finding(span, format!("no byte can start {}", quoted(scene.text(id)))),
    }
}
