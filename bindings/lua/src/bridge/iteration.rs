//! Rust iterators over a Lua string, as Lua iterator functions.

use std::cell::RefCell;
use std::ffi::c_int;

use mlua::ffi;

use super::object::Slot;
use super::{Arguments, Class, Failure, Item, Object, Reply, Result, enter};

/// Replies with the next item; false at the end.
pub type Step<'t> = Box<dyn FnMut(&mut Reply<'t>) -> Result<bool> + 't>;

/// The state of an iterator function, dropped as soon as it ends. It borrows the text, which its
/// userdata keeps alive as a user value.
pub struct Iteration(RefCell<Option<Step<'static>>>);

impl Object for Iteration {
    fn class() -> &'static Class {
        static CLASS: Class = Class("apat.Iteration");
        &CLASS
    }
}

/// Pushes a function that takes one step at each call. The step can borrow nothing but the text.
pub fn iterate(
    arguments: Arguments,
    reply: &mut Reply,
    begin: impl for<'t> FnOnce(&'t [u8]) -> Result<Step<'t>>,
) -> Result {
    let step = begin(arguments.text()?)?;
    // SAFETY: the text is an argument until it becomes the user value below, which Lua keeps until
    // the userdata is finalized. If that fails first, the step is never taken.
    let step = unsafe { std::mem::transmute::<Step<'_>, Step<'static>>(step) };
    reply.stack.push_object(Iteration(RefCell::new(Some(step))))?;
    arguments.push(1)?;
    // SAFETY: the userdata and the text are the protected function's arguments.
    unsafe {
        reply.stack.protect(2, 1, |state| {
            ffi::lua_setiuservalue(state, 1, 1);
            ffi::lua_pushcclosure(state, next, 1);
        })
    }
}

/// Pushes a function that has no steps to take.
pub fn iterate_nothing(reply: &mut Reply) -> Result {
    unsafe extern "C-unwind" fn end(state: *mut ffi::lua_State) -> c_int {
        // SAFETY: Lua is calling, and so has left room.
        unsafe { ffi::lua_pushnil(state) };
        1
    }

    reply.stack.push_function(end)
}

unsafe extern "C-unwind" fn next(state: *mut ffi::lua_State) -> c_int {
    // SAFETY: Lua is calling. The upvalue is the userdata that `iterate` made, so its text outlives
    // this call, which is all that the step's lifetime needs to say here.
    unsafe {
        enter(state, |reply| {
            let slot = ffi::lua_touserdata(state, ffi::lua_upvalueindex(1));
            let iteration = (*slot.cast::<Slot<Iteration>>()).clone();
            let step = iteration.as_ref().and_then(|iteration| iteration.0.try_borrow_mut().ok());
            let mut step = step.ok_or_else(|| {
                Failure::Message(
                    "a finalizer called an iterator that is running or collected".into(),
                )
            })?;
            if let Some(take) = &mut *step
                && take(std::mem::transmute::<&mut Reply<'_>, &mut Reply<'static>>(&mut *reply))?
            {
                return Ok(());
            }
            *step = None;
            reply.add(Item::Nil)
        })
    }
}

/// The step that replies with each of the items in turn.
pub fn steps<'t, T>(
    mut items: impl Iterator<Item = std::result::Result<T, aardio_pattern::Error>> + 't,
    give: impl Fn(&T, &mut Reply<'t>) -> Result + 't,
) -> Result<Step<'t>> {
    Ok(Box::new(move |reply| match items.next() {
        Some(Ok(ref item)) => give(item, reply).map(|()| true),
        Some(Err(error)) => Err(error.into()),
        None => Ok(false),
    }))
}
