//! The results of a function.

use std::ffi::c_int;

use super::{Item, Result, Stack};

/// Fewer than the free slots that Lua gives a C function.
const QUEUED: usize = 12;

/// A function returns what it leaves on the stack, and then what it adds here. The usual few values
/// wait until the body has ended, when they can be pushed without the cost of protection.
pub struct Reply<'l> {
    pub stack: Stack<'l>,
    queue: [Item<'l>; QUEUED],
    len: usize,
    /// The results are left to a task.
    pub(super) has_task: bool,
}

const _: () = assert!(!std::mem::needs_drop::<Reply>(), "Lua raises over it");

impl<'l> Reply<'l> {
    #[inline(always)]
    pub(super) fn new(stack: Stack<'l>) -> Self {
        Self { stack, queue: [Item::Nil; QUEUED], len: 0, has_task: false }
    }

    #[inline(always)]
    pub fn add(&mut self, item: Item<'l>) -> Result {
        if self.len == QUEUED {
            self.spill()?;
        }
        self.queue[self.len] = item;
        self.len += 1;
        Ok(())
    }

    #[inline(always)]
    pub fn add_all(&mut self, items: impl IntoIterator<Item: Into<Item<'l>>>) -> Result {
        for item in items {
            self.add(item.into())?;
        }
        Ok(())
    }

    #[cold]
    fn spill(&mut self) -> Result {
        self.len = 0;
        self.queue.iter().try_for_each(|&item| self.stack.push(item))
    }

    /// Pushes the queue, and gives the number of results.
    ///
    /// # Safety
    ///
    /// Lua may raise here.
    #[inline(always)]
    pub(super) unsafe fn deliver(&self) -> c_int {
        let (state, pushed) = (self.stack.state, self.stack.height());
        // SAFETY: there is room, at first or after this check, and the caller allows raising.
        unsafe {
            if pushed > 0 {
                mlua::ffi::luaL_checkstack(state, QUEUED as c_int, c"too many values".as_ptr());
            }
            self.queue.iter().take(self.len).for_each(|item| item.push(state));
        }
        pushed + self.len as c_int
    }
}
