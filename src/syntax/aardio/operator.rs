//! Operators: quantifiers and lookahead after a subpattern, `|` and `&` between, `!` and `%` before.

use super::fault::{Fault, Parsed};
use super::subpattern::{Place, Subpattern};
use super::{ErrorKind, Kind, Limit, NodeId, Parser};
use crate::syntax::{Anchor, Count, Greed};

/// An operator that follows its subpattern.
#[derive(Clone, Copy)]
pub(super) enum Suffix {
    Repeat { count: Count, lazy: bool },
    Look { negated: bool },
}

impl Parser<'_> {
    /// A subpattern, with the suffix or the chain that it starts.
    pub(super) fn operated(&mut self) -> Parsed<Subpattern> {
        let start = self.at;
        let first = self.subpattern(Place::Item)?;
        if self.peek() == Some(b'|') || self.at_and(&first)? {
            self.chain(first, start)
        } else {
            self.suffixed(first, start)
        }
    }

    /// The suffix here, and its length.
    pub(super) fn suffix(&self) -> Option<(Suffix, usize)> {
        match self.rest() {
            [b'?', sign @ (b'=' | b'!'), ..] => Some((Suffix::Look { negated: *sign == b'!' }, 2)),
            rest => {
                let (count, length) = Count::parse(rest)?;
                let lazy = rest[0] != b'?' && rest.get(length) == Some(&b'?');
                Some((Suffix::Repeat { count, lazy }, length + usize::from(lazy)))
            }
        }
    }

    #[inline(never)]
    fn suffixed(&mut self, subpattern: Subpattern, start: usize) -> Parsed<Subpattern> {
        let Some((suffix, length)) = self.suffix().filter(|_| !self.is_anchor(&subpattern)) else {
            return Ok(subpattern);
        };
        let span = self.at..self.at + length;
        self.at = span.end;
        let body = self.node(subpattern);
        let kind = match suffix {
            Suffix::Look { negated } => Kind::Look { body, negated, behind: false },
            Suffix::Repeat { count, lazy } => {
                self.check(Limit::Count, count.largest(), span.clone())?;
                if count.min > count.max {
                    let swapped = format!("{{{},{}}}", count.max, count.min);
                    let braces = span.start..span.end - usize::from(lazy);
                    return Err(
                        Fault::new(ErrorKind::ReversedCount, braces.clone()).fix(braces, swapped)
                    );
                }
                let greed = match (self.in_metasequence, lazy) {
                    (true, true) => return Err(self.lazy_in_metasequence(span)),
                    (true, false) => Greed::Possessive,
                    (false, true) => Greed::Lazy,
                    (false, false) => Greed::Greedy,
                };
                Kind::Repeat { body, count, greed }
            }
        };
        Ok(Subpattern::Node(self.add(kind, start)))
    }

    /// `p|q&r`, with `first` read and an operator next.
    fn chain(&mut self, first: Subpattern, start: usize) -> Parsed<Subpattern> {
        let (mut sides, mut conjuncts) = (Vec::new(), Vec::new());
        let (mut last, mut last_start) = (first, start);
        loop {
            let is_or = self.peek() == Some(b'|');
            let goes_on = is_or || self.at_and(&last)?;
            let was_plain = last.is_unescaped_literal();
            conjuncts.push(self.node(last));
            if is_or || !goes_on {
                sides.push(self.joined(std::mem::take(&mut conjuncts), Kind::And));
            }
            if !goes_on {
                return self.close_chain(sides, last_start);
            }
            self.at += 1;
            last_start = self.at;
            if is_or && !self.at_side()? {
                return Err(self.misplaced_right_side());
            }
            last = self.subpattern(Place::Item)?;
            if is_or && was_plain && last.is_unescaped_literal() {
                return Err(self.or_between_literals(last_start - 1));
            }
        }
    }

    #[inline(never)]
    fn close_chain(&mut self, sides: Vec<NodeId>, last_start: usize) -> Parsed<Subpattern> {
        let (atomic, has_or) = (self.in_metasequence, sides.len() > 1);
        let chain = self.joined(sides, |sides| Kind::Or { sides, atomic });
        match self.suffix() {
            Some((_, length)) => {
                let start = self.tree.span(chain).start;
                // One who wrapped the other sides means the operator for the last side alone.
                let last_side = (has_or && self.source[start] == b'<').then_some(last_start);
                Err(self.operator_on_chain(start, last_side, length))
            }
            None => Ok(Subpattern::Node(chain)),
        }
    }

    fn joined(&mut self, parts: Vec<NodeId>, join: impl FnOnce(Vec<NodeId>) -> Kind) -> NodeId {
        match parts[..] {
            [only] => only,
            _ => self.add_from(parts[0], join(parts)),
        }
    }

    fn add_from(&mut self, first: NodeId, kind: Kind) -> NodeId {
        self.add(kind, self.tree.span(first).start)
    }

    /// Whether a subpattern that can be a side of `|` or `&` starts here.
    fn at_side(&mut self) -> Parsed<bool> {
        Ok(match self.peek() {
            _ if self.at_end() || self.at_bare_backreference() => false,
            Some(b'(' | b')') => self.in_metasequence,
            Some(b'!' | b'|') => false,
            Some(b'%') => !self.at_balanced()?,
            _ => true,
        })
    }

    /// Whether the operator `&` is next, and not the literal.
    fn at_and(&mut self, left: &Subpattern) -> Parsed<bool> {
        if self.peek() != Some(b'&') || self.in_metasequence || self.is_anchor(left) {
            return Ok(false);
        }
        self.at += 1;
        let both_literal = matches!(left, Subpattern::Literal { .. }) && self.at_literal_byte();
        // In `\w&?` the quantifier has something to apply to: a literal `&`.
        let is_operator =
            !both_literal && self.rest() != b"$" && self.suffix().is_none() && self.at_side()?;
        self.at -= 1;
        Ok(is_operator)
    }

    /// `!p`, or a final `!`.
    pub(super) fn boundary(&mut self) -> Parsed<Subpattern> {
        let start = self.at;
        self.at += 1;
        let kind = if self.at_end() {
            Kind::Anchor(Anchor::NonEmptyEnd)
        } else {
            Kind::Boundary(self.operand()?)
        };
        Ok(Subpattern::Node(self.add(kind, start)))
    }

    /// `%pq`, `%pq?`, or a literal `%`.
    pub(super) fn balanced(&mut self) -> Parsed<Subpattern> {
        let start = self.at;
        if !self.at_balanced()? {
            return self.operated();
        }
        self.at += 1;
        let (open, close) = (self.operand()?, self.operand()?);
        let innermost = self.eat(b'?');
        if let Some((_, length)) = self.suffix() {
            let fault = Fault::new(ErrorKind::OperatorOnBalanced, self.at..self.at + length);
            return Err(fault.wrapping(self.source, start..self.at));
        }
        Ok(Subpattern::Node(self.add(Kind::Balanced { open, close, innermost }, start)))
    }

    /// Whether the `%` here has two operands after it.
    fn at_balanced(&mut self) -> Parsed<bool> {
        let start = self.at;
        self.at += 1;
        match self.peek() {
            _ if self.at_end() => {}
            Some(b'<' | b'[') => {
                let operand = self.subpattern(Place::Operand)?;
                self.read_ahead = Some(self.node(operand));
            }
            _ => self.skip_character(),
        }
        let has_second = !self.at_end();
        self.at = start;
        Ok(has_second)
    }

    fn operand(&mut self) -> Parsed<NodeId> {
        if self.at_bare_backreference() {
            return Err(self.operator_on_backreference());
        }
        let operand = self.subpattern(Place::Operand)?;
        Ok(self.node(operand))
    }
}
