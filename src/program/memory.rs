//! What a program holds on the heap.

use super::{LazyRun, Op, Program, Run};
use crate::simd::CharClass;
use crate::text::room_of;

impl Program {
    pub fn heap_bytes(&self) -> usize {
        let dispatches = self.dispatches.iter().map(|(_, branch)| branch.heap_bytes());
        let parts = self.insts.iter().map(|inst| of_op(&inst.op)).chain(dispatches);
        #[cfg(feature = "regex-syntaxes")]
        let parts = parts.chain([room_of(&self.loops)]);
        room_of(&self.insts) + room_of(&self.dispatches) + parts.sum::<usize>()
    }
}

fn of_op(op: &Op) -> usize {
    let of_class = |class: &CharClass| size_of_val(class) + class.set.heap_bytes();
    let of_run = |run: &Run| size_of_val(run) + run.chars.as_deref().map_or(0, of_class);
    let own = match op {
        Op::Byte(set) | Op::Edge { set, .. } | Op::Peek { set, .. } => size_of_val(&**set),
        Op::Ranges(ranges) => size_of_val(&**ranges),
        Op::ShortRun(_, class) | Op::ShortCountedRun(_, class) => size_of_val(&**class),
        Op::Maybe(_, table) => size_of_val(&**table),
        Op::LazyRun(run) => {
            let classes = run.chars.iter().flat_map(|both| both.iter()).map(of_class);
            let landmark =
                run.landmark.iter().map(|it| size_of_val(&**it) + it.way_back.heap_bytes());
            size_of::<LazyRun>() + classes.chain(landmark).sum::<usize>()
        }
        Op::Repeat(repeat) | Op::LazyRepeat(repeat) => size_of_val(&**repeat),
        Op::Chars(set) => size_of_val(&**set) + set.heap_bytes(),
        Op::Fork(fork) => size_of_val(&**fork) + room_of(&fork.ways),
        Op::Branch(branch) | Op::Union(branch) => size_of_val(&**branch) + branch.heap_bytes(),
        _ => 0,
    };
    own + op.run().map_or(0, of_run)
}
