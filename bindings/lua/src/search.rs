//! `search`: a chain of patterns and filters, whose matches go to a function or a list.

use std::ffi::c_int;

use aardio_pattern::string::{self, Value};
use aardio_pattern::{Budget, Pattern};

use crate::bridge::{Arguments, Item, Reply, Result, copied};
use crate::chain::after_chain;
use crate::pattern::{listed_patterns, pattern};

/// Each takes a level of the C stack.
const MOST_FILTERS: usize = 16;

enum Link {
    Patterns(Vec<(Pattern, Budget)>),
    /// The function in this place.
    Filter(c_int),
}

#[inline(never)]
pub fn search<'l>(arguments: Arguments<'l>, reply: &mut Reply<'l>) -> Result {
    let is_aardios_order = arguments.is_function(1) || arguments.is_table(1);
    let (receiver, text_place, last_link) = match is_aardios_order {
        // A method's own pattern is in place 2.
        true => (1, if arguments.is_method() { 3 } else { 2 }, after_chain(arguments)),
        false => (after_chain(arguments), 1, after_chain(arguments) - 1),
    };
    let text = arguments.string(text_place, "string")?;
    let links = links(arguments, (2..=last_link).filter(|&place| place != text_place))?;
    if !is_aardios_order && !arguments.is_function(receiver) {
        return Err(arguments.mistyped(receiver, "function"));
    }
    reply.later(async move {
        let count = follow(arguments, &links, &[Value::Text(text)], receiver).await?;
        match arguments.is_table(receiver) {
            true => arguments.push(receiver),
            false => arguments.stack.push(Item::Integer(count)),
        }
    })
}

fn links(arguments: Arguments, places: impl Iterator<Item = c_int>) -> Result<Vec<Link>> {
    let (mut links, mut filters) = (Vec::new(), 0);
    for place in places {
        if arguments.is_function(place) {
            filters += 1;
            if filters > MOST_FILTERS {
                return Err(arguments.bad(place, &format!("more than {MOST_FILTERS} filters")));
            }
            links.push(Link::Filter(place));
            continue;
        }
        let mut more = match arguments.is_list(place) {
            true => listed_patterns(arguments, place)?,
            false => vec![pattern(arguments, place)?],
        };
        match links.last_mut() {
            Some(Link::Patterns(patterns)) => patterns.append(&mut more),
            _ => links.push(Link::Patterns(more)),
        }
    }
    Ok(links)
}

/// Takes the values through the links to the receiver, and counts the matches that arrive.
async fn follow(
    arguments: Arguments<'_>,
    links: &[Link],
    values: &[Value<'_>],
    receiver: c_int,
) -> Result<usize> {
    let (link, rest) = links.split_first().expect("a chain has a link");
    let go_on = async |values: &[Value<'_>]| match rest {
        [] => deliver(arguments, values, receiver).await.map(|()| 1),
        _ => Box::pin(follow(arguments, rest, values, receiver)).await,
    };
    match *link {
        Link::Patterns(ref patterns) => {
            let patterns = patterns.iter().map(|(pattern, budget)| pattern.with_budget(budget));
            let (mut count, mut its_values) = (0, Vec::new());
            for found in string::search(values[0].as_bytes().unwrap_or_default(), patterns)? {
                its_values.clear();
                its_values.extend(found?.iter());
                count += go_on(&its_values).await?;
            }
            Ok(count)
        }
        Link::Filter(place) => {
            arguments.push(place)?;
            arguments.stack.call(values[..1].iter().copied()).await?;
            let (is_kept, replacement) = arguments.pop_as(place, |answer| {
                let text = answer.is_string(place).then(|| copied(answer.string(place, "string")?));
                Ok((answer.is_true(place), text.transpose()?))
            })?;
            match replacement {
                Some(text) => go_on(&[Value::Text(&text)]).await,
                None if is_kept => go_on(values).await,
                None => Ok(0),
            }
        }
    }
}

async fn deliver(arguments: Arguments<'_>, values: &[Value<'_>], receiver: c_int) -> Result {
    let stack = arguments.stack;
    arguments.push(receiver)?;
    match values {
        _ if arguments.is_function(receiver) => stack.call(values.iter().copied()).await?,
        &[only] => stack.append_item(only.into())?,
        several => {
            stack.push_table()?;
            several.iter().try_for_each(|&value| stack.append_item(value.into()))?;
            stack.append()?;
        }
    }
    stack.pop();
    Ok(())
}
