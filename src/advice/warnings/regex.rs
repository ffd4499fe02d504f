//! Habits from regular expressions: escapes, `(?...)`, and anchors inside groups.

use std::collections::HashSet;

use super::{Finding, Role, Scene, WarningKind};
use crate::advice::quoted;
use crate::syntax::aardio::habit::regex_groups;
use crate::syntax::{Kind, NodeId, Span};

pub(super) fn find(scene: &Scene) -> Vec<Finding> {
    let mut findings = groups(scene);
    let mut at = 0;
    while at < scene.source.len() {
        let finding = match scene.role(at) {
            Role::Escape => letter_escape(scene, at),
            Role::Class => class_escape(scene, at),
            Role::Member => posix_class(scene, at),
            _ => None,
        };
        at = finding.as_ref().map_or(at + 1, |finding| finding.span.end);
        findings.extend(finding);
    }
    findings.extend(leading_caret(scene));
    findings.extend(trailing_dollar(scene));
    findings
}

fn groups(scene: &Scene) -> Vec<Finding> {
    let is_group = |&id: &NodeId| matches!(scene.tree[id], Kind::Group { .. });
    let starts: HashSet<_> = scene.ids().filter(is_group).map(|id| scene.span(id).start).collect();
    (regex_groups(scene.source).into_iter())
        .filter(|group| starts.contains(&group.opener.start))
        .map(|group| {
            let meaning = format!("here `(?` captures a question mark; {}", group.advice);
            Finding::new(WarningKind::RegexGroup, group.opener, meaning).fix(group.edits)
        })
        .collect()
}

/// A backslash before a letter that names no class.
fn letter_escape(scene: &Scene, at: usize) -> Option<Finding> {
    let (letter, after) = (scene.source[at + 1], &scene.source[at + 2..]);
    let (advice, with) = match letter {
        b'b' => (
            r"a word starts at `!\w` and ends at `!\W`",
            Some(if starts_word(after) { r"!\w" } else { r"!\W" }),
        ),
        b'B' => (r"`\w?=` tests for a word character ahead", None),
        b'h' => (r"a space or tab is `[ \t]`", Some(r"[ \t]")),
        b'Q' => ("text as it stands is `<@text@>`", None),
        _ => return None,
    };
    let meaning = format!(r"here `\{0}` is the letter `{0}`; {advice}", char::from(letter));
    let finding = Finding::new(WarningKind::RegexEscape, at..at + 2, meaning);
    Some(finding.fix(with.map(|with| vec![(at..at + 2, with.into())])))
}

fn starts_word(source: &[u8]) -> bool {
    match source[source.iter().take_while(|&&byte| byte == b'(').count()..] {
        [b'\\', class, ..] => b"adluwxS123456789".contains(&class),
        [b'[', b'^', ..] | [] => false,
        [byte, ..] => byte.is_ascii_alphanumeric() || b"_[<".contains(&byte),
    }
}

/// `\x41`, `\u4e00` or `\p{L}`, each of which starts with a class.
fn class_escape(scene: &Scene, at: usize) -> Option<Finding> {
    let rest = &scene.source[at..];
    let finding = |length: usize, meaning: &'static str| {
        Finding::new(WarningKind::RegexEscape, at..at + length, meaning)
    };
    if let [b'\\', b'p' | b'P', b'{', b'A'..=b'Z', ..] = rest {
        let meaning = r"here `\p` is ASCII punctuation; `:` is any multibyte character";
        return Some(finding(3, meaning));
    }
    let (code, length) = character_code(rest)?;
    let meaning = if rest[1] == b'x' {
        r"here `\x` is any hexadecimal digit; write the character itself"
    } else {
        r"here `\u` is any upper-case letter; write the character itself, or `:` for any multibyte one"
    };
    let by_character = scene.tree.by_code_point;
    let last = rest[length..].strip_prefix(b"-").and_then(character_code);
    let (length, with) = match last.filter(|_| scene.role(at + length) == Role::Member) {
        Some((last, more)) => (length + 1 + more, spelled_range(code, last, by_character)),
        // `\xE4` may mean a byte or a character.
        None => (length, spelled(code).filter(|_| code < 0x80 || rest[1] == b'u' || by_character)),
    };
    Some(finding(length, meaning).fix(with.map(|with| vec![(at..at + length, with.into())])))
}

/// The number in a leading `\xHH` or `\uHHHH`, and the escape's length.
fn character_code(source: &[u8]) -> Option<(u32, usize)> {
    let digits = match source {
        [b'\\', b'x', ..] => source.get(2..4)?,
        // `\uface` is a word.
        [b'\\', b'u', ..] => source.get(2..6).filter(|hex| hex.iter().any(u8::is_ascii_digit))?,
        _ => return None,
    };
    let add = |code: u32, &digit: &u8| Some(code * 16 + char::from(digit).to_digit(16)?);
    Some((digits.iter().try_fold(0, add)?, digits.len() + 2))
}

/// The character, in a spelling that can be typed and works everywhere.
fn spelled(code: u32) -> Option<String> {
    Some(match char::from_u32(code)? {
        '\0' => r"\z".into(),
        c @ '\t'..='\r' => [r"\t", r"\n", r"\v", r"\f", r"\r"][c as usize - 9].into(),
        c if c.is_control() => return None,
        c if c.is_ascii_punctuation() => format!(r"\{c}"),
        c => c.into(),
    })
}

fn spelled_range(first: u32, last: u32, by_character: bool) -> Option<String> {
    let written = || Some(format!("{}-{}", spelled(first)?, spelled(last)?));
    match (first, last) {
        (0, 0x7F) => Some(r"\i".into()),
        (0x80, 0xFF) => Some(r"\I".into()),
        (0x20.., _) if by_character => written(),
        (0x100.., _) => Some(":".into()),
        (0x20.., ..0x7F) => written(),
        _ => None,
    }
}

fn posix_class(scene: &Scene, at: usize) -> Option<Finding> {
    #[rustfmt::skip]
    const CLASSES: [(&str, &str); 9] = [
        ("alpha:]", r"\a"), ("digit:]", r"\d"), ("alnum:]", r"\a\d"), ("space:]", r"\s"),
        ("upper:]", r"\u"), ("lower:]", r"\l"), ("punct:]", r"\p"), ("cntrl:]", r"\c"),
        ("xdigit:]", r"\x"),
    ];

    let rest = scene.source[at..].strip_prefix(b"[:")?;
    let (name, class) = CLASSES.into_iter().find(|(name, _)| rest.starts_with(name.as_bytes()))?;
    let span = at..at + 2 + name.len();
    let written = quoted(&scene.source[span.clone()]);
    let meaning = format!("here {written} lists single characters; the class is `{class}`");
    Some(Finding::new(WarningKind::RegexEscape, span, meaning).respelled(class))
}

/// A `^` with only `(` before it, or as a later side of the pattern's first `|`.
fn leading_caret(scene: &Scene) -> Option<Finding> {
    let finding = |at: usize| {
        let meaning = "`^` is an anchor only as the pattern's first byte; here it is the character";
        Finding::new(WarningKind::LiteralAnchor, at..at + 1, meaning)
    };
    let at = scene.source.iter().take_while(|&&byte| byte == b'(').count();
    if scene.plain(at) == Some(b'^') {
        return match scene.source.get(at + 1)? {
            b')' | b'*' | b'+' | b'?' | b'{' => None,
            b'|' => Some(finding(at)),
            _ => Some(finding(at).fix(vec![(0..at + 1, [b"^", &scene.source[..at]].concat())])),
        };
    }
    let first = scene.tree[scene.tree.root()].children().next()?;
    let Kind::Or { sides, .. } = &scene.tree[first] else { return None };
    let caret = sides[1..].iter().find(|&&side| scene.plain_byte(side) == Some(b'^'))?;
    let at = scene.span(*caret).start;
    Some(finding(at).fix(vec![(0..at + 1, [b"^|", &scene.source[..at - 1]].concat())]))
}

/// A `$` with only closing brackets after it.
fn trailing_dollar(scene: &Scene) -> Option<Finding> {
    let closes = |at: &usize| b")>".contains(&scene.source[*at]) && scene.role(*at) == Role::Other;
    let at = (0..scene.source.len()).rev().find(|at| !closes(at))?;
    let is_it = |&id: &NodeId| {
        matches!(scene.tree[id], Kind::Literal { .. }) && scene.span(id).end == at + 1
    };
    let id = scene.ids().find(is_it).filter(|_| scene.plain(at) == Some(b'$'))?;
    let parent = scene.parent(id);
    let edit: (Span, Vec<u8>) = match scene.tree[parent] {
        Kind::Or { .. } => (at..at + 1, b"<!>".into()),
        // `($)` and `<US$>` mean the character.
        Kind::Sequence(_) if b"(<".contains(&scene.source[at - 1]) => return None,
        Kind::Sequence(_) if !scene.is_enclosed(id) => {
            (at..scene.source.len(), [&scene.source[at + 1..], b"$"].concat())
        }
        Kind::Sequence(_) if scene.span(id).len() == 1 => (at..at + 1, b"!".into()),
        _ => return None,
    };
    let meaning = "`$` is an anchor only as the pattern's last byte; here it is the character";
    Some(Finding::new(WarningKind::LiteralAnchor, at..at + 1, meaning).fix(vec![edit]))
}
