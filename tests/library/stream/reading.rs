//! The iterator and the replacement over a reader.

use std::collections::VecDeque;
use std::io::{self, Read};

use aardio_pattern::{Budget, Error, ErrorKind, Pattern};
use fastrand::Rng;

use super::pattern;
use crate::support::{generate, rounds};

/// Gives a text in pieces of random lengths.
struct Trickle<'a>(&'a [u8], Rng);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..self.1.usize(1..60)])
    }
}

/// Gives these answers in turn, and must not be asked for more.
struct Answers(VecDeque<Result<&'static str, io::ErrorKind>>);

impl Read for Answers {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.pop_front().expect("a read too many")?.as_bytes().read(buffer)
    }
}

fn kind(error: &io::Error) -> Option<ErrorKind> {
    Some(error.get_ref()?.downcast_ref::<Error>()?.kind())
}

#[test]
fn they_equal_those_on_the_whole_text() {
    for mut rng in rounds(45, 1500) {
        let generated = generate::pattern(&mut rng);
        let Ok(pattern) = Pattern::new(&generated.pattern) else { continue };
        let copies = if rng.u8(..50) == 0 && pattern.is_linear() { 100 } else { 1 };
        let (text, template) =
            (generated.text(&mut rng).repeat(copies), generate::template(&mut rng));

        let found = pattern.stream().matches(Trickle(&text, rng.fork()));
        let found: Vec<_> = found.map(|found| found.unwrap().range()).collect();
        let expected =
            pattern.find_iter(&text).map(|found| found.start() as u64..found.end() as u64);
        assert_eq!(found, expected.collect::<Vec<_>>(), "{pattern:?}");

        let mut written = Vec::new();
        let count = pattern.stream().replace(Trickle(&text, rng.fork()), &mut written, &template);
        let expected = pattern.replace(&text, &template).map_err(|error| Some(error.kind()));
        assert_eq!(
            count.map(|count| (count as usize, written)).map_err(|error| kind(&error)),
            expected.map(|replaced| (replaced.count(), replaced.as_bytes().to_vec())),
            "{pattern:?}"
        );
    }
}

#[test]
fn the_iterator_reads_only_when_it_must_and_outlives_an_error_of_the_reader() {
    use io::ErrorKind::{Interrupted, WouldBlock};

    let answers = Answers([Ok("1"), Err(Interrupted), Err(WouldBlock), Ok("2 3 4")].into());
    let mut numbers = pattern(r"\d+").stream().matches(answers);
    assert_eq!(numbers.next().unwrap().unwrap_err().kind(), WouldBlock);
    assert_eq!(numbers.next().unwrap().unwrap().as_bstr(), "12");
    assert_eq!(numbers.next().unwrap().unwrap().as_bstr(), "3");
}

#[test]
fn an_error_of_the_budget_is_the_last_item() {
    let stream = pattern("%()").stream().with_budget(&Budget::new().memory(100_000));
    let all: Vec<_> = stream.matches(b"()(".chain(io::repeat(b' '))).collect();
    let [Ok(_), Err(error)] = &all[..] else { panic!("{all:?}") };
    assert_eq!(
        (error.kind(), kind(error)),
        (io::ErrorKind::OutOfMemory, Some(ErrorKind::OutOfMemory))
    );
}

#[test]
fn what_is_settled_is_written_before_the_next_read() {
    let answers = Answers([Ok("a secret, a sec"), Err(io::ErrorKind::TimedOut)].into());
    let mut output = io::BufWriter::new(Vec::new());
    let error = pattern("secret").stream().replace(answers, &mut output, "***").unwrap_err();
    assert_eq!((error.kind(), &output.get_ref()[..]), (io::ErrorKind::TimedOut, &b"a ***, a "[..]));
}

#[test]
fn a_replacement_goes_on_from_what_was_fed() {
    let (mut stream, mut written) = (pattern(r"\d+").stream(), Vec::new());
    stream.feed("a1").unwrap();
    assert_eq!(stream.replace(&b"2b"[..], &mut written, r"<\0>").unwrap(), 1);
    assert_eq!(written, b"a<12>b");
}

#[test]
fn a_template_cannot_ask_for_the_whole_text() {
    let mut written = Vec::new();
    pattern("/(?<x>b)/").stream().replace(&b"abc"[..], &mut written, "[$<x>$&]").unwrap();
    assert_eq!(written, b"a[bb]c");
    for template in ["$`", "$'"] {
        let error = pattern("/b/").stream().replace(io::empty(), io::sink(), template).unwrap_err();
        assert_eq!(kind(&error), Some(ErrorKind::Unsupported));
    }
}
