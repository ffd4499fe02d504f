//! A system that has only so much memory: what does not fit is an error, in Rust and in C.

#![expect(clippy::undocumented_unsafe_blocks, reason = "every pointer is from a live value")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;
use std::ptr::null_mut;

use aardio_pattern::{Captures as Groups, ErrorKind, NoExpand, PatternBuilder, Syntax, string};
use apat_c::*;

const MIB: usize = 1 << 20;

thread_local! {
    static LEFT: Cell<usize> = const { Cell::new(usize::MAX) };
}

struct Rationed;

#[global_allocator]
static ALLOCATOR: Rationed = Rationed;

unsafe impl GlobalAlloc for Rationed {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some(left) = LEFT.get().checked_sub(layout.size()) else { return null_mut() };
        LEFT.set(left);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        LEFT.set(LEFT.get().saturating_add(layout.size()));
        unsafe { System.dealloc(block, layout) }
    }
}

fn within<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    LEFT.set(bytes);
    let outcome = work();
    LEFT.set(usize::MAX);
    outcome
}

#[track_caller]
fn assert_refused<T>(bytes: usize, work: impl FnOnce() -> Result<T, aardio_pattern::Error>) {
    let kind = within(bytes, || work().err().map(|error| error.kind()));
    assert_eq!(kind, Some(ErrorKind::OutOfMemory));
}

#[test]
fn results_that_do_not_fit() {
    let (text, long, huge) = ("a".repeat(1000), "b".repeat(10_000), "b".repeat(2 * MIB));
    let (a, budget) = (aardio_pattern::utf8::Pattern::new("a").unwrap(), Default::default());
    let pieces = r"\0b".repeat(100_000);
    for template in [&long, &huge, &pieces] {
        assert_refused(MIB, || a.with_budget(&budget).replace(&text, template));
    }
    assert_refused(MIB, || a.with_budget(&budget).replace(&text, NoExpand(&long)));
    assert_refused(MIB, || string::replace(&text, "a", |_: &Groups| &long, None));
    assert_refused(MIB, || string::replace(&huge, "^b", "", None));
    assert_refused(MIB, || string::repline(&text, "a", &long, None));
    assert_refused(MIB, || string::replace_unmatched(&text, "a", &long, ["x"]));
    assert_refused(MIB, || string::replace_until_stable(&text, "a", &long, 9, usize::MAX));
    assert_refused(MIB, || string::reduce_replace(&text, [".+", "a"], &long));
    assert_refused(MIB, || string::crlf("\n", &long, Some(1000)));
    let separated = huge.clone() + " ;";
    assert_refused(MIB, || string::split_ex(&separated, " (;)$", None, 1)?.next().unwrap());

    let shrunk = within(MIB, || string::replace(&huge, ".+", "c", None));
    assert_eq!(shrunk.unwrap().as_bstr(), "c");
}

#[test]
fn searches_that_do_not_fit() {
    let (budget, mut refusals) = (Default::default(), 0);
    for (syntax, source, text) in [
        (Syntax::EcmaScript, r"(?:(a)|b)*\1\d", "ab".repeat(MIB) + "a1"),
        (Syntax::Aardio, r"%<(\(><)\)>x", "((".repeat(MIB / 4) + "))x"),
        (Syntax::Aardio, r"%<(\(><)\)>x", "((".repeat(MIB / 4) + &"))".repeat(MIB / 4) + " ))x"),
        (Syntax::Aardio, r"<<ab>+c>|<%<x><y>>", "ab".repeat(MIB) + " abc"),
    ] {
        let pattern = PatternBuilder::new().syntax(syntax).build(source).unwrap();
        let search = || pattern.with_budget(&budget).captures(&text).map(|found| found.is_some());
        // Whichever allocation is the one that is refused.
        for bytes in (0..8).map(|step| 200_000 + 9_973 * step) {
            let outcome = within(bytes, search).map_err(|error| error.kind());
            refusals += usize::from(outcome.is_err());
            assert!(outcome == Err(ErrorKind::OutOfMemory) || outcome == Ok(search().unwrap()));
        }
    }
    assert!(refusals >= 8, "{refusals}");
}

/// Appends the context's bytes, and takes no notice of a failure.
unsafe extern "C" fn append(
    context: *mut c_void,
    _: *const c_char,
    _: &Captures,
    to: &mut Buffer,
) -> Status {
    let bytes = unsafe { &*context.cast::<String>() };
    unsafe { apat_buffer_append(Some(to), bytes.as_ptr().cast(), bytes.len()) };
    APAT_OK
}

#[test]
fn in_c_it_is_a_status_and_the_result_stays() {
    let (mut huge, a, all) = (".".repeat(2 * MIB), c"a".as_ptr(), usize::MAX);
    let (context, data, length) = ((&raw mut huge).cast(), huge.as_ptr().cast(), huge.len());
    let (mut pattern, mut result) = (MaybeUninit::uninit(), apat_buffer_new());
    let statuses = within(MIB, || unsafe {
        apat_compile(a, 1, None, Some(&mut pattern), None);
        let (pattern, result) = (pattern.assume_init(), &mut *result);
        let pattern = pattern.as_deref();
        apat_buffer_append(Some(result), a, 1);
        [
            apat_replace(pattern, a, 1, data, length, all, None, Some(result), None, None),
            apat_replace(pattern, data, length, a, 1, all, None, Some(result), None, None),
            apat_replace_with(
                pattern,
                a,
                1,
                Some(append),
                context,
                all,
                None,
                Some(result),
                None,
                None,
            ),
            apat_escape(data, length, Some(result)),
            apat_buffer_append(Some(result), data, length),
        ]
    });
    assert_eq!((statuses, apat_buffer_length(Some(&result))), ([APAT_ERROR_MEMORY; 5], 1));
}
