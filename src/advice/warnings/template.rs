//! A group written as other languages write it in a replacement.

use super::{Finding, WarningKind};
use crate::advice::quoted;

pub(in crate::advice) fn in_template(source: &[u8], groups: usize) -> Vec<Finding> {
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
