//! Chains of patterns, each searched in the first value of the one before.

use std::ffi::c_int;

use aardio_pattern::string::{self, Values};
use aardio_pattern::{Budget, Pattern};

use crate::bridge::{Arguments, Item, Reply, Result};
use crate::find::give_values;
use crate::pattern::{listed_patterns, patterns};

/// What `map` looks for by default.
const NUMBER: &str = r"[-\d]+";

/// The patterns from place 2, which must have one, up to the last; or those of a list there.
pub fn chain(arguments: Arguments, last: c_int) -> Result<Vec<(Pattern, Budget)>> {
    if last == 2 && arguments.is_list(2) {
        return listed_patterns(arguments, 2);
    }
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

/// What `map` makes of a match.
#[derive(Clone, Copy)]
enum Mapping {
    FirstValue,
    Number,
    Function(c_int),
}

impl Mapping {
    async fn push(self, arguments: Arguments<'_>, values: Values<'_>) -> Result {
        let stack = arguments.stack;
        match self {
            Self::FirstValue => stack.push(values.first().into()),
            Self::Number => stack.push_as_number(values.first().into()),
            Self::Function(place) => {
                arguments.push(place)?;
                stack.call(values.iter()).await
            }
        }
    }
}

#[inline(never)]
pub fn map<'l>(arguments: Arguments<'l>, reply: &mut Reply<'l>) -> Result {
    let (text, stack) = (arguments.text()?, reply.stack);
    let last = (1..=arguments.last()).rfind(|&place| !arguments.is_nil(place)).unwrap_or(1);
    let function = arguments.is_function(last).then_some(Mapping::Function(last));
    let last_pattern = last - c_int::from(function.is_some());
    let (chain, mapping) = if last_pattern <= 2 && arguments.is_nil(2) {
        (vec![(string::compile(NUMBER)?, Budget::new())], function.unwrap_or(Mapping::Number))
    } else if last_pattern == 2 && arguments.is_table(2) && !arguments.is_list(2) {
        return reply.later(map_by_key(arguments, text, function.unwrap_or(Mapping::FirstValue)));
    } else {
        (chain(arguments, last_pattern)?, function.unwrap_or(Mapping::FirstValue))
    };
    let matches = string::search(text, chain)?;
    reply.later(async move {
        stack.push_table()?;
        for values in matches {
            mapping.push(arguments, values?).await?;
            stack.append()?;
        }
        Ok(())
    })
}

/// Under each key of the table in place 2, the first result for its pattern or list of patterns.
async fn map_by_key(arguments: Arguments<'_>, text: &[u8], mapping: Mapping) -> Result {
    let stack = arguments.stack;
    stack.push_table()?;
    stack.push(Item::Nil)?;
    while arguments.next_field(2)? {
        for values in string::search(text, arguments.pop_as(2, |value| chain(value, 2))?)? {
            mapping.push(arguments, values?).await?;
            if !stack.top_is_nil() {
                stack.set_field()?;
                break;
            }
            stack.pop();
        }
    }
    Ok(())
}
