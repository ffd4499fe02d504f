//! What follows `(`.

use super::super::group::Purpose;
use super::super::{Atom, Error, Parser};
use super::PcreFlags;

const fn look(negated: bool, behind: bool) -> Purpose {
    Purpose::Look { negated, behind }
}

const OPENERS: [(&str, Purpose); 15] = [
    ("(?:", Purpose::Bracket),
    ("(?>", Purpose::Atomic),
    ("(?=", look(false, false)),
    ("(?!", look(true, false)),
    ("(?<=", look(false, true)),
    ("(?<!", look(true, true)),
    ("(*atomic:", Purpose::Atomic),
    ("(*pla:", look(false, false)),
    ("(*nla:", look(true, false)),
    ("(*plb:", look(false, true)),
    ("(*nlb:", look(true, true)),
    ("(*positive_lookahead:", look(false, false)),
    ("(*negative_lookahead:", look(true, false)),
    ("(*positive_lookbehind:", look(false, true)),
    ("(*negative_lookbehind:", look(true, true)),
];

impl Parser<'_> {
    pub(super) fn open_pcre_group(&mut self) -> Result<(), Error> {
        let (start, outside) = (self.at, (self.fold, self.flags));
        if let Some(&(_, purpose)) = OPENERS.iter().find(|(text, _)| self.eat(text.as_bytes())) {
            return self.push_group(start, purpose, outside);
        }
        self.refuse_group()?;
        let purpose = match self.rest()[1..] {
            [b'?', b'P', b'=', ..] => {
                self.at += 4;
                let name = self.pcre_name(b')')?;
                let node = self.reference_by_name(name, start);
                return self.quantify(Atom::Node(node), start);
            }
            [b'?', b'P', b'<', ..] => self.named_group(4, b'>')?,
            [b'?', b'<', ..] => self.named_group(3, b'>')?,
            [b'?', b'\'', ..] => self.named_group(3, b'\'')?,
            [b'?', ..] => {
                self.set_flags()?;
                if self.eat(b")") {
                    return Ok(());
                }
                self.at += 1;
                Purpose::Bracket
            }
            _ => {
                let number = (!self.flags.pcre.names_only).then(|| self.next_number());
                self.at += 1;
                number.transpose()?.map_or(Purpose::Bracket, |number| Purpose::Capture { number })
            }
        };
        self.push_group(start, purpose, outside)
    }

    /// Names what PCRE2 has, and this engine has not.
    fn refuse_group(&self) -> Result<(), Error> {
        let (rest, opener) = (self.rest(), |length| self.at..self.at + length);
        let (what, length) = match rest[1..] {
            [b'?', b'R' | b'&' | b'0'..=b'9', ..] => return Err(self.recursion(opener(3))),
            [b'?', b'+' | b'-', b'0'..=b'9', ..] | [b'?', b'P', b'>', ..] => {
                return Err(self.recursion(opener(4)));
            }
            [b'?', b'(', ..] => ("conditional groups; write the cases as alternatives", 3),
            [b'?', b'C', ..] => ("callouts", 3),
            [b'?', b'|', ..] => ("branch reset; give each alternative its own groups", 3),
            [b'?', b'[', ..] => ("extended sets; ECMAScript's flag `v` has such operators", 3),
            [b'?', b'*', ..] => ("non-atomic lookaround", 3),
            [b'?', b'<', b'*', ..] => ("non-atomic lookaround", 4),
            [b'*', b'U', b'T', b'F', ..] | [b'*', b'U', b'C', b'P', ..] => {
                ("the verbs `(*UTF)` and `(*UCP)`; the option `unicode` is both", 5)
            }
            [b'*', next, ..] if next == b':' || next.is_ascii_alphabetic() => {
                let name = rest[2..].iter().take_while(|&&c| c == b'_' || c.is_ascii_alphabetic());
                let what = match next.is_ascii_lowercase() {
                    true => "script runs, substring scans and non-atomic lookaround",
                    false => "verbs, such as `(*SKIP)` and `(*FAIL)`",
                };
                (what, 2 + name.count())
            }
            _ => return Ok(()),
        };
        Err(self.unsupported(what, opener(length)))
    }

    fn named_group(&mut self, opener: usize, closer: u8) -> Result<Purpose, Error> {
        let (start, number) = (self.at, self.next_number()?);
        self.at += opener;
        let name = self.pcre_name(closer)?;
        if self.names.contains_key(&name) {
            return Err(self.invalid("another group has this name", start + opener..self.at - 1));
        }
        self.add_name(name, number, start);
        Ok(Purpose::Capture { number })
    }

    /// Reads a name, and the byte that closes it.
    pub(super) fn pcre_name(&mut self, closer: u8) -> Result<String, Error> {
        let (start, mut name) = (self.at, String::new());
        if closer == b'}' {
            self.skip_blanks();
        }
        while let Some(c) = bstr::decode_utf8(self.rest()).0 {
            let is_allowed = c.is_alphabetic() || c == '_' || c.is_numeric() && !name.is_empty();
            if !is_allowed || !c.is_ascii() && !self.tree.by_code_point {
                break;
            }
            name.push(c);
            self.at += c.len_utf8();
        }
        if closer == b'}' {
            self.skip_blanks();
        }
        if name.is_empty() || !self.eat(&[closer]) {
            let closer = char::from(closer);
            let detail = format!(
                "a name has letters, digits or `_`, no digit first, and ends at `{closer}`"
            );
            return Err(self.invalid(&detail, self.through_next(start - 1)));
        }
        Ok(name)
    }

    /// Reads `(?i-s`, up to its `)` or `:`.
    fn set_flags(&mut self) -> Result<(), Error> {
        let (start, mut is_on, mut has_x) = (self.at, true, false);
        self.at += 2;
        let resets = self.eat(b"^");
        if resets {
            let Self { fold, flags, .. } = self;
            (*fold, flags.multi_line, flags.dot_all) = (false, false, false);
            (flags.pcre.extended, flags.pcre.extended_sets) = (false, false);
            flags.pcre.names_only = false;
        }
        loop {
            let (rest, pcre) = (self.rest(), &mut self.flags.pcre);
            match *rest {
                [b')' | b':', ..] => return Ok(()),
                [b'-', ..] if is_on && !resets => is_on = false,
                [b'i', ..] => self.fold = is_on,
                [b'm', ..] => self.flags.multi_line = is_on,
                [b's', ..] => self.flags.dot_all = is_on,
                [b'n', ..] => pcre.names_only = is_on,
                [b'U', ..] => pcre.ungreedy = is_on,
                [b'x', ..] => {
                    let is_second = self.source[self.at - 1] == b'x';
                    pcre.extended_sets = is_on && (is_second || has_x && pcre.extended_sets);
                    (pcre.extended, has_x) = (is_on, true);
                }
                [b'a', ..] => {
                    let classes = match rest.get(1) {
                        Some(b'D') => PcreFlags::DIGITS,
                        Some(b'S') => PcreFlags::SPACES,
                        Some(b'W') => PcreFlags::WORDS,
                        Some(b'T') => PcreFlags::POSIX_DIGITS,
                        Some(b'P') => PcreFlags::POSIX | PcreFlags::POSIX_DIGITS,
                        _ => PcreFlags::ALL_CLASSES,
                    };
                    let others = pcre.ascii_classes & !classes;
                    pcre.ascii_classes = if is_on { others | classes } else { others };
                    self.at += usize::from(classes != PcreFlags::ALL_CLASSES);
                }
                [letter @ (b'J' | b'r'), ..] => {
                    let what = match letter {
                        b'J' => "the flag `J`; give each group its own name",
                        _ => "the flag `r`, which restricts case",
                    };
                    return Err(self.unsupported(what, self.at..self.at + 1));
                }
                _ => {
                    let detail = "`(?` goes on with `:`, `>`, `=`, `!`, `<=`, `<!`, `<name>`, `#`, \
                                  or with flags of `i m s x n U a` and then `)` or `:`";
                    return Err(self.invalid(detail, self.through_next(start)));
                }
            }
            self.at += 1;
        }
    }
}
