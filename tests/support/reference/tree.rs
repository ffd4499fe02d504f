//! What a pattern is made of.

use super::Unit;

/// Something that, tried at a position, fails or ends at exactly one place.
#[derive(Clone, Debug)]
pub enum Sub {
    /// A unit, or inside `<>` a whole character.
    Literal {
        bytes: Vec<u8>,
        escaped: bool,
    },
    Raw {
        bytes: Vec<u8>,
        ignore_case: bool,
    },
    AnyUnit,
    AnyMultibyte,
    /// The letter after the backslash.
    Class(u8),
    Range(u32, u32),
    Set {
        negated: bool,
        members: Vec<Sub>,
    },
    Metasequence {
        negated: bool,
        body: Vec<Item>,
    },
    Backreference(usize),
    StartAnchor,
    EndAnchor,
}

impl Sub {
    pub fn is_anchor(&self) -> bool {
        matches!(self, Sub::StartAnchor | Sub::EndAnchor)
    }

    pub fn is_literal(&self) -> bool {
        matches!(self, Sub::Literal { .. })
    }

    pub fn is_bare_literal(&self) -> bool {
        matches!(self, Sub::Literal { escaped: false, .. })
    }
}

#[derive(Clone, Debug)]
pub enum Item {
    Single(Sub),
    Repeat {
        sub: Sub,
        count: Count,
        lazy: bool,
    },
    Lookahead {
        sub: Sub,
        wanted: bool,
    },
    /// The sides of `|`, each a list of the sides of `&`.
    Chain(Vec<Vec<Sub>>),
    Boundary {
        sub: Sub,
        source_len: usize,
    },
    FinalBoundary,
    Balanced {
        open: Sub,
        close: Sub,
        innermost: bool,
    },
    OpenGroup(usize),
    CloseGroup(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Count {
    pub min: usize,
    pub max: usize,
}

/// Whether `byte` is in the class `\letter`, or `None` if there is no such class.
pub fn in_class(letter: u8, byte: u8) -> Option<bool> {
    let member = match letter.to_ascii_lowercase() {
        b'a' => byte.is_ascii_alphabetic(),
        b'c' => byte.is_ascii_control(),
        b'd' => byte.is_ascii_digit(),
        b'f' => byte == 0x0C,
        b'i' => byte < 0x80,
        b'l' => byte.is_ascii_lowercase(),
        b'n' => byte == b'\n',
        b'p' => byte.is_ascii_punctuation(),
        b'r' => byte == b'\r',
        b's' => byte == b' ' || (b'\t'..=b'\r').contains(&byte),
        b't' => byte == b'\t',
        b'u' => byte.is_ascii_uppercase(),
        b'v' => byte == 0x0B,
        b'w' => byte.is_ascii_alphanumeric() || byte == b'_',
        b'x' => byte.is_ascii_hexdigit(),
        b'z' => byte == 0,
        _ => return None,
    };
    Some(member == letter.is_ascii_lowercase())
}

/// The length of the well-formed character of 2 to 4 bytes that `bytes` starts with.
pub fn multibyte_len(bytes: &[u8]) -> Option<usize> {
    let head = &bytes[..bytes.len().min(4)];
    let first = head.utf8_chunks().next()?.valid().chars().next()?;
    (!first.is_ascii()).then_some(first.len_utf8())
}

/// How many units `<^body>` consumes.
pub fn negated_width(body: &[Item], unit: Unit) -> usize {
    body_width(body, unit).max(1)
}

fn body_width(body: &[Item], unit: Unit) -> usize {
    body.iter().map(|item| item_width(item, unit)).fold(0, usize::saturating_add)
}

fn item_width(item: &Item, unit: Unit) -> usize {
    let width = |sub| sub_width(sub, unit);
    match item {
        Item::Single(sub) => width(sub),
        Item::Repeat { sub, count, .. } => width(sub).saturating_mul(count.min),
        Item::Chain(sides) => sides.iter().flatten().map(width).min().unwrap_or(0),
        Item::Balanced { open, close, .. } => {
            width(open).max(1).saturating_add(width(close).max(1))
        }
        _ => 0,
    }
}

fn sub_width(sub: &Sub, unit: Unit) -> usize {
    match sub {
        Sub::Literal { bytes, .. } | Sub::Raw { bytes, .. } => unit.count(bytes),
        Sub::Metasequence { negated: true, body } => negated_width(body, unit),
        Sub::Metasequence { body, .. } => body_width(body, unit),
        Sub::Backreference(_) | Sub::StartAnchor | Sub::EndAnchor => 0,
        _ => 1,
    }
}
