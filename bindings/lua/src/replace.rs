//! Replacing, by a string, a table or a function.

use std::ffi::c_int;

use aardio_pattern::Captures;
use aardio_pattern::string::{self, Values};

use crate::bridge::{Arguments, Item, Reply, Result};
use crate::chain::{after_chain, chain};
use crate::pattern::{pattern, patterns};

const DEFAULT_ROUNDS: usize = 1_000;
/// By default a text may grow by this many bytes while it settles.
const DEFAULT_GROWTH: usize = 64 << 20;

/// Replies with the text and the count that the expression gives for the replacement in a place.
macro_rules! replace_with {
    ($arguments:expr, $place:expr, $reply:expr, |$with:ident| $work:expr) => {{
        let replaced = if $arguments.is_function($place) || $arguments.is_table($place) {
            let $with = |found: &Captures| ask($arguments, $place, found.clone().into());
            $work?
        } else {
            let $with = $arguments.string($place, "string, table or function")?;
            $work?
        };
        $reply.stack.push(Item::Text(replaced.as_bytes()))?;
        $reply.add(Item::Integer(replaced.count()))
    }};
}

/// What a function or a table says should replace a match.
fn ask(arguments: Arguments, place: c_int, values: Values) -> Result<Option<Vec<u8>>> {
    if arguments.is_function(place) {
        arguments.call(place, values.iter())?;
    } else {
        arguments.look_up(place, values.first().into())?;
    }
    arguments.pop_replacement()
}

pub fn replace(arguments: Arguments, reply: &mut Reply) -> Result {
    let (text, pattern, limit) = (arguments.text()?, pattern(arguments, 2)?, arguments.limit(4)?);
    replace_with!(arguments, 3, reply, |with| string::replace(text, pattern, with, limit))
}

pub fn repline(arguments: Arguments, reply: &mut Reply) -> Result {
    let (text, pattern, limit) = (arguments.text()?, pattern(arguments, 2)?, arguments.limit(4)?);
    replace_with!(arguments, 3, reply, |with| string::repline(text, pattern, with, limit))
}

pub fn replace_unmatched(arguments: Arguments, reply: &mut Reply) -> Result {
    let (text, pattern) = (arguments.text()?, pattern(arguments, 2)?);
    let keep = patterns(arguments, 4..=arguments.last())?;
    replace_with!(arguments, 3, reply, |with| string::replace_unmatched(text, pattern, with, keep))
}

pub fn replace_until_stable(arguments: Arguments, reply: &mut Reply) -> Result {
    let (text, pattern) = (arguments.text()?, pattern(arguments, 2)?);
    let rounds = arguments.limit(4)?.unwrap_or(DEFAULT_ROUNDS);
    let max_len = arguments.limit(5)?.unwrap_or(text.len() + DEFAULT_GROWTH);
    replace_with!(arguments, 3, reply, |with| {
        string::replace_until_stable(text, pattern, with, rounds, max_len)
    })
}

pub fn reduce_replace(arguments: Arguments, reply: &mut Reply) -> Result {
    let place = after_chain(arguments);
    let (text, chain) = (arguments.text()?, chain(arguments, place - 1)?);
    replace_with!(arguments, place, reply, |with| string::reduce_replace(text, chain, with))
}
