//! Anchors, word edges and lookbehind, in the assertions that aardio has.
//!
//! Each of them asks of one set whether the characters on the two sides are in it, are not, or are
//! missing: a table of nine cells. The neighbouring items rule most cells out, and the shortest
//! formula that is right in the others is written.

use bstr::ByteSlice;

use super::Refusal;
use super::draft::{
    any_of, cases, items_of, nothing, of_set, one_character, operators_above, tidy,
};
use crate::exact::Work;
use crate::syntax::{Anchor, Kind, NodeId, Tree};
use crate::text::{ByteSet, CharSet};

// What can be on one side of a place, as bits.
const IN: u8 = 1;
const OUT: u8 = 2;
const EDGE: u8 = 4;
const SOME: u8 = IN | OUT;
const ANY: u8 = SOME | EDGE;

/// A bit for each pair of what is behind and what is ahead.
type Table = u16;

fn cells(behind: u8, ahead: u8) -> Table {
    (0..3).filter(|row| behind >> row & 1 != 0).map(|row| Table::from(ahead) << (3 * row)).sum()
}

/// One of aardio's assertions, on the set, its complement, or any character.
#[derive(Clone, Copy)]
enum Test {
    NonEmptyEnd,
    Boundary(u8),
    Ahead(u8),
}

/// A test, and whether it is negated. The plainest come first.
const TESTS: [(Test, bool); 14] = {
    use Test::{Ahead, Boundary, NonEmptyEnd};
    [
        (NonEmptyEnd, false),
        (Boundary(SOME), false),
        (Boundary(IN), false),
        (Boundary(OUT), false),
        (Ahead(SOME), true),
        (Ahead(IN), false),
        (Ahead(IN), true),
        (Ahead(OUT), true),
        (Ahead(OUT), false),
        (Ahead(SOME), false),
        (Boundary(SOME), true),
        (Boundary(IN), true),
        (Boundary(OUT), true),
        (NonEmptyEnd, true),
    ]
};

fn table((test, negated): (Test, bool)) -> Table {
    let holds = match test {
        Test::NonEmptyEnd => cells(SOME, EDGE),
        Test::Boundary(set) => cells(ANY & !set, set | EDGE) & !cells(EDGE, EDGE),
        Test::Ahead(set) => cells(ANY, set),
    };
    if negated { !holds } else { holds }
}

pub(super) fn respell(tree: Tree, work: &mut Work) -> Result<Tree, Refusal> {
    let mut tree = hoist_anchors(tree)?;
    let (root, kept) = (tree.root(), [false, true].map(|at_end| own_anchor(&tree, at_end)));
    let (mut changes, mut known) = (Vec::new(), Vec::<(CharSet, Vec<Table>)>::new());
    let operators = operators_above(&tree);
    for id in (0..root).filter(|&id| !kept.contains(&Some(id))) {
        let is_behind = |id: NodeId| matches!(tree[id], Kind::Look { behind: true, .. });
        // A lookbehind is respelled whole.
        if std::iter::successors(operators[id], |&id| operators[id]).any(is_behind) {
            continue;
        }
        let Some((set, wanted)) = question(&tree, id)? else { continue };
        let index = known.iter().position(|(other, _)| *other == set).unwrap_or(known.len());
        if index == known.len() {
            work.spend(tree.nodes.len() * (200 + 20 * set.ranges.len()))?;
            known.push((set.clone(), possible_cells(&tree, &set)));
        }
        work.spend(5_000)?;
        changes.push((id, formula(wanted, known[index].1[id]), set));
    }
    for (id, terms, set) in changes {
        let span = tree.span(id);
        let mut add = |kind| tree.add(kind, span.clone());
        let mut term = |tests: &Vec<usize>| {
            let items = tests.iter().map(|&test| add_test(TESTS[test], &set, &mut add)).collect();
            add(Kind::Sequence(items))
        };
        tree.nodes[id].kind = match &terms[..] {
            [] => Kind::Byte(ByteSet::EMPTY),
            terms => any_of(terms.iter().map(&mut term).collect()),
        };
    }
    tidy(&tree, root)
}

fn add_test(
    (test, negated): (Test, bool),
    set: &CharSet,
    add: &mut impl FnMut(Kind) -> NodeId,
) -> NodeId {
    let operand = |which| match which {
        IN => of_set(set.clone()),
        OUT => of_set(set.complement()),
        _ => of_set(CharSet::of_code_points([]).complement()),
    };
    let body = match test {
        Test::NonEmptyEnd => add(Kind::Anchor(Anchor::NonEmptyEnd)),
        Test::Boundary(which) => {
            let body = add(operand(which));
            add(Kind::Boundary(body))
        }
        Test::Ahead(which) => add(operand(which)),
    };
    let is_look = negated || matches!(test, Test::Ahead(_));
    if is_look { add(Kind::Look { body, negated, behind: false }) } else { body }
}

/// The set and the table of an assertion that aardio lacks.
fn question(tree: &Tree, id: NodeId) -> Result<Option<(CharSet, Table)>, Refusal> {
    let breaks = || CharSet::of_code_points([(0xA, 0xA), (0xD, 0xD), (0x2028, 0x2029)]);
    let line_feed = || CharSet::of_code_points([(0xA, 0xA)]);
    let word_edges = cells(IN, OUT | EDGE) | cells(OUT | EDGE, IN);
    let (set, holds, negated) = match tree[id] {
        Kind::Anchor(Anchor::TextStart) => (breaks(), cells(EDGE, ANY), false),
        Kind::Anchor(Anchor::TextEnd) => (breaks(), cells(ANY, EDGE), false),
        Kind::Anchor(Anchor::InnerLineStart) => {
            (line_feed(), cells(EDGE, ANY) | cells(IN, SOME), false)
        }
        Kind::Anchor(Anchor::LineEnd { any_break: false }) => {
            (line_feed(), cells(ANY, IN | EDGE), false)
        }
        Kind::Anchor(Anchor::LineStart { .. }) => (breaks(), cells(IN | EDGE, ANY), false),
        Kind::Anchor(Anchor::LineEnd { .. }) => (breaks(), cells(ANY, IN | EDGE), false),
        Kind::Anchor(Anchor::WordEdge { negated }) => {
            (CharSet::new(ByteSet::WORD, Vec::new(), false), word_edges, negated)
        }
        #[cfg(feature = "unicode-properties")]
        Kind::Anchor(Anchor::UnicodeWordEdge { negated }) => {
            (crate::syntax::regex::word_characters().clone(), word_edges, negated)
        }
        Kind::Look { body, negated, behind: true } => {
            let mut sides =
                if let Kind::Or { sides, .. } = &tree[body] { sides.clone() } else { vec![body] };
            let count = sides.len();
            sides.retain(|&side| !matches!(tree[side], Kind::Anchor(Anchor::TextStart)));
            let sets: Option<Vec<_>> =
                sides.iter().map(|&side| one_character(tree, side)).collect();
            let why = "only a boundary looks behind, and it tells of one character";
            let sets = sets.ok_or(Refusal::Part(tree.span(id), why))?;
            let behind = if sides.len() < count { IN | EDGE } else { IN };
            (
                CharSet::of_code_points(sets.iter().flat_map(CharSet::units)),
                cells(behind, ANY),
                negated,
            )
        }
        _ => return Ok(None),
    };
    Ok(Some((set, if negated { !holds } else { holds })))
}

/// Alternatives, each a list of indices into [`TESTS`], that agree with `wanted` in the possible cells.
fn formula(wanted: Table, possible: Table) -> Vec<Vec<usize>> {
    let tables = TESTS.map(table);
    let mut terms = vec![(Vec::new(), possible)];
    // Three tests can single out any cell.
    for length in 0..3 {
        for index in 0..terms.len() {
            let (tests, holds) = terms[index].clone();
            let later = tests.last().map_or(0, |last| last + 1)..TESTS.len();
            let longer = later.map(|test| ([&tests[..], &[test]].concat(), holds & tables[test]));
            terms.extend(longer.filter(|_| tests.len() == length && holds & !wanted != 0));
        }
    }
    terms.retain(|(_, holds)| holds & !wanted == 0);
    let (mut missing, mut chosen) = (wanted & possible, Vec::new());
    while missing != 0 {
        let best = terms.iter().min_by_key(|(_, holds)| (holds & missing).count_zeros());
        let (tests, holds) =
            best.filter(|best| best.1 & missing != 0).expect("each cell has a term");
        chosen.push(tests.clone());
        missing &= !holds;
    }
    chosen
}

/// For each node, the cells in which it can stand on a way that matches, to judge by what the other
/// nodes consume.
fn possible_cells(tree: &Tree, set: &CharSet) -> Vec<Table> {
    /// In place of `EDGE`, for the ends of a node: it may consume nothing.
    const EMPTY: u8 = EDGE;

    let then = |near: u8, far: u8| if near & EMPTY == 0 { near } else { near & SOME | far };
    let outside = set.complement();
    let sides = |other: &CharSet| {
        u8::from(other.overlaps(set)) * IN + u8::from(other.overlaps(&outside)) * OUT
    };
    // What each node can start with, and end with.
    let mut ends: Vec<[u8; 2]> = Vec::new();
    for (id, node) in tree.nodes.iter().enumerate() {
        let children = node.kind.children().map(|child| ends[child]);
        let own = match &node.kind {
            Kind::Literal { bytes, fold } => [bytes.chars().next(), bytes.chars().next_back()]
                .map(|c| c.map_or(EMPTY, |c| sides(&cases(c, *fold)))),
            Kind::Byte(_) | Kind::Chars(_) => {
                [one_character(tree, id).as_ref().map_or(SOME, sides); 2]
            }
            Kind::Sequence(_) | Kind::Group { .. } => children
                .fold([EMPTY; 2], |all, item| [then(all[0], item[0]), then(item[1], all[1])]),
            Kind::Or { .. } => {
                children.fold([0; 2], |all, side| [all[0] | side[0], all[1] | side[1]])
            }
            Kind::Repeat { body, count, .. } => {
                ends[*body].map(|end| end | if count.min == 0 { EMPTY } else { 0 })
            }
            Kind::Backreference { .. } => [ANY; 2],
            _ => [EMPTY; 2],
        };
        ends.push(own);
    }
    let mut around = vec![[ANY; 2]; tree.nodes.len()];
    for (id, node) in tree.nodes.iter().enumerate().rev() {
        let [mut behind, mut ahead] = around[id];
        // A final choice is made whether or not what follows matches.
        if node.kind.is_final_choice() {
            ahead = ANY;
        }
        match &node.kind {
            Kind::Sequence(items) => {
                for (&forwards, &backwards) in items.iter().zip(items.iter().rev()) {
                    (around[forwards][0], around[backwards][1]) = (behind, ahead);
                    (behind, ahead) =
                        (then(ends[forwards][1], behind), then(ends[backwards][0], ahead));
                }
            }
            Kind::Repeat { body, count, .. } if count.max > 1 => {
                around[*body] = [behind | ends[*body][1] & SOME, ahead | ends[*body][0] & SOME];
            }
            Kind::Look { body, .. } => around[*body] = [behind, ANY],
            kind => kind.children().for_each(|child| around[child] = [behind, ahead]),
        }
    }
    let empty_text = if ends[tree.root()][0] & EMPTY == 0 { cells(EDGE, EDGE) } else { 0 };
    around.into_iter().map(|[behind, ahead]| cells(behind, ahead) & !empty_text).collect()
}

/// The first or the last of some nodes, and the anchor for that end of a text.
fn at_one_end(nodes: &[NodeId], at_end: bool) -> (Option<NodeId>, Anchor) {
    match at_end {
        true => (nodes.last().copied(), Anchor::TextEnd),
        false => (nodes.first().copied(), Anchor::TextStart),
    }
}

/// The anchor that will be the pattern's first or last byte, where aardio has it too.
fn own_anchor(tree: &Tree, at_end: bool) -> Option<NodeId> {
    let (item, anchor) = at_one_end(&items_of(tree, tree.root()), at_end);
    let item = if let Kind::Or { sides, atomic: false } = &tree[item?] {
        at_one_end(sides, at_end).0?
    } else {
        item?
    };
    matches!(tree[item], Kind::Anchor(found) if found == anchor).then_some(item)
}

/// Moves an anchor that every way starts or ends with out of groups and alternatives.
fn hoist_anchors(mut tree: Tree) -> Result<Tree, Refusal> {
    let root = tree.root();
    let mut items = items_of(&tree, root);
    for at_end in [false, true] {
        let anchor = at_one_end(&[], at_end).1;
        let (mut pending, mut found, mut is_everywhere) = (vec![root], Vec::new(), true);
        while let Some(id) = pending.pop() {
            match &tree[id] {
                Kind::Anchor(one) if *one == anchor => found.push(id),
                Kind::Sequence(items) if !items.is_empty() => {
                    pending.extend(at_one_end(items, at_end).0)
                }
                kind @ (Kind::Or { atomic: false, .. } | Kind::Group { .. }) => {
                    pending.extend(kind.children())
                }
                _ => is_everywhere = false,
            }
        }
        if is_everywhere {
            found.iter().for_each(|&id| tree.nodes[id].kind = nothing());
            let hoisted = tree.add(Kind::Anchor(anchor), tree.span(found[0]));
            items.insert(if at_end { items.len() } else { 0 }, hoisted);
        }
    }
    tree.nodes[root].kind = Kind::Sequence(items);
    tidy(&tree, root)
}
