//! Where a match and its groups are.

use std::mem::MaybeUninit;
use std::ops::Range;

use crate::argument::required;
use crate::{Error, Status, guard, match_status};

/// The offsets of a match and its groups. It can be reused, with any pattern.
#[derive(Default)]
pub struct Captures {
    groups: Vec<Group>,
}

struct Group {
    span: Option<Range<usize>>,
    is_position: bool,
}

impl Captures {
    pub(crate) fn clear(&mut self) {
        self.groups.clear();
    }

    pub(crate) fn set(&mut self, found: &aardio_pattern::Captures) {
        self.clear();
        self.groups.extend((0..found.len()).map(|group| Group {
            span: found.get(group).map(|part| part.range()),
            is_position: found.position(group).is_some(),
        }));
    }
}

/// Captures that hold no match yet.
#[unsafe(no_mangle)]
pub extern "C" fn apat_captures_new() -> Box<Captures> {
    Box::default()
}

/// The number of groups, and one for the whole match; 0 if it holds no match, and for null.
#[unsafe(no_mangle)]
pub extern "C" fn apat_captures_count(captures: Option<&Captures>) -> usize {
    captures.map_or(0, |captures| captures.groups.len())
}

/// Gives APAT_MATCH and a group's offsets; group 0 is the whole match. A group of a regular
/// expression that took no part is APAT_NO_MATCH, and one past the count APAT_ERROR_ARGUMENT.
#[unsafe(no_mangle)]
pub extern "C" fn apat_captures_get(
    captures: Option<&Captures>,
    group: usize,
    start: Option<&mut MaybeUninit<usize>>,
    end: Option<&mut MaybeUninit<usize>>,
) -> Status {
    guard(None, || {
        let (start, end) = (required(start, "start")?, required(end, "end")?);
        let Some(Group { span, .. }) = required(captures, "captures")?.groups.get(group) else {
            return Err(Error::argument(format!("there is no group {group}")));
        };
        if let Some(span) = span {
            start.write(span.start);
            end.write(span.end);
        }
        Ok(match_status(span.is_some()))
    })
}

/// Whether the group is a position capture `()`, whose offsets are both that position.
#[unsafe(no_mangle)]
pub extern "C" fn apat_captures_is_position(captures: Option<&Captures>, group: usize) -> bool {
    captures.and_then(|captures| captures.groups.get(group)).is_some_and(|group| group.is_position)
}

/// Frees captures.
#[unsafe(no_mangle)]
pub extern "C" fn apat_captures_free(captures: Option<Box<Captures>>) {
    drop(captures);
}
