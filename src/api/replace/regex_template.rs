//! The templates of regular expressions, read as JavaScript's `replace` reads them.

use std::collections::HashMap;

use super::template::{Piece, Template};
use crate::api::Pattern;
use crate::error::Error;

impl Template {
    /// A `$` that refers to nothing is a character, so that no template is wrong.
    pub(super) fn parse_dollars(
        &mut self,
        mut rest: &[u8],
        pattern: &Pattern,
    ) -> Result<(), Error> {
        let groups = 1..pattern.captures_len();
        let mut names = None;
        let mut may_have_names = pattern.group_names().len() > 0;
        let digit = |byte: u8| usize::from(byte - b'0');
        while !rest.is_empty() {
            let (piece, length) = match *rest {
                [b'$', b'&', ..] => (Piece::Group(0), 2),
                [b'$', b'`', ..] => (Piece::Before, 2),
                [b'$', b'\'', ..] => (Piece::After, 2),
                [b'$', tens @ b'0'..=b'9', ones @ b'0'..=b'9', ..]
                    if groups.contains(&(10 * digit(tens) + digit(ones))) =>
                {
                    (Piece::Group(10 * digit(tens) + digit(ones)), 3)
                }
                [b'$', ones @ b'1'..=b'9', ..] if groups.contains(&digit(ones)) => {
                    (Piece::Group(digit(ones)), 2)
                }
                [b'$', b'<', ..] if may_have_names => {
                    let Some(close) = memchr::memchr(b'>', rest) else {
                        may_have_names = false;
                        continue;
                    };
                    let named = names.get_or_insert_with(|| pieces_by_name(pattern));
                    // An unknown name is like a group that took no part.
                    let piece = named.get(&rest[2..close]).cloned();
                    (piece.unwrap_or(Piece::Group(groups.end)), close + 1)
                }
                _ => {
                    self.push_text(&rest[..1])?;
                    rest = &rest[if rest.starts_with(b"$$") { 2 } else { 1 }..];
                    continue;
                }
            };
            self.push(piece)?;
            rest = &rest[length..];
        }
        Ok(())
    }
}

fn pieces_by_name(pattern: &Pattern) -> HashMap<&[u8], Piece> {
    let mut pieces = HashMap::new();
    for (name, group) in pattern.group_names() {
        (pieces.entry(name.as_bytes()))
            .and_modify(|piece| *piece = Piece::SharedName(name.into()))
            .or_insert(Piece::Group(group));
    }
    pieces
}
