//! An operator with nothing to apply to, which is therefore plain text.

use super::{Finding, Scene, WarningKind};
use crate::advice::quoted;
use crate::syntax::{Count, Kind, NodeId};

pub(super) fn find(scene: &Scene) -> Vec<Finding> {
    scene.ids().filter_map(|id| after(scene, id)).collect()
}

fn after(scene: &Scene, id: NodeId) -> Option<Finding> {
    let (span, next) = (scene.span(id), scene.after(id));
    let quantifier =
        Count::parse(next).filter(|_| scene.plain(span.end).is_some()).map(|(_, length)| length);
    let (marked, meaning, fix) = match scene.tree[id] {
        Kind::Backreference { .. } if !scene.is_enclosed(id) => {
            let length = quantifier?;
            let meaning = format!(
                "outside `<>` a backreference takes no operator, so {} is plain text",
                quoted(&next[..length])
            );
            (span.start..span.end + length, meaning, scene.wrapping(span))
        }
        Kind::Balanced { innermost: true, .. } => {
            let sign = next.first().filter(|sign| b"=!".contains(sign))?;
            let meaning = format!(
                "the `?` asks for an innermost pair, and {} comes after it; this is no lookahead",
                quoted(&[*sign])
            );
            (span.end - 1..span.end + 1, meaning, scene.wrapping(span.start..span.end - 1))
        }
        Kind::Boundary(body) => {
            let length = quantifier.filter(|_| !scene.facts[body].first.contains(next[0]))?;
            // `x != +1` has another cause.
            scene.plain_byte(body).is_none().then_some(())?;
            let meaning = format!(
                "a boundary consumes nothing and takes no operator, so {} is plain text",
                quoted(&next[..length])
            );
            // `!\w+` was meant as `!\w\w+`.
            let again = || vec![(span.end..span.end + 1, [scene.text(body), &next[..1]].concat())];
            let finding =
                Finding::new(WarningKind::LiteralOperator, span.start..span.end + length, meaning);
            return Some(finding.fix(scene.facts[body].is_byte.then(again)));
        }
        Kind::Repeat { body, .. } => {
            let both = span.end - 1..span.end + quantifier?;
            let operator = &scene.source[scene.span(body).end..both.end];
            let is_letter = scene.plain_byte(body).is_some_and(|byte| byte.is_ascii_alphabetic());
            let (meaning, with) = match operator {
                b"??" if !scene.is_enclosed(id) => {
                    ("there is no lazy `?`: the second is a question mark", "{,1}?")
                }
                b"++" if is_letter => ("the first `+` repeats, and the second is a plus", r"\+\+"),
                _ => return None,
            };
            (both.clone(), meaning.to_string(), vec![(both, with.into())])
        }
        _ => return None,
    };
    Some(Finding::new(WarningKind::LiteralOperator, marked, meaning).fix(fix))
}
