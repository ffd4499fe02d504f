//! Building values on the stack, without ever raising.

use std::ffi::c_int;
use std::marker::PhantomData;

use aardio_pattern::string::Value;
use mlua::ffi;

use super::{Failure, Result};

/// A value on its way to Lua.
#[derive(Clone, Copy)]
pub enum Item<'a> {
    Nil,
    Boolean(bool),
    Integer(usize),
    Text(&'a [u8]),
}

impl<'a> From<Value<'a>> for Item<'a> {
    #[inline(always)]
    fn from(value: Value<'a>) -> Self {
        match value {
            Value::Text(bytes) => Self::Text(bytes),
            Value::Position(position) => Self::Integer(position),
            // Not nil, which would end a `for` loop and leave a hole in a list.
            Value::Absent => Self::Boolean(false),
        }
    }
}

impl Item<'_> {
    /// # Safety
    ///
    /// The stack has room, and Lua may raise here.
    #[inline(always)]
    pub(super) unsafe fn push(self, state: *mut ffi::lua_State) {
        // SAFETY: the caller's promise.
        unsafe {
            match self {
                Self::Nil => ffi::lua_pushnil(state),
                Self::Boolean(yes) => ffi::lua_pushboolean(state, yes.into()),
                Self::Integer(number) => ffi::lua_pushinteger(state, number as ffi::lua_Integer),
                Self::Text(bytes) => {
                    _ = ffi::lua_pushlstring(state, bytes.as_ptr().cast(), bytes.len())
                }
            }
        }
    }
}

/// The stack of a running C function. Its arguments are never popped, so the strings among them
/// live for `'l`.
#[derive(Clone, Copy)]
pub struct Stack<'l> {
    pub(super) state: *mut ffi::lua_State,
    pub(super) arguments: c_int,
    call: PhantomData<&'l ()>,
}

impl Stack<'_> {
    /// # Safety
    ///
    /// Lua has just called a C function with this state, and that call lasts for `'l`.
    #[inline(always)]
    pub(super) unsafe fn new(state: *mut ffi::lua_State) -> Self {
        // SAFETY: the state is live.
        Self { state, arguments: unsafe { ffi::lua_gettop(state) }, call: PhantomData }
    }

    pub fn push(self, item: Item) -> Result {
        // SAFETY: a fresh C function has room for one value.
        unsafe { self.protect(0, 1, |state| item.push(state)) }
    }

    /// Pushes the number that a text spells, or else nil.
    pub fn push_as_number(self, item: Item) -> Result {
        // SAFETY: as in `push`, and Lua's strings end in a NUL.
        unsafe {
            self.protect(0, 1, |state| {
                item.push(state);
                let text = ffi::lua_tostring(state, 1);
                if text.is_null() || ffi::lua_stringtonumber(state, text) == 0 {
                    ffi::lua_pushnil(state);
                }
            })
        }
    }

    pub(super) fn push_function(self, function: ffi::lua_CFunction) -> Result {
        self.make_room()?;
        // SAFETY: there is room, and a function with no upvalues is not allocated.
        unsafe { ffi::lua_pushcfunction(self.state, function) };
        Ok(())
    }

    /// Pushes an empty table.
    pub fn push_table(self) -> Result {
        // SAFETY: as in `push`.
        unsafe { self.protect(0, 1, |state| ffi::lua_newtable(state)) }
    }

    /// Pops a value, and adds it to the list below it. Adding nil does nothing.
    pub fn append(self) -> Result {
        // SAFETY: the two values are the protected function's arguments, and the first is checked.
        unsafe {
            self.protect(2, 1, |state| {
                ffi::luaL_checktype(state, 1, ffi::LUA_TTABLE);
                ffi::lua_rawseti(state, 1, ffi::lua_rawlen(state, 1) as ffi::lua_Integer + 1);
            })
        }
    }

    /// Adds an item to the list on top.
    pub fn append_item(self, item: Item) -> Result {
        self.push(item)?;
        self.append()
    }

    /// Pops a value, and stores it under the key below it, in the table below that. The key stays.
    pub fn set_field(self) -> Result {
        // SAFETY: the three values are the protected function's arguments, and the first is checked.
        unsafe {
            self.protect(3, 2, |state| {
                ffi::luaL_checktype(state, 1, ffi::LUA_TTABLE);
                ffi::lua_pushvalue(state, 2);
                ffi::lua_insert(state, 3);
                ffi::lua_rawset(state, 1);
            })
        }
    }

    pub fn top_is_nil(self) -> bool {
        self.top_kind() == ffi::LUA_TNIL
    }

    pub fn top_is_function(self) -> bool {
        self.top_kind() == ffi::LUA_TFUNCTION
    }

    fn top_kind(self) -> c_int {
        assert!(self.height() > 0);
        // SAFETY: there is a value on top.
        unsafe { ffi::lua_type(self.state, -1) }
    }

    /// The same stack, with all that is on it now safe from being popped, as arguments are.
    pub(super) fn with_top_held(self) -> Self {
        assert!(self.height() > 0);
        Self { arguments: self.arguments + self.height(), ..self }
    }

    /// Pushes a copy of an argument.
    pub(super) fn push_argument(self, index: c_int) -> Result {
        assert!((1..=self.arguments).contains(&index));
        self.make_room()?;
        // SAFETY: the index is valid and there is room.
        unsafe { ffi::lua_pushvalue(self.state, index) };
        Ok(())
    }

    /// Drops the value on top.
    pub fn pop(self) {
        assert!(self.height() > 0);
        // SAFETY: it is there, and is not an argument.
        unsafe { ffi::lua_pop(self.state, 1) };
    }

    /// Drops all but the arguments, and pushes the message with the caller's file and line. If Lua
    /// has no memory for that, it pushes its own error.
    #[cold]
    pub(super) fn push_error(self, message: &str) {
        // SAFETY: the arguments stay, and the protected function pushes two values before joining them.
        _ = unsafe {
            ffi::lua_settop(self.state, self.arguments);
            self.protect(0, 1, |state| {
                ffi::luaL_where(state, 2);
                Item::Text(message.as_bytes()).push(state);
                ffi::lua_concat(state, 2);
            })
        };
    }

    /// Runs `work` where it may raise, as a C function. That takes the top `inputs` values as its
    /// arguments, and leaves in their place the `outputs` values on top of its own stack.
    ///
    /// # Safety
    ///
    /// `work` uses the API correctly, does not panic, and makes nothing that needs dropping.
    pub(super) unsafe fn protect<F: FnOnce(*mut ffi::lua_State) + Copy>(
        self,
        inputs: c_int,
        outputs: c_int,
        work: F,
    ) -> Result {
        unsafe extern "C-unwind" fn run<F: FnOnce(*mut ffi::lua_State) + Copy>(
            state: *mut ffi::lua_State,
        ) -> c_int {
            // SAFETY: the last argument is the address of `task` below, which is still alive.
            unsafe {
                let (work, outputs) = *ffi::lua_touserdata(state, -1).cast::<(F, c_int)>();
                ffi::lua_pop(state, 1);
                work(state);
                outputs
            }
        }

        assert!(self.height() >= inputs);
        self.make_room()?;
        let mut task = (work, outputs);
        // SAFETY: there is room, none of these allocates, and the call is protected.
        let status = unsafe {
            ffi::lua_pushcfunction(self.state, run::<F>);
            ffi::lua_insert(self.state, -inputs - 1);
            ffi::lua_pushlightuserdata(self.state, (&raw mut task).cast());
            ffi::lua_pcall(self.state, inputs + 1, outputs, 0)
        };
        if status == ffi::LUA_OK { Ok(()) } else { Err(Failure::Raised) }
    }

    /// Ensures the few free slots that any one operation needs.
    pub(super) fn make_room(self) -> Result {
        // SAFETY: the state is live, and this reports failure instead of raising.
        match unsafe { ffi::lua_checkstack(self.state, 4) } {
            0 => Err(Failure::Message("too many values for Lua's stack".into())),
            _ => Ok(()),
        }
    }

    /// The number of values above the arguments.
    #[inline(always)]
    pub(super) fn height(self) -> c_int {
        // SAFETY: the state is live.
        unsafe { ffi::lua_gettop(self.state) - self.arguments }
    }
}
