//! Habits from Lua: `%d` and `.-`.

use std::collections::HashMap;

use super::{Finding, Role, Scene, WarningKind};
use crate::advice::quoted;
use crate::syntax::aardio::habit::{LuaSpelling, lua_spellings};
use crate::syntax::{Kind, NodeId};

pub(super) fn find(scene: &Scene) -> Vec<Finding> {
    let mut findings = escapes(scene);
    let is_lua = !findings.is_empty();
    findings.extend(scene.ids().filter_map(|id| lazy_run(scene, id, is_lua)));
    findings
}

/// Every `%` escape, if one of them shows that the pattern is Lua's.
fn escapes(scene: &Scene) -> Vec<Finding> {
    let pairs: HashMap<usize, (NodeId, NodeId)> = (scene.ids())
        .filter_map(|id| match scene.tree[id] {
            Kind::Balanced { open, close, .. } => Some((scene.span(id).start, (open, close))),
            _ => None,
        })
        .collect();
    let mut spellings = lua_spellings(scene.source);
    spellings.retain(|spelling| scene.source[spelling.edit.0.start] == b'%');
    let is_telling = |LuaSpelling { edit: (span, _), is_telling }: &LuaSpelling| {
        // After a number it is more likely a percentage.
        let follows_digit = scene.plain_before(span.start).is_some_and(|b| b.is_ascii_digit());
        let escapes_syntax = b"^$(.*+-?".contains(&scene.source[span.start + 1]);
        let is_accident = |&(open, close): &(NodeId, NodeId)| {
            scene.span(open).len() == 1 && scene.span(close).len() == 1
        };
        *is_telling
            || escapes_syntax && !follows_digit && pairs.get(&span.start).is_some_and(is_accident)
    };
    if !spellings.iter().any(is_telling) {
        return Vec::new();
    }
    let finding = |LuaSpelling { edit: (span, with), .. }| {
        let reading = match (pairs.get(&span.start), scene.role(span.start)) {
            (Some(&(open, close)), _) => format!(
                "here `%` starts a balanced match from {} to {}",
                quoted(scene.text(open)),
                quoted(scene.text(close))
            ),
            (None, Role::Member) => "here `%` is one more member of the set".to_string(),
            (None, _) => "here `%` is a percent sign".to_string(),
        };
        let meaning =
            format!("{reading}; {} is {}", quoted(&scene.source[span.clone()]), quoted(&with));
        Finding::new(WarningKind::LuaEscape, span, meaning).respelled(with)
    };
    spellings.into_iter().map(finding).collect()
}

fn lazy_run(scene: &Scene, id: NodeId, is_lua: bool) -> Option<Finding> {
    let span = scene.span(id);
    let is_class = matches!(scene.tree[id], Kind::Byte(_) | Kind::Chars(_));
    if !is_class || scene.plain(span.end) != Some(b'-') || scene.is_enclosed(id) {
        return None;
    }
    let is_run = match (scene.text(id), &scene.after(id)[1..]) {
        (_, [b'*' | b'+' | b'?' | b'{' | b'|', ..]) => false,
        // `..-..` and `.-\d` have a hyphen.
        (b".", [b'.', ..] | [b'\\', b'a' | b'd' | b'w' | b'x', ..]) => is_lua,
        (b".", _) => !scene.source[..span.start].ends_with(b"."),
        ([b'[', ..], _) => is_lua,
        _ => false,
    };
    (is_run && scene.stands_alone(id)).then(|| {
        let meaning = "here `-` is a hyphen; as few as will do is `*?`";
        Finding::new(WarningKind::LuaLazy, span.start..span.end + 1, meaning)
            .fix(vec![(span.end..span.end + 1, b"*?".into())])
    })
}
