//! `\p{...}` and `\P{...}`.

use super::{Error, Members, Parser, Span};

impl Parser<'_> {
    pub(super) fn is_at_property(&self) -> bool {
        matches!(self.rest(), [b'\\', b'p' | b'P', b'{', ..])
    }

    /// Reads a property, with the other cases of its members if case is ignored.
    pub(super) fn property(&mut self) -> Result<Members, Error> {
        let (start, rest) = (self.at, self.rest());
        let Some(close) = memchr::memchr(b'}', rest) else {
            return Err(self.invalid("this property has no closing `}`", start..start + 3));
        };
        self.at += close + 1;
        let span = start..self.at;
        if !self.tree.by_code_point {
            return Err(self.unsupported("Unicode properties without the `u` flag", span));
        }
        let mut members = self.look_up(&rest[3..close], span.clone())?;
        let negated = rest[1] == b'P';
        if members.may_have_strings && negated {
            return Err(self.invalid("a property of strings has no complement", span));
        }
        if members.may_have_strings && !self.flags.unicode_sets {
            return Err(self.invalid("a property of strings needs ECMAScript's `v` flag", span));
        }
        let in_strings: usize = members.strings.iter().map(Vec::len).sum();
        self.expand(members.class.0.len() + in_strings, span)?;
        // So `\P{Lu}` takes `A` under `iu`, as the other case of `a`, and not under `iv`.
        members.class = match (negated, self.flags.unicode_sets) {
            (false, _) => self.cased(members.class),
            (true, false) => self.cased(self.complement(members.class)),
            (true, true) => self.complement(self.cased(members.class)),
        };
        if self.fold {
            members.strings = members.strings.into_iter().map(|s| self.canonical(s)).collect();
        }
        Ok(members)
    }

    #[cfg(feature = "unicode-properties")]
    fn look_up(&self, name: &[u8], span: Span) -> Result<Members, Error> {
        let detail = "no Unicode property has this name; names are exact, as in `\\p{Lu}`, \
                      `\\p{White_Space}` or `\\p{Script=Greek}`";
        let found = std::str::from_utf8(name).ok().and_then(super::unicode::property);
        found.ok_or_else(|| self.invalid(detail, span))
    }

    #[cfg(not(feature = "unicode-properties"))]
    fn look_up(&self, _name: &[u8], span: Span) -> Result<Members, Error> {
        let detail = "Unicode properties need the cargo feature `unicode-properties`";
        Err(self.unsupported(detail, span))
    }
}
