//! Chains of patterns, each searched in the first value of the one before.

use std::ffi::c_int;

use aardio_pattern::{Budget, Pattern, string};

use crate::bridge::{Arguments, Item, Reply, Result};
use crate::find::give_values;
use crate::pattern::patterns;

/// The patterns from place 2, which must have one, up to the last.
pub fn chain(arguments: Arguments, last: c_int) -> Result<Vec<(Pattern, Budget)>> {
    patterns(arguments, 2..=last.max(2))
}

/// The place of the argument that follows a chain.
pub fn after_chain(arguments: Arguments) -> c_int {
    arguments.last().max(3)
}

pub fn reduce<'l>(arguments: Arguments<'l>, reply: &mut Reply<'l>) -> Result {
    match string::reduce(arguments.text()?, chain(arguments, arguments.last())?)? {
        Some(values) => give_values(&values, reply),
        None => reply.add(Item::Nil),
    }
}

pub fn search(arguments: Arguments, reply: &mut Reply) -> Result {
    let (function, mut count) = (after_chain(arguments), 0);
    let matches = string::search(arguments.text()?, chain(arguments, function - 1)?)?;
    if !arguments.is_function(function) {
        return Err(arguments.mistyped(function, "function"));
    }
    for values in matches {
        arguments.call(function, values?.iter())?;
        reply.stack.pop();
        count += 1;
    }
    reply.add(Item::Integer(count))
}

pub fn map(arguments: Arguments, reply: &mut Reply) -> Result {
    let last = arguments.last();
    let has_function = arguments.is_function(last);
    let chain = chain(arguments, last - c_int::from(has_function));
    let matches = string::search(arguments.text()?, chain?)?;
    reply.stack.push_list()?;
    for values in matches {
        if has_function {
            arguments.call(last, values?.iter())?;
        } else {
            reply.stack.push(values?.first().into())?;
        }
        reply.stack.append()?;
    }
    Ok(())
}
