//! Replacing, by a string, a table or a function.
//!
//! Each function is kept out of line, so that its frame is gone while its callbacks run.

use std::ffi::c_int;

use aardio_pattern::Replaced;
use aardio_pattern::string::{self, Rewrite, VARIABLE, Values};

use crate::bridge::{Arguments, Failure, Item, Reply, Result, Scalar, Stack};
use crate::chain::{after_chain, chain};
use crate::pattern::{listed_patterns, pattern, pattern_or, patterns};

const DEFAULT_ROUNDS: usize = 1_000;
/// By default a text may grow by this many bytes while it settles.
const DEFAULT_GROWTH: usize = 64 << 20;

#[inline(never)]
pub fn replace<'l>(arguments: Arguments<'l>, reply: &mut Reply<'l>) -> Result {
    let (text, pattern, limit) = (arguments.text()?, pattern(arguments, 2)?, arguments.limit(4)?);
    match template(arguments, 3)? {
        Some(template) => with_count(reply.stack, string::replace(text, pattern, template, limit)?),
        None => run(Rewrite::everywhere(text, pattern, limit)?, arguments, 3, reply, with_count),
    }
}

#[inline(never)]
pub fn repline<'l>(arguments: Arguments<'l>, reply: &mut Reply<'l>) -> Result {
    let (text, pattern, limit) = (arguments.text()?, pattern(arguments, 2)?, arguments.limit(4)?);
    run(Rewrite::by_line(text, pattern, limit)?, arguments, 3, reply, with_count)
}

#[inline(never)]
pub fn replace_unmatched<'l>(arguments: Arguments<'l>, reply: &mut Reply<'l>) -> Result {
    let (text, pattern) = (arguments.text()?, pattern(arguments, 2)?);
    let rewrite = if arguments.last() != 4 || !arguments.is_table(4) {
        Rewrite::unmatched(text, pattern, patterns(arguments, 4..=arguments.last())?)
    } else if asks_for_priority(arguments, 4)? {
        Rewrite::unmatched_by_priority(text, pattern, listed_patterns(arguments, 4)?)
    } else {
        Rewrite::unmatched(text, pattern, listed_patterns(arguments, 4)?)
    };
    run(rewrite?, arguments, 3, reply, with_count)
}

fn asks_for_priority(arguments: Arguments, place: c_int) -> Result<bool> {
    let mut priority = false;
    arguments.fields(place, |key, value| {
        match (key, value) {
            (Scalar::Integer(_), _) => {}
            (Scalar::Text(b"priority"), Scalar::Boolean(yes)) => priority = yes,
            _ => return Err(arguments.bad(place, "its only option is the boolean 'priority'")),
        }
        Ok(())
    })?;
    Ok(priority)
}

#[inline(never)]
pub fn replace_until_stable<'l>(arguments: Arguments<'l>, reply: &mut Reply<'l>) -> Result {
    let (text, pattern) = (arguments.text()?, pattern(arguments, 2)?);
    let (rounds, max_len) = limits(arguments, text)?;
    run(Rewrite::until_stable(text, pattern, rounds, max_len)?, arguments, 3, reply, with_count)
}

#[inline(never)]
pub fn expand<'l>(arguments: Arguments<'l>, reply: &mut Reply<'l>) -> Result {
    fn unless_empty(stack: Stack, replaced: Replaced) -> Result {
        stack.push(if replaced.as_bytes().is_empty() {
            Item::Nil
        } else {
            Item::Text(replaced.as_bytes())
        })
    }

    let (text, pattern) = (arguments.text()?, pattern_or(arguments, 2, VARIABLE)?);
    let (rounds, max_len) = limits(arguments, text)?;
    let rewrite = Rewrite::expanding(text, pattern, rounds, max_len)?;
    if arguments.is_nil(3) {
        return unless_empty(reply.stack, rewrite.run(string::environment)?);
    }
    run(rewrite, arguments, 3, reply, unless_empty)
}

/// The most rounds, and the longest text.
fn limits(arguments: Arguments, text: &[u8]) -> Result<(usize, usize)> {
    let rounds = arguments.limit(4)?.unwrap_or(DEFAULT_ROUNDS);
    Ok((rounds, arguments.limit(5)?.unwrap_or(text.len() + DEFAULT_GROWTH)))
}

#[inline(never)]
pub fn reduce_replace<'l>(arguments: Arguments<'l>, reply: &mut Reply<'l>) -> Result {
    let place = after_chain(arguments);
    let rewrite = Rewrite::reducing(arguments.text()?, chain(arguments, place - 1)?)?;
    run(rewrite.expect("a chain has a pattern"), arguments, place, reply, with_count)
}

fn with_count(stack: Stack, replaced: Replaced) -> Result {
    stack.push(Item::Text(replaced.as_bytes()))?;
    stack.push(Item::Integer(replaced.count()))
}

/// The replacement in a place, unless it is a function or a table.
fn template<'l>(arguments: Arguments<'l>, place: c_int) -> Result<Option<&'l [u8]>> {
    let is_asked = arguments.is_function(place) || arguments.is_table(place);
    (!is_asked).then(|| arguments.string(place, "string, table or function")).transpose()
}

/// Replaces by what is in a place, and has `give` push the results.
fn run<'l>(
    mut rewrite: Rewrite<'l>,
    arguments: Arguments<'l>,
    place: c_int,
    reply: &mut Reply<'l>,
    give: fn(Stack, Replaced) -> Result,
) -> Result {
    if let Some(template) = template(arguments, place)? {
        return give(reply.stack, rewrite.run(template)?);
    }
    reply.later(async move {
        loop {
            if ask_about_next(&mut rewrite, arguments, place).await? {
                arguments.pop_as(place, |answer| {
                    replacement(answer, place).map(|with| rewrite.put(with))
                })?;
            } else if !rewrite.next_round()? {
                return give(arguments.stack, rewrite.finish());
            }
        }
    })
}

/// Pushes what a function or a table says should replace the next match, if there is one.
async fn ask_about_next(
    rewrite: &mut Rewrite<'_>,
    arguments: Arguments<'_>,
    place: c_int,
) -> Result<bool> {
    let Some(values) = rewrite.next_match()?.map(Values::from) else { return Ok(false) };
    arguments.push(place)?;
    if !arguments.stack.top_is_function() {
        arguments.stack.look_up(values.first().into()).await?;
    }
    if arguments.stack.top_is_function() {
        arguments.stack.call(values.iter()).await?;
    }
    Ok(true)
}

/// A text, or `None` for nil and false.
fn replacement<'a>(answer: Arguments<'a>, place: c_int) -> Result<Option<&'a [u8]>> {
    if !answer.is_true(place) {
        return Ok(None);
    }
    if !answer.is_string(place) && answer.kind_name(place) != "number" {
        let kind = answer.kind_name(place);
        return Err(Failure::Message(format!("invalid replacement value (a {kind})")));
    }
    answer.string(place, "string").map(Some)
}
