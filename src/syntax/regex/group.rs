//! What is in parentheses.

use std::mem::replace;

use super::{Atom, Body, Error, ErrorKind, Flags, Kind, Limit, Parser};

pub(super) struct Opening {
    pub start: usize,
    purpose: Purpose,
    /// Whether case is ignored outside the group, and the other flags there.
    outside: (bool, Flags),
}

#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Capture { number: usize },
    Look { negated: bool, behind: bool },
    Atomic,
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
        let (start, outside) = (self.at, (self.fold, self.flags));
        self.check_nesting(start)?;
        let (purpose, length) = match self.rest()[1..] {
            [b':', ..] if self.is_ox => (Purpose::Bracket, 2),
            [b'?', b':', ..] => (Purpose::Bracket, 3),
            [b'?', sign @ (b'=' | b'!'), ..] => {
                (Purpose::Look { negated: sign == b'!', behind: false }, 3)
            }
            [b'?', b'<', sign @ (b'=' | b'!'), ..] => {
                (Purpose::Look { negated: sign == b'!', behind: true }, 4)
            }
            [b'?', b'<', ..] => {
                let number = self.next_number()?;
                self.name_group(number)?;
                (Purpose::Capture { number }, 0)
            }
            [b'?', b'i' | b'm' | b's' | b'-', ..] => {
                self.modify()?;
                (Purpose::Bracket, 0)
            }
            [b'?', ..] => {
                let detail = "`(?` goes on with `:`, `=`, `!`, `<=`, `<!`, `<name>` or modifiers";
                return Err(self.invalid(detail, start..start + 2));
            }
            _ => (Purpose::Capture { number: self.next_number()? }, 1),
        };
        self.at += length;
        self.push_group(start, purpose, outside)
    }

    fn check_nesting(&self, start: usize) -> Result<(), Error> {
        self.check(Limit::Nesting, self.open.len() + 1, start..start + 1)
    }

    /// Starts the body of the group whose opener reaches from `start` to here.
    pub(super) fn push_group(
        &mut self,
        start: usize,
        purpose: Purpose,
        outside: (bool, Flags),
    ) -> Result<(), Error> {
        self.check_nesting(start)?;
        let body = Body { ended_sides: self.at..self.at, ..Body::default() };
        self.open.push((Opening { start, purpose, outside }, replace(&mut self.body, body)));
        Ok(())
    }

    pub(super) fn close_group(&mut self) -> Result<(), Error> {
        let Some((Opening { start, purpose, outside }, outer)) = self.open.pop() else {
            return Err(Error::new(ErrorKind::UnopenedGroup).at(self.source, self.at..self.at + 1));
        };
        let body = self.end_body();
        (self.fold, self.flags) = outside;
        self.body = outer;
        self.at += 1;
        let node = match purpose {
            Purpose::Bracket => body,
            Purpose::Atomic => self.add(Kind::Atomic(body), start),
            Purpose::Capture { number } => self.add(Kind::Group { number, body }, start),
            Purpose::Look { negated, behind } => {
                if let Some((_, length)) = self.count().filter(|_| behind && !self.tree.is_pcre) {
                    return Err(self.nothing_to_repeat(self.at..self.at + length));
                }
                self.add(Kind::Look { body, negated, behind }, start)
            }
        };
        self.quantify(Atom::Node(node), start)
    }

    pub(super) fn next_number(&mut self) -> Result<usize, Error> {
        self.tree.groups += 1;
        self.check(Limit::Groups, self.tree.groups, self.at..self.at + 1)?;
        Ok(self.tree.groups)
    }

    /// Reads `(?i-m:`, and sets and clears those flags.
    fn modify(&mut self) -> Result<(), Error> {
        let (start, mut seen) = (self.at, Vec::new());
        self.at += 2;
        while let Some(&sign @ (b'i' | b'm' | b's' | b'-')) = self.rest().first() {
            if seen.contains(&sign) {
                return Err(self.invalid("this modifier is given twice", self.at..self.at + 1));
            }
            let is_on = !seen.contains(&b'-');
            match sign {
                b'i' => self.fold = is_on,
                b'm' => self.flags.multi_line = is_on,
                b's' => self.flags.dot_all = is_on,
                _ => {}
            }
            seen.push(sign);
            self.at += 1;
        }
        if seen == b"-" || !self.eat(b":") {
            let detail = "modifiers are `i`, `m` and `s`, and hold for a group, as in `(?i-s:a)`";
            return Err(self.invalid(detail, start..self.at));
        }
        Ok(())
    }
}
