//! Last stage: where in a text to try the matcher, if it is needed at all.
//!
//! Each strategy has a file, and [`Strategy::choose`] is the one place that picks.

mod anchored;
mod drive;
mod gate;
mod landmark;
mod literal;
mod plan;
mod probes;
mod progress;
mod ready;
mod runs;
mod scan;
pub(crate) mod trace;

pub(crate) use landmark::Landmark;
pub(crate) use progress::Progress;

use crate::analysis::Analysis;
use crate::program;
use crate::search::Matcher;
use crate::syntax::Tree;
use crate::tuning::{Shortcut, Taken, Tuning};
use anchored::Anchored;
use gate::Gate;
use literal::Literal;
use runs::Runs;
use scan::Scan;

/// A match as its start and end, which come back in registers as an `Option` would not.
type Found = (usize, usize);

const NOTHING: Found = (usize::MAX, 0);

#[derive(Debug)]
enum Strategy {
    Literal(Box<Literal>),
    Runs(Box<Runs>),
    Anchored(Anchored),
    Scan(Box<Scan>),
}

impl Strategy {
    fn choose(analysis: &Analysis, tuning: &Tuning, taken: &mut Taken) -> Self {
        let mut allowed = |shortcut| taken.take(tuning, shortcut, true);
        if analysis.tree.sticky {
            Self::Anchored(Anchored::AtEachSearch)
        } else if Anchored::applies(analysis) && allowed(Shortcut::Anchored) {
            Self::Anchored(Anchored::AtOrigin)
        } else if let Some(runs) = Runs::plan(analysis)
            && allowed(Shortcut::Runs)
        {
            Self::Runs(Box::new(runs))
        } else if let Some(literal) = Literal::plan(analysis)
            && allowed(Shortcut::Literal)
        {
            Self::Literal(Box::new(literal))
        } else {
            Self::Scan(Box::default())
        }
    }
}

/// A compiled pattern.
#[derive(Debug)]
pub(crate) struct Engine {
    pub matcher: Matcher,
    gate: Gate,
    strategy: Strategy,
    /// The groups that the matcher does not record, as it does not run: each is the whole match.
    whole_groups: usize,
    /// An iteration finds several matches in one go.
    lists: bool,
    #[cfg_attr(not(feature = "internals"), allow(dead_code))]
    taken: Taken,
}

impl Engine {
    pub fn new(tree: Tree, tuning: Tuning) -> Self {
        let mut taken = Taken::default();
        let analysis = Analysis::new(tree, &tuning);
        let program = program::compile(&analysis, &tuning, &mut taken);
        let strategy = Strategy::choose(&analysis, &tuning, &mut taken);
        let whole_groups = match strategy {
            Strategy::Literal(_) | Strategy::Runs(_) => analysis.tree.groups,
            Strategy::Anchored(_) | Strategy::Scan(_) => 0,
        };
        // A match that no one asked for yet must be cheap to find, and need no room but its span.
        let can_list =
            analysis.whole().is_linear && analysis.whole().min_len > 0 && program.slots == 2;
        let lists =
            taken.take(&tuning, Shortcut::List, can_list && matches!(strategy, Strategy::Scan(_)));
        let gate = if taken.take(&tuning, Shortcut::Gate, true) {
            Gate::new(&analysis)
        } else {
            Gate::OPEN
        };
        let matcher = Matcher { analysis, program, tuning };
        // Planning for a large pattern takes too long to do inside a search, outside its budget.
        if let Strategy::Scan(scan) = &strategy
            && (tuning.plans_at_once || matcher.analysis.facts.len() > probes::FEWEST_HASHED)
        {
            scan.plan(&matcher);
        }
        Self { matcher, gate, strategy, whole_groups, lists, taken }
    }

    #[cfg(feature = "internals")]
    pub fn takes(&self, shortcut: Shortcut) -> bool {
        let planned = matches!(&self.strategy, Strategy::Scan(scan) if scan.plan(&self.matcher).taken.contains(shortcut));
        planned || self.taken.contains(shortcut)
    }

    /// How a text is searched, in words: a sentence for each measure taken.
    pub fn describe(&self) -> Vec<String> {
        match &self.strategy {
            Strategy::Literal(literal) => vec![literal.describe()],
            Strategy::Runs(runs) => vec![runs.describe()],
            Strategy::Anchored(anchored) => vec![anchored.describe()],
            Strategy::Scan(scan) => scan.plan(&self.matcher).describe(),
        }
    }
}
