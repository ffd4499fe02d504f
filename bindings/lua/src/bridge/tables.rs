//! Reading an argument that is a table.

use std::ffi::c_int;

use mlua::ffi;

use super::{Arguments, Item, Result};

/// A key or a value in a table of options.
#[derive(Clone, Copy)]
pub enum Scalar<'a> {
    Boolean(bool),
    Integer(i64),
    Text(&'a [u8]),
    Other,
}

impl<'l> Arguments<'l> {
    /// The value, if it is a simple one.
    fn scalar(self, place: c_int) -> Scalar<'l> {
        match self.kind(place) {
            ffi::LUA_TBOOLEAN => Scalar::Boolean(self.is_true(place)),
            ffi::LUA_TSTRING => self.string(place, "string").map_or(Scalar::Other, Scalar::Text),
            _ => self.integer(place).ok().flatten().map_or(Scalar::Other, Scalar::Integer),
        }
    }

    /// Whether it is a table with a first item.
    pub fn is_list(self, place: c_int) -> bool {
        self.list_len(place) > 0
    }

    /// What `read` makes of each item of a list, which it finds in the list's own place.
    pub fn items<T>(self, place: c_int, read: impl Fn(Arguments) -> Result<T>) -> Result<Vec<T>> {
        let item = |number| {
            self.stack.make_room()?;
            // SAFETY: it is a table, there is room, and a raw read does not raise.
            unsafe { ffi::lua_rawgeti(self.stack.state, self.index(place), number) };
            self.pop_as(place, &read)
        };
        (1..=self.list_len(place)).map(item).collect()
    }

    /// Visits each key and value.
    pub fn fields(self, place: c_int, mut visit: impl FnMut(Scalar, Scalar) -> Result) -> Result {
        if !self.is_table(place) {
            return Err(self.mistyped(place, "table"));
        }
        self.stack.push(Item::Nil)?;
        while self.next_field(place)? {
            self.pop_as(place, |value| {
                value.stack.push_argument(value.index(place) - 1)?;
                value.pop_as(place, |key| visit(key.scalar(place), value.scalar(place)))
            })?;
        }
        Ok(())
    }

    /// Pops a key, or nil to start, and pushes the next key and its value if there is one.
    pub fn next_field(self, place: c_int) -> Result<bool> {
        assert!(self.is_table(place));
        self.push(place)?;
        // SAFETY: the key and the table are the protected function's arguments.
        unsafe {
            self.stack.protect(2, 2, |state| {
                ffi::lua_insert(state, 1);
                if ffi::lua_next(state, 1) == 0 {
                    ffi::lua_settop(state, 3);
                }
            })?;
        }
        let has_ended = self.stack.top_is_nil();
        (0..2).filter(|_| has_ended).for_each(|_| self.stack.pop());
        Ok(!has_ended)
    }

    fn list_len(self, place: c_int) -> ffi::lua_Integer {
        if !self.is_table(place) {
            return 0;
        }
        // SAFETY: the argument is there.
        unsafe { ffi::lua_rawlen(self.stack.state, self.index(place)) as ffi::lua_Integer }
    }
}
