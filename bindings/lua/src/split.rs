//! Splitting, and working line by line.

use std::ffi::c_int;

use aardio_pattern::string::{self, LINE_BREAK, Piece};
use aardio_pattern::{Budget, Error, Pattern};

use crate::bridge::{Arguments, Item, Reply, Result, Stack, iterate, steps};
use crate::find::give_values;
use crate::pattern::pattern;

pub fn split_ex(arguments: Arguments, reply: &mut Reply) -> Result {
    let (text, separator) = (arguments.text()?, separator(arguments, 2)?);
    let pieces = string::split_ex(text, separator, arguments.limit(3)?, arguments.start(4)?)?;
    push_pieces(reply.stack, pieces)
}

pub fn lines(arguments: Arguments, reply: &mut Reply) -> Result {
    iterate(arguments, reply, |text| {
        let lines = string::lines(text, separator(arguments, 2)?, arguments.limit(4)?)?;
        let columns = (!arguments.is_nil(3)).then(|| pattern(arguments, 3)).transpose()?;
        steps(lines, move |line, reply| {
            match columns.clone().filter(|_| !line.is_separator()) {
                Some(columns) => push_pieces(reply.stack, string::lines(line, columns, None)?)?,
                None => reply.stack.push(Item::Text(line.as_bytes()))?,
            }
            reply.add(Item::Boolean(line.is_separator()))
        })
    })
}

pub fn each(arguments: Arguments, reply: &mut Reply) -> Result {
    iterate(arguments, reply, |text| {
        steps(string::each(text, pattern(arguments, 2)?, separator(arguments, 3)?)?, give_values)
    })
}

fn separator(arguments: Arguments, place: c_int) -> Result<(Pattern, Budget)> {
    if arguments.is_nil(place) {
        return Ok((string::compile(LINE_BREAK)?, Budget::new()));
    }
    pattern(arguments, place)
}

fn push_pieces<'t>(
    stack: Stack,
    mut pieces: impl Iterator<Item = std::result::Result<Piece<'t>, Error>>,
) -> Result {
    stack.push_list()?;
    pieces.try_for_each(|piece| stack.append_item(Item::Text(piece?.as_bytes())))
}
