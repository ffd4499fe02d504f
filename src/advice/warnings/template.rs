//! Groups and escapes written as other languages write them in a replacement.

use bstr::ByteSlice;

use super::{Finding, WarningKind};
use crate::advice::quoted;
use crate::syntax::Span;

pub(in crate::advice) fn in_template(source: &[u8], groups: usize) -> Vec<Finding> {
    let mut findings = foreign_groups(source, groups);
    findings.extend(lost_backslashes(source));
    findings.sort_by_key(|finding| finding.span.start);
    findings
}

fn foreign_groups(source: &[u8], groups: usize) -> Vec<Finding> {
    let (mut findings, mut at) = (Vec::new(), 0);
    while at < source.len() {
        let (length, digit) = match source[at..] {
            // `$100`, `$1.50` and `%2F` are text.
            [b'\\', ..] | [b'$', b'0'..=b'9', b'0'..=b'9', ..] => (2, None),
            [b'$', b'0'..=b'9', b'.', b'0'..=b'9', ..] => (2, None),
            [b'%', b'0'..=b'9', next, ..] if next.is_ascii_hexdigit() => (2, None),
            [b'$' | b'%', digit @ b'0'..=b'9', ..] => (2, Some(digit)),
            [b'$', b'{', digit @ b'0'..=b'9', b'}', ..] => (4, Some(digit)),
            [b'$', b'&', ..] => (2, Some(b'0')),
            _ => (1, None),
        };
        if let Some(digit) = digit.filter(|digit| usize::from(digit - b'0') <= groups.max(1)) {
            let (span, with) = (at..at + length, [b'\\', digit]);
            let meaning = format!(
                "in a template {} is plain text; the {} is {}",
                quoted(&source[span.clone()]),
                if digit == b'0' { "match" } else { "group" },
                quoted(&with)
            );
            findings.push(Finding::new(WarningKind::TemplateGroup, span, meaning).respelled(with));
        }
        at += length;
    }
    findings
}

/// A backslash before a letter is dropped, which spoils both `C:\Users` and `\t`.
fn lost_backslashes(source: &[u8]) -> Vec<Finding> {
    let escapes: Vec<_> = escaped_letters(source).collect();
    // Beside `\U`, a `\n` is part of a path too.
    let are_controls = escapes.iter().all(|&(_, letter)| control_name(letter).is_some());
    let finding = |(span, letter): (Span, char)| {
        let lost = format!(r"in a template `\{letter}` is just `{letter}`");
        match control_name(letter).filter(|_| are_controls) {
            // No respelling: it would be shown as the very escape that it replaces.
            Some(name) => {
                let meaning = format!(
                    r"{lost}; for {name} give a real one, as with `$'\{letter}'` in bash, and for a backslash `\\`"
                );
                Finding::new(WarningKind::TemplateEscape, span, meaning)
            }
            None => {
                let meaning = format!(r"{lost}; a backslash is `\\`");
                Finding::new(WarningKind::TemplateEscape, span, meaning)
                    .respelled(format!(r"\\{letter}"))
            }
        }
    };
    escapes.into_iter().map(finding).collect()
}

fn escaped_letters(source: &[u8]) -> impl Iterator<Item = (Span, char)> {
    let mut is_escaped = false;
    source.char_indices().filter_map(move |(start, end, character)| {
        let was_escaped = is_escaped;
        is_escaped = !was_escaped && character == '\\';
        (was_escaped && character.is_alphabetic()).then(|| (start - 1..end, character))
    })
}

fn control_name(letter: char) -> Option<&'static str> {
    match letter {
        't' => Some("a tab"),
        'n' => Some("a line feed"),
        'r' => Some("a carriage return"),
        _ => None,
    }
}
