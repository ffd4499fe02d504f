//! Spellings from Lua and from regular expressions, and what they are here.
//!
//! These read the source as its author did, not as the parser does, so they serve both a pattern
//! that is refused and one that only deserves a warning.

use super::Span;

/// Bytes of the source, and what to write in their place.
pub(crate) type Edit = (Span, Vec<u8>);

/// Applies edits that are in order and do not overlap.
pub(crate) fn edited(source: &[u8], edits: impl IntoIterator<Item = Edit>) -> Vec<u8> {
    let (mut result, mut copied) = (Vec::with_capacity(source.len()), 0);
    for (span, with) in edits {
        result.extend_from_slice(&source[copied..span.start]);
        result.extend_from_slice(&with);
        copied = span.end;
    }
    result.extend_from_slice(&source[copied..]);
    result
}

/// Visits the bytes that are neither escaped nor raw text.
struct Reader<'a> {
    source: &'a [u8],
    at: usize,
    in_set: bool,
}

impl<'a> Reader<'a> {
    fn new(source: &'a [u8]) -> Self {
        Self { source, at: 0, in_set: false }
    }

    /// The next such byte's place, and the source from there on.
    fn next(&mut self) -> Option<(usize, &'a [u8])> {
        loop {
            let (at, rest) = (self.at, self.source.get(self.at..)?);
            self.at += 1;
            match rest {
                [] => return None,
                [b'\\', ..] => self.at += 1,
                [b'<', b'@', text @ ..] if !self.in_set => {
                    self.at += memchr::memmem::find(text, b"@>")? + 3;
                }
                [b'[', ..] => self.in_set = true,
                [b']', ..] => self.in_set = false,
                _ => return Some((at, rest)),
            }
        }
    }
}

/// The escapes that let a stretch of the source keep its meaning inside `<>`. `None` if none can,
/// as when a `.*` would have to give something back.
pub(super) fn escapes_for_wrapping(source: &[u8], span: Span) -> Option<Vec<Edit>> {
    /// Keeps the work linear, however groups nest.
    const LONGEST: usize = 256;

    let inside = source.get(span.clone()).filter(|inside| inside.len() <= LONGEST)?;
    let (mut reader, mut depth, mut edits) = (Reader::new(inside), 0, Vec::new());
    while let Some((at, rest)) = reader.next() {
        let is_first = at == 0 || inside[at - 1] == b'|';
        match *rest {
            _ if reader.in_set => {}
            // A group within has its own turn.
            [b'<' | b'(', ..] => depth += 1,
            [b'>' | b')', ..] if depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            [b'.', b'*' | b'+', next, ..] if next != b'|' => return None,
            [byte, ..] if b"->".contains(&byte) || is_first && b"^@".contains(&byte) => {
                edits.push((span.start + at..span.start + at, b"\\".into()));
            }
            _ => {}
        }
    }
    Some(edits)
}

/// A `%` escape or a `.-`, if the pattern is Lua's.
pub(crate) struct LuaSpelling {
    pub edit: Edit,
    /// It has hardly any other reading.
    pub is_telling: bool,
}

pub(crate) fn lua_spellings(source: &[u8]) -> Vec<LuaSpelling> {
    let escapes_brackets = memchr::memmem::find(source, b"%]").is_some();
    let (mut reader, mut found) = (Reader::new(source), Vec::new());
    while let Some((at, rest)) = reader.next() {
        let in_set = reader.in_set;
        let escaped = |byte: u8| vec![b'\\', byte];
        let operand = |byte: u8| if b"[]<>.:".contains(&byte) { escaped(byte) } else { vec![byte] };
        let (length, with, is_telling) = match *rest {
            [b'.', b'-', ..] if !in_set => (2, b".*?".to_vec(), rest.get(2) == Some(&b')')),
            [b'%', b'b', open, close, ..] if !in_set && is_pair(open, close) => {
                (4, [vec![b'%'], operand(open), operand(close)].concat(), true)
            }
            [b'%', b'f', b'[', ..] if !in_set => (2, b"!".to_vec(), true),
            [b'%', letter, ref after @ ..] if b"acdlpsuwxzACDLPSUWXZ".contains(&letter) => {
                match after {
                    [b'-', ..] if !in_set => (3, [&*escaped(letter), b"*?"].concat(), true),
                    // `[%a-z]` and `%APPDATA%` have a percent sign.
                    [b'-', end, ..] if end.is_ascii_alphanumeric() => continue,
                    _ => {
                        (2, escaped(letter), !after.first().is_some_and(u8::is_ascii_alphanumeric))
                    }
                }
            }
            [b'%', open, close, ..] if !in_set && is_pair(open, close) => {
                reader.at = at + 3;
                continue;
            }
            [b'%', b'[', ..] if !escapes_brackets => continue,
            [b'%', byte @ b'1'..=b'9', ..] if !in_set => (2, escaped(byte), false),
            [b'%', byte, ..] if b"^$()%.[]*+-?".contains(&byte) => (2, escaped(byte), false),
            _ => continue,
        };
        reader.at = at + length;
        found.push(LuaSpelling { edit: (at..at + length, with), is_telling });
    }
    found
}

/// Whether two bytes look like the ends of a balanced match.
pub(crate) fn is_pair(open: u8, close: u8) -> bool {
    matches!(&[open, close], b"()" | b"[]" | b"{}" | b"<>" | b"`'")
        || open == close && open.is_ascii_punctuation() && !b"%.()[]{}<>".contains(&open)
}

/// A group that starts with `(?`.
pub(crate) struct RegexGroup {
    /// From the `(` to the end of what says which sort it is.
    pub opener: Span,
    /// What this language has for it.
    pub advice: &'static str,
    pub edits: Option<Vec<Edit>>,
}

/// A `(` that has been read.
struct Opened {
    start: usize,
    bars: Vec<usize>,
    holds_capture: bool,
}

pub(crate) fn regex_groups(source: &[u8]) -> Vec<RegexGroup> {
    let (mut reader, mut open, mut found) = (Reader::new(source), Vec::new(), Vec::new());
    while let Some((at, rest)) = reader.next() {
        match (rest[0], open.last_mut()) {
            _ if reader.in_set => {}
            (b'(', _) => open.push(Opened { start: at, bars: Vec::new(), holds_capture: false }),
            (b'|', Some(group)) => group.bars.push(at),
            (b')', _) => {
                let Some(group) = open.pop() else { continue };
                let captures =
                    !matches!(source[group.start + 1..], [b'?', b':' | b'=' | b'!' | b'>', ..]);
                if let Some(outer) = open.last_mut() {
                    outer.holds_capture |= captures || group.holds_capture;
                }
                found.extend(regex_group(source, &group, Some(at)));
            }
            _ => {}
        }
    }
    found.extend(open.iter().filter_map(|group| regex_group(source, group, None)));
    found
}

fn regex_group(source: &[u8], group: &Opened, close: Option<usize>) -> Option<RegexGroup> {
    let inside = source[group.start + 1..close.unwrap_or(source.len())].strip_prefix(b"?")?;
    let opener = |length: usize| group.start..group.start + 2 + length;
    let word = |bytes: &[u8]| {
        bytes.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count()
    };
    let respelled = |before, after| rebracketed(source, group, opener(1), close?, before, after);
    let has_operator = source[..group.start].ends_with(b"|")
        || close.and_then(|at| source.get(at + 1)).is_some_and(|byte| b"*+?{|".contains(byte));
    let grouping = "`(?:a)` is `<a>`, and needs brackets only under an operator";
    let (length, advice, edits) = match inside {
        [b':', ..] if !has_operator => (1, grouping, respelled("", "")),
        [b':', ..] => (1, grouping, respelled("<", ">")),
        [b'>', ..] => (1, "`(?>a)` is `<a>`", respelled("<", ">")),
        [b'=', ..] => (1, "`(?=a)` is `<a>?=`", respelled("<", ">?=")),
        [b'!', ..] => (1, "`(?!a)` is `<a>?!`", respelled("<", ">?!")),
        [b'<', b'=' | b'!', ..] => (2, "only a boundary, `!p`, looks behind", None),
        [b'<', name @ ..] | [b'P', b'<', name @ ..] if name.get(word(name)) == Some(&b'>') => {
            let length = inside.len() - name.len() + word(name) + 1;
            (length, "groups have numbers, not names", Some(vec![(opener(length), b"(".into())]))
        }
        _ => {
            let flags = inside.iter().take_while(|byte| b"imsx".contains(byte)).count();
            if flags == 0 || inside.get(flags).is_some_and(|&byte| byte != b':') {
                return None;
            }
            (flags, "there are no flags; `<@@text@>` ignores case, and `.` matches LF", None)
        }
    };
    Some(RegexGroup { opener: opener(length), advice, edits })
}

/// Puts `before` and `after` in place of the group's brackets, and `<>` around each of its sides.
fn rebracketed(
    source: &[u8],
    group: &Opened,
    opener: Span,
    close: usize,
    before: &str,
    after: &str,
) -> Option<Vec<Edit>> {
    let (left, right) = if group.bars.is_empty() { ("", "") } else { ("<", ">") };
    let (before, after) = ([before, left].concat(), [right, after].concat());
    // Nothing captures inside `<>`.
    if group.holds_capture && !before.is_empty() {
        return None;
    }
    let escapes = if before.is_empty() {
        Vec::new()
    } else {
        escapes_for_wrapping(source, opener.end..close)?
    };
    let bars = group.bars.iter().map(|&bar| (bar..bar + 1, b">|<".into()));
    Some(
        bars.chain([(opener, before.into()), (close..close + 1, after.into())])
            .chain(escapes)
            .collect(),
    )
}

/// For a refused pattern: each habit that may be the cause, in words, and the pattern without it.
pub(super) fn rereadings(source: &[u8], fault: usize) -> Vec<(&'static str, Option<Vec<u8>>)> {
    let mut rereadings = Vec::new();
    let lua = lua_spellings(source);
    if lua.iter().any(|spelling| spelling.is_telling) {
        let why = r"this looks like Lua; here `%` is a balanced pair, and `\` escapes";
        rereadings.push((why, Some(edited(source, lua.into_iter().map(|found| found.edit)))));
    }
    let groups = regex_groups(source);
    let is_beyond_help = |group: &&RegexGroup| group.edits.is_none() && group.opener.start <= fault;
    if let Some(group) = groups.iter().find(is_beyond_help) {
        rereadings.push((group.advice, None));
    } else if let Some(&RegexGroup { advice, .. }) = groups.iter().find(|g| g.edits.is_some()) {
        let mut edits: Vec<Edit> = groups.into_iter().filter_map(|g| g.edits).flatten().collect();
        edits.sort_by_key(|(span, _)| (span.start, span.end));
        rereadings.push((advice, Some(edited(source, edits))));
    }
    if matches!(source.get(fault), Some(b'(' | b')')) {
        let (mut reader, mut edits) = (Reader::new(source), Vec::new());
        while let Some((at, rest)) = reader.next() {
            match *rest {
                _ if reader.in_set => {}
                [b'%', open, close, ..] if is_pair(open, close) => reader.at = at + 3,
                [b'%', b'(' | b')', _, ..] | [b'%', _, b'(' | b')', ..] | [b'!', b')', ..] => {
                    edits.push((at..at, b"\\".to_vec()));
                }
                _ => {}
            }
        }
        if !edits.is_empty() {
            let why = "a `%` or `!` takes a bracket after it as its operand";
            rereadings.push((why, Some(edited(source, edits))));
        }
    }
    rereadings
}
