//! The names of groups, and backreferences by name.

use std::collections::HashMap;
use std::mem::take;
use std::sync::Arc;

use super::{Error, ErrorKind, Kind, NodeId, Parser};
use crate::text::utf8;

/// For each name, the groups that have it.
pub(super) type Names = HashMap<String, Namesakes>;

#[derive(Default)]
pub(super) struct Namesakes {
    numbers: Vec<usize>,
    /// Where the last of them starts.
    last_start: usize,
}

impl Parser<'_> {
    /// Reads `(?<name>`, for the group of this number.
    pub(super) fn name_group(&mut self, number: usize) -> Result<(), Error> {
        let start = self.at;
        self.at += 2;
        let name = self.name(start)?;
        // The others cannot take part with the last, so they cannot with this one either.
        if self.names.get(&name).is_some_and(|others| !self.is_in_other_side(others.last_start)) {
            let detail = "another group has this name, and no `|` parts the two";
            return Err(self.invalid(detail, start + 3..self.at - 1));
        }
        self.add_name(name, number, start);
        Ok(())
    }

    pub(super) fn add_name(&mut self, name: String, number: usize, start: usize) {
        let namesakes = self.names.entry(name).or_default();
        namesakes.numbers.push(number);
        namesakes.last_start = start;
    }

    /// A backreference that gets its number once all names are known.
    pub(super) fn reference_by_name(&mut self, name: String, start: usize) -> NodeId {
        let node = self.add(Kind::Backreference { group: 0, fold: self.fold }, start);
        self.named_references.push((node, name));
        node
    }

    /// Whether that offset lies in an alternative to the one that is being read.
    fn is_in_other_side(&self, at: usize) -> bool {
        let mut bodies = self.open.iter().map(|(_, body)| body).chain([&self.body]);
        bodies.any(|body| body.ended_sides.contains(&at))
    }

    /// Reads the `<name>` of the `\k` at `start`.
    pub(super) fn named_reference(&mut self, start: usize) -> Result<NodeId, Error> {
        let (name, fold) = (self.name(start)?, self.fold);
        let groups = self.all_names.get(&name).map_or(&[][..], |all| &all.numbers);
        if groups.len() < 2 {
            return Ok(self.reference_by_name(name, start));
        }
        // At most one of them holds anything, and the rest match the empty text.
        self.expand(groups.len(), start..self.at)?;
        let each = groups.iter().map(|&group| self.add(Kind::Backreference { group, fold }, start));
        let items = each.collect();
        Ok(self.add(Kind::Sequence(items), start))
    }

    /// Reads `<name>`, for the group or backreference that began at `start`.
    fn name(&mut self, start: usize) -> Result<String, Error> {
        let mut name = String::new();
        if self.eat(b"<") {
            while let Some(c) = self.name_character()? {
                match c {
                    '>' if !name.is_empty() && self.source[self.at - 1] == b'>' => return Ok(name),
                    _ if is_in_name(c, name.is_empty()) => name.push(c),
                    _ => break,
                }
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

    /// Whether a backreference that was read as one to a single group has several.
    pub(super) fn refers_to_shared_name(&self) -> bool {
        let mut named = self.named_references.iter().filter_map(|(_, name)| self.names.get(name));
        named.any(|namesakes| namesakes.numbers.len() > 1)
    }

    /// Gives each `\k<name>` its number, and the tree its names.
    pub(super) fn resolve_names(&mut self) -> Result<(), Error> {
        for (id, name) in take(&mut self.named_references) {
            let Some(namesakes) = self.names.get(&name) else {
                let error = Error::new(ErrorKind::InvalidBackreference);
                return Err(error.at(self.source, self.tree.span(id)));
            };
            if let Kind::Backreference { group, .. } = &mut self.tree.nodes[id].kind {
                *group = namesakes.numbers[0];
            }
        }
        let mut names = Vec::new();
        for (name, namesakes) in self.names.drain() {
            names.extend(namesakes.numbers.into_iter().map(|number| (name.clone(), number)));
        }
        names.sort_unstable_by_key(|&(_, number)| number);
        self.tree.names = (!names.is_empty()).then(|| Arc::new(names));
        Ok(())
    }
}

fn is_in_name(c: char, is_first: bool) -> bool {
    #[cfg(feature = "unicode-properties")]
    if !c.is_ascii() && super::unicode::is_in_identifier(c, is_first) {
        return true;
    }
    let is_joiner = matches!(c, '\u{200C}' | '\u{200D}');
    matches!(c, '$' | '_') || c.is_alphabetic() || !is_first && (c.is_numeric() || is_joiner)
}
