//! The templates of the PCRE syntax: groups as PCRE2 and as Python spell them, and control characters.

use std::collections::HashMap;

use super::template::{Piece, Template};
use crate::api::Pattern;
use crate::error::{Error, ErrorKind};
use crate::syntax::regex::number;
use crate::text::caret::printable;

enum Part<'a> {
    /// By its number or its name.
    Group(&'a [u8]),
    Byte(u8),
    /// A code point, or a byte where that is the pattern's unit.
    Unit(u32),
    Context(Piece),
    Wrong(&'static str),
}

impl Template {
    pub(super) fn parse_pcre(&mut self, source: &[u8], pattern: &Pattern) -> Result<(), Error> {
        let by_code_point = pattern.engine().matcher.analysis.tree.by_code_point;
        let (mut at, mut names) = (0, None::<HashMap<&[u8], usize>>);
        while at < source.len() {
            let (part, length) = part(&source[at..]);
            let fault =
                |kind, detail: String| Error::new(kind).detail(detail).at(source, at..at + length);
            match part {
                Part::Byte(byte) => self.push_text(&[byte])?,
                Part::Unit(unit) => match (u8::try_from(unit), char::from_u32(unit)) {
                    (_, Some(c)) if by_code_point => {
                        self.push_text(c.encode_utf8(&mut [0; 4]).as_bytes())?;
                    }
                    (Ok(byte), _) => self.push_text(&[byte])?,
                    _ => {
                        let unit = if by_code_point { "character" } else { "byte" };
                        return Err(fault(
                            ErrorKind::Unsupported,
                            format!("no {unit} has this code"),
                        ));
                    }
                },
                Part::Context(piece) => self.push(piece)?,
                Part::Wrong(why) => return Err(fault(ErrorKind::Unsupported, why.into())),
                Part::Group(name) => {
                    let (groups, all) = (pattern.captures_len() - 1, pattern.group_names());
                    let group = match number(name, 10, usize::MAX) {
                        (group, digits @ 1..) if digits == name.len() => Some(group as usize)
                            .filter(|&group| group <= groups)
                            .ok_or_else(|| format!("it has {groups}")),
                        _ => (names.get_or_insert_with(|| {
                            all.map(|(name, group)| (name.as_bytes(), group)).collect()
                        }))
                        .get(name)
                        .copied()
                        .ok_or_else(|| {
                            format!(
                                "none is named `{}`; `$$` is a dollar sign",
                                printable(&name[..name.len().min(40)])
                            )
                        }),
                    };
                    let group =
                        group.map_err(|why| fault(ErrorKind::InvalidGroupReference, why))?;
                    self.push(Piece::Group(group))?;
                }
            }
            at += length;
        }
        Ok(())
    }
}

/// The first part, and its length. A `$` that starts no reference is a character, as in Python.
fn part(rest: &[u8]) -> (Part<'_>, usize) {
    let enclosed = |opener: usize, closer| match memchr::memchr(closer, rest) {
        Some(end) => (Part::Group(&rest[opener..end]), end + 1),
        None => (Part::Wrong("this reference to a group is not closed"), opener),
    };
    let bare = |is_in_name: fn(&u8) -> bool, most| {
        let end = 1 + rest[1..].iter().take(most).take_while(|byte| is_in_name(byte)).count();
        (Part::Group(&rest[1..end]), end)
    };
    let code = |opener: usize, radix, most| {
        let (unit, digits) = number(&rest[opener..], radix, most);
        (Part::Unit(unit), opener + digits)
    };
    match *rest {
        [b'$', b'$', ..] => (Part::Byte(b'$'), 2),
        [b'$', b'&', ..] => (Part::Group(b"0"), 2),
        [b'$', b'`', ..] => (Part::Context(Piece::Before), 2),
        [b'$', b'\'', ..] => (Part::Context(Piece::After), 2),
        [b'$', b'{', ..] => enclosed(2, b'}'),
        [b'$', b'<', ..] => enclosed(2, b'>'),
        [b'$', b'0'..=b'9', ..] => bare(u8::is_ascii_digit, usize::MAX),
        [b'$', b'A'..=b'Z' | b'a'..=b'z' | b'_', ..] => {
            bare(|&byte| byte.is_ascii_alphanumeric() || byte == b'_', usize::MAX)
        }
        [b'\\', b'g', b'<', ..] => enclosed(3, b'>'),
        [b'\\', b'0', ..] | [b'\\', b'1'..=b'7', b'0'..=b'7', b'0'..=b'7', ..] => code(1, 8, 3),
        [b'\\', b'1'..=b'9', ..] => bare(u8::is_ascii_digit, 2),
        [b'\\', b'x', digit, ..] if digit.is_ascii_hexdigit() => code(2, 16, 2),
        [b'\\', b'x', b'{', ..] => match code(3, 16, usize::MAX) {
            (unit, end @ 4..) if rest.get(end) == Some(&b'}') => (unit, end + 1),
            _ => (Part::Wrong("these braces must hold a number"), 3),
        },
        [b'\\', letter, ..] if letter.is_ascii_alphabetic() => {
            let part = match b"abtnvfr".iter().position(|&control| control == letter) {
                Some(index) => Part::Byte(7 + index as u8),
                None if letter == b'e' => Part::Byte(0x1B),
                None if b"ULEul".contains(&letter) => {
                    Part::Wrong(r"changes of case in a template; `\\` is a backslash")
                }
                None => Part::Wrong(r"this escape in a template; `\\` is a backslash"),
            };
            (part, 2)
        }
        [b'\\'] => (Part::Wrong(r"a template that ends in a backslash; `\\` is one"), 1),
        [b'\\', byte, ..] => (Part::Byte(byte), 2),
        _ => (Part::Byte(rest[0]), 1),
    }
}
