//! Habits of PCRE and Python, which ECMAScript and OX read as something else.

use bstr::ByteSlice;

use super::{Finding, WarningKind};
use crate::advice::quoted;
use crate::syntax::regex::{Flags, Syntax};
use crate::syntax::{Count, Kind, Span, Tree};

const POSIX: [(&str, &str); 14] = [
    ("alnum", "0-9A-Za-z"),
    ("alpha", "A-Za-z"),
    ("ascii", r"\x00-\x7F"),
    ("blank", r" \t"),
    ("cntrl", r"\x00-\x1F\x7F"),
    ("digit", r"\d"),
    ("graph", "!-~"),
    ("lower", "a-z"),
    ("print", " -~"),
    ("punct", r"\x21-\x2F\x3A-\x40\x5B-\x60\x7B-\x7E"),
    ("space", r"\s"),
    ("upper", "A-Z"),
    ("word", r"\w"),
    ("xdigit", "0-9A-Fa-f"),
];

fn habit(kind: WarningKind, span: Span, here: &str, there: &str) -> Finding {
    Finding::new(kind, span, format!("it is {here}; the syntax `pcre` reads it as {there}"))
}

/// For an expression of ECMAScript or OX that compiles.
pub(super) fn habits(source: &[u8], flags: Flags) -> Vec<Finding> {
    let (mut findings, mut at, mut depth) = (Vec::new(), 0, 0usize);
    while at < source.len() {
        let (finding, length) = match source[at..] {
            [b'\\', ..] => (escape(source, at, flags, depth > 0), 2),
            [b'[', b':', ..] if depth > 0 => (posix_class(source, at), 1),
            [b'[', ..] if depth == 0 => (early_bracket(source, at), 1),
            [b'{', b',', ..] if depth == 0 => (open_count(source, at), 1),
            _ => (None, 1),
        };
        depth = match source[at] {
            b'[' if depth == 0 || flags.unicode_sets => depth + 1,
            b']' => depth.saturating_sub(1),
            _ => depth,
        };
        // The rest of the set is read as it was meant, so that `[[:alpha:][:digit:]]` has two.
        at = match &finding {
            Some(Finding { kind: WarningKind::PosixClass, span, .. }) => {
                depth -= usize::from(flags.unicode_sets);
                span.end
            }
            Some(Finding { kind: WarningKind::EarlyBracket, span, .. }) => span.end,
            _ => at + length,
        };
        findings.extend(finding);
    }
    findings
}

/// `\A`, and `\x{41}`.
fn escape(source: &[u8], at: usize, flags: Flags, in_set: bool) -> Option<Finding> {
    let anchor = |plain, anywhere| Some(if flags.multi_line { anywhere } else { plain });
    let (there, with) = match source[at + 1..] {
        [b'x', b'{', ref rest @ ..] => {
            let digits = rest.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
            (digits > 0 && rest.get(digits) == Some(&b'}')).then_some(())?;
            let here = "an `x`, and the braces are a count or text";
            let finding = habit(WarningKind::PcreEscape, at..at + digits + 4, here, "a code point");
            return Some(finding.fix(vec![(at..at + 2, br"\u".into())]));
        }
        [b'e', ..] => ("the control character ESC", Some(r"\x1B")),
        [b'a', ..] if flags.syntax != Syntax::Ox => ("the control character BEL", Some(r"\x07")),
        [b'h', ..] => ("a horizontal space", Some(if in_set { r" \t" } else { r"[ \t]" })),
        [b'H', ..] => ("anything but a horizontal space", (!in_set).then_some(r"[^ \t]")),
        [b'Q', ..] => (r"the start of plain text, up to `\E`", None),
        _ if in_set => return None,
        [b'A', ..] => ("the start of the text", anchor("^", "(?<![^])")),
        [b'z' | b'Z', ..] => ("the end of the text", anchor("$", "(?![^])")),
        [b'R', ..] => ("a line break", Some(r"(?:\r\n|[\n-\r])")),
        [b'K', ..] => ("the start of what is reported as the match", None),
        [b'G', ..] => ("the end of the last match", None),
        _ => return None,
    };
    let here = format!("the letter `{}`", char::from(source[at + 1]));
    let finding = habit(WarningKind::PcreEscape, at..at + 2, &here, there);
    Some(finding.fix(with.map(|with| vec![(at..at + 2, with.into())])))
}

/// `[[:alpha:]]`
fn posix_class(source: &[u8], at: usize) -> Option<Finding> {
    let inside = &source[at + 2..];
    let bare = inside.strip_prefix(b"^").unwrap_or(inside);
    let is_it =
        |name: &str| bare.strip_prefix(name.as_bytes()).is_some_and(|end| end.starts_with(b":]"));
    let (name, members) = POSIX.into_iter().find(|(name, _)| is_it(name))?;
    let span = at..source.len() - bare.len() + name.len() + 2;
    let here = "its letters and signs, each a member, and its `]` ends a set";
    let finding = habit(WarningKind::PosixClass, span, here, "a class");
    Some(if bare.len() == inside.len() { finding.respelled(members) } else { finding })
}

/// `[^]]` and `[]a]`. In `[^]*]` and `[^][a]`, any character is what was meant.
fn early_bracket(source: &[u8], at: usize) -> Option<Finding> {
    let negated = source[at..].starts_with(b"[^");
    let bracket = at + 1 + usize::from(negated);
    let rest = source[bracket..].strip_prefix(b"]")?;
    let mut is_escaped = false;
    let mut brackets = rest.iter().filter(|&&byte| {
        let is_plain = !is_escaped;
        is_escaped = is_plain && byte == b'\\';
        is_plain && b"[]".contains(&byte)
    });
    let is_closed_again = match rest {
        [b'[', b']', ..] => true,
        [b'[', ..] => !negated,
        [b'*' | b'+' | b'?' | b'{' | b')' | b'|', ..] if negated => false,
        _ => brackets.next() == Some(&b']'),
    };
    let here = if negated { "the end of `[^]`, any character" } else { "the end of an empty set" };
    let finding = habit(WarningKind::EarlyBracket, bracket..bracket + 1, here, "a member");
    is_closed_again.then(|| finding.respelled(r"\]"))
}

/// `a{,2}`
fn open_count(source: &[u8], at: usize) -> Option<Finding> {
    let (count, length) = Count::parse(&source[at..]).filter(|_| at > 0)?;
    let there = format!("the count `{{0,{}}}`", count.max);
    let finding = habit(WarningKind::OpenCount, at..at + length, "plain text", &there);
    Some(finding.fix(vec![(at..at + 1, b"{0".into())]))
}

/// `/a+/gi` as a source. `/usr/`, `/static/img` and `/a/i` are paths.
pub(super) fn slashes(source: &[u8], flags: Flags) -> Option<Finding> {
    let (inside, letters) = source.strip_prefix(b"/")?.rsplit_once_str("/")?;
    let is_plain = |at: usize| at == 0 || inside[at - 1] != b'\\';
    let has_slash = crate::syntax::regex::outside_sets(inside).any(|at| inside[at] == b'/');
    let is_in_order = letters.is_sorted_by(|a, b| a < b) || letters == b"ig";
    let are_flags = is_in_order && letters.iter().all(|letter| b"gimsuxy".contains(letter));
    let is_anchored =
        inside.starts_with(b"^") || inside.ends_with(b"$") && is_plain(inside.len() - 1);
    let is_telling =
        letters.contains(&b'g') || letters.find_byteset(b"im").is_some() && inside.len() > 1;
    let is_closed = !inside.is_empty() && is_plain(inside.len());
    (is_closed && !has_slash && are_flags && (is_telling || is_anchored)).then(|| {
        let hint = if flags.syntax == Syntax::Pcre { "as" } else { "in the syntax `pcre` as" };
        let meaning = format!("the slashes and the letters after them are text to find; give flags as options, or {hint} `(?i)`");
        let finding = Finding::new(WarningKind::Slashes, 0..source.len(), meaning);
        // Other flags would be lost.
        if matches!(letters, b"" | b"g") { finding.respelled(inside) } else { finding }
    })
}

/// `\p{Han}` in the PCRE syntax, where the unit is a byte.
pub(super) fn properties_of_bytes(source: &[u8], tree: &Tree) -> Vec<Finding> {
    let sets = tree.nodes.iter().filter(|node| matches!(node.kind, Kind::Byte(_)));
    let finding = |span: Span| {
        let is_property = |at: &usize| matches!(source[at + span.start + 1], b'p' | b'P');
        let mut escapes = super::javascript::escapes(&source[span.start..span.end - 1]);
        let at = span.start + escapes.find(is_property)?;
        let meaning =
            "it tests one byte as if that were Latin-1; `unicode` makes the unit a character";
        Some(Finding::new(WarningKind::PropertyOfByte, at..at + 2, meaning))
    };
    sets.filter_map(|node| finding(node.span.clone())).collect()
}

/// `\1` and `\g<1>` in a template of ECMAScript or OX, for a pattern that has the group.
pub(in crate::advice) fn in_template(source: &[u8], groups: usize) -> Vec<Finding> {
    /// Of a name, so that the search for its end stays short.
    const LONGEST: usize = 128;

    let finding = |at: usize| {
        let (length, name) = match source[at + 1..] {
            // As in `C:\2024`.
            [b'0'..=b'9', b'0'..=b'9', ..] => return None,
            [b'1'..=b'9', ..] => (2, &source[at + 1..at + 2]),
            [b'g', b'<', ref rest @ ..] => {
                let end = rest.iter().take(LONGEST).position(|&byte| byte == b'>')?;
                (end + 4, &rest[..end])
            }
            _ => return None,
        };
        let is_before_digit = source.get(at + length).is_some_and(u8::is_ascii_digit);
        let with = match name.to_str().ok()?.parse::<usize>() {
            Ok(0) => "$&".into(),
            Ok(group) if group > groups.min(99) => return None,
            Ok(group) if is_before_digit => format!("${group:02}"),
            Ok(group) => format!("${group}"),
            Err(_) => format!("$<{}>", name.as_bstr()),
        };
        let here = format!("plain text, and the group is {}", quoted(with.as_bytes()));
        Some(habit(WarningKind::TemplateGroup, at..at + length, &here, "the group").respelled(with))
    };
    super::javascript::escapes(source).filter_map(finding).collect()
}
