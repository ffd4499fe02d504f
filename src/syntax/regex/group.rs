//! What is in parentheses, and the names of groups.

use std::mem::take;

use super::{Atom, Error, ErrorKind, Kind, Limit, Parser};
use crate::text::utf8;

pub(super) struct Opening {
    pub start: usize,
    body_start: usize,
    purpose: Purpose,
}

enum Purpose {
    Capture { number: usize },
    Look { negated: bool, behind: bool },
    Bracket,
}

/// The number of capture groups, and whether any has a name.
pub(super) fn census(source: &[u8], is_ox: bool) -> (usize, bool) {
    super::outside_sets(source).fold((0, false), |(groups, has_names), at| match source[at..] {
        [b'(', b'?', b'<', next, ..] if !b"=!".contains(&next) => (groups + 1, true),
        [b'(', b'?', ..] => (groups, has_names),
        [b'(', b':', ..] if is_ox => (groups, has_names),
        [b'(', ..] => (groups + 1, has_names),
        _ => (groups, has_names),
    })
}

impl Parser<'_> {
    pub(super) fn open_group(&mut self) -> Result<(), Error> {
        let start = self.at;
        self.check(Limit::Nesting, self.open.len() + 1, start..start + 1)?;
        let (purpose, length) = match self.rest()[1..] {
            [b':', ..] if self.is_ox => (Purpose::Bracket, 2),
            [b'?', b':', ..] => (Purpose::Bracket, 3),
            [b'?', sign @ (b'=' | b'!'), ..] => {
                (Purpose::Look { negated: sign == b'!', behind: false }, 3)
            }
            [b'?', b'<', sign @ (b'=' | b'!'), ..] => {
                (Purpose::Look { negated: sign == b'!', behind: true }, 4)
            }
            [b'?', b'<', ..] => (self.named_capture()?, 0),
            [b'?', b'i' | b'm' | b's' | b'-', ..] => {
                let detail = "flags inside the pattern; give them for the whole of it";
                return Err(self.unsupported(detail, start..start + 3));
            }
            [b'?', ..] => {
                let detail = "`(?` goes on with `:`, `=`, `!`, `<=`, `<!` or `<name>`";
                return Err(self.invalid(detail, start..start + 2));
            }
            _ => (Purpose::Capture { number: self.next_number()? }, 1),
        };
        self.at += length;
        self.open.push((Opening { start, body_start: self.at, purpose }, take(&mut self.body)));
        Ok(())
    }

    pub(super) fn close_group(&mut self) -> Result<(), Error> {
        let Some((Opening { start, body_start, purpose }, outer)) = self.open.pop() else {
            return Err(Error::new(ErrorKind::UnopenedGroup).at(self.source, self.at..self.at + 1));
        };
        let body = self.end_body(body_start);
        self.body = outer;
        self.at += 1;
        let node = match purpose {
            Purpose::Bracket => body,
            Purpose::Capture { number } => self.add(Kind::Group { number, body }, start),
            Purpose::Look { negated, behind } => {
                if let Some((_, length)) = self.count().filter(|_| behind) {
                    return Err(self.nothing_to_repeat(self.at..self.at + length));
                }
                self.add(Kind::Look { body, negated, behind }, start)
            }
        };
        self.quantify(Atom::Node(node), start)
    }

    fn next_number(&mut self) -> Result<usize, Error> {
        self.tree.groups += 1;
        self.check(Limit::Groups, self.tree.groups, self.at..self.at + 1)?;
        Ok(self.tree.groups)
    }

    /// Reads `(?<name>`.
    fn named_capture(&mut self) -> Result<Purpose, Error> {
        let (start, number) = (self.at, self.next_number()?);
        self.at += 2;
        let name = self.name(start)?;
        match self.names.insert(name, number) {
            Some(_) => Err(self.invalid("another group has this name", start + 3..self.at - 1)),
            None => Ok(Purpose::Capture { number }),
        }
    }

    /// Reads `<name>`, for the group or backreference that began at `start`.
    pub(super) fn name(&mut self, start: usize) -> Result<String, Error> {
        let mut name = String::new();
        if self.eat(b"<") {
            while let Some(c) = self.name_character()? {
                match c {
                    '>' if !name.is_empty() && self.source[self.at - 1] == b'>' => return Ok(name),
                    '$' | '_' => {}
                    _ if c.is_alphabetic() => {}
                    _ if c.is_numeric() && !name.is_empty() => {}
                    _ => break,
                }
                name.push(c);
            }
        }
        let detail = "a name is in `<>`, has letters, digits, `_` or `$`, and no digit first";
        Err(self.invalid(detail, start..self.at))
    }

    fn name_character(&mut self) -> Result<Option<char>, Error> {
        if self.rest().starts_with(br"\u") {
            return Ok(self.code_point()?.and_then(char::from_u32));
        }
        let Some(&byte) = self.rest().first() else { return Ok(None) };
        let multibyte = utf8::multibyte_at(self.source, self.at);
        self.at += multibyte.map_or(1, |(_, width)| width);
        Ok(match multibyte {
            Some((code, _)) => char::from_u32(code),
            None => byte.is_ascii().then_some(byte.into()),
        })
    }

    /// Gives each `\k<name>` its number, and the tree its names.
    pub(super) fn resolve_names(&mut self) -> Result<(), Error> {
        for (id, name) in take(&mut self.named_references) {
            let Some(&group) = self.names.get(&name) else {
                let error = Error::new(ErrorKind::InvalidBackreference);
                return Err(error.at(self.source, self.tree.span(id)));
            };
            self.tree.nodes[id].kind = Kind::Backreference { group, fold: self.fold };
        }
        let mut names: Vec<_> = self.names.drain().collect();
        names.sort_unstable_by_key(|&(_, number)| number);
        self.tree.names = (!names.is_empty()).then(|| std::sync::Arc::new(names));
        Ok(())
    }
}
