//! Finding and matching.

use aardio_pattern::string::{self, Found, Values};

use crate::bridge::{Arguments, Item, Reply, Result, iterate, steps};
use crate::pattern::{pattern, with_pattern};

pub fn find<'l>(arguments: Arguments<'l>, reply: &mut Reply<'l>) -> Result {
    let (text, start) = (arguments.text()?, arguments.start(3)?);
    match &with_pattern!(arguments, |pattern| string::find(text, pattern, start))? {
        Some(found) if arguments.is_true(4) => give_found(found, found.char_positions(), reply),
        Some(found) => give_found(found, (found.start(), found.end()), reply),
        None => reply.add(Item::Nil),
    }
}

pub fn r#match<'l>(arguments: Arguments<'l>, reply: &mut Reply<'l>) -> Result {
    let (text, start) = (arguments.text()?, arguments.start(3)?);
    match &with_pattern!(arguments, |pattern| string::r#match(text, pattern, start))? {
        Some(values) => give_values(values, reply),
        None => reply.add(Item::Nil),
    }
}

pub fn gfind(arguments: Arguments, reply: &mut Reply) -> Result {
    iterate(arguments, reply, |text| {
        let matches = string::gfind(text, pattern(arguments, 2)?, arguments.start(3)?)?;
        steps(matches, |found, reply| give_found(found, (found.start(), found.end()), reply))
    })
}

pub fn gmatch(arguments: Arguments, reply: &mut Reply) -> Result {
    iterate(arguments, reply, |text| {
        steps(string::gmatch(text, pattern(arguments, 2)?, arguments.start(3)?)?, give_values)
    })
}

pub fn matches(arguments: Arguments, reply: &mut Reply) -> Result {
    let matches = string::gmatch(arguments.text()?, pattern(arguments, 2)?, arguments.start(3)?)?;
    reply.stack.push_table()?;
    for values in matches {
        reply.stack.push_table()?;
        values?.iter().try_for_each(|value| reply.stack.append_item(value.into()))?;
        reply.stack.append()?;
    }
    Ok(())
}

pub fn cmp_match(arguments: Arguments, reply: &mut Reply) -> Result {
    let text = arguments.text()?;
    reply.add(Item::Boolean(with_pattern!(arguments, |pattern| string::cmp_match(text, pattern))?))
}

#[inline(always)]
pub fn give_values<'l>(values: &Values<'l>, reply: &mut Reply<'l>) -> Result {
    reply.add_all(values.iter())
}

#[inline(always)]
pub fn give_found<'l>(
    found: &Found<'l>,
    (start, end): (usize, usize),
    reply: &mut Reply<'l>,
) -> Result {
    reply.add_all([Item::Integer(start), Item::Integer(end)])?;
    reply.add_all(found.groups())
}
