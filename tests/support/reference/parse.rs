//! Parsing by recursive descent, looking ahead and rewinding wherever that is plainest.

use super::Failure::{self, GaveUp, Refused};
use super::Unit;
use super::quantifier::quantifier;
use super::tree::{Item, Sub, in_class, multibyte_len};

/// Somewhat under the library's limit, so that how exactly nesting is counted does not matter.
const MAX_DEPTH: usize = 90;
const MAX_GROUPS: usize = 1000;
const MAX_COUNT: usize = 1_000_000;

type Parsed<T> = Result<T, Failure>;

/// The pattern's items, and for each group whether it is a position capture.
pub fn pattern(source: &[u8], unit: Unit) -> Parsed<(Vec<Item>, Vec<bool>)> {
    if unit == Unit::Character && std::str::from_utf8(source).is_err() {
        return Err(Refused("InvalidUtf8"));
    }
    if let Some(text) = source.strip_prefix(b"@") {
        let ignore_case = text.starts_with(b"@");
        let bytes = text[usize::from(ignore_case)..].to_vec();
        return Ok((vec![Item::Single(Sub::Raw { bytes, ignore_case })], vec![]));
    }
    let mut parser = Parser {
        source,
        unit,
        at: 0,
        depth: 0,
        open_groups: Vec::new(),
        positions: Vec::new(),
        fuel: 100_000,
    };
    let items = parser.sequence()?;
    if !parser.open_groups.is_empty() {
        return Err(Refused("UnclosedGroup"));
    }
    Ok((items, parser.positions))
}

struct Parser<'p> {
    source: &'p [u8],
    unit: Unit,
    at: usize,
    /// How many metasequences are open.
    depth: usize,
    open_groups: Vec<usize>,
    positions: Vec<bool>,
    /// Rewinding makes nested `%` exponential.
    fuel: u32,
}

impl<'p> Parser<'p> {
    fn rest(&self) -> &'p [u8] {
        &self.source[self.at..]
    }

    fn sees(&self, text: &str) -> bool {
        self.rest().starts_with(text.as_bytes())
    }

    fn eat(&mut self, text: &str) -> bool {
        let seen = self.sees(text);
        self.at += if seen { text.len() } else { 0 };
        seen
    }

    fn at_top(&self) -> bool {
        self.depth == 0
    }

    fn at_sequence_end(&self) -> bool {
        self.rest().is_empty() || (!self.at_top() && self.sees(">"))
    }

    fn sees_backreference(&self) -> bool {
        matches!(self.rest(), [b'\\', b'0'..=b'9', ..])
    }

    fn sees_class(&self) -> bool {
        matches!(self.rest(), [b'\\', letter, ..] if in_class(*letter, 0).is_some())
    }

    fn sees_quantifier(&self) -> bool {
        quantifier(self.rest()).is_some()
    }

    /// Whether a `%` is next, with two operands after it.
    fn sees_balanced(&mut self) -> Parsed<bool> {
        let start = self.at;
        let mut seen = self.eat("%") && !self.at_sequence_end();
        if seen {
            // A wrong escape is not reported yet, since a `|` further left may be wrong too.
            if !self.eat("\\") {
                self.atom()?;
            } else if !self.rest().is_empty() {
                self.character(!self.at_top());
            }
            seen = !self.at_sequence_end();
        }
        self.at = start;
        Ok(seen)
    }

    /// Whether what is next can be the right side of `|` or `&`.
    fn sees_side(&mut self) -> Parsed<bool> {
        let top_only = self.sees("(") || self.sees(")") || self.sees_backreference();
        Ok(!(self.at_sequence_end()
            || (self.at_top() && top_only)
            || self.sees("!")
            || self.sees("|")
            || self.sees_balanced()?))
    }

    fn sequence(&mut self) -> Parsed<Vec<Item>> {
        let mut items = Vec::new();
        while !self.at_sequence_end() {
            // Chains take their own bars, so one that is seen here has no subpattern before it.
            if self.sees("|") && !matches!(items.last(), None | Some(Item::OpenGroup(_))) {
                return Err(Refused("MisplacedOr"));
            }
            items.push(self.item()?);
        }
        Ok(items)
    }

    fn item(&mut self) -> Parsed<Item> {
        if self.at_top() && self.eat("(") {
            self.open_group()
        } else if self.at_top() && self.eat(")") {
            self.close_group()
        } else if self.at_top() && self.sees_backreference() {
            let backreference = self.atom()?;
            if self.sees("|") {
                return Err(Refused("OperatorOnBackreference"));
            }
            Ok(Item::Single(backreference))
        } else if self.eat("!") {
            self.boundary()
        } else if self.sees_balanced()? {
            self.balanced()
        } else {
            let sub = self.subpattern()?;
            self.operator(sub)
        }
    }

    fn open_group(&mut self) -> Parsed<Item> {
        self.positions.push(self.sees(")"));
        let group = self.positions.len();
        self.open_groups.push(group);
        if group > MAX_GROUPS || self.open_groups.len() > MAX_DEPTH {
            return Err(GaveUp);
        }
        Ok(Item::OpenGroup(group))
    }

    fn close_group(&mut self) -> Parsed<Item> {
        let group = self.open_groups.pop().ok_or(Refused("UnopenedGroup"))?;
        if self.sees_quantifier() || self.sees("|") {
            return Err(Refused("OperatorOnCapture"));
        }
        Ok(Item::CloseGroup(group))
    }

    fn boundary(&mut self) -> Parsed<Item> {
        if self.at_sequence_end() {
            return Ok(Item::FinalBoundary);
        }
        let start = self.at;
        let sub = self.operand()?;
        Ok(Item::Boundary { sub, source_len: self.unit.count(&self.source[start..self.at]) })
    }

    fn balanced(&mut self) -> Parsed<Item> {
        self.eat("%");
        let (open, close) = (self.operand()?, self.operand()?);
        let innermost = self.eat("?");
        if self.sees_quantifier() {
            return Err(Refused("OperatorOnBalanced"));
        }
        Ok(Item::Balanced { open, close, innermost })
    }

    fn operand(&mut self) -> Parsed<Sub> {
        if self.at_top() && self.sees_backreference() {
            return Err(Refused("OperatorOnBackreference"));
        }
        self.atom()
    }

    /// Applies to `sub` the operator that follows it, if any does.
    fn operator(&mut self, sub: Sub) -> Parsed<Item> {
        if self.sees("|") || self.sees_and(&sub)? {
            return self.chain(sub);
        }
        let Some((count, len)) = quantifier(self.rest()).filter(|_| !sub.is_anchor()) else {
            return Ok(Item::Single(sub));
        };
        for (spelling, wanted) in [("?=", true), ("?!", false)] {
            if self.eat(spelling) {
                return Ok(Item::Lookahead { sub, wanted });
            }
        }
        let can_be_lazy = !self.sees("?");
        self.at += len;
        let lazy = can_be_lazy && self.eat("?");
        if count.min > MAX_COUNT || (count.max > MAX_COUNT && count.max != usize::MAX) {
            Err(GaveUp)
        } else if count.min > count.max {
            Err(Refused("ReversedCount"))
        } else if lazy && !self.at_top() {
            Err(Refused("LazyInMetasequence"))
        } else {
            Ok(Item::Repeat { sub, count, lazy })
        }
    }

    /// Whether an `&` is next and is an operator, with `left` before it.
    fn sees_and(&mut self, left: &Sub) -> Parsed<bool> {
        let start = self.at;
        let mut seen = self.at_top()
            && !left.is_anchor()
            && self.eat("&")
            && !self.sees_quantifier()
            && self.sees_side()?;
        if seen {
            let right = self.subpattern()?;
            seen = !(right.is_anchor() || (left.is_literal() && right.is_literal()));
        }
        self.at = start;
        Ok(seen)
    }

    fn chain(&mut self, mut last: Sub) -> Parsed<Item> {
        let mut sides = Vec::new();
        let mut side = vec![last.clone()];
        loop {
            if self.sees_and(&last)? {
                self.eat("&");
                last = self.subpattern()?;
            } else if self.eat("|") {
                if !self.sees_side()? {
                    return Err(Refused("MisplacedOr"));
                }
                let right = self.subpattern()?;
                if last.is_bare_literal() && right.is_bare_literal() {
                    return Err(Refused("OrBetweenLiterals"));
                }
                sides.push(std::mem::take(&mut side));
                last = right;
            } else if self.sees_quantifier() {
                return Err(Refused("OperatorOnChain"));
            } else {
                sides.push(side);
                return Ok(Item::Chain(sides));
            }
            side.push(last.clone());
        }
    }

    /// An atom, or one of the subpatterns that cannot be an operand: an anchor or a range.
    fn subpattern(&mut self) -> Parsed<Sub> {
        if self.at == 0 && self.eat("^") {
            return Ok(Sub::StartAnchor);
        }
        if self.at_top() && self.rest() == b"$" && self.eat("$") {
            return Ok(Sub::EndAnchor);
        }
        let atom = self.atom()?;
        if self.at_top() {
            return Ok(atom);
        }
        self.range_from(atom, |after| {
            after.sees_backreference() || b"[<>.:+*?|!%{".contains(&after.rest()[0])
        })
    }

    /// The range that starts at `low`, or `low` if no range follows.
    fn range_from(&mut self, low: Sub, dash_is_literal: fn(&Self) -> bool) -> Parsed<Sub> {
        let start = self.at;
        let Sub::Literal { bytes: first, .. } = &low else { return Ok(low) };
        if self.eat("-") && !(self.rest().is_empty() || self.sees_class() || dash_is_literal(self))
        {
            self.eat_escape()?;
            let high = self.character(true);
            let number = |end: &[u8]| self.unit.first(end).filter(|&(_, len)| len == end.len());
            return match (number(first), number(&high)) {
                (Some((low, _)), Some((high, _))) if low <= high => Ok(Sub::Range(low, high)),
                (Some(_), Some(_)) => Err(Refused("ReversedRange")),
                _ => Err(Refused("MultibyteRange")),
            };
        }
        self.at = start;
        Ok(low)
    }

    fn atom(&mut self) -> Parsed<Sub> {
        self.fuel = self.fuel.checked_sub(1).ok_or(GaveUp)?;
        if self.sees_backreference() {
            self.backreference()
        } else if self.eat(".") {
            Ok(Sub::AnyUnit)
        } else if self.eat("[") {
            self.set()
        } else if self.eat("<@") {
            self.raw()
        } else if self.eat("<") {
            self.metasequence()
        } else {
            self.member(!self.at_top())
        }
    }

    /// What means the same inside a set and outside: `:`, a class or a literal.
    fn member(&mut self, whole_character: bool) -> Parsed<Sub> {
        if self.eat(":") {
            return Ok(Sub::AnyMultibyte);
        }
        if self.sees_class() {
            self.at += 2;
            return Ok(Sub::Class(self.source[self.at - 1]));
        }
        let escaped = self.eat_escape()?;
        Ok(Sub::Literal { bytes: self.character(whole_character), escaped })
    }

    fn eat_escape(&mut self) -> Parsed<bool> {
        match self.rest() {
            b"\\" => Err(Refused("TrailingBackslash")),
            _ => Ok(self.eat("\\")),
        }
    }

    fn character(&mut self, whole: bool) -> Vec<u8> {
        let rest = self.rest();
        let len = multibyte_len(rest).filter(|_| whole).unwrap_or(self.unit.step(rest));
        self.at += len;
        rest[..len].to_vec()
    }

    fn backreference(&mut self) -> Parsed<Sub> {
        let group = usize::from(self.rest()[1] - b'0');
        self.at += 2;
        let holds_text = group > 0 && self.positions.get(group - 1) == Some(&false);
        if !holds_text || self.open_groups.contains(&group) {
            return Err(Refused("InvalidBackreference"));
        }
        Ok(Sub::Backreference(group))
    }

    fn set(&mut self) -> Parsed<Sub> {
        let negated = self.eat("^");
        let mut members = Vec::new();
        while members.is_empty() || !self.eat("]") {
            if self.rest().is_empty() {
                return Err(Refused("UnclosedSet"));
            }
            let member = self.member(true)?;
            members.push(self.range_from(member, |after| after.sees("]") || after.sees(":"))?);
        }
        Ok(Sub::Set { negated, members })
    }

    fn raw(&mut self) -> Parsed<Sub> {
        let ignore_case = !self.sees("@>") && self.eat("@");
        let mut bytes = Vec::new();
        while !self.eat("@>") {
            bytes.push(*self.rest().first().ok_or(Refused("UnclosedRaw"))?);
            self.at += 1;
        }
        Ok(Sub::Raw { bytes, ignore_case })
    }

    fn metasequence(&mut self) -> Parsed<Sub> {
        if self.depth + self.open_groups.len() >= MAX_DEPTH {
            return Err(GaveUp);
        }
        let negated = self.eat("^");
        self.depth += 1;
        let body = self.sequence()?;
        self.depth -= 1;
        if !self.eat(">") {
            return Err(Refused("UnclosedMetasequence"));
        }
        Ok(Sub::Metasequence { negated, body })
    }
}
