//! What one node means.

use crate::advice::quoted;
use crate::syntax::{Anchor, Count, Greed, Kind, NodeId, Tree};
use crate::text::{ByteSet, CharSet, caret::printable};

/// The node in words, and the children that the words leave to be listed under it.
pub(super) fn describe(tree: &Tree, id: NodeId) -> (String, Vec<NodeId>) {
    let children = tree[id].children().collect();
    match tree[id] {
        Kind::Repeat { body, count, greed } if is_leaf(tree, body) => {
            (format!("{}, {}", heading(tree, body), repetition(count, greed)), Vec::new())
        }
        Kind::Group { body, .. } | Kind::Except(body)
            if matches!(tree[body], Kind::Sequence(_)) =>
        {
            (heading(tree, id), tree[body].children().collect())
        }
        _ => (heading(tree, id), children),
    }
}

fn is_leaf(tree: &Tree, id: NodeId) -> bool {
    tree[id].children().next().is_none()
}

fn heading(tree: &Tree, id: NodeId) -> String {
    let in_case = |fold: bool, is_ascii: bool| match (fold, is_ascii || tree.by_code_point) {
        (false, _) => "",
        (true, true) => " in either case",
        (true, false) => ", where only ASCII letters may differ in case",
    };
    let unit = tree.unit_name();
    match &tree[id] {
        Kind::Literal { bytes, .. } if bytes.is_empty() => "the empty text".into(),
        Kind::Literal { bytes, fold } => match bytes[..] {
            [byte @ 0x80..=0xFF] => format!("the byte 0x{byte:02X}"),
            _ => format!("the text {}{}", quoted(bytes), in_case(*fold, bytes.is_ascii())),
        },
        Kind::Byte(set) => class(*set, unit),
        Kind::Chars(set) => characters(set, tree),
        Kind::Sequence(items) if items.is_empty() => "the empty text".into(),
        Kind::Sequence(_) if tree.is_regex => "these in order".into(),
        Kind::Sequence(_) => "these in order, as one unit that never backtracks".into(),
        Kind::Except(_) => {
            format!("as many {unit}s as these need at least, where they do not match")
        }
        Kind::Repeat { count, greed, .. } => format!("this, {}", repetition(*count, *greed)),
        Kind::Or { atomic: true, .. } => "the first of these that matches, for good".into(),
        Kind::Or { .. } => "one of these, tried in order".into(),
        Kind::Atomic(_) => "the first way in which this matches, for good".into(),
        Kind::And(_) => "all of these at one place, consuming the longest".into(),
        Kind::Look { negated, behind, .. } => format!(
            "a place where this {} {}",
            if *negated { "does not match" } else { "matches" },
            if *behind { "just behind" } else { "just ahead" }
        ),
        Kind::Boundary(_) => "a boundary, where this starts to match or the text ends".into(),
        Kind::Balanced { innermost, .. } => format!(
            "{} pair, from the first of these to the second",
            if *innermost { "an innermost" } else { "a balanced" }
        ),
        Kind::Backreference { group, fold } => {
            format!("the text of {} again{}", group_name(tree, *group), in_case(*fold, false))
        }
        Kind::Anchor(anchor) => place(*anchor).into(),
        Kind::Group { number, .. } => format!("{}, which captures", group_name(tree, *number)),
        Kind::Position { number: 0 } => "the start of what is reported as the match".into(),
        Kind::Position { number } => {
            format!("{}, which captures the position", group_name(tree, *number))
        }
    }
}

pub(super) fn group_name(tree: &Tree, number: usize) -> String {
    let names = tree.names.as_deref().map_or(&[][..], Vec::as_slice);
    match names.binary_search_by_key(&number, |(_, named)| *named) {
        Ok(index) => format!("group {number} ({})", names[index].0),
        Err(_) => format!("group {number}"),
    }
}

fn repetition(Count { min, max }: Count, greed: Greed) -> String {
    let times = match (min, max) {
        (1, 1) => return "once".into(),
        _ if min == max => return format!("exactly {min} times"),
        (0, 1) => "once or not at all".into(),
        (0, Count::UNBOUNDED) => "any number of times".into(),
        (1, Count::UNBOUNDED) => "one or more times".into(),
        (_, Count::UNBOUNDED) => format!("{min} or more times"),
        _ => format!("{min} to {max} times"),
    };
    times
        + match greed {
            Greed::Greedy => "",
            Greed::Lazy => ", as few as will do",
            Greed::Possessive => ", giving nothing back",
        }
}

fn place(anchor: Anchor) -> &'static str {
    match anchor {
        Anchor::SearchStart => "the place where the search starts",
        Anchor::TextStart => "the start of the text",
        Anchor::TextEnd => "the end of the text",
        Anchor::NonEmptyEnd => "the end of a text that is not empty",
        Anchor::LineStart { any_break: true } => "the start of a line, after any line break",
        Anchor::LineStart { any_break: false } => "the start of a line",
        Anchor::LineEnd { any_break: true } => "the end of a line, before any line break",
        Anchor::LineEnd { any_break: false } => "the end of a line",
        Anchor::WordEdge { negated: false } => "the start or end of a word",
        Anchor::WordEdge { negated: true } => "a place that is neither start nor end of a word",
        Anchor::NoWordBehind => "a place with no letter, digit or `_` just behind",
        Anchor::NoWordAhead => "a place with no letter, digit or `_` just ahead",
        Anchor::CharEdge => "a place between two characters",
        Anchor::UnicodeWordEdge { negated: false } => "the start or end of a word, in any script",
        Anchor::UnicodeWordEdge { negated: true } => {
            "a place that is neither start nor end of a word, in any script"
        }
        Anchor::InnerLineStart => "the start of a line, but not after the text's last line feed",
        Anchor::LastLineEnd => "the end of the text, or the place before a line feed that ends it",
        Anchor::Resumed => "the place where the search starts, or where the last match ended",
        Anchor::PastEmptyMatch => "a place other than that of an empty match just before",
    }
}

fn class(set: ByteSet, unit: &str) -> String {
    const NAMED: [(ByteSet, &str); 14] = [
        (ByteSet::DIGIT, "a digit"),
        (ByteSet::ALPHA, "a letter"),
        (ByteSet::LOWER, "a lower-case letter"),
        (ByteSet::UPPER, "an upper-case letter"),
        (ByteSet::WORD, "a letter, digit or `_`"),
        (ByteSet::SPACE, "a white-space byte"),
        (ByteSet::ASCII, "an ASCII byte"),
        (ByteSet::DIGIT.with(b'a', b'f').with(b'A', b'F'), "a hexadecimal digit"),
        (ByteSet::range(0, 0x1F).with(0x7F, 0x7F), "a control byte"),
        (
            ByteSet::range(b'!', b'/').with(b':', b'@').with(b'[', b'`').with(b'{', b'~'),
            "an ASCII punctuation mark",
        ),
        (ByteSet::of(b'\n'), "a line feed"),
        (ByteSet::of(b'\r'), "a carriage return"),
        (ByteSet::of(b'\t'), "a tab"),
        (ByteSet::of(0), "a NUL"),
    ];

    let name = |set| NAMED.iter().find(|(named, _)| *named == set).map(|(_, name)| name);
    match (name(set), name(!set), set.len()) {
        (Some(name), ..) => name.replace("byte", unit),
        (_, Some(name), _) => format!("any {unit} but {}", name.replace("byte", unit)),
        (.., 256) => format!("any {unit}"),
        (.., 0) => format!("a {unit} of an empty set"),
        (.., 129..) => format!("any {unit} but {:?}", !set),
        _ => format!("a {unit} of {set:?}"),
    }
}

fn characters(set: &CharSet, tree: &Tree) -> String {
    const MOST_LISTED: usize = 12;

    let shown = |code| match char::from_u32(code)
        .filter(|c| !c.is_whitespace() && code != 0xFEFF && code < 0x2_0000)
    {
        Some(c) => printable(c.to_string().as_bytes()),
        None => format!("U+{code:04X}"),
    };
    let mut members = if set.has_every_multibyte() {
        "any multibyte character".to_string()
    } else {
        let listed = set.ranges.iter().take(MOST_LISTED).map(|&(first, last)| match last - first {
            0 => shown(first),
            1 => format!("{} {}", shown(first), shown(last)),
            _ => format!("{}-{}", shown(first), shown(last)),
        });
        let more = if set.ranges.len() > MOST_LISTED { " ..." } else { "" };
        format!("a character of [{}{more}]", listed.collect::<Vec<_>>().join(" "))
    };
    if !set.bytes.is_empty() {
        members = format!("{members} or {}", class(set.bytes, tree.unit_name()));
    }
    match (set.negated, tree.is_in_character_mode()) {
        (false, _) => members,
        (true, false) => format!("one byte, unless it starts {members}"),
        (true, true) => format!("one character, unless it is {members}"),
    }
}
