//! The parser of regular expressions, in the spellings of ECMAScript, OX and PCRE.
//!
//! This file reads alternatives and quantifiers, `group` what is in parentheses, `escape` what
//! follows a backslash, `class` sets of characters, and `nested_set` those of the `v` flag. `pcre`
//! has what PCRE spells differently. Nothing recurses: open groups and sets are lists.

mod class;
mod escape;
mod flags;
mod group;
mod members;
mod name;
mod nested_set;
mod pcre;
mod property;
mod ranges;
#[cfg(feature = "unicode-properties")]
mod unicode;

use std::mem::take;

pub(crate) use escape::number;
pub(crate) use flags::Flags;
pub use flags::Syntax;
#[cfg(feature = "unicode-properties")]
pub(crate) use unicode::word_characters;

use super::{Anchor, Count, Greed, Kind, Limit, Limits, Mode, NodeId, Span, Tree};
use crate::error::{Error, ErrorKind};
use crate::text::{Folding, utf8};
use group::Opening;
use members::Members;
use name::Names;
use ranges::Class;

pub(crate) fn parse(
    source: &[u8],
    Mode { fold, unicode }: Mode,
    flags: Flags,
    limits: &Limits,
) -> Result<Tree, Error> {
    let (is_ox, is_pcre) = (flags.syntax == Syntax::Ox, flags.syntax == Syntax::Pcre);
    let by_code_point = flags.syntax == Syntax::EcmaScript || unicode;
    let (all_groups, has_names) = group::census(source, is_ox);
    // As in JavaScript, but for the flags `iu`, whose meaning is promised to stay.
    let folds_simply = flags.unicode_sets || unicode && (is_pcre || !fold && !is_ox);
    let folding = if folds_simply { Folding::Simple } else { Folding::EcmaScript };
    let read = |all_names| {
        let mut parser = Parser {
            source,
            at: 0,
            fold,
            folding,
            flags,
            is_ox,
            limits,
            is_quoting: false,
            tree: Tree {
                is_regex: true,
                is_pcre,
                by_code_point,
                folds_only_ascii: flags.pcre.ascii_case,
                sticky: flags.sticky,
                ..Tree::default()
            },
            body: Body::default(),
            open: Vec::new(),
            all_groups,
            has_names,
            all_names,
            names: Names::new(),
            named_references: Vec::new(),
            expansion: 0,
        };
        parser.terms().map(|()| parser)
    };
    let unknown = Names::new();
    let first = read(&unknown)?;
    // A reference to a name that groups share has a node for each, and they may come after it.
    if first.refers_to_shared_name() { read(&first.names)?.finish() } else { first.finish() }
}

struct Parser<'a> {
    source: &'a [u8],
    at: usize,
    fold: bool,
    folding: Folding,
    flags: Flags,
    is_ox: bool,
    limits: &'a Limits,
    /// Between PCRE's `\Q` and `\E`.
    is_quoting: bool,
    tree: Tree,
    /// The innermost open group, or the pattern.
    body: Body,
    /// Each open group, with the body that it interrupted.
    open: Vec<(Opening, Body)>,
    /// What `\2` and `\k` mean depends on groups that may come later.
    all_groups: usize,
    has_names: bool,
    /// Empty on the first reading.
    all_names: &'a Names,
    names: Names,
    named_references: Vec<(NodeId, String)>,
    /// The ranges, characters and groups that names have stood for so far.
    expansion: usize,
}

/// Alternatives, as far as they have been read.
#[derive(Default)]
struct Body {
    sides: Vec<NodeId>,
    /// From the body's start to the end of those.
    ended_sides: Span,
    /// The items of the last side.
    items: Vec<NodeId>,
}

/// What a quantifier can follow.
enum Atom {
    /// A code point, or a byte where that is the unit.
    Unit(u32),
    Node(NodeId),
}

impl<'a> Parser<'a> {
    fn terms(&mut self) -> Result<(), Error> {
        if let Some(Err(error)) = self.tree.by_code_point.then(|| std::str::from_utf8(self.source))
        {
            let at = error.valid_up_to();
            return Err(self.invalid("this byte is not UTF-8", at..at + 1));
        }
        while self.at < self.source.len() {
            if self.tree.is_pcre { self.pcre_term() } else { self.term() }?;
        }
        if let Some((Opening { start, .. }, _)) = self.open.pop() {
            return Err(Error::new(ErrorKind::UnclosedGroup).at(self.source, start..start + 1));
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Tree, Error> {
        self.resolve_names()?;
        self.add_root();
        if self.tree.is_pcre {
            self.check_placement()?;
        }
        Ok(self.tree)
    }

    fn term(&mut self) -> Result<(), Error> {
        let start = self.at;
        if let Some((_, length)) = self.count() {
            return Err(self.nothing_to_repeat(start..start + length));
        }
        let (multi_line, any_break) = (self.flags.multi_line, !self.is_ox);
        let atom = match self.rest() {
            [b'(', ..] => return self.open_group(),
            [b')', ..] => return self.close_group(),
            [b'|', ..] => return self.next_side(),
            [b'^', ..] if multi_line => return self.anchor(Anchor::LineStart { any_break }, 1),
            [b'$', ..] if multi_line => return self.anchor(Anchor::LineEnd { any_break }, 1),
            [b'^', ..] => return self.anchor(Anchor::TextStart, 1),
            [b'$', ..] => return self.anchor(Anchor::TextEnd, 1),
            [b'\\', b'b', ..] => return self.word_edge(false),
            [b'\\', b'B', ..] => return self.word_edge(true),
            [b'\\', ..] => self.escaped_atom()?,
            [b'[', ..] => Atom::Node(self.set()?),
            [b'.', ..] => Atom::Node(self.dot()),
            _ => Atom::Unit(self.unit()),
        };
        self.quantify(atom, start)
    }

    fn next_side(&mut self) -> Result<(), Error> {
        self.end_side();
        self.at += 1;
        Ok(())
    }

    fn anchor(&mut self, anchor: Anchor, length: usize) -> Result<(), Error> {
        self.at += length;
        let item = self.add(Kind::Anchor(anchor), self.at - length);
        self.body.items.push(item);
        Ok(())
    }

    fn word_edge(&mut self, negated: bool) -> Result<(), Error> {
        if !self.fold || self.folding == Folding::EcmaScript {
            return self.anchor(Anchor::WordEdge { negated }, 2);
        }
        // Folded, `\w` also has `ſ` and the Kelvin sign, which that anchor does not see.
        let start = self.at;
        self.at += 2;
        let sides = [false, true].map(|after_word| {
            let before_word = after_word == negated;
            let looks = [(true, after_word), (false, before_word)].map(|(behind, is_word)| {
                let body = self.add_class(self.named_class(b'w'), start);
                self.add(Kind::Look { body, negated: !is_word, behind }, start)
            });
            self.add(Kind::Sequence(looks.into()), start)
        });
        let item = self.add_sides(sides.into(), start);
        self.body.items.push(item);
        Ok(())
    }

    /// The quantifier that is here, and its length. Any other `{` is a character.
    fn count(&self) -> Option<(Count, usize)> {
        if self.tree.is_pcre {
            return self.pcre_count();
        }
        Count::parse(self.rest()).filter(|_| !self.rest().starts_with(b"{,"))
    }

    /// Appends the atom that began at `start`, with its quantifier if one follows.
    fn quantify(&mut self, atom: Atom, start: usize) -> Result<(), Error> {
        self.skip_ignored()?;
        let count = self.count();
        let mut item = match atom {
            Atom::Unit(unit) if count.is_none() && self.extend_literal(unit, start) => {
                return Ok(());
            }
            Atom::Unit(unit) => self.add_unit(unit, start),
            Atom::Node(node) => node,
        };
        if let Some((count, length)) = count {
            let span = self.at..self.at + length;
            self.check(Limit::Count, count.largest(), span.clone())?;
            if count.min > count.max {
                return Err(Error::new(ErrorKind::ReversedCount).at(self.source, span));
            }
            self.at = span.end;
            item = match self.tree.is_pcre {
                true => self.pcre_repeat(item, count, start)?,
                false => self.repeat(item, count, start),
            };
        }
        self.body.items.push(item);
        Ok(())
    }

    /// Reads the `?` that may follow a quantifier, and adds the repeat.
    fn repeat(&mut self, body: NodeId, count: Count, start: usize) -> NodeId {
        let greed = if self.eat(b"?") { Greed::Lazy } else { Greed::Greedy };
        // Looking again sees the same; and a level less keeps the matcher's recursion shallow.
        if count.min > 0 && matches!(self.tree[body], Kind::Look { .. }) {
            return body;
        }
        self.add(Kind::Repeat { body, count, greed }, start)
    }

    /// The unit's bytes, unless a literal cannot match it: a surrogate, or a letter whose other
    /// case counts and is not ASCII.
    fn spell<'b>(&self, unit: u32, buffer: &'b mut [u8; 4]) -> Option<&'b [u8]> {
        if !self.tree.by_code_point || unit < 0x80 && self.folding == Folding::EcmaScript {
            buffer[0] = unit as u8;
            return Some(&buffer[..1]);
        }
        let has_cases = self.fold
            && !self.tree.folds_only_ascii
            && self.folding.others(unit, unit).any(|other| unit.max(other) >= 0x80);
        char::from_u32(unit).filter(|_| !has_cases).map(|c| c.encode_utf8(buffer).as_bytes())
    }

    fn add_unit(&mut self, unit: u32, start: usize) -> NodeId {
        match self.spell(unit, &mut [0; 4]) {
            Some(bytes) => self.add(Kind::Literal { bytes: bytes.into(), fold: self.fold }, start),
            None => self.add_class(self.cased(Class::of(&[(unit, unit)])), start),
        }
    }

    /// Adds the unit to the literal that ends just before it, if there is one.
    fn extend_literal(&mut self, unit: u32, start: usize) -> bool {
        let buffer = &mut [0; 4];
        let (Some(more), Some(&last)) = (self.spell(unit, buffer), self.body.items.last()) else {
            return false;
        };
        let node = &mut self.tree.nodes[last];
        match &mut node.kind {
            Kind::Literal { bytes, .. } if node.span.end == start => {
                bytes.extend_from_slice(more);
                node.span.end = self.at;
                true
            }
            _ => false,
        }
    }

    fn end_side(&mut self) {
        let items = take(&mut self.body.items);
        let side = match items[..] {
            [only] => only,
            _ => {
                let start = items.first().map_or(self.at, |&first| self.tree.span(first).start);
                self.add(Kind::Sequence(items), start)
            }
        };
        self.body.sides.push(side);
        self.body.ended_sides.end = self.at;
    }

    /// The node for all the alternatives.
    fn end_body(&mut self) -> NodeId {
        self.end_side();
        let sides = take(&mut self.body.sides);
        self.add_sides(sides, self.body.ended_sides.start)
    }

    fn add_sides(&mut self, sides: Vec<NodeId>, start: usize) -> NodeId {
        match sides[..] {
            [only] => only,
            _ => self.add(Kind::Or { sides, atomic: false }, start),
        }
    }

    fn add_root(&mut self) {
        let mut items = if self.body.sides.is_empty() {
            take(&mut self.body.items)
        } else {
            vec![self.end_body()]
        };
        if self.flags.whole_text {
            items.insert(0, self.tree.add(Kind::Anchor(Anchor::TextStart), 0..0));
            items.push(self.add(Kind::Anchor(Anchor::TextEnd), self.at));
        } else if self.tree.by_code_point && can_start_inside_character(&self.tree, &items) {
            items.insert(0, self.tree.add(Kind::Anchor(Anchor::CharEdge), 0..0));
        }
        self.add(Kind::Sequence(items), 0);
    }

    fn check(&self, limit: Limit, value: usize, span: Span) -> Result<(), Error> {
        (self.limits.check(limit, value))
            .map_err(|(kind, detail)| Error::new(kind).detail(detail).at(self.source, span))
    }

    /// Counts what a name stands for, so that a short source cannot fill the memory.
    fn expand(&mut self, size: usize, span: Span) -> Result<(), Error> {
        self.expansion += size;
        let most = self.limits.length.max(Limits::default().length);
        if self.expansion <= most {
            return Ok(());
        }
        let detail = format!(
            "its properties and shared names stand for more than {most} ranges, characters and \
             groups; a max_length above that raises the limit"
        );
        Err(Error::new(ErrorKind::PatternTooLong).detail(detail).at(self.source, span))
    }

    fn nothing_to_repeat(&self, span: Span) -> Error {
        let first = char::from(self.source[span.start]);
        self.invalid(
            &format!(r"there is nothing to repeat here; `\{first}` is the character"),
            span,
        )
    }

    fn invalid(&self, detail: &str, span: Span) -> Error {
        Error::new(ErrorKind::InvalidRegex).detail(detail.to_owned()).at(self.source, span)
    }

    fn unsupported(&self, detail: &str, span: Span) -> Error {
        Error::new(ErrorKind::Unsupported).detail(detail.to_owned()).at(self.source, span)
    }

    /// Adds a node that reaches from `start` to here.
    fn add(&mut self, kind: Kind, start: usize) -> NodeId {
        self.tree.add(kind, start..self.at)
    }

    fn rest(&self) -> &'a [u8] {
        &self.source[self.at..]
    }

    fn eat(&mut self, bytes: &[u8]) -> bool {
        let found = self.rest().starts_with(bytes);
        self.at += if found { bytes.len() } else { 0 };
        found
    }

    /// Reads one unit as it stands. The source must have one.
    fn unit(&mut self) -> u32 {
        let (unit, width) = utf8::multibyte_at(self.source, self.at)
            .filter(|_| self.tree.by_code_point)
            .unwrap_or((self.source[self.at].into(), 1));
        self.at += width;
        unit
    }
}

/// Whether the items can match where no character starts. Whatever consumes, and any `^`, cannot.
fn can_start_inside_character(tree: &Tree, items: &[NodeId]) -> bool {
    let mut can: Vec<bool> = Vec::with_capacity(tree.nodes.len());
    for node in &tree.nodes {
        let mut children = node.kind.children().map(|child| can[child]);
        let verdict = match node.kind {
            Kind::Literal { .. } | Kind::Byte(_) | Kind::Chars(_) => false,
            Kind::Anchor(Anchor::TextStart | Anchor::LineStart { .. } | Anchor::InnerLineStart) => {
                false
            }
            Kind::Anchor(Anchor::LastLineEnd) => false,
            Kind::Look { .. } | Kind::Repeat { count: Count { min: 0, .. }, .. } => true,
            Kind::Or { .. } => children.any(|side| side),
            _ => children.all(|item| item),
        };
        drop(children);
        can.push(verdict);
    }
    items.iter().all(|&item| can[item])
}

/// The offsets of the bytes that are neither escaped nor in a set.
pub(crate) fn outside_sets(source: &[u8]) -> impl Iterator<Item = usize> {
    let (mut escaped, mut in_set) = (false, false);
    (0..source.len()).filter(move |&at| {
        match source[at] {
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            b'[' => in_set = true,
            b']' => in_set = false,
            _ => return !in_set,
        }
        false
    })
}
