//! Functions that call back into Lua.
//!
//! A callback runs unprotected, as that of `string.gsub` does, so that its error meets the caller's
//! message handler with its frames still there. No destructor may be on the C stack then. So such a
//! function is a future, which a userdata owns: it pauses for each call, and if that raises, the
//! collector drops it. A level of recursion through a callback so costs only a small frame.

use std::cell::RefCell;
use std::ffi::c_int;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use mlua::ffi;

use super::object::Slot;
use super::{Class, Item, Object, Reply, Result, Stack, attempt, memory};

/// Fewer than the free slots that [`Stack::make_room`] leaves.
const QUEUED: usize = 3;

type Work<'l> = Pin<Box<dyn Future<Output = Result> + 'l>>;

/// It is just above the arguments while its function runs.
pub struct Task(RefCell<Option<Work<'static>>>);

impl Object for Task {
    fn class() -> &'static Class {
        static CLASS: Class = Class("apat.Task");
        &CLASS
    }
}

impl<'l> Reply<'l> {
    /// Leaves the rest of the function to `work`, whose results are what it pushes.
    pub fn later(&mut self, work: impl Future<Output = Result> + 'l) -> Result {
        assert!(self.stack.height() == 0);
        // SAFETY: only `drive` polls it, within this call. The collector may drop it later, which
        // reads nothing that it borrows.
        let work = unsafe { std::mem::transmute::<Work<'l>, Work<'static>>(Box::pin(work)) };
        self.stack.push_object(Task(RefCell::new(Some(work))))?;
        self.has_task = true;
        Ok(())
    }
}

/// What a paused task wants done with the values on top. It pushes the address of this after them.
struct Request<'a> {
    /// More values, which the driver can push without the cost of protection.
    queue: [Item<'a>; QUEUED],
    queued: usize,
    /// How many of all the values are a function's inputs; `None` to index a table by the last.
    inputs: Option<c_int>,
}

impl Stack<'_> {
    /// Pops a function, calls it, and pushes its first result. If it raises, this never returns.
    pub async fn call<'a>(self, inputs: impl ExactSizeIterator<Item: Into<Item<'a>>>) -> Result {
        assert!(self.height() > 1);
        let count = inputs.len();
        let mut request =
            Request { queue: [Item::Nil; QUEUED], queued: 0, inputs: Some(count as c_int) };
        for (index, input) in inputs.enumerate() {
            if index + QUEUED < count {
                self.push(input.into())?;
            } else {
                request.queue[request.queued] = input.into();
                request.queued += 1;
            }
        }
        self.pause(&request).await
    }

    /// Pops a table, and pushes its value under the key, metamethods included.
    pub async fn look_up(self, key: Item<'_>) -> Result {
        assert!(self.height() > 1);
        self.pause(&Request { queue: [key; QUEUED], queued: 1, inputs: None }).await
    }

    fn pause(self, request: &Request) -> impl Future<Output = Result> {
        let mut address = Some(std::ptr::from_ref(request).cast_mut().cast());
        poll_fn(move |_| {
            let Some(address) = address.take() else { return Poll::Ready(Ok(())) };
            self.make_room()?;
            // SAFETY: there is room, and this does not raise.
            unsafe { ffi::lua_pushlightuserdata(self.state, address) };
            Poll::Pending
        })
    }
}

/// Runs the task to its end, and gives the number of results.
///
/// # Safety
///
/// `later` has pushed the task, and Lua may raise here.
pub(super) unsafe fn drive(stack: Stack) -> c_int {
    let state = stack.state;
    // SAFETY: the caller's promise. A failed task has pushed its error; a paused one has made room,
    // and pushed the address of a request that it holds until it is resumed.
    unsafe {
        loop {
            let Some(progress) = resume(stack) else { ffi::lua_error(state) };
            memory::charge(state);
            if progress.is_ready() {
                ffi::lua_remove(state, stack.arguments + 1);
                return stack.height();
            }
            let request = &*ffi::lua_touserdata(state, -1).cast::<Request>();
            ffi::lua_pop(state, 1);
            request.queue[..request.queued].iter().for_each(|item| item.push(state));
            if let Some(inputs) = request.inputs {
                ffi::lua_call(state, inputs, 1);
            } else {
                ffi::lua_gettable(state, -2);
                ffi::lua_replace(state, -2);
            }
        }
    }
}

/// Out of line, so that its large frame is gone while a callback runs.
#[inline(never)]
fn resume(stack: Stack) -> Option<Poll<()>> {
    attempt(stack, || {
        // SAFETY: `later` put the userdata there, where it cannot be collected.
        let slot =
            unsafe { &*ffi::lua_touserdata(stack.state, stack.arguments + 1).cast::<Slot<Task>>() };
        let task = slot.as_ref().expect("it is not finalized");
        let mut work = task.0.borrow_mut();
        let running = work.as_mut().expect("it has not ended").as_mut();
        let Poll::Ready(outcome) = running.poll(&mut Context::from_waker(Waker::noop())) else {
            return Ok(Poll::Pending);
        };
        *work = None;
        outcome.map(Poll::Ready)
    })
}
