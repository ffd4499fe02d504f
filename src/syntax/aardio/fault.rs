//! What is wrong with a pattern, and the edit that would mend it.

use super::habit::{self, Edit};
use super::{Error, ErrorKind, Parser, Span, Tree};

pub(super) type Parsed<T> = Result<T, Box<Fault>>;

pub(super) struct Fault {
    kind: ErrorKind,
    span: Span,
    detail: Option<String>,
    fix: Option<Edit>,
}

impl Fault {
    pub fn new(kind: ErrorKind, span: Span) -> Box<Self> {
        Box::new(Self { kind, span, detail: None, fix: None })
    }

    pub fn detail(mut self: Box<Self>, detail: String) -> Box<Self> {
        self.detail = Some(detail);
        self
    }

    pub fn fix(mut self: Box<Self>, span: Span, with: impl Into<Vec<u8>>) -> Box<Self> {
        self.fix = Some((span, with.into()));
        self
    }

    pub fn escaping(self: Box<Self>, at: usize) -> Box<Self> {
        self.fix(at..at, "\\")
    }

    pub fn wrapping(self: Box<Self>, source: &[u8], span: Span) -> Box<Self> {
        // First in `<>`, these two would make it negated or raw.
        let escape: &[u8] = if b"^@".contains(&source[span.start]) { b"\\" } else { b"" };
        self.fix(span.clone(), wrapped(&[escape, &source[span]].concat()))
    }

    pub fn into_error(self, source: &[u8], parse: impl Fn(&[u8]) -> Parsed<Tree>) -> Error {
        let error = Error::new(self.kind).at(source, self.span.clone());
        // A fault with a detail, such as a limit, already says why.
        if self.detail.is_none() {
            for (why, respelled) in habit::rereadings(source, self.span.start) {
                let whole = |pattern| mended(source, Some((0..source.len(), pattern)), &parse);
                match respelled.map(whole) {
                    Some(None) => {}
                    spelling => {
                        return error.detail(why.to_string()).suggesting(spelling.flatten());
                    }
                }
            }
        }
        error.detail(self.detail).suggesting(mended(source, self.fix, parse))
    }
}

/// Applies the fix, then those of the faults that it uncovers, until the pattern parses.
fn mended(
    source: &[u8],
    mut fix: Option<Edit>,
    parse: impl Fn(&[u8]) -> Parsed<Tree>,
) -> Option<Vec<u8>> {
    const MOST_FIXES: usize = 6;

    let mut pattern = source.to_vec();
    for _ in 0..MOST_FIXES {
        let (span, with) = fix?;
        pattern.splice(span, with);
        match parse(&pattern) {
            Ok(_) => return Some(pattern),
            Err(fault) => fix = fault.fix,
        }
    }
    None
}

fn wrapped(source: &[u8]) -> Vec<u8> {
    [b"<", source, b">"].concat()
}

/// [`wrapped`], for a source that was written outside `<>`.
fn wrapped_alike(source: &[u8]) -> Option<Vec<u8>> {
    Some(wrapped(&habit::edited(source, habit::escapes_for_wrapping(source, 0..source.len())?)))
}

/// A byte that means itself both outside and inside `<>` and `[]`.
fn is_wordlike(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_ ,;=/#~'\"".contains(&byte) || !byte.is_ascii()
}

impl Parser<'_> {
    /// The character at `at` was probably meant as itself.
    pub(super) fn stray(&self, kind: ErrorKind, at: usize) -> Box<Fault> {
        Fault::new(kind, at..at + 1).escaping(at)
    }

    /// The bracket at `at` was probably meant to close at the pattern's end.
    pub(super) fn unclosed(&self, kind: ErrorKind, at: usize, closer: &str) -> Box<Fault> {
        let end = self.source.len();
        Fault::new(kind, at..at + 1).fix(end..end, closer)
    }

    /// A lazy quantifier at `span` is inside `<>`, which was probably meant as a tag.
    pub(super) fn lazy_in_metasequence(&self, span: Span) -> Box<Fault> {
        let fault = Fault::new(ErrorKind::LazyInMetasequence, span.clone());
        let is_bracket = |byte: &u8| b"<>".contains(byte);
        let open = self.source[..span.start].iter().rposition(is_bracket).unwrap_or(0);
        let close = self.source[span.end..].iter().position(is_bracket).map(|at| span.end + at);
        match close.map(|close| (&self.source[open..=close], close)) {
            // `<a.*?b>` is no tag, but a wish for a lazy run.
            Some(([b'<', inside @ .., last, b'>'], close))
                if !last.is_ascii_alphanumeric() && !b"\\^".contains(last) =>
            {
                fault.fix(open..close + 1, [br"\<", inside, &[*last], br"\>"].concat())
            }
            _ => fault,
        }
    }

    pub(super) fn unclosed_set(&self, start: usize, first_member: usize) -> Box<Fault> {
        if self.source.get(first_member).is_none_or(|&byte| byte == b']') {
            self.stray(ErrorKind::UnclosedSet, start)
        } else {
            self.unclosed(ErrorKind::UnclosedSet, start, "]")
        }
    }

    /// An operator follows the group that began at `start`.
    pub(super) fn operator_on_capture(&self, start: usize) -> Box<Fault> {
        let length = self.suffix().map_or(1, |(_, length)| length);
        let (operator, after) = self.rest().split_at(length);
        let fault = Fault::new(ErrorKind::OperatorOnCapture, self.at..self.at + length);
        let body = &self.source[start + 1..self.at - 1];
        let close = memchr::memchr(b')', after).filter(|_| after.starts_with(b"("));
        let (right, taken) = match (operator, close) {
            _ if body.is_empty() || body.contains(&b'(') => return fault.escaping(self.at),
            (b"|", Some(close)) => (wrapped_alike(&after[1..close]), close + 1),
            (b"|", None) => return fault.escaping(self.at),
            _ => (Some(Vec::new()), 0),
        };
        let (Some(left), Some(right)) = (wrapped_alike(body), right) else { return fault };
        fault.fix(start..self.at + length + taken, [b"(", &*left, operator, &right, b")"].concat())
    }

    pub(super) fn operator_on_backreference(&self) -> Box<Fault> {
        let span = self.at..self.at + 2;
        Fault::new(ErrorKind::OperatorOnBackreference, span.clone()).wrapping(self.source, span)
    }

    /// An operator of `length` bytes follows the chain that began at `start`.
    pub(super) fn operator_on_chain(
        &self,
        start: usize,
        last_side: Option<usize>,
        length: usize,
    ) -> Box<Fault> {
        let end = self.at + length;
        let fault = Fault::new(ErrorKind::OperatorOnChain, self.at..end);
        match last_side {
            Some(side) if self.source[side] != b'<' => fault.wrapping(self.source, side..end),
            // Inside `<>` there is no `&` operator and no anchor.
            _ if self.source[start..self.at].contains(&b'&')
                || start == 0 && self.source[0] == b'^' =>
            {
                fault
            }
            _ => fault.wrapping(self.source, start..self.at),
        }
    }

    /// A `|` follows the item that began at `start`, which is no subpattern.
    pub(super) fn misplaced_left_side(&self, start: usize) -> Box<Fault> {
        Fault::new(ErrorKind::MisplacedOr, self.at..self.at + 1)
            .wrapping(self.source, start..self.at)
    }

    /// What is here, after a `|`, is no subpattern.
    pub(super) fn misplaced_right_side(&mut self) -> Box<Fault> {
        let start = self.at;
        let fault = self.stray(ErrorKind::MisplacedOr, start - 1);
        // Reading on for a suggestion takes as much stack as another level, and parsing ends here.
        self.depth += 1;
        let side = match self.peek() {
            Some(b'!') => self.boundary(),
            Some(b'%') => self.balanced(),
            Some(b'\\') => self.bare_backreference(),
            _ => return fault,
        };
        if side.is_ok() { fault.wrapping(self.source, start..self.at) } else { fault }
    }

    /// Takes the words around the bar at `bar` as the alternatives that were meant.
    pub(super) fn or_between_literals(&self, bar: usize) -> Box<Fault> {
        let fault = self.stray(ErrorKind::OrBetweenLiterals, bar);
        let before = self.source[..bar].iter().rev().take_while(|&&byte| is_wordlike(byte));
        let mut start = bar - before.count();
        // The letter of a class is no part of a word.
        start += usize::from(start < bar && self.source[..start].ends_with(b"\\"));
        let after =
            self.source[bar..].iter().take_while(|&&byte| is_wordlike(byte) || byte == b'|');
        let span = start..bar + after.count();
        let words: Vec<&[u8]> = self.source[span.clone()].split(|&byte| byte == b'|').collect();
        if words.iter().any(|word| word.is_empty()) {
            fault
        } else if words.iter().all(|word| crate::text::utf8::width_at(word, 0) == word.len()) {
            fault.fix(span, [b"[", &*words.concat(), b"]"].concat())
        } else {
            fault.fix(span, words.into_iter().map(wrapped).collect::<Vec<_>>().join(&b'|'))
        }
    }
}
