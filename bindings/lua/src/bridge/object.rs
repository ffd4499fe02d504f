//! Rust values that Lua's collector owns.
//!
//! A userdata holds an `Option<Rc<T>>`. Finalizers can resurrect it, so it may be collected before
//! or during a call that uses it: the first finds `None`, and the second has its own `Rc`.

use std::ffi::{c_int, c_void};
use std::rc::Rc;

use mlua::{Lua, Table, ffi};

use super::{CFunction, Result, Stack, memory};

/// A type's name in Lua. Its address is the registry's key for the type's metatable.
pub struct Class(pub &'static str);

pub trait Object: Sized + 'static {
    /// A static that no other type uses.
    fn class() -> &'static Class;
}

pub(super) type Slot<T> = Option<Rc<T>>;

fn key<T: Object>() -> *const c_void {
    std::ptr::from_ref(T::class()).cast()
}

/// Makes this the metatable of `T`, unless an earlier loading of the module gave it one.
pub fn register<T: Object>(lua: &Lua, metatable: Table) -> mlua::Result<()> {
    unsafe extern "C-unwind" fn collect<T: Object>(state: *mut ffi::lua_State) -> c_int {
        // SAFETY: Lua is calling, and the slot is not borrowed between calls.
        unsafe {
            if let Some(slot) = slot::<T>(state, 1) {
                memory::drop_collected((*slot).take());
            }
        }
        0
    }

    metatable.set("__gc", CFunction(collect::<T>))?;
    metatable.set("__name", T::class().0)?;
    metatable.set("__metatable", T::class().0)?;
    // SAFETY: mlua protects the closure, which starts with the metatable on its stack.
    unsafe {
        lua.exec_raw(metatable, |state| {
            let is_new =
                ffi::lua_rawgetp(state, ffi::LUA_REGISTRYINDEX, key::<T>()) == ffi::LUA_TNIL;
            ffi::lua_pop(state, 1);
            if is_new {
                ffi::lua_rawsetp(state, ffi::LUA_REGISTRYINDEX, key::<T>());
            }
        })
    }
}

impl Stack<'_> {
    /// Pushes a userdata that owns the value, and has one user value.
    pub fn push_object<T: Object>(self, value: T) -> Result {
        // SAFETY: the userdata has a slot's size and Lua's alignment, which suits a pointer. It is
        // empty until nothing can raise, and `register` has stored the metatable.
        unsafe {
            self.protect(0, 1, |state| {
                ffi::lua_newuserdatauv(state, size_of::<Slot<T>>(), 1)
                    .cast::<Slot<T>>()
                    .write(None);
                ffi::lua_rawgetp(state, ffi::LUA_REGISTRYINDEX, key::<T>());
                ffi::lua_setmetatable(state, -2);
            })?;
            *ffi::lua_touserdata(self.state, -1).cast::<Slot<T>>() = Some(Rc::new(value));
        }
        Ok(())
    }
}

/// The `T` in an argument, if that is one.
#[inline(always)]
pub(super) fn get<T: Object>(stack: Stack, index: c_int) -> Slot<T> {
    // SAFETY: the stack always has two free slots, and the `Rc` is cloned before Lua runs again.
    unsafe { (*slot::<T>(stack.state, index)?).clone() }
}

/// # Safety
///
/// The index is acceptable to Lua, and the stack has two free slots.
#[inline(always)]
unsafe fn slot<T: Object>(state: *mut ffi::lua_State, index: c_int) -> Option<*mut Slot<T>> {
    // SAFETY: the caller's promise; none of these raises.
    unsafe {
        let userdata = ffi::lua_touserdata(state, index);
        if userdata.is_null() || ffi::lua_getmetatable(state, index) == 0 {
            return None;
        }
        ffi::lua_rawgetp(state, ffi::LUA_REGISTRYINDEX, key::<T>());
        let is_ours = ffi::lua_rawequal(state, -1, -2) != 0;
        ffi::lua_pop(state, 2);
        is_ours.then_some(userdata.cast())
    }
}
