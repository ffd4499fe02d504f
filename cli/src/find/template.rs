//! The template of `-r`, expanded one match at a time.
//!
//! The library replaces in whole texts, while `-o`, colour, `--json` and several patterns need each
//! replacement apart. It still judges the template, and a test holds the two to the same results.

use aardio_pattern::{Captures, Error, Pattern};
use bstr::ByteSlice;

use crate::args::Language;

pub struct Template(Vec<Piece>);

enum Piece {
    Text(Vec<u8>),
    /// An LF, which follows the line ends of the text.
    LineEnd,
    Group(usize),
    Before,
    After,
}

impl Template {
    pub fn new(source: &[u8], pattern: &Pattern, language: Language) -> Result<Self, Error> {
        pattern.replacen("", 0, source)?;
        let (mut template, mut rest) = (Self(Vec::new()), source);
        while !rest.is_empty() {
            let (piece, len) = match language {
                Language::Aardio if pattern.source().starts_with(b"@") => plain(rest),
                Language::Aardio => aardio(rest, pattern),
                Language::Ecmascript | Language::Ox => regex(rest, pattern),
            };
            template.push(piece);
            rest = &rest[len..];
        }
        Ok(template)
    }

    fn push(&mut self, piece: Piece) {
        match (self.0.last_mut(), piece) {
            (Some(Piece::Text(text)), Piece::LineEnd) if text.ends_with(b"\r") => text.push(b'\n'),
            (Some(Piece::Text(text)), Piece::Text(more)) => text.extend(more),
            (_, piece) => self.0.push(piece),
        }
    }

    #[inline]
    pub fn expand(&self, found: &Captures, text: &[u8], is_crlf: bool, to: &mut Vec<u8>) {
        for piece in &self.0 {
            let mut digits = itoa::Buffer::new();
            to.extend_from_slice(match *piece {
                Piece::Text(ref bytes) => bytes,
                Piece::LineEnd if is_crlf => b"\r\n",
                Piece::LineEnd => b"\n",
                Piece::Before => &text[..found.whole().start()],
                Piece::After => &text[found.whole().end()..],
                Piece::Group(group) => match found.position(group) {
                    Some(position) => digits.format(position + 1).as_bytes(),
                    None => found.get(group).map_or(&[], |group| group.as_bytes()),
                },
            });
        }
    }
}

// Each of these reads the first piece of what is left, and says how long it was.

fn plain(rest: &[u8]) -> (Piece, usize) {
    (if rest[0] == b'\n' { Piece::LineEnd } else { Piece::Text(vec![rest[0]]) }, 1)
}

fn aardio(rest: &[u8], pattern: &Pattern) -> (Piece, usize) {
    match *rest {
        [b'\\', digit @ b'0'..=b'9', ..] => {
            (Piece::Group(usize::from(digit - b'0').min(pattern.captures_len() - 1)), 2)
        }
        [b'\\', _, ..] => (plain(&rest[1..]).0, 2),
        _ => plain(rest),
    }
}

fn regex(rest: &[u8], pattern: &Pattern) -> (Piece, usize) {
    let [b'$', after @ ..] = rest else { return plain(rest) };
    let numbered = |len: usize| {
        let digits = after.get(..len).filter(|digits| digits.iter().all(u8::is_ascii_digit))?;
        let group = digits.to_str().ok()?.parse().ok()?;
        (1..pattern.captures_len()).contains(&group).then_some((Piece::Group(group), 1 + len))
    };
    let named = || {
        let (name, _) = after.strip_prefix(b"<")?.split_once_str(">")?;
        let group = pattern.group_names().find(|(known, _)| known.as_bytes() == name);
        // An unknown name is like a group that took no part.
        let group = group.map_or(pattern.captures_len(), |(_, group)| group);
        (pattern.group_names().len() > 0).then_some((Piece::Group(group), name.len() + 3))
    };
    match after {
        [b'$', ..] => (plain(rest).0, 2),
        [b'&', ..] => (Piece::Group(0), 2),
        [b'`', ..] => (Piece::Before, 2),
        [b'\'', ..] => (Piece::After, 2),
        _ => numbered(2).or_else(|| numbered(1)).or_else(named).unwrap_or_else(|| plain(rest)),
    }
}
