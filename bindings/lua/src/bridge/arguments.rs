//! Reading a function's arguments.

use std::ffi::{CStr, c_int};
use std::rc::Rc;

use mlua::ffi;

use super::{Failure, Object, Result, Stack, object};

/// `apat.find(text, pattern)` or `pattern:find(text)`.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Function,
    Method,
}

/// The arguments, by their places in the function style, from 1.
#[derive(Clone, Copy)]
pub struct Arguments<'l> {
    pub stack: Stack<'l>,
    name: &'static str,
    style: Style,
    /// A place, and the index of a value that stands in for its argument; place 0 for none.
    stand_in: (c_int, c_int),
}

impl<'l> Arguments<'l> {
    #[inline(always)]
    pub fn new(stack: Stack<'l>, name: &'static str, style: Style) -> Self {
        Self { stack, name, style, stand_in: (0, 0) }
    }

    /// The last place that was given.
    pub fn last(self) -> c_int {
        self.stack.arguments
    }

    #[inline(always)]
    pub fn is_nil(self, place: c_int) -> bool {
        matches!(self.kind(place), ffi::LUA_TNONE | ffi::LUA_TNIL)
    }

    pub fn is_method(self) -> bool {
        self.style == Style::Method
    }

    pub fn is_string(self, place: c_int) -> bool {
        self.kind(place) == ffi::LUA_TSTRING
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

    /// Lends the value on top to `read` as if it were the argument in `place`, then pops it.
    pub fn pop_as<T>(self, place: c_int, read: impl FnOnce(Arguments) -> Result<T>) -> Result<T> {
        let stack = self.stack.with_top_held();
        let found = read(Arguments { stack, stand_in: (place, stack.arguments), ..self })?;
        self.stack.pop();
        Ok(found)
    }

    #[cold]
    pub fn mistyped(self, place: c_int, expected: &str) -> Failure {
        self.bad(place, &format!("{expected} expected, got {}", self.kind_name(place)))
    }

    /// An error in the words of Lua's own functions.
    #[cold]
    pub fn bad(self, place: c_int, why: &str) -> Failure {
        Failure::Message(match self.own_index(place) - c_int::from(self.is_method()) {
            0 => format!("calling '{}' on bad self ({why})", self.name),
            number => format!("bad argument #{number} to '{}' ({why})", self.name),
        })
    }

    /// Pushes a copy of the argument.
    pub fn push(self, place: c_int) -> Result {
        self.stack.push_argument(self.index(place))
    }

    #[inline(always)]
    pub(super) fn integer(self, place: c_int) -> Result<Option<i64>> {
        if self.is_nil(place) {
            return Ok(None);
        }
        // SAFETY: the argument is there.
        let integer = unsafe { integer_at(self.stack.state, self.index(place)) };
        integer.map(Some).ok_or_else(|| self.mistyped(place, "integer"))
    }

    #[inline(always)]
    pub(super) fn index(self, place: c_int) -> c_int {
        match self.stand_in {
            (taken, index) if taken == place => index,
            _ => self.own_index(place),
        }
    }

    #[inline(always)]
    fn own_index(self, place: c_int) -> c_int {
        if self.is_method() && place <= 2 { 3 - place } else { place }
    }

    #[inline(always)]
    pub(super) fn kind(self, place: c_int) -> c_int {
        let index = self.index(place);
        if !(1..=self.stack.arguments).contains(&index) {
            return ffi::LUA_TNONE;
        }
        // SAFETY: the index is valid.
        unsafe { ffi::lua_type(self.stack.state, index) }
    }

    /// Lua's name for the argument's type.
    pub fn kind_name(self, place: c_int) -> &'static str {
        let kind = self.kind(place);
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
