//! Writes a rewritten tree in aardio's syntax.

use bstr::ByteSlice;

use super::draft::{cases, items_of, one_character};
use super::sets::{self, Style};
use crate::syntax::{Anchor, Count, Greed, Kind, NodeId, Tree};

pub(super) fn spell(tree: &Tree, style: Style) -> String {
    let mut writer = Writer { tree, style, out: String::new(), depth: 0 };
    writer.items(tree.root());
    writer.out
}

struct Writer<'a> {
    tree: &'a Tree,
    style: Style,
    out: String,
    /// The open metasequences.
    depth: usize,
}

impl Writer<'_> {
    fn items(&mut self, id: NodeId) {
        let items = items_of(self.tree, id);
        for (index, &item) in items.iter().enumerate() {
            let is_bare = match self.tree[item] {
                Kind::Anchor(Anchor::NonEmptyEnd) if self.depth == 0 || index + 1 < items.len() => {
                    false
                }
                // `?!` would be a lookahead.
                Kind::Anchor(Anchor::NonEmptyEnd) | Kind::Boundary(_) => !self.out.ends_with('?'),
                ref kind => self.depth > 0 || !kind.is_final_choice(),
            };
            if is_bare { self.item(item) } else { self.metasequence(item) }
        }
    }

    fn item(&mut self, id: NodeId) {
        match self.tree[id] {
            Kind::Repeat { body, count, greed } => {
                self.subpattern(body);
                self.out += &quantifier(count, greed == Greed::Lazy);
            }
            Kind::Look { body, negated, .. } => {
                self.subpattern(body);
                self.out += if negated { "?!" } else { "?=" };
            }
            Kind::Or { ref sides, .. } => self.alternatives(sides),
            Kind::Group { body, .. } => {
                self.out.push('(');
                // `()` would capture a position.
                if items_of(self.tree, body).is_empty() {
                    self.metasequence(body)
                } else {
                    self.items(body)
                }
                self.out.push(')');
            }
            _ => self.leaf(id),
        }
    }

    #[inline(never)]
    fn leaf(&mut self, id: NodeId) {
        let set = |id| one_character(self.tree, id).map(|set| sets::spell(&set, self.style));
        match self.tree[id] {
            Kind::Literal { ref bytes, fold } => {
                for piece in self.pieces(&bytes.to_str_lossy(), fold) {
                    self.piece(&piece);
                }
            }
            Kind::Boundary(body) => self.out += &format!("!{}", set(body).unwrap_or_default()),
            Kind::Backreference { group, .. } => self.out += &format!(r"\{group}"),
            Kind::Anchor(Anchor::TextStart) => self.out.push('^'),
            Kind::Anchor(Anchor::TextEnd) => self.out.push('$'),
            Kind::Anchor(_) => self.out.push('!'),
            _ => self.out += &set(id).unwrap_or_default(),
        }
    }

    fn alternatives(&mut self, sides: &[NodeId]) {
        let is_anchor = |side: NodeId| {
            matches!(self.tree[side], Kind::Anchor(Anchor::TextStart | Anchor::TextEnd))
        };
        match *sides {
            [side, last] if items_of(self.tree, last).is_empty() && !is_anchor(side) => {
                self.subpattern(side);
                self.out.push('?');
            }
            _ => {
                for (index, &side) in sides.iter().enumerate() {
                    self.out.extend((index > 0).then_some('|'));
                    match self.tree[side] {
                        _ if is_anchor(side) => self.leaf(side),
                        // A bare letter would look as if it belonged to the text before it.
                        Kind::Literal { fold: false, .. } => self.metasequence(side),
                        _ => self.subpattern(side),
                    }
                }
            }
        }
    }

    /// Writes the node so that an operator applies to all of it.
    fn subpattern(&mut self, id: NodeId) {
        let is_one = match self.tree[id] {
            Kind::Byte(_) | Kind::Chars(_) => true,
            Kind::Literal { ref bytes, fold } => {
                match &self.pieces(&bytes.to_str_lossy(), fold)[..] {
                    [Piece::Plain(c)] => c.is_ascii() || self.style.by_character,
                    pieces => pieces.len() == 1,
                }
            }
            _ => false,
        };
        if is_one { self.leaf(id) } else { self.metasequence(id) }
    }

    fn metasequence(&mut self, id: NodeId) {
        self.out.push('<');
        self.depth += 1;
        self.items(id);
        self.depth -= 1;
        self.out.push('>');
    }

    #[inline(never)]
    fn pieces(&self, text: &str, fold: bool) -> Vec<Piece> {
        // In character mode `@@` would also fold beyond ASCII, and `k` and `s` have cases there.
        let folds_further =
            |c: char| self.style.by_character && (!c.is_ascii() || "kKsS".contains(c));
        let is_part = |c: char| self.style.has_only_bytes && !c.is_ascii();
        let can_be_raw = |c: char| {
            fold && !c.is_control() && !"@>".contains(c) && !folds_further(c) && !is_part(c)
        };
        let (characters, mut pieces) = (Vec::from_iter(text.chars()), Vec::new());
        for run in characters.chunk_by(|&a, &b| can_be_raw(a) && can_be_raw(b)) {
            if run.len() > 1 && run.iter().any(char::is_ascii_alphabetic) {
                pieces.push(Piece::Written(format!("<@@{}@>", String::from_iter(run))));
                continue;
            }
            pieces.extend(run.iter().map(|&c| match fold && c.is_ascii_alphabetic() {
                true => Piece::Written(sets::spell(&cases(c, true), self.style)),
                false => Piece::Plain(c),
            }));
        }
        pieces
    }

    fn piece(&mut self, piece: &Piece) {
        let c = match piece {
            Piece::Written(text) => return self.out += text,
            Piece::Plain(c) => *c,
        };
        let is_special = match c {
            '-' => self.depth > 0,
            '=' => self.out.ends_with('?'),
            '@' => self.out.is_empty() || self.out.ends_with('<'),
            _ => r"\.:[]<>(){}^$*+?|&!%".contains(c),
        };
        sets::write_character(c, is_special, &mut self.out);
    }
}

/// One subpattern of a literal.
enum Piece {
    Plain(char),
    Written(String),
}

fn quantifier(Count { min, max }: Count, is_lazy: bool) -> String {
    let count = match (min, max) {
        (0, 1) if !is_lazy => "?".into(),
        (0, Count::UNBOUNDED) => "*".into(),
        (1, Count::UNBOUNDED) => "+".into(),
        (_, Count::UNBOUNDED) => format!("{{{min},}}"),
        _ if min == max => format!("{{{min}}}"),
        _ => format!("{{{min},{max}}}"),
    };
    count + if is_lazy { "?" } else { "" }
}
