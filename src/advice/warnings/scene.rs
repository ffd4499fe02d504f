//! A parsed pattern, with what the families ask about its nodes and bytes.

use crate::analysis::{Analysis, Facts};
use crate::syntax::aardio::habit::Edit;
use crate::syntax::{Kind, NodeId, Span, Tree};
use crate::text::utf8;
use crate::tuning::Tuning;

/// What the parser made of a byte of the source.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// Itself, unescaped, outside sets and raw text.
    Plain,
    /// The backslash before a literal, outside sets.
    Escape,
    /// The byte after that backslash.
    Escaped,
    /// The backslash of a class, or any backslash that escapes in a set.
    Class,
    /// Unescaped, in a set.
    Member,
    Other,
}

pub(super) struct Scene<'a> {
    pub source: &'a [u8],
    pub tree: Tree,
    pub facts: Vec<Facts>,
    /// The root is its own.
    parents: Vec<NodeId>,
    enclosed: Vec<bool>,
    roles: Vec<Role>,
}

impl<'a> Scene<'a> {
    pub fn new(source: &'a [u8], tree: Tree) -> Self {
        let Analysis { tree, facts, .. } = Analysis::new(tree, &Tuning::default());
        let (parents, enclosed) = (vec![tree.root(); facts.len()], vec![false; facts.len()]);
        let roles = vec![Role::Other; source.len()];
        let mut scene = Self { source, tree, facts, parents, enclosed, roles };
        for id in scene.ids().rev() {
            let encloses = scene.enclosed[id] || scene.is_metasequence(id);
            for child in scene.tree[id].children() {
                (scene.parents[child], scene.enclosed[child]) = (id, encloses);
            }
            scene.assign_roles(id);
        }
        scene
    }

    fn assign_roles(&mut self, id: NodeId) {
        let Span { start: mut at, end } = self.span(id);
        let (alone, backslash, escaped) = match (&self.tree[id], self.text(id)) {
            (Kind::Literal { .. }, [b'<', ..]) => return,
            (Kind::Literal { .. }, _) => (Role::Plain, Role::Escape, Role::Escaped),
            (Kind::Byte(_) | Kind::Chars(_), [b'[', ..] | [b'\\', _]) => {
                (Role::Member, Role::Class, Role::Other)
            }
            _ => return,
        };
        while at < end {
            let roles: &[Role] =
                if self.source[at] == b'\\' { &[backslash, escaped] } else { &[alone] };
            self.roles[at..at + roles.len()].copy_from_slice(roles);
            at += roles.len();
        }
    }

    /// Children come before their parents.
    pub fn ids(&self) -> Span {
        0..self.tree.nodes.len()
    }

    pub fn span(&self, id: NodeId) -> Span {
        self.tree.span(id)
    }

    pub fn text(&self, id: NodeId) -> &'a [u8] {
        &self.source[self.span(id)]
    }

    /// The source after the node.
    pub fn after(&self, id: NodeId) -> &'a [u8] {
        &self.source[self.span(id).end..]
    }

    pub fn parent(&self, id: NodeId) -> NodeId {
        self.parents[id]
    }

    /// Whether no operator applies to the node.
    pub fn stands_alone(&self, id: NodeId) -> bool {
        matches!(self.tree[self.parent(id)], Kind::Sequence(_))
    }

    /// Whether the node is inside `<>`.
    pub fn is_enclosed(&self, id: NodeId) -> bool {
        self.enclosed[id]
    }

    /// The body of a group, and the whole pattern, are the other sequences.
    pub fn is_metasequence(&self, id: NodeId) -> bool {
        id != self.tree.root()
            && matches!(self.tree[id], Kind::Sequence(_))
            && !matches!(self.tree[self.parent(id)], Kind::Group { .. })
    }

    pub fn role(&self, at: usize) -> Role {
        self.roles.get(at).copied().unwrap_or(Role::Other)
    }

    /// The byte at `at`, if it is an unescaped literal.
    pub fn plain(&self, at: usize) -> Option<u8> {
        (self.role(at) == Role::Plain).then(|| self.source[at])
    }

    pub fn plain_before(&self, at: usize) -> Option<u8> {
        self.plain(at.checked_sub(1)?)
    }

    /// The node's first byte, if it is one unescaped literal: a byte, or in character mode a
    /// character.
    pub fn plain_byte(&self, id: NodeId) -> Option<u8> {
        let text = self.text(id);
        let width = if self.tree.by_code_point { utf8::width_at(text, 0) } else { 1 };
        (matches!(self.tree[id], Kind::Literal { .. }) && text.len() == width).then(|| text[0])
    }

    /// Puts a backslash before the byte at `at`.
    pub fn escaping(&self, at: usize) -> Edit {
        (at..at + 1, vec![b'\\', self.source[at]])
    }

    /// Puts `<>` around two or more bytes.
    pub fn wrapping(&self, Span { start, end }: Span) -> Vec<Edit> {
        let (first, last) = (self.source[start], self.source[end - 1]);
        vec![(start..start + 1, vec![b'<', first]), (end - 1..end, vec![last, b'>'])]
    }
}
