//! Whole words, lines and texts: a test at each end of a pattern of any syntax.

use super::{Anchor, Kind, Node, NodeId, Span, Tree};

/// What a match must be all of.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Whole {
    pub words: bool,
    pub lines: bool,
}

impl Whole {
    pub fn enclose(self, mut tree: Tree) -> Tree {
        if self == Self::default() {
            return tree;
        }
        let (mut items, span) = tree.take_root();
        let (start, end) = (span.start..span.start, span.end..span.end);
        let (mut before, mut after) = (Vec::new(), Vec::new());
        if self.words {
            before.push(tree.add(Kind::Anchor(Anchor::NoWordBehind), start.clone()));
            after.push(tree.add(Kind::Anchor(Anchor::NoWordAhead), end.clone()));
        }
        if self.lines {
            before.push(tree.add(Kind::Anchor(Anchor::LineStart { any_break: false }), start));
            after.push(line_end(&mut tree, end));
        }
        // The pattern's own anchors stay outermost, where strategies look for them.
        let is_anchor = |item: &&NodeId| matches!(tree[**item], Kind::Anchor(_));
        let first = items.iter().take_while(is_anchor).count();
        let last = items.len() - items[first..].iter().rev().take_while(is_anchor).count();
        items.splice(last..last, after);
        items.splice(first..first, before);
        tree.add(Kind::Sequence(items), span);
        tree
    }
}

impl Tree {
    /// With a `^` in front and maybe a `$` behind, unless it has them.
    pub fn anchored(mut self, at_end: bool) -> Self {
        let (mut items, span) = self.take_root();
        let is = |item: Option<&NodeId>, anchor| {
            item.is_some_and(|&item| matches!(self[item], Kind::Anchor(found) if found == anchor))
        };
        let lacks_end = at_end && !is(items.last(), Anchor::TextEnd);
        if !is(items.first(), Anchor::SearchStart) {
            items.insert(0, self.add(Kind::Anchor(Anchor::SearchStart), 0..0));
        }
        items
            .extend(lacks_end.then(|| self.add(Kind::Anchor(Anchor::TextEnd), span.end..span.end)));
        self.add(Kind::Sequence(items), span);
        self
    }

    /// Adds a last test. The pattern's own anchors stay outermost.
    #[cfg(feature = "regex-syntaxes")]
    pub fn end_with(&mut self, anchor: Anchor) {
        let (mut items, span) = self.take_root();
        let is_end =
            |&&item: &&NodeId| self[item].is(Anchor::TextEnd) || self[item].is(Anchor::LastLineEnd);
        let last = items.len() - items.iter().rev().take_while(is_end).count();
        items.insert(last, self.add(Kind::Anchor(anchor), span.end..span.end));
        self.add(Kind::Sequence(items), span);
    }

    fn take_root(&mut self) -> (Vec<NodeId>, Span) {
        let Some(Node { kind: Kind::Sequence(items), span }) = self.nodes.pop() else {
            unreachable!("every parser ends with a sequence")
        };
        (items, span)
    }
}

/// Before LF or CRLF, or at the text's end.
fn line_end(tree: &mut Tree, span: Span) -> NodeId {
    let lf = tree.add(Kind::Anchor(Anchor::LineEnd { any_break: false }), span.clone());
    let body = tree.add(Kind::Literal { bytes: b"\r\n".into(), fold: false }, span.clone());
    let crlf = tree.add(Kind::Look { body, negated: false, behind: false }, span.clone());
    tree.add(Kind::Or { sides: vec![lf, crlf], atomic: true }, span)
}
