//! What `js/module.ts` calls. It fills the arguments, makes one call, and reads the reply, all in
//! buffers of this module. Offsets are bytes.

mod calls;
mod reply;
mod set;

use std::cell::RefCell;

use calls::State;

thread_local!(static STATE: RefCell<State> = RefCell::default());

/// Makes room for an argument, and gives its address; null if there is no room.
// SAFETY: here and below, nothing else in the module has the name.
#[unsafe(no_mangle)]
pub extern "C" fn argument(index: usize, len: usize) -> *mut u8 {
    STATE.with_borrow_mut(|state| {
        let buffer = &mut state.arguments[index];
        if buffer.try_reserve(len.saturating_sub(buffer.len())).is_err() {
            return std::ptr::null_mut();
        }
        buffer.resize(len, 0);
        buffer.as_mut_ptr()
    })
}

/// Gives the address of the reply.
#[unsafe(no_mangle)]
pub extern "C" fn call(
    operation: u32,
    slot: usize,
    first: usize,
    second: usize,
    max_steps: f64,
) -> *const u8 {
    STATE.with_borrow_mut(|state| state.call(operation, slot, [first, second], max_steps).as_ptr())
}
