//! Builds a trie: first as linked nodes, then packed for reading.

use super::{HAS_SIDES, RANKS, Trie, rank};
use crate::analysis::Facts;
use crate::syntax::{Kind, NodeId, Tree};
use crate::text::{ByteSet, CharSet};

const NONE: u32 = u32::MAX;

/// No letter has more cases.
const MOST_SPELLINGS: usize = 4;

/// The bytes of one character, and their number.
type Spelling = ([u8; 4], usize);

struct Draft<'a> {
    tree: &'a Tree,
    facts: &'a [Facts],
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// Letters that overlap, such as `a` and `a` in either case, came to share a node. So a walk
    /// may find a side that does not match.
    has_false_positives: bool,
    /// Where the side that is being added has got to.
    node: u32,
    /// So far it has nothing but literal text.
    is_literal: bool,
}

#[derive(Clone, Copy)]
struct Node {
    first_edge: u32,
    /// The edges that lead to it.
    spellings: u8,
}

#[derive(Clone, Copy)]
struct Edge {
    byte: u8,
    child: u32,
    sibling: u32,
}

impl Trie {
    /// A table of first bytes does as well for fewer literals.
    const FEWEST_LITERALS: usize = 17;

    pub(in crate::analysis) fn new(
        tree: &Tree,
        facts: &[Facts],
        sides: &[NodeId],
        is_forced: bool,
    ) -> Option<Self> {
        let fewest = if is_forced { 1 } else { Self::FEWEST_LITERALS };
        (sides.len() >= fewest).then_some(())?;
        let nodes = vec![Node { first_edge: NONE, spellings: 1 }];
        let mut draft = Draft {
            tree,
            facts,
            nodes,
            edges: Vec::new(),
            has_false_positives: false,
            node: 0,
            is_literal: true,
        };
        let (mut ends, mut loose, mut is_whole) = (Vec::new(), Vec::new(), Vec::new());
        for (index, &side) in (0..).zip(sides) {
            (draft.node, draft.is_literal) = (0, true);
            let is_complete = draft.add(side, 4).is_some();
            is_whole.push(is_complete && draft.is_literal && draft.node != 0);
            match draft.node {
                0 => loose.push(index),
                node => ends.push((node, index)),
            }
        }
        ends.sort_unstable();
        (ends.chunk_by(|a, b| a.0 == b.0).count() >= fewest).then_some(())?;
        if draft.has_false_positives {
            is_whole.fill(false);
        }
        let mut sides_of = vec![&ends[..0]; draft.nodes.len()];
        ends.chunk_by(|a, b| a.0 == b.0).for_each(|sides| sides_of[sides[0].0 as usize] = sides);
        let cells = draft.pack(&sides_of)?;
        let mut trie = Self { cells, is_whole, loose, columns: Vec::new(), prefixes: Vec::new() };
        draft.summarise(&sides_of, &mut trie);
        Some(trie)
    }
}

impl Draft<'_> {
    /// Follows the literal text that the node starts with. `None` if it goes on otherwise.
    fn add(&mut self, id: NodeId, depth: usize) -> Option<()> {
        let facts = &self.facts[id];
        match &self.tree[id] {
            Kind::Literal { bytes, fold } => bytes.iter().try_for_each(|&byte| {
                let cases = 1 + usize::from(*fold && byte.is_ascii_alphabetic());
                self.add_letter(&[byte, byte ^ 0x20].map(spell_byte)[..cases])
            }),
            Kind::Chars(set) => self.add_letter(&spell_set(set)?),
            _ if facts.is_byte && (1..=2).contains(&facts.first.len()) => {
                self.add_letter(&Vec::from_iter(facts.first.iter().map(spell_byte)))
            }
            Kind::Sequence(items) if depth > 0 => {
                items.iter().try_for_each(|&item| self.add(item, depth - 1))
            }
            Kind::Group { body, .. } if depth > 0 => {
                self.is_literal = false;
                self.add(*body, depth - 1)
            }
            _ => {
                self.is_literal = false;
                (facts.max_len == 0).then_some(())
            }
        }
    }

    /// Steps to the node that all the spellings lead to, unless they already lead apart.
    fn add_letter(&mut self, spellings: &[Spelling]) -> Option<()> {
        let mut last_steps = [(0, 0, None); MOST_SPELLINGS];
        for (step, (bytes, len)) in last_steps.iter_mut().zip(spellings) {
            let (&last, lead) = bytes[..*len].split_last()?;
            let parent = lead.iter().fold(self.node, |node, &byte| {
                let child = self.child(node, byte).unwrap_or_else(|| self.link(node, byte, None));
                self.has_false_positives |= self.nodes[child as usize].spellings > 1;
                child
            });
            *step = (parent, last, self.child(parent, last));
        }
        let last_steps = &last_steps[..spellings.len()];
        let mut known = last_steps.iter().filter_map(|step| step.2);
        let mut target = known.next();
        known.all(|child| Some(child) == target).then_some(())?;
        if let Some(target) = target {
            self.has_false_positives |= usize::from(self.nodes[target as usize].spellings)
                != spellings.len()
                || last_steps.iter().any(|step| step.2.is_none());
        }
        for &(parent, byte, _) in last_steps.iter().filter(|step| step.2.is_none()) {
            target = Some(self.link(parent, byte, target));
        }
        self.node = target?;
        Some(())
    }

    fn edges_of(&self, node: u32) -> impl Iterator<Item = &Edge> + Clone {
        let edge = |index: u32| self.edges.get(index as usize);
        std::iter::successors(edge(self.nodes[node as usize].first_edge), move |last| {
            edge(last.sibling)
        })
    }

    fn child(&self, node: u32, byte: u8) -> Option<u32> {
        self.edges_of(node).find(|edge| edge.byte == byte).map(|edge| edge.child)
    }

    /// Adds an edge to the child, or to a new one.
    fn link(&mut self, parent: u32, byte: u8, child: Option<u32>) -> u32 {
        let child = child.unwrap_or_else(|| {
            self.nodes.push(Node { first_edge: NONE, spellings: 0 });
            self.nodes.len() as u32 - 1
        });
        let spellings = &mut self.nodes[child as usize].spellings;
        *spellings = spellings.saturating_add(1);
        let first_edge = &mut self.nodes[parent as usize].first_edge;
        let sibling = std::mem::replace(first_edge, self.edges.len() as u32);
        self.edges.push(Edge { byte, child, sibling });
        child
    }

    /// `None` if the cells are too many to number.
    fn pack(&self, sides_of: &[&[(u32, u32)]]) -> Option<Vec<u32>> {
        let (mut cells, mut places) = (Vec::new(), Vec::with_capacity(self.nodes.len()));
        for (node, sides) in (0..).zip(sides_of) {
            let ranks = self.edges_of(node).map(|edge| u32::from(rank(edge.byte)));
            let first = ranks.clone().min().unwrap_or(0);
            let count = ranks.max().map_or(0, |last| last + 1 - first);
            places.push(u32::try_from(cells.len()).ok()?);
            cells.push(first | count << RANKS | if sides.is_empty() { 0 } else { HAS_SIDES });
            cells.resize(cells.len() + count as usize, 0);
            if !sides.is_empty() {
                cells.push(sides.len() as u32);
                cells.extend(sides.iter().map(|&(_, side)| side));
            }
        }
        for (node, &place) in (0..).zip(&places) {
            let first = cells[place as usize] as u8;
            for edge in self.edges_of(node) {
                let index = usize::from(rank(edge.byte) - first);
                cells[place as usize + 1 + index] = places[edge.child as usize];
            }
        }
        Some(cells)
    }

    /// Reads off what a prefilter needs: the trie's first eight levels.
    fn summarise(&self, sides_of: &[&[(u32, u32)]], trie: &mut Trie) {
        /// Letters with many spellings multiply the prefixes.
        const MOST_FOR_A_SIDE: usize = 32;

        let (mut columns, mut shortest) = ([ByteSet::EMPTY; 8], 8);
        let mut pending = vec![(0, [0; 8], 0)];
        while let Some((node, mut bytes, depth)) = pending.pop() {
            if depth == 8 || !sides_of[node as usize].is_empty() {
                shortest = depth.min(shortest);
                trie.prefixes.push((bytes, depth));
                if trie.prefixes.len() > MOST_FOR_A_SIDE * trie.is_whole.len() {
                    return trie.prefixes.clear();
                }
                continue;
            }
            for &Edge { byte, child, .. } in self.edges_of(node) {
                columns[depth] |= ByteSet::of(byte);
                bytes[depth] = byte;
                let is_other_case = self.nodes[child as usize].spellings > 1
                    && byte & 0x20 != 0
                    && self.child(node, byte ^ 0x20) == Some(child);
                if !is_other_case {
                    pending.push((child, bytes, depth + 1));
                }
            }
        }
        trie.columns = columns[..shortest].into();
    }
}

fn spell_byte(byte: u8) -> Spelling {
    ([byte, 0, 0, 0], 1)
}

/// The members of a set that is one letter in its cases, or as small.
fn spell_set(set: &CharSet) -> Option<Vec<Spelling>> {
    let wide = set.ranges.iter().flat_map(|range| range.0..=range.1).filter_map(char::from_u32);
    let spell = |c: char| {
        let mut bytes = [0; 4];
        let len = c.encode_utf8(&mut bytes).len();
        (bytes, len)
    };
    let all = set.bytes.iter().map(spell_byte).chain(wide.map(spell));
    let spellings = Vec::from_iter(all.take(MOST_SPELLINGS + 1));
    (set.takes_only_characters() && spellings.len() <= MOST_SPELLINGS).then_some(spellings)
}
