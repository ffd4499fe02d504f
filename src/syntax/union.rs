//! Several patterns as one tree.

use super::{Kind, Node, Tree};

impl Tree {
    /// Whether the two read a text in the same way, and so can be sides of one union.
    pub fn is_alike(&self, other: &Self) -> bool {
        let manner = |tree: &Self| {
            (tree.is_regex, tree.is_pcre, tree.by_code_point, tree.folds_only_ascii, tree.sticky)
        };
        manner(self) == manner(other)
    }

    /// A `|` of trees that are alike. Only one side matches at a time, so they share group numbers.
    pub fn union<'a>(trees: impl Iterator<Item = &'a Self>) -> Self {
        let (mut union, mut sides, mut source_len) =
            (Self { is_union: true, ..Self::default() }, Vec::new(), 0);
        for tree in trees {
            let earlier_nodes = union.nodes.len();
            for Node { kind, span } in &tree.nodes {
                let mut kind = kind.clone();
                kind.children_mut().for_each(|child| *child += earlier_nodes);
                union.add(kind, source_len + span.start..source_len + span.end);
            }
            union
                .continuations
                .extend(tree.continuations.iter().map(|at| at.saturating_add(source_len as u32)));
            (union.is_regex, union.by_code_point, union.sticky) =
                (tree.is_regex, tree.by_code_point, tree.sticky);
            (union.is_pcre, union.folds_only_ascii) = (tree.is_pcre, tree.folds_only_ascii);
            union.moves_start |= tree.moves_start;
            union.groups = union.groups.max(tree.groups);
            sides.push(union.root());
            source_len += tree.nodes.iter().map(|node| node.span.end).fold(0, usize::max);
        }
        union.add(Kind::Or { sides, atomic: false }, 0..source_len);
        union
    }
}
