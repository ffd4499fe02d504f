//! Splitting, and working line by line.

use aardio_pattern::Error;
use aardio_pattern::string::{self, ASSIGNMENT, LINE_BREAK, Piece};

use crate::bridge::{Arguments, Item, Reply, Result, Stack, iterate, iterate_nothing, steps};
use crate::find::give_values;
use crate::pattern::{pattern, pattern_or};

pub fn split_ex(arguments: Arguments, reply: &mut Reply) -> Result {
    let (text, separator) = (text_or_empty(arguments)?, pattern_or(arguments, 2, LINE_BREAK)?);
    let pieces = string::split_ex(text, separator, arguments.limit(3)?, arguments.start(4)?)?;
    push_pieces(reply.stack, pieces)
}

pub fn lines(arguments: Arguments, reply: &mut Reply) -> Result {
    let (separator, max) = (pattern_or(arguments, 2, LINE_BREAK)?, arguments.limit(4)?);
    let columns = (!arguments.is_nil(3)).then(|| pattern(arguments, 3)).transpose()?;
    if arguments.is_nil(1) {
        return iterate_nothing(reply);
    }
    iterate(arguments, reply, |text| {
        let lines = string::lines(text, separator, max.filter(|_| columns.is_none()))?;
        steps(lines, move |line, reply| {
            match columns.clone().filter(|_| !line.is_separator()) {
                Some(columns) => push_pieces(reply.stack, string::lines(line, columns, max)?)?,
                None => reply.stack.push(Item::Text(line.as_bytes()))?,
            }
            reply.add(Item::Boolean(line.is_separator()))
        })
    })
}

pub fn each(arguments: Arguments, reply: &mut Reply) -> Result {
    iterate(arguments, reply, |text| {
        let (pattern, separator) = (pattern(arguments, 2)?, pattern_or(arguments, 3, LINE_BREAK)?);
        steps(string::each(text, pattern, separator)?, give_values)
    })
}

pub fn table(arguments: Arguments, reply: &mut Reply) -> Result {
    let (text, between) = (text_or_empty(arguments)?, pattern_or(arguments, 2, ASSIGNMENT)?);
    let (separator, stack) = (pattern_or(arguments, 3, LINE_BREAK)?, reply.stack);
    stack.push_table()?;
    for pair in string::table(text, between, separator, arguments.is_true(4))? {
        let (key, value) = pair?;
        stack.push(Item::Text(key))?;
        stack.push(Item::Text(value))?;
        stack.set_field()?;
        stack.pop();
    }
    Ok(())
}

pub fn crlf(arguments: Arguments, reply: &mut Reply) -> Result {
    let text = arguments.text()?;
    let end = match arguments.kind_name(2) {
        _ if !arguments.is_true(2) => b"\r\n",
        "boolean" => &b"\n"[..],
        _ => arguments.string(2, "string or boolean")?,
    };
    reply.stack.push(Item::Text(string::crlf(text, end, arguments.limit(3)?)?.as_bytes()))
}

fn text_or_empty<'l>(arguments: Arguments<'l>) -> Result<&'l [u8]> {
    if arguments.is_nil(1) { Ok(b"") } else { arguments.text() }
}

fn push_pieces<'t>(
    stack: Stack,
    mut pieces: impl Iterator<Item = std::result::Result<Piece<'t>, Error>>,
) -> Result {
    stack.push_table()?;
    pieces.try_for_each(|piece| stack.append_item(Item::Text(piece?.as_bytes())))
}
