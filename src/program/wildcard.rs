//! What a `.*` allows. Wherever it starts it can reach every later place, so an earlier start is
//! never worse: once it has failed, no way that comes to it later can succeed.

use super::compile::Compiler;
use super::{Inst, LazyRun, Op, Pc, Run, Stride};
use crate::tuning::Shortcut;

impl Compiler<'_> {
    /// Marks as leading each `.*` and `.*?` that is first reached at its earliest place, as it is
    /// when only fixed widths and lazy wildcards come before.
    pub(super) fn exploit_wildcards(&mut self) {
        // With a backreference, the way to a place matters too.
        if self.program.reads_slots {
            return;
        }
        // A greedy wildcard that would have to turn lazy for the next one to be reached so.
        let mut greedy = None;
        for pc in 0..self.pc() {
            let Inst { op, mark, .. } = &self.program.insts[pc];
            let (is_greedy, goes_on) = match op {
                _ if greedy.is_some() && *mark != Inst::NO_MARK => return,
                Op::Run(run) if run.stride == Stride::Any && run.count.is_unbounded() => {
                    (true, run.gives_back)
                }
                Op::LazyRun(run)
                    if run.stop.is_empty() && run.count.is_unbounded() && greedy.is_none() =>
                {
                    (false, true)
                }
                Op::Byte(_) | Op::Set(_) | Op::Word { .. } | Op::Bytes { .. } => continue,
                Op::Edge(_) | Op::Ahead { .. } | Op::Start | Op::Pass => continue,
                _ => return,
            };
            if !self.take(Shortcut::Wildcard, true) {
                return;
            }
            greedy.inspect(|&before| self.make_lazy(before));
            match &mut self.program.insts[pc].op {
                Op::Run(run) => run.leading = true,
                Op::LazyRun(run) => run.leading = true,
                _ => {}
            }
            if !goes_on {
                return;
            }
            greedy = is_greedy.then_some(pc);
        }
    }

    /// Of two greedy wildcards with a fixed width and no group's edge between them, the first may
    /// stop at its first chance: the second still finds the same, last, end that works.
    fn make_lazy(&mut self, pc: Pc) {
        let op = &mut self.program.insts[pc].op;
        if let Op::Run(run) = op {
            let Run { stop, exits: pause, hint, count, leading, .. } = **run;
            *op = Op::LazyRun(Box::new(LazyRun { stop, pause, hint, count, leading, tail: None }));
        }
    }
}
