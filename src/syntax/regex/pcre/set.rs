//! `[...]`

use super::super::{Class, Error, ErrorKind, NodeId, Parser};
use super::escape::Member;

impl<'a> Parser<'a> {
    pub(super) fn pcre_set(&mut self) -> Result<NodeId, Error> {
        let start = self.at;
        if let Some(name) = self.posix_name() {
            let detail = "a POSIX class stands inside a set, as in `[[:alpha:]]`";
            return Err(self.invalid(detail, start..start + name.len() + 4));
        }
        self.at += 1;
        self.skip_ignored_in_set();
        let negated = !self.is_quoting && self.eat(b"^");
        // Case does not reach the classes that have a name.
        let (mut listed, mut named) = (Class::default(), Class::default());
        loop {
            let from = self.at;
            match (self.pcre_member(start)?, self.range_end(start)?) {
                (Member::Unit(unit), None) => listed.0.push((unit, unit)),
                (Member::Class(mut class), None) => named.0.append(&mut class.0),
                (Member::Unit(first), Some(Member::Unit(last))) if first <= last => {
                    listed.0.push((first, last));
                }
                (Member::Unit(_), Some(Member::Unit(_))) => {
                    return Err(Error::new(ErrorKind::ReversedRange).at(self.source, from..self.at));
                }
                _ => {
                    let detail = r"a range cannot start or end at a class; `\-` is the character";
                    return Err(self.invalid(detail, from..self.at));
                }
            }
            if self.is_at_set_end() {
                break;
            }
        }
        self.at += 1;
        let mut class = self.cased(listed);
        class.0.append(&mut named.0);
        Ok(self.add_class(if negated { self.complement(class) } else { class }, start))
    }

    /// Reads `-z`, unless the hyphen is the last member.
    fn range_end(&mut self, set_start: usize) -> Result<Option<Member>, Error> {
        self.skip_ignored_in_set();
        let hyphen = self.at;
        if self.is_quoting || !self.eat(b"-") {
            return Ok(None);
        } else if self.is_at_set_end() {
            self.at = hyphen;
            return Ok(None);
        }
        self.pcre_member(set_start).map(Some)
    }

    fn pcre_member(&mut self, set_start: usize) -> Result<Member, Error> {
        self.skip_ignored_in_set();
        match self.rest() {
            [] => Err(Error::new(ErrorKind::UnclosedSet).at(self.source, set_start..set_start + 1)),
            _ if self.is_quoting => Ok(Member::Unit(self.unit())),
            [b'\\', ..] => self.pcre_escape(),
            _ => match self.posix_name() {
                Some(name) => self.posix_class(name).map(Member::Class),
                None => Ok(Member::Unit(self.unit())),
            },
        }
    }

    fn is_at_set_end(&mut self) -> bool {
        self.skip_ignored_in_set();
        !self.is_quoting && self.rest().starts_with(b"]")
    }

    fn skip_ignored_in_set(&mut self) {
        self.skip_quote_marks();
        while self.flags.pcre.extended_sets
            && !self.is_quoting
            && (self.eat(b" ") || self.eat(b"\t"))
        {
            self.skip_quote_marks();
        }
    }

    /// What stands inside `[:name:]`, `[.name.]` or `[=name=]`, if one is here.
    fn posix_name(&self) -> Option<&'a [u8]> {
        let [b'[', mark @ (b':' | b'.' | b'='), ref inside @ ..] = *self.rest() else {
            return None;
        };
        let mut at = 0;
        loop {
            at += match *inside.get(at..)? {
                [b'\\', b']' | b'\\', ..] => 2,
                [b']', ..] => return None,
                [b'[', next, ..] if next == mark => return None,
                [next, b']', ..] if next == mark => return Some(&inside[..at]),
                _ => 1,
            };
        }
    }
}
