//! Reading a function's arguments, and calling those that are functions or tables.

use std::ffi::{CStr, c_int};
use std::rc::Rc;

use mlua::ffi;

use super::{Failure, Item, Object, Result, Stack, object};

/// `apat.find(text, pattern)` or `pattern:find(text)`.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Function,
    Method,
}

/// A value in a table of options.
pub enum Scalar<'a> {
    Boolean(bool),
    Integer(i64),
    Text(&'a [u8]),
    Other,
}

/// The arguments, by their places in the function style, from 1.
#[derive(Clone, Copy)]
pub struct Arguments<'l> {
    stack: Stack<'l>,
    name: &'static str,
    style: Style,
}

impl<'l> Arguments<'l> {
    #[inline(always)]
    pub fn new(stack: Stack<'l>, name: &'static str, style: Style) -> Self {
        Self { stack, name, style }
    }

    /// The last place that was given.
    pub fn last(self) -> c_int {
        self.stack.arguments
    }

    #[inline(always)]
    pub fn is_nil(self, place: c_int) -> bool {
        matches!(self.kind(place), ffi::LUA_TNONE | ffi::LUA_TNIL)
    }

    pub fn is_function(self, place: c_int) -> bool {
        self.kind(place) == ffi::LUA_TFUNCTION
    }

    pub fn is_table(self, place: c_int) -> bool {
        self.kind(place) == ffi::LUA_TTABLE
    }

    #[inline(always)]
    pub fn is_true(self, place: c_int) -> bool {
        // SAFETY: the argument is there.
        !self.is_nil(place)
            && unsafe { ffi::lua_toboolean(self.stack.state, self.index(place)) } != 0
    }

    /// A string, or a number as one; `expected` is for the error.
    #[inline(always)]
    pub fn string(self, place: c_int, expected: &str) -> Result<&'l [u8]> {
        let (state, index) = (self.stack.state, self.index(place));
        match self.kind(place) {
            ffi::LUA_TSTRING => {}
            ffi::LUA_TNUMBER => {
                self.stack.push_argument(index)?;
                spell_number(self.stack)?;
                // SAFETY: it replaces a number, from which nothing is borrowed.
                unsafe { ffi::lua_replace(state, index) };
            }
            _ => return Err(self.mistyped(place, expected)),
        }
        // SAFETY: it is a string now, and stays an argument.
        Ok(unsafe { bytes_at(state, index) })
    }

    /// The text, which is the first argument.
    #[inline(always)]
    pub fn text(self) -> Result<&'l [u8]> {
        self.string(1, "string")
    }

    /// A position in the text; 1 if it is not given.
    #[inline(always)]
    pub fn start(self, place: c_int) -> Result<isize> {
        let position = self.integer(place)?.unwrap_or(1);
        Ok(position.clamp(isize::MIN as i64, isize::MAX as i64) as isize)
    }

    pub fn limit(self, place: c_int) -> Result<Option<usize>> {
        match self.integer(place)? {
            Some(..0) => Err(self.bad(place, "must not be negative")),
            limit => Ok(limit.map(|limit| limit.try_into().unwrap_or(usize::MAX))),
        }
    }

    #[inline(always)]
    pub fn object<T: Object>(self, place: c_int) -> Option<Rc<T>> {
        (self.kind(place) == ffi::LUA_TUSERDATA)
            .then(|| object::get(self.stack, self.index(place)))?
    }

    /// Visits the fields of a table.
    pub fn fields(self, place: c_int, mut visit: impl FnMut(&[u8], Scalar) -> Result) -> Result {
        if !self.is_table(place) {
            return Err(self.mistyped(place, "table"));
        }
        let (state, mut fields) = (self.stack.state, Vec::new());
        self.stack.push(Item::Nil)?;
        // SAFETY: `push` left room. No Lua code runs in the loop, so each key is still in the table
        // and `lua_next` cannot raise.
        unsafe {
            while ffi::lua_next(state, self.index(place)) != 0 {
                let text = |at| {
                    (ffi::lua_type(state, at) == ffi::LUA_TSTRING)
                        .then(|| bytes_at(state, at).to_vec())
                };
                let plain = match ffi::lua_type(state, -1) {
                    ffi::LUA_TBOOLEAN => Scalar::Boolean(ffi::lua_toboolean(state, -1) != 0),
                    _ => integer_at(state, -1).map_or(Scalar::Other, Scalar::Integer),
                };
                fields.push((text(-2), text(-1), plain));
                ffi::lua_pop(state, 1);
            }
        }
        fields.into_iter().try_for_each(|(key, text, plain)| {
            let key = key.ok_or_else(|| self.bad(place, "a key is not a string"))?;
            visit(&key, text.as_deref().map_or(plain, Scalar::Text))
        })
    }

    /// Calls the argument, and pushes its first result.
    pub fn call<'a>(self, place: c_int, inputs: impl Iterator<Item: Into<Item<'a>>>) -> Result {
        self.stack.push_argument(self.index(place))?;
        let mut count = 0;
        for input in inputs {
            self.stack.push(input.into())?;
            count += 1;
        }
        self.stack.call(count, 1)
    }

    /// Indexes the argument, metamethods included, and pushes the value.
    pub fn look_up(self, place: c_int, key: Item) -> Result {
        self.stack.push_argument(self.index(place))?;
        // SAFETY: the table is the protected function's one argument.
        unsafe {
            self.stack.protect(1, 1, |state| {
                key.push(state);
                ffi::lua_gettable(state, 1);
            })
        }
    }

    /// Pops what a replacing function or table gave: a text, or `None` for nil and false.
    pub fn pop_replacement(self) -> Result<Option<Vec<u8>>> {
        let state = self.stack.state;
        assert!(self.stack.height() > 0);
        // SAFETY: there is a value on top, and its bytes are copied before it is popped.
        let replacement = unsafe {
            match ffi::lua_type(state, -1) {
                _ if ffi::lua_toboolean(state, -1) == 0 => None,
                ffi::LUA_TSTRING => Some(bytes_at(state, -1).to_vec()),
                ffi::LUA_TNUMBER => {
                    spell_number(self.stack).map(|()| Some(bytes_at(state, -1).to_vec()))?
                }
                other => {
                    let kind = self.kind_name(other);
                    return Err(Failure::Message(format!("invalid replacement value (a {kind})")));
                }
            }
        };
        self.stack.pop();
        Ok(replacement)
    }

    #[cold]
    pub fn mistyped(self, place: c_int, expected: &str) -> Failure {
        self.bad(place, &format!("{expected} expected, got {}", self.kind_name(self.kind(place))))
    }

    /// An error in the words of Lua's own functions.
    #[cold]
    pub fn bad(self, place: c_int, why: &str) -> Failure {
        Failure::Message(match self.index(place) - c_int::from(self.style == Style::Method) {
            0 => format!("calling '{}' on bad self ({why})", self.name),
            number => format!("bad argument #{number} to '{}' ({why})", self.name),
        })
    }

    pub(super) fn push(self, place: c_int) -> Result {
        self.stack.push_argument(self.index(place))
    }

    #[inline(always)]
    fn integer(self, place: c_int) -> Result<Option<i64>> {
        if self.is_nil(place) {
            return Ok(None);
        }
        // SAFETY: the argument is there.
        let integer = unsafe { integer_at(self.stack.state, self.index(place)) };
        integer.map(Some).ok_or_else(|| self.mistyped(place, "integer"))
    }

    #[inline(always)]
    fn index(self, place: c_int) -> c_int {
        if self.style == Style::Method && place <= 2 { 3 - place } else { place }
    }

    #[inline(always)]
    fn kind(self, place: c_int) -> c_int {
        let index = self.index(place);
        if !(1..=self.stack.arguments).contains(&index) {
            return ffi::LUA_TNONE;
        }
        // SAFETY: the index is valid.
        unsafe { ffi::lua_type(self.stack.state, index) }
    }

    fn kind_name(self, kind: c_int) -> &'static str {
        // SAFETY: Lua's names for its types are static.
        unsafe { CStr::from_ptr(ffi::lua_typename(self.stack.state, kind)) }.to_str().unwrap_or("?")
    }
}

/// Turns the number on top into a string.
#[cold]
fn spell_number(stack: Stack) -> Result {
    // SAFETY: the number is the protected function's one argument.
    unsafe { stack.protect(1, 1, |state| _ = ffi::lua_tolstring(state, 1, std::ptr::null_mut())) }
}

/// # Safety
///
/// The value is a string, and Lua keeps it for `'a`.
#[inline(always)]
unsafe fn bytes_at<'a>(state: *mut ffi::lua_State, index: c_int) -> &'a [u8] {
    let mut len = 0;
    // SAFETY: for a string this converts nothing, so it cannot raise; strings never move or change.
    unsafe { std::slice::from_raw_parts(ffi::lua_tolstring(state, index, &mut len).cast(), len) }
}

/// # Safety
///
/// The index is valid.
#[inline(always)]
unsafe fn integer_at(state: *mut ffi::lua_State, index: c_int) -> Option<i64> {
    let mut is_integer = 0;
    // SAFETY: the caller's promise.
    let integer = unsafe { ffi::lua_tointegerx(state, index, &mut is_integer) };
    (is_integer != 0).then_some(integer)
}
