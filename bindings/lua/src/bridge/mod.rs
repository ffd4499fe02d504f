//! Lua's C API, through `mlua::ffi`, behind a safe face.
//!
//! mlua's own callbacks cost more than a short search does, raise userdata where Lua code expects
//! a message, and change the errors that pass through them. So functions are plain C functions.
//!
//! Lua raises by `longjmp`, which must skip no destructor. Hence the one rule: while a function's
//! body runs, whatever can raise (even by running out of memory) runs in [`Stack::protect`]. Only
//! [`enter`], once the body has returned, pushes unprotected, calls callbacks and raises.

mod arguments;
mod iteration;
mod memory;
mod object;
mod reply;
mod stack;
mod tables;
mod task;

use std::ffi::c_int;
use std::panic::{AssertUnwindSafe, catch_unwind};

use mlua::ffi;

pub use arguments::{Arguments, Style};
pub use iteration::{Iteration, iterate, iterate_nothing, steps};
pub use object::{Class, Object, register};
pub use reply::Reply;
pub use stack::{Item, Stack};
pub use tables::Scalar;
pub use task::Task;

pub enum Failure {
    /// An error of ours, still to be made a Lua string.
    Message(String),
    /// What Lua raised, which is on top of the stack.
    Raised,
}

pub type Result<T = ()> = std::result::Result<T, Failure>;

impl From<aardio_pattern::Error> for Failure {
    #[cold]
    fn from(error: aardio_pattern::Error) -> Self {
        Self::Message(error.to_string())
    }
}

/// Adds bytes to a vector that grows with the text.
pub fn extend(vector: &mut Vec<u8>, bytes: &[u8]) -> Result {
    vector.try_reserve(bytes.len()).map_err(|_| Failure::Message("not enough memory".into()))?;
    vector.extend_from_slice(bytes);
    Ok(())
}

pub fn copied(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut copy = Vec::new();
    extend(&mut copy, bytes).map(|()| copy)
}

/// A C function that keeps the rule above.
pub struct CFunction(pub ffi::lua_CFunction);

impl mlua::IntoLua for CFunction {
    fn into_lua(self, lua: &mlua::Lua) -> mlua::Result<mlua::Value> {
        // SAFETY: it is made by `c_function!`, so it neither panics nor raises over a destructor.
        unsafe { lua.create_c_function(self.0) }.map(mlua::Value::Function)
    }
}

/// The Lua function for a body of the form `fn(Arguments, &mut Reply) -> Result`.
macro_rules! c_function {
    ($name:literal, $body:path, $style:ident) => {{
        #[allow(unsafe_code)]
        unsafe extern "C-unwind" fn function(state: *mut mlua::lua_State) -> std::ffi::c_int {
            use $crate::bridge::{Arguments, Style, enter};
            // SAFETY: Lua is calling.
            unsafe {
                enter(state, |reply| {
                    $body(Arguments::new(reply.stack, $name, Style::$style), reply)
                })
            }
        }
        $crate::bridge::CFunction(function)
    }};
}

/// Runs a function's body, then returns its results to Lua or raises its error.
///
/// # Safety
///
/// The caller is a C function that Lua has just called, and holds nothing that needs dropping.
#[inline(always)]
pub unsafe fn enter(
    state: *mut ffi::lua_State,
    body: impl for<'l> FnOnce(&mut Reply<'l>) -> Result + Copy,
) -> c_int {
    // SAFETY: the stack is used only until this call returns.
    let stack = unsafe { Stack::new(state) };
    let mut reply = Reply::new(stack);
    let outcome = attempt(stack, || body(&mut reply));
    // SAFETY: nothing that needs dropping is left, and after a failure its error is on top.
    unsafe {
        memory::charge(state);
        match outcome {
            None => ffi::lua_error(state),
            Some(()) if reply.has_task => task::drive(stack),
            Some(()) => reply.deliver(),
        }
    }
}

/// What `work` gives; or `None`, with its error on top of the stack.
#[inline(always)]
fn attempt<T>(stack: Stack, work: impl FnOnce() -> Result<T>) -> Option<T> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(found)) => return Some(found),
        Ok(Err(Failure::Raised)) => {}
        Ok(Err(Failure::Message(message))) => stack.push_error(&message),
        Err(_) => stack.push_error("a bug in apat: it panicked"),
    }
    None
}
