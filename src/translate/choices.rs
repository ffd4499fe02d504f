//! Inside `<>` a choice is final. That changes nothing if no text has a place where an earlier
//! option matches, what follows then fails, and a later option succeeds. The exact automaton decides
//! that for each choice, and one that fails is rewritten into others, or moved outwards.

use std::collections::BTreeMap;

use super::Refusal;
use super::draft::{any_of, items_of, nothing, of_set, one_character, operators_above, tidy};
use crate::analysis::Analysis;
use crate::exact::{Builder, Exact, Id, NO, Next, TooLarge, Work, YES};
use crate::syntax::{Count, Greed, Kind, NodeId, Tree};
use crate::text::CharSet;
use crate::tuning::Tuning;

/// A count is spelled out only up to so many repetitions.
const MOST_COPIES: usize = 4;

/// What is to be done about a choice.
enum Remedy {
    /// A lazy repeat never has to decide.
    MakeGreedy,
    /// It may go on wherever so many of the items after it do not match.
    Guard(usize),
    Restructure,
}

pub(super) fn settle(mut tree: Tree, mut work: Work) -> Result<Tree, Refusal> {
    // No one would write a pattern that has grown more than this.
    let most_nodes = 200 + 4 * tree.nodes.len();
    loop {
        let (root, analysis) = (tree.root(), Analysis::new(tree, &Tuning::default()));
        let mut exact = Exact::new(true, work);
        exact.work.spend(1_000 * analysis.facts.len())?;
        let mut parents = vec![root; root + 1];
        for (id, node) in analysis.tree.nodes.iter().enumerate() {
            node.kind.children().for_each(|child| parents[child] = id);
        }
        let fault = first_fault(&analysis, &parents, &mut exact)?;
        let Some((id, remedy)) = fault else { return Ok(analysis.tree) };
        let is_nullable = analysis.facts.iter().map(|facts| facts.min_len == 0).collect();
        let mut draft = Draft { tree: analysis.tree, parents, is_nullable };
        if root > most_nodes || draft.apply(id, remedy).is_none() {
            let why = "it may have to backtrack, and nothing inside `<>` does";
            return Err(Refusal::Part(draft.tree.span(id), why));
        }
        (tree, work) = (tidy(&draft.tree, root)?, exact.work);
    }
}

/// The innermost of the leftmost choices that cannot be made final as they are.
fn first_fault(
    analysis: &Analysis,
    parents: &[NodeId],
    exact: &mut Exact,
) -> Result<Option<(NodeId, Remedy)>, TooLarge> {
    let (tree, operators) = (&analysis.tree, operators_above(&analysis.tree));
    let is_choice = |id: NodeId, done: usize| match tree[id] {
        ref kind if operators[id].is_none() || kind.is_final_choice() => false,
        Kind::Repeat { count, .. } => (count.min..count.max).contains(&done),
        ref kind => matches!(kind, Kind::Or { .. }),
    };
    let is_any_choice = |id| match tree[id] {
        Kind::Repeat { count, .. } => is_choice(id, count.min),
        _ => is_choice(id, 0),
    };
    if !(0..tree.root()).any(is_any_choice) {
        return Ok(None);
    }
    let mut builder = Builder::new(exact, analysis);
    builder.node(tree.root(), Next::ANYTHING);
    builder.finish()?;
    // A choice stands once for each repetition around it, each time with its own continuation.
    let mut choices = BTreeMap::<NodeId, Vec<(usize, Next)>>::new();
    let mut tasks =
        Vec::from_iter(builder.known.iter().filter(|(task, _)| is_choice(task.0, task.1)));
    tasks.sort_by_key(|(_, state)| **state);
    for (&(id, done, next), _) in tasks {
        choices.entry(id).or_default().push((done, next));
    }
    for (id, stands) in choices {
        let mut question = Question { builder: &mut builder, stands };
        let remedy = match tree[id] {
            Kind::Repeat { body, count, greed } => {
                question.about_repeat(tree, (id, parents[id]), body, count, greed)?
            }
            ref kind => question.about_sides(&Vec::from_iter(kind.children()))?,
        };
        if let Some(remedy) = remedy {
            return Ok(Some((id, remedy)));
        }
    }
    Ok(None)
}

struct Question<'a, 'b> {
    builder: &'a mut Builder<'b>,
    stands: Vec<(usize, Next)>,
}

impl Question<'_, '_> {
    /// Whether the trouble can arise anywhere that the choice stands.
    fn arises(
        &mut self,
        trouble: impl Fn(&mut Builder, usize, Next) -> Id,
    ) -> Result<bool, TooLarge> {
        let mut anywhere = NO;
        for &(done, next) in &self.stands {
            let here = trouble(self.builder, done, next);
            anywhere = self.builder.exact.either(anywhere, here);
            self.builder.finish()?;
        }
        self.builder.exact.may_hold(anywhere)
    }

    fn about_sides(&mut self, sides: &[NodeId]) -> Result<Option<Remedy>, TooLarge> {
        let arises = self.arises(|builder, _, next| {
            let (mut matched, mut succeeded, mut trouble) = (NO, NO, NO);
            for &side in sides.iter().filter(|_| next != Next::ANYTHING) {
                let (matches, succeeds) =
                    (builder.node(side, Next::ANYTHING), builder.node(side, next));
                let exact = &mut *builder.exact;
                let misled = exact.unless(matched, succeeded);
                let lost = exact.both(misled, succeeds);
                trouble = exact.either(trouble, lost);
                (matched, succeeded) =
                    (exact.either(matched, matches), exact.either(succeeded, succeeds));
            }
            trouble
        })?;
        Ok(arises.then_some(Remedy::Restructure))
    }

    fn about_repeat(
        &mut self,
        tree: &Tree,
        (id, parent): (NodeId, NodeId),
        body: NodeId,
        count: Count,
        greed: Greed,
    ) -> Result<Option<Remedy>, TooLarge> {
        let could_take = self.builder.node(body, Next { still: NO, moved: YES });
        if greed == Greed::Greedy {
            let arises = self.arises(|builder, done, next| {
                let another = builder.another((id, done, next), body, count);
                let misled = builder.exact.unless(could_take, another);
                builder.exact.both(misled, next.still)
            })?;
            return Ok(arises.then_some(Remedy::Restructure));
        }
        if !self.arises(|builder, _, next| builder.exact.both(could_take, next.still))? {
            return Ok(Some(Remedy::MakeGreedy));
        }
        let after = followers(tree, parent, id);
        for length in [1, after.len()].into_iter().filter(|_| !after.is_empty()) {
            let then = |next, &item: &NodeId| self.builder.node(item, Next::always(next));
            let guard = after[..length].iter().rfold(YES, then);
            let arises = self.arises(|builder, done, next| {
                let another = builder.another((id, done, next), body, count);
                let misled = builder.exact.unless(guard, next.still);
                builder.exact.both(misled, another)
            })?;
            if !arises {
                return Ok(Some(Remedy::Guard(length)));
            }
        }
        Ok(Some(Remedy::Restructure))
    }
}

/// The items after this one in its sequence.
fn followers(tree: &Tree, parent: NodeId, id: NodeId) -> Vec<NodeId> {
    items_of(tree, parent).into_iter().skip_while(|&item| item != id).skip(1).collect()
}

struct Draft {
    tree: Tree,
    parents: Vec<NodeId>,
    is_nullable: Vec<bool>,
}

impl Draft {
    /// `None` if there is nothing to try.
    fn apply(&mut self, id: NodeId, remedy: Remedy) -> Option<()> {
        let ancestors =
            std::iter::successors(Some(id), |&id| Some(self.parents[id]).filter(|&up| up != id));
        let ancestors: Vec<NodeId> = ancestors.skip(1).collect();
        let is_in_lookahead =
            ancestors.iter().any(|&up| matches!(self.tree[up], Kind::Look { .. }));
        let kind = match (&self.tree[id], remedy) {
            (&Kind::Repeat { body, count, .. }, Remedy::MakeGreedy) => {
                Kind::Repeat { body, count, greed: Greed::Greedy }
            }
            (&Kind::Repeat { body, count, .. }, Remedy::Guard(length)) => {
                self.guarded(id, body, count, length)
            }
            // There it matters only whether some way matches.
            (&Kind::Repeat { body, count, greed: Greed::Greedy }, _)
                if is_in_lookahead && count.max > 1 =>
            {
                Kind::Repeat { body, count, greed: Greed::Lazy }
            }
            _ => {
                let moved = self.as_alternatives(id).or_else(|| self.widen(id));
                return moved
                    .or_else(|| ancestors.into_iter().rev().find_map(|up| self.unroll(up)));
            }
        };
        self.tree.nodes[id].kind = kind;
        Some(())
    }

    /// `a*?bc` as `(?:(?!bc)a)*bc`.
    fn guarded(
        &mut self,
        id: NodeId,
        body: NodeId,
        Count { min, max }: Count,
        length: usize,
    ) -> Kind {
        let stop = followers(&self.tree, self.parents[id], id)[..length].to_vec();
        let sets = (one_character(&self.tree, body), one_character(&self.tree, stop[0]));
        let step = match sets {
            (Some(taken), Some(stop)) if length == 1 => {
                let others = taken.complement().units().into_iter().chain(stop.units());
                of_set(CharSet::of_code_points(others).complement())
            }
            _ => {
                let stop = self.add(Kind::Sequence(stop), id);
                let guard = self.add(Kind::Look { body: stop, negated: true, behind: false }, id);
                Kind::Sequence(vec![guard, body])
            }
        };
        let step = self.add(step, id);
        let more = Count { min: 0, max: if max == Count::UNBOUNDED { max } else { max - min } };
        let parts = [(body, Count { min, max: min }), (step, more)];
        Kind::Sequence(
            parts
                .map(|(body, count)| {
                    self.add(Kind::Repeat { body, count, greed: Greed::Greedy }, id)
                })
                .into(),
        )
    }

    /// `a{1,3}` as `a(?:aa?|)`.
    fn as_alternatives(&mut self, id: NodeId) -> Option<()> {
        let Kind::Repeat { body, count: Count { min, max }, greed } = self.tree[id] else {
            return None;
        };
        // A repetition may not be empty, and an alternative may.
        (!self.is_nullable[body] && (1..MOST_COPIES).contains(&(max - min))).then_some(())?;
        let [least, rest] = [Count { min, max: min }, Count { min: 0, max: max - min - 1 }]
            .map(|count| self.add(Kind::Repeat { body, count, greed }, id));
        let mut sides =
            vec![self.add(Kind::Sequence(vec![body, rest]), id), self.add(nothing(), id)];
        sides.rotate_left(usize::from(greed == Greed::Lazy));
        self.tree.nodes[id].kind = Kind::Sequence(vec![least, self.add(any_of(sides), id)]);
        Some(())
    }

    /// Takes what stands around alternatives into each: first all after them, then all before.
    fn widen(&mut self, id: NodeId) -> Option<()> {
        let parent = self.parents[id];
        let Kind::Or { sides, .. } = self.tree[id].clone() else { return None };
        let Kind::Sequence(items) = self.tree[parent].clone() else {
            return self.as_alternatives(parent);
        };
        let (before, after) = items.split_at(items.iter().position(|&item| item == id)?);
        let (kept, before) = if after.len() > 1 { (before, &[][..]) } else { (&[][..], before) };
        // Choices in front would be tried in another order.
        before.iter().all(|&item| self.has_no_choice(item)).then_some(())?;
        let side = |side| self.add(Kind::Sequence([before, &[side], &after[1..]].concat()), id);
        let sides = sides.into_iter().map(side).collect();
        let wide = self.add(any_of(sides), id);
        self.tree.nodes[parent].kind = Kind::Sequence([kept, &[wide]].concat());
        Some(())
    }

    /// `(?:a+b?){2}` as `a+b?a+b?`.
    fn unroll(&mut self, id: NodeId) -> Option<()> {
        let Kind::Repeat { body, count, .. } = self.tree[id] else { return None };
        (count.min == count.max && count.max <= MOST_COPIES).then_some(())?;
        self.tree.nodes[id].kind = Kind::Sequence(vec![body; count.max]);
        Some(())
    }

    fn has_no_choice(&self, id: NodeId) -> bool {
        match &self.tree[id] {
            kind if kind.is_final_choice() => true,
            Kind::Or { .. } => false,
            Kind::Repeat { count, .. } if count.min < count.max => false,
            Kind::Look { .. } => true,
            kind => kind.children().all(|child| self.has_no_choice(child)),
        }
    }

    /// A new node is blamed on the one that it is made from.
    fn add(&mut self, kind: Kind, from: NodeId) -> NodeId {
        self.tree.add(kind, self.tree.span(from))
    }
}
