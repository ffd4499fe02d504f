//! The spelling of PCRE2 10.46, where it is not ECMAScript's.
//!
//! `group`, `escape` and `set` read what their namesakes above do, and `named` has the classes with
//! a name. `placement` refuses a part where the matcher could not give it PCRE2's meaning.

mod escape;
mod group;
mod named;
mod placement;
mod set;

use super::{Anchor, Atom, Count, Error, Greed, Kind, NodeId, Parser, Span};
use crate::text::utf8;

/// The flags that only this syntax has.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct PcreFlags {
    /// `x`: white space and `#` comments are skipped.
    pub extended: bool,
    /// `xx`: so are blanks in a set.
    extended_sets: bool,
    /// `U`
    pub ungreedy: bool,
    /// `n`: only a group with a name captures.
    pub names_only: bool,
    /// `a`: the classes that stay ASCII under `unicode`, as bits.
    ascii_classes: u8,
    /// Only ASCII letters have another case.
    pub ascii_case: bool,
}

impl PcreFlags {
    const DIGITS: u8 = 1;
    const SPACES: u8 = 2;
    const WORDS: u8 = 4;
    const POSIX_DIGITS: u8 = 8;
    const POSIX: u8 = 16;
    const ALL_CLASSES: u8 = 31;

    /// Python's `re.ASCII`.
    pub fn keep_to_ascii(&mut self) {
        (self.ascii_classes, self.ascii_case) = (Self::ALL_CLASSES, true);
    }
}

impl Parser<'_> {
    pub(super) fn pcre_term(&mut self) -> Result<(), Error> {
        self.skip_ignored()?;
        let (start, multi_line) = (self.at, self.flags.multi_line);
        if let Some((_, length)) = self.count() {
            return Err(self.nothing_to_repeat(start..start + length));
        }
        let atom = match self.rest() {
            [] => return Ok(()),
            _ if self.is_quoting => Atom::Unit(self.unit()),
            [b'(', ..] => return self.open_pcre_group(),
            [b')', ..] => return self.close_group(),
            [b'|', ..] => return self.next_side(),
            [b'^', ..] if multi_line => return self.anchor(Anchor::InnerLineStart, 1),
            [b'$', ..] if multi_line => {
                return self.anchor(Anchor::LineEnd { any_break: false }, 1);
            }
            [b'^', ..] => return self.anchor(Anchor::TextStart, 1),
            [b'$', ..] => return self.anchor(Anchor::LastLineEnd, 1),
            [b'\\', ..] => return self.pcre_escaped_term(),
            [b'[', ..] => Atom::Node(self.pcre_set()?),
            [b'.', ..] => Atom::Node(self.dot()),
            _ => Atom::Unit(self.unit()),
        };
        self.quantify(atom, start)
    }

    /// Passes over what stands for nothing. It may part an atom from its quantifier.
    pub(super) fn skip_ignored(&mut self) -> Result<(), Error> {
        if !self.tree.is_pcre {
            return Ok(());
        }
        loop {
            self.skip_quote_marks();
            let (start, rest, extended) = (self.at, self.rest(), self.flags.pcre.extended);
            self.at += match rest {
                _ if self.is_quoting => break,
                [b'(', b'?', b'#', ..] => match memchr::memchr(b')', rest) {
                    Some(close) => close + 1,
                    None => {
                        let detail = "this comment has no closing `)`";
                        return Err(self.invalid(detail, start..start + 3));
                    }
                },
                _ if !extended => break,
                [b'#', ..] => memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
                [b'\t'..=b'\r' | b' ' | 0x85, ..] => 1,
                _ => match utf8::multibyte_at(rest, 0).filter(|_| self.tree.by_code_point) {
                    Some((0x85 | 0x200E | 0x200F | 0x2028 | 0x2029, width)) => width,
                    _ => break,
                },
            };
        }
        Ok(())
    }

    /// Passes over `\Q` and `\E`.
    fn skip_quote_marks(&mut self) {
        loop {
            self.is_quoting = match self.rest() {
                [b'\\', b'E', ..] => false,
                [b'\\', b'Q', ..] if !self.is_quoting => true,
                _ => return,
            };
            self.at += 2;
        }
    }

    /// A quantifier, in which `{,n}` is one and blanks may stand beside the numbers.
    pub(super) fn pcre_count(&self) -> Option<(Count, usize)> {
        let rest = Some(self.rest()).filter(|_| !self.is_quoting)?;
        let Some(inside) = rest.strip_prefix(b"{") else { return Count::parse(rest) };
        let length = inside.iter().position(|byte| !b"0123456789, \t".contains(byte))?;
        let numbers = inside[..length].split(|&byte| byte == b',').map(<[u8]>::trim_ascii);
        let bare = [b"{", &Vec::from_iter(numbers).join(&b',')[..], &inside[length..=length]];
        Count::parse(&bare.concat()).map(|(count, _)| (count, length + 2))
    }

    /// Reads what may follow a quantifier, and adds the repeat.
    pub(super) fn pcre_repeat(
        &mut self,
        body: NodeId,
        count: Count,
        start: usize,
    ) -> Result<NodeId, Error> {
        let end = self.at;
        self.skip_ignored()?;
        let sign = self.rest().first().filter(|sign| !self.is_quoting && b"?+".contains(sign));
        self.at += usize::from(sign.is_some());
        let span = start..if sign.is_some() { self.at } else { end };
        let greed = match sign == Some(&b'?') {
            _ if sign == Some(&b'+') => Greed::Possessive,
            is_marked if is_marked != self.flags.pcre.ungreedy => Greed::Lazy,
            _ => Greed::Greedy,
        };
        let is_leaf =
            matches!(self.tree[body], Kind::Literal { .. } | Kind::Byte(_) | Kind::Chars(_));
        if greed != Greed::Possessive || is_leaf {
            return Ok(self.tree.add(Kind::Repeat { body, count, greed }, span));
        }
        // The tree's possessive repeat also makes each repetition final, as `(?:a|ab){2}+` must not.
        let all = self.tree.add(Kind::Repeat { body, count, greed: Greed::Greedy }, span.clone());
        Ok(self.tree.add(Kind::Atomic(all), span))
    }

    fn skip_blanks(&mut self) {
        while self.eat(b" ") || self.eat(b"\t") {}
    }

    /// From `start` to the end of the character that is here, if there is one.
    fn through_next(&self, start: usize) -> Span {
        start..self.source.len().min(self.at + utf8::width_at(self.source, self.at))
    }

    /// Subroutine calls are recursion too.
    fn recursion(&self, span: Span) -> Error {
        let detail = "recursion and calls of a group; for nested pairs, aardio's syntax has `%()`";
        self.unsupported(detail, span)
    }
}
