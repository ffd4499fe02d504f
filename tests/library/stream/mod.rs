//! Searching a text that arrives in chunks.

mod differential;
mod growth;
mod memory;
mod promptness;
mod reading;

use aardio_pattern::{Error, Pattern, Stream, Syntax};

/// A pattern in aardio's syntax or, between slashes, a regular expression.
fn pattern(source: &str) -> Pattern {
    match source.starts_with('/') {
        true => crate::regex_support::builder(Syntax::EcmaScript).build_literal(source).unwrap(),
        false => Pattern::new(source).unwrap(),
    }
}

/// Takes the matches that are decided, and counts them.
fn drain(stream: &mut Stream) -> Result<usize, Error> {
    let mut count = 0;
    while stream.next_match()?.is_some() {
        count += 1;
    }
    Ok(count)
}

/// Feeds all of a text in chunks of one size, and counts the matches.
fn count(stream: &mut Stream, text: &[u8], size: usize) -> Result<usize, Error> {
    let mut count = 0;
    for chunk in text.chunks(size) {
        stream.feed(chunk)?;
        count += drain(stream)?;
    }
    stream.finish();
    Ok(count + drain(stream)?)
}
