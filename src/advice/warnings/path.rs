//! A Windows path whose backslashes became classes, or were dropped.

use super::{Finding, Role, Scene, WarningKind};
use crate::advice::quoted;

/// How the names of well-known folders and registry keys start. None reads as a class and a word.
const FOLDERS: &str = "appdata classes common config currentcontrolset currentversion data debug \
    desktop documents downloads drivers lib local microsoft program public release roaming \
    scripts services settings software src system syswow temp tmp user windows";

/// Classes that hardly ever have a word after them.
const RARE_CLASSES: &[u8] = b"cCFILPRTUVX";

pub(super) fn find(scene: &Scene) -> Vec<Finding> {
    let mut is_operand = vec![false; scene.source.len()];
    for id in scene.ids().filter(|&id| !scene.stands_alone(id) && !scene.span(id).is_empty()) {
        is_operand[scene.span(id).start] |= scene.span(id).len() == 2;
    }
    let mut findings = Vec::new();
    // Where the latest name in a path ended.
    let mut path_end = None;
    for (at, &is_operand) in is_operand.iter().enumerate() {
        if !matches!(scene.role(at), Role::Escape | Role::Class) || is_operand {
            continue;
        }
        let letter = scene.source[at + 1];
        let is_in_name = |&at: &usize| scene.plain(at).is_some_and(|b| b.is_ascii_alphanumeric());
        let name = &scene.source[at + 1..at + 2 + (at + 2..).take_while(is_in_name).count()];
        // A folder's name may go on, as in `Program Files`.
        let goes_on = |&at: &usize| {
            scene.plain(at).is_some_and(|b| b.is_ascii_alphanumeric() || b" _-".contains(&b))
        };
        let end = || Some(at + 2 + (at + 2..).take_while(goes_on).count());
        let is_in_path = path_end == Some(at) || follows_drive(scene, at);
        if letter == b'\\' && name.len() > 2 {
            path_end = end();
        } else if is_folder(name, is_in_path) {
            path_end = end();
            findings.push(lost_backslash(scene, at, name));
        }
    }
    findings
}

/// After `C:` or `C\:`.
fn follows_drive(scene: &Scene, at: usize) -> bool {
    let Some(before) = scene.source[..at].strip_suffix(b":") else { return false };
    match *before.strip_suffix(br"\").unwrap_or(before) {
        [drive] => drive.is_ascii_uppercase(),
        [.., other, drive] => {
            drive.is_ascii_uppercase() && !other.is_ascii_alphanumeric() && other != b'\\'
        }
        [] => false,
    }
}

fn is_folder(name: &[u8], is_in_path: bool) -> bool {
    let starts = |known: &str| {
        name.get(..known.len()).is_some_and(|start| start.eq_ignore_ascii_case(known.as_bytes()))
    };
    let [first, rest @ ..] = name else { return false };
    if !first.is_ascii_alphabetic() || rest.len() < 2 || !rest[0].is_ascii_alphabetic() {
        return false;
    }
    // A word after white space or a line break is ordinary.
    is_in_path && !b"sn".contains(first)
        || RARE_CLASSES.contains(first) && rest.len() > 2 && rest[0].is_ascii_lowercase()
        || FOLDERS.split(' ').any(starts)
}

fn lost_backslash(scene: &Scene, at: usize, name: &[u8]) -> Finding {
    let escape = quoted(&scene.source[at..at + 2]);
    let reading = if scene.role(at) == Role::Class { "a class" } else { "just the letter" };
    let meaning = format!(r"{escape} is {reading}; a backslash before {} is `\\`", quoted(name));
    Finding::new(WarningKind::WindowsPath, at..at + 2, meaning).fix(vec![scene.escaping(at)])
}
