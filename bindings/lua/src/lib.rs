//! The Lua module `apat`.
//!
//! `bridge` is the only part that touches Lua's stack; the rest is safe code over it.

#![deny(unsafe_code)]

#[allow(unsafe_code)]
#[macro_use]
mod bridge;
mod chain;
mod find;
mod pattern;
mod replace;
mod search;
mod set;
mod split;

use mlua::{Lua, Table};

/// Each is a function whose second argument is a pattern, and so a method of compiled patterns too.
macro_rules! functions_and_methods {
    ($($name:literal: $body:path),* $(,)?) => {
        [$(($name, c_function!($name, $body, Function), c_function!($name, $body, Method))),*]
    };
}

#[mlua::lua_module(skip_memory_check)]
fn apat(lua: &Lua) -> mlua::Result<Table> {
    let (module, methods) = (lua.create_table()?, lua.create_table()?);
    for (name, function, method) in functions_and_methods! {
        "find": find::find,
        "match": find::r#match,
        "gfind": find::gfind,
        "gmatch": find::gmatch,
        "matches": find::matches,
        "cmpMatch": find::cmp_match,
        "splitEx": split::split_ex,
        "lines": split::lines,
        "each": split::each,
        "table": split::table,
        "replace": replace::replace,
        "repline": replace::repline,
        "replaceUnmatched": replace::replace_unmatched,
        "replaceUntilStable": replace::replace_until_stable,
        "expand": replace::expand,
        "reduceReplace": replace::reduce_replace,
        "reduce": chain::reduce,
        "search": search::search,
        "map": chain::map,
    } {
        module.set(name, function)?;
        methods.set(name, method)?;
    }
    module.set("compile", c_function!("compile", pattern::compile, Function))?;
    module.set("escape", c_function!("escape", pattern::escape, Function))?;
    module.set("version", env!("CARGO_PKG_VERSION"))?;
    // Programs that walk the module may expect every other function in it to take a pattern.
    let unlisted = lua.create_table_from([("crlf", c_function!("crlf", split::crlf, Function))])?;
    unlisted.set("compileSet", c_function!("compileSet", set::compile, Function))?;
    module.set_metatable(Some(lua.create_table_from([("__index", unlisted)])?))?;
    methods.set("isLinear", c_function!("isLinear", pattern::is_linear, Function))?;
    methods.set("warnings", c_function!("warnings", pattern::warnings, Function))?;

    let metatable = lua.create_table()?;
    metatable.set("__index", methods)?;
    metatable.set("__tostring", c_function!("tostring", pattern::source, Function))?;
    bridge::register::<pattern::Compiled>(lua, metatable)?;
    bridge::register::<set::Set>(lua, set_metatable(lua)?)?;
    bridge::register::<bridge::Iteration>(lua, lua.create_table()?)?;
    bridge::register::<bridge::Task>(lua, lua.create_table()?)?;
    Ok(module)
}

fn set_metatable(lua: &Lua) -> mlua::Result<Table> {
    let methods = lua.create_table_from([
        ("first", c_function!("first", set::first, Method)),
        ("matches", c_function!("matches", set::matches, Method)),
        ("gmatch", c_function!("gmatch", set::gmatch, Method)),
        ("gfind", c_function!("gfind", set::gfind, Method)),
    ])?;
    let metatable = lua.create_table_from([("__index", methods)])?;
    metatable.set("__len", c_function!("len", set::len, Method))?;
    Ok(metatable)
}
