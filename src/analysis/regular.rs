//! Whether an automaton can find a pattern's matches by itself.

use super::Analysis;
use super::facts::exclude_each_other;
use crate::syntax::{Anchor, Greed, Kind, NodeId};

impl Analysis {
    /// Whether the pattern has the same matches as its *twin*: the regular expression that it
    /// becomes when atomic parts may backtrack, and assertions see one byte on each side. Any other
    /// pattern's twin matches at least wherever the pattern does.
    pub fn is_regular(&self) -> bool {
        (0..self.facts.len()).all(|id| self.equals_its_twin(id))
    }

    fn equals_its_twin(&self, id: NodeId) -> bool {
        let facts = &self.facts[id];
        match self.tree[id] {
            _ if facts.is_byte => true,
            Kind::Literal { .. } | Kind::Sequence(_) => true,
            Kind::Group { .. } | Kind::Position { .. } => true,
            // The twin could take the first byte of a member alone.
            Kind::Chars(ref set) => !set.negated && !set.bytes.overlaps(set.leads),
            // Each syntax has its own rule for a repetition that takes nothing.
            Kind::Repeat { body, .. } if self.facts[body].min_len == 0 => false,
            Kind::Repeat { body, count, greed } => {
                let body = &self.facts[body];
                // The twin of a run of bytes ends only before a byte that it cannot take.
                let cannot_give_back = count.min == count.max || body.is_byte;
                let gains_nothing = facts.is_last || !facts.follow.overlaps(body.first);
                greed != Greed::Possessive || cannot_give_back || gains_nothing
            }
            Kind::Or { ref sides, atomic } => {
                let sides = sides.iter().map(|&side| &self.facts[side]);
                !atomic || facts.is_last || exclude_each_other(sides)
            }
            Kind::Atomic(_) => facts.is_last,
            Kind::Look { body, .. } | Kind::Boundary(body) => self.facts[body].is_byte,
            Kind::Anchor(Anchor::SearchStart) => self.spine.first() == Some(&id),
            Kind::Anchor(Anchor::LineStart { any_break } | Anchor::LineEnd { any_break }) => {
                !any_break
            }
            Kind::Anchor(
                Anchor::TextStart
                | Anchor::TextEnd
                | Anchor::NonEmptyEnd
                | Anchor::WordEdge { .. }
                | Anchor::InnerLineStart,
            ) => true,
            _ => false,
        }
    }
}
