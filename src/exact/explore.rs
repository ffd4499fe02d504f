//! Tries all texts, the shorter first, by putting one more unit in front.

use std::collections::{BTreeMap, BTreeSet, HashSet, VecDeque};
use std::rc::Rc;

use super::{Exact, Id, MAYBE, NO, State, TooLarge, YES};

/// The most that the visited configurations may hold.
const MOST_BYTES: usize = 64 << 20;

/// The states that a goal depends on.
#[derive(Default)]
struct Cone {
    /// Each comes after those that it is worked out from.
    gates: Vec<Id>,
    /// A state that reads a unit, its set, and its next state.
    readers: Vec<(Id, u32, Id)>,
}

/// Units that no set tells apart.
struct Class {
    example: u32,
    /// Sorted.
    sets: Vec<u32>,
}

/// The readers that are not false at a place, each with its truth.
type Configuration = Rc<[(Id, u8)]>;

impl Exact {
    /// A shortest text at whose start the goal may hold, after some unit or after none.
    pub fn shortest_text(&mut self, goal: Id) -> Result<Option<Vec<u32>>, TooLarge> {
        self.explore(goal, true)
    }

    /// Whether there is such a text. The next unit alone mostly shows that there is none.
    #[cfg(feature = "regex-syntaxes")]
    pub fn may_hold(&mut self, goal: Id) -> Result<bool, TooLarge> {
        Ok(self.explore(goal, false)?.is_some() && self.explore(goal, true)?.is_some())
    }

    fn explore(&mut self, goal: Id, reads_on: bool) -> Result<Option<Vec<u32>>, TooLarge> {
        let cone = self.cone(goal, reads_on)?;
        let looked_back = |&gate: &Id| match self.states[gate as usize] {
            State::Behind(set) => Some(set),
            _ => None,
        };
        let behind: HashSet<u32> = cone.gates.iter().filter_map(looked_back).collect();
        let classes =
            self.classes(cone.readers.iter().map(|r| r.1).chain(behind.iter().copied()).collect())?;
        // For each list of sets that can hold the unit behind: for each set, its classes among those.
        let mut contexts = BTreeMap::from([(Vec::new(), Vec::new())]);
        for (index, class) in classes.iter().enumerate() {
            let context = class.sets.iter().copied().filter(|set| behind.contains(set)).collect();
            let members: &mut Vec<Vec<usize>> = contexts.entry(context).or_default();
            self.work.spend(4 * self.sets.len().saturating_sub(members.len()))?;
            members.resize(self.sets.len(), Vec::new());
            class.sets.iter().for_each(|&set| members[set as usize].push(index));
        }

        let mut truth = vec![NO as u8; self.states.len()];
        (truth[MAYBE as usize], truth[YES as usize]) = (MAYBE as u8, YES as u8);
        // For each configuration: the unit that was put in front, and the one that it came from.
        let (mut origins, mut bytes) = (vec![(0, 0)], 0);
        let mut seen = HashSet::from([Configuration::from([])]);
        let mut queue = VecDeque::from([(0, Configuration::from([]))]);
        let mut successors = vec![Vec::new(); classes.len()];
        while let Some((number, configuration)) = queue.pop_front() {
            configuration.iter().for_each(|&(reader, value)| truth[reader as usize] = value);
            for (context, members) in &contexts {
                self.work.spend(2 * cone.gates.len() + cone.readers.len())?;
                self.evaluate(&cone.gates, context, &mut truth);
                if truth[goal as usize] != NO as u8 {
                    let way =
                        std::iter::successors(Some(number), |&at: &usize| Some(origins[at].1));
                    return Ok(Some(
                        way.take_while(|&at| at > 0).map(|at| origins[at].0).collect(),
                    ));
                }
                for &(reader, set, next) in &cone.readers {
                    let value = truth[next as usize];
                    if let (1.., Some(classes)) = (value, members.get(set as usize)) {
                        classes.iter().for_each(|&class| successors[class].push((reader, value)));
                    }
                }
            }
            configuration.iter().for_each(|&(reader, _)| truth[reader as usize] = NO as u8);
            for (class, successor) in classes.iter().zip(&mut successors) {
                self.work.spend(20 + 12 * successor.len())?;
                if !seen.contains(&successor[..]) {
                    bytes += 96 + size_of_val(&successor[..]);
                    let successor = Configuration::from(&successor[..]);
                    seen.insert(successor.clone());
                    queue.push_back((origins.len(), successor));
                    origins.push((class.example, number));
                }
                successor.clear();
            }
            if bytes > MOST_BYTES {
                return Err(TooLarge);
            }
        }
        Ok(None)
    }

    fn evaluate(&self, gates: &[Id], behind: &[u32], truth: &mut [u8]) {
        for &gate in gates {
            let of = |id: Id| truth[id as usize];
            truth[gate as usize] = match self.states[gate as usize] {
                State::Either(a, b) => of(a).max(of(b)),
                State::Both(a, b) => of(a).min(of(b)),
                State::Not(a) => YES as u8 - of(a),
                State::Behind(set) if behind.binary_search(&set).is_ok() => YES as u8,
                _ => NO as u8,
            };
        }
    }

    /// Unless it `reads_on`, nothing is known of the text after one unit.
    fn cone(&mut self, goal: Id, reads_on: bool) -> Result<Cone, TooLarge> {
        let (mut cone, mut is_met) = (Cone::default(), vec![false; self.states.len()]);
        // What follows a unit waits until the gates of this place are all in order.
        let (mut later, mut stack) = (vec![goal], Vec::new());
        while let Some((id, is_ready)) = stack.pop().or_else(|| Some((later.pop()?, false))) {
            if is_ready {
                cone.gates.push(id);
            } else if !std::mem::replace(&mut is_met[id as usize], true) {
                match self.states[id as usize] {
                    State::Constant => {}
                    State::Unit { set, next } => {
                        let next = if reads_on || next <= YES { next } else { MAYBE };
                        cone.readers.push((id, set, next));
                        later.push(next);
                    }
                    State::Behind(_) => cone.gates.push(id),
                    State::Either(a, b) | State::Both(a, b) => {
                        stack.extend([(id, true), (a, false), (b, false)])
                    }
                    State::Not(a) => stack.extend([(id, true), (a, false)]),
                }
            }
        }
        self.work.spend(self.states.len() / 8 + 20 * (cone.gates.len() + cone.readers.len()))?;
        Ok(cone)
    }

    /// With the most readable examples first.
    fn classes(&mut self, sets: BTreeSet<u32>) -> Result<Vec<Class>, TooLarge> {
        const MOST_MEMBERSHIPS: usize = MOST_BYTES / 8;

        let ranges = |&set: &u32| self.sets[set as usize].iter().map(move |&range| (set, range));
        let mut starts =
            Vec::from_iter("\0 !0A[a\u{7F}¡一".chars().map(u32::from).chain([0xD800, 0xE000]));
        starts
            .extend(sets.iter().flat_map(ranges).flat_map(|(_, (first, last))| [first, last + 1]));
        starts.retain(|&start| start <= self.any()[0].1);
        starts.sort_unstable();
        starts.dedup();
        let (mut holders, mut memberships) = (vec![Vec::new(); starts.len()], 0);
        for (set, (first, last)) in sets.iter().flat_map(ranges) {
            let covered =
                starts.partition_point(|&s| s < first)..starts.partition_point(|&s| s <= last);
            memberships += covered.len();
            if memberships > MOST_MEMBERSHIPS {
                return Err(TooLarge);
            }
            holders[covered].iter_mut().for_each(|holders| holders.push(set));
        }
        self.work.spend(100 * starts.len() + 10 * memberships)?;
        let pieces = starts.into_iter().zip(holders).filter_map(|(example, sets)| {
            Some((awkwardness(char::from_u32(example)?), Class { example, sets }))
        });
        let (mut pieces, mut seen) = (Vec::from_iter(pieces), HashSet::new());
        pieces.sort_by_key(|piece| piece.0);
        Ok(pieces
            .into_iter()
            .map(|piece| piece.1)
            .filter(|class| seen.insert(class.sets.clone()))
            .collect())
    }
}

fn awkwardness(example: char) -> u8 {
    match example {
        'a'..='z' => 0,
        '0'..='9' | 'A'..='Z' => 1,
        '!'..='~' => 2,
        '\0'..='\u{7F}' if example.is_whitespace() => 3,
        '\u{100}'.. if example.is_alphanumeric() => 4,
        _ => 5,
    }
}
