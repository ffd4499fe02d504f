//! Sets under the `v` flag, which nest, have the operators `&&` and `--`, and may hold strings.

use std::cmp::Reverse;
use std::mem::replace;

use super::escape::Escape;
use super::{Class, Error, ErrorKind, Kind, Limit, Members, NodeId, Parser};

/// A set whose `]` is still to come.
struct OpenSet {
    start: usize,
    negated: bool,
    /// Known from the second operand on, or from a range.
    operator: Option<Operator>,
    operands: Vec<Members>,
}

#[derive(Clone, Copy, PartialEq)]
enum Operator {
    Union,
    Intersection,
    Difference,
}

impl Parser<'_> {
    pub(super) fn nested_set(&mut self) -> Result<NodeId, Error> {
        let (mut set, mut outer) = (self.open_set(), Vec::new());
        loop {
            if self.eat(b"]") {
                let start = set.start;
                let members = self.close_set(set)?;
                match outer.pop() {
                    Some(enclosing) => set = enclosing,
                    None => return Ok(self.add_members(members, start)),
                }
                set.operands.push(members);
                continue;
            }
            if !set.operands.is_empty() && !self.rest().is_empty() {
                self.operator(&mut set)?;
            }
            match self.rest() {
                [] => return Err(self.unclosed_set(set.start)),
                [b'[', ..] => {
                    let depth = self.open.len() + outer.len() + 1;
                    self.check(Limit::Nesting, depth, self.at..self.at + 1)?;
                    outer.push(replace(&mut set, self.open_set()));
                }
                _ => {
                    let operand = self.operand(&mut set)?;
                    set.operands.push(operand);
                }
            }
        }
    }

    fn open_set(&mut self) -> OpenSet {
        let start = self.at;
        self.at += 1;
        OpenSet { start, negated: self.eat(b"^"), operator: None, operands: Vec::new() }
    }

    fn close_set(&self, set: OpenSet) -> Result<Members, Error> {
        let mut operands = set.operands.into_iter();
        let first = operands.next().unwrap_or_default();
        let members = match set.operator {
            None => first,
            Some(Operator::Union) => Members::union(operands.chain([first])),
            Some(Operator::Intersection) => first.intersection(operands),
            Some(Operator::Difference) => first.without(Members::union(operands)),
        };
        match (set.negated, members.may_have_strings) {
            (false, _) => Ok(Members { class: members.class.merged(), ..members }),
            (true, false) => Ok(self.complement(members.class).into()),
            (true, true) => {
                Err(self.invalid("a set with strings has no complement", set.start..self.at))
            }
        }
    }

    /// Reads what stands between two operands, which in a union is nothing.
    fn operator(&mut self, set: &mut OpenSet) -> Result<(), Error> {
        let start = self.at;
        let operator = match self.rest() {
            _ if self.eat(b"&&") => Operator::Intersection,
            _ if self.eat(b"--") => Operator::Difference,
            _ => Operator::Union,
        };
        match (operator, self.rest()) {
            (_, [b']', ..]) | (Operator::Intersection, [b'&', ..]) => {
                Err(self
                    .invalid("this operator needs a character or a set after it", start..self.at))
            }
            _ => self.keep_to(operator, set, start),
        }
    }

    fn keep_to(&self, operator: Operator, set: &mut OpenSet, start: usize) -> Result<(), Error> {
        if *set.operator.get_or_insert(operator) == operator {
            return Ok(());
        }
        let detail = "a set has only `&&`, only `--`, or only members and ranges; \
                      nest the parts, as in `[[a-z]--[aeiou]]`";
        Err(self.invalid(detail, start..self.at.max(start + 1)))
    }

    /// Reads any operand but a nested set.
    fn operand(&mut self, set: &mut OpenSet) -> Result<Members, Error> {
        let start = self.at;
        if self.is_at_property() {
            return self.property();
        }
        if self.rest().starts_with(br"\q{") {
            return self.strings();
        }
        if let [b'\\', letter @ (b'd' | b'D' | b's' | b'S' | b'w' | b'W'), ..] = *self.rest() {
            self.at += 2;
            return Ok(self.named_class(letter).into());
        }
        let first = self.set_character()?;
        let mut last = first;
        if matches!(self.rest(), [b'-', next, ..] if !b"-]".contains(next)) {
            self.at += 1;
            last = self.set_character()?;
            if first > last {
                return Err(Error::new(ErrorKind::ReversedRange).at(self.source, start..self.at));
            }
            self.keep_to(Operator::Union, set, start)?;
        }
        Ok(self.cased(Class::of(&[(first, last)])).into())
    }

    /// Reads `\q{a|bc}`.
    fn strings(&mut self) -> Result<Members, Error> {
        let (start, mut members, mut string) = (self.at, Members::default(), Vec::new());
        self.at += 3;
        loop {
            match *self.rest() {
                [] => return Err(self.invalid(r"this `\q{` has no closing `}`", start..start + 3)),
                [end @ (b'|' | b'}'), ..] => {
                    self.at += 1;
                    members.insert(self.canonical(std::mem::take(&mut string)));
                    if end == b'}' {
                        return Ok(Members { class: self.cased(members.class), ..members });
                    }
                }
                _ => string.push(self.set_character()?),
            }
        }
    }

    /// Reads one character. The source must have one.
    fn set_character(&mut self) -> Result<u32, Error> {
        let start = self.at;
        let (reserved, length) = match *self.rest() {
            [b'\\', ..] => {
                return match self.escape(true)? {
                    Escape::Unit(unit) => Ok(unit),
                    _ => Err(self.invalid("only one character can stand here", start..self.at)),
                };
            }
            [sign, ..] if b"()[]{}/-|".contains(&sign) => (sign, 1),
            [sign, next, ..] if sign == next && b"&!#$%*+,.:;<=>?@^`~".contains(&sign) => (sign, 2),
            _ => return Ok(self.unit()),
        };
        let sign = char::from(reserved);
        let detail = format!(r"the `v` flag reserves this in a set; `\{sign}` is the character");
        Err(self.invalid(&detail, start..start + length))
    }

    /// The spelling that all cases of the string share, if case is ignored.
    pub(super) fn canonical(&self, mut string: Vec<u32>) -> Vec<u32> {
        for unit in string.iter_mut().filter(|_| self.fold) {
            *unit = char::from_u32(*unit).map_or(*unit, |c| self.folding.canonical(c).into());
        }
        string
    }

    /// Adds the members as alternatives, the longest first.
    pub(super) fn add_members(&mut self, members: Members, start: usize) -> NodeId {
        let Members { class, mut strings, .. } = members;
        if strings.is_empty() {
            return self.add_class(class, start);
        }
        let has_empty = strings.remove(&[][..]);
        let mut strings = Vec::from_iter(strings);
        strings.sort_by_key(|string| Reverse(string.len()));
        let mut sides = Vec::new();
        if !strings.is_empty() {
            // An `|` of their own, since one of literals alone is searched faster.
            let strings = strings.iter().map(|string| self.add_string(string, start)).collect();
            sides.push(self.add_sides(strings, start));
        }
        if !class.0.is_empty() {
            sides.push(self.add_class(class, start));
        }
        if has_empty {
            sides.push(self.add(Kind::Sequence(Vec::new()), start));
        }
        self.add_sides(sides, start)
    }

    fn add_string(&mut self, string: &[u32], start: usize) -> NodeId {
        let mut items: Vec<NodeId> = Vec::new();
        for &unit in string {
            let buffer = &mut [0; 4];
            let more = self.spell(unit, buffer);
            match (more, items.last().map(|&last| &mut self.tree.nodes[last].kind)) {
                (Some(more), Some(Kind::Literal { bytes, .. })) => bytes.extend_from_slice(more),
                _ => items.push(self.add_unit(unit, start)),
            }
        }
        match items[..] {
            [only] => only,
            _ => self.add(Kind::Sequence(items), start),
        }
    }
}
