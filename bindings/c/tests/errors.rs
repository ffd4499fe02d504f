//! Null arguments, options, and every way to fail. `tour.c` has the ordinary uses.

#![expect(clippy::undocumented_unsafe_blocks, reason = "every pointer is null or from a live str")]

use std::ffi::{CStr, c_char, c_int, c_void};
use std::mem::MaybeUninit;
use std::ptr::{null, null_mut};

use apat_c::*;

const A: *const c_char = c"aaaa".as_ptr();

type ErrorOut<'a> = Option<&'a mut MaybeUninit<Box<Error>>>;

/// Asserts that the call fails with this status, and these words in its message.
#[track_caller]
fn assert_fails(status: Status, words: &str, call: impl FnOnce(ErrorOut) -> Status) -> Box<Error> {
    let mut error = MaybeUninit::uninit();
    assert_eq!(call(Some(&mut error)), status);
    let error = unsafe { error.assume_init() };
    let message = unsafe { CStr::from_ptr(apat_error_message(Some(&error))) }.to_str().unwrap();
    assert!(message.contains(words), "{message}");
    error
}

#[track_caller]
fn assert_null(name: &str, call: impl FnOnce(ErrorOut) -> Status) {
    assert_fails(APAT_ERROR_ARGUMENT, &format!("`{name}` is null"), call);
}

fn compile_with(source: &str, options: Option<&Options>) -> Option<Box<Pattern>> {
    let mut pattern = MaybeUninit::uninit();
    unsafe {
        apat_compile(source.as_ptr().cast(), source.len(), options, Some(&mut pattern), None);
        pattern.assume_init()
    }
}

fn compile(source: &str) -> Box<Pattern> {
    compile_with(source, None).unwrap()
}

fn cursor(pattern: &Pattern, budget: Option<&Budget>) -> Box<Cursor> {
    let mut cursor = MaybeUninit::uninit();
    assert_eq!(apat_cursor_new(Some(pattern), 0, budget, Some(&mut cursor), None), APAT_OK);
    unsafe { cursor.assume_init() }.unwrap()
}

unsafe extern "C" fn answer(
    context: *mut c_void,
    _: *const c_char,
    _: &Captures,
    _: &mut Buffer,
) -> Status {
    context.addr() as Status
}

#[test]
fn a_null_argument_is_an_error_that_names_it() {
    let pattern = compile("a");
    let (mut captures, mut buffer) = (apat_captures_new(), apat_buffer_new());
    let (p, mut cursor) = (Some(&*pattern), cursor(&pattern, None));
    unsafe {
        assert_null("source", |e| {
            apat_compile(null(), 0, None, Some(&mut MaybeUninit::uninit()), e)
        });
        assert_null("pattern", |e| apat_compile(A, 1, None, None, e));
        assert_null("pattern", |e| apat_is_match(None, A, 1, None, e));
        assert_null("text", |e| apat_is_match(p, null(), 0, None, e));
        assert_null("pattern", |e| apat_find(None, A, 1, 0, None, Some(&mut captures), e));
        assert_null("text", |e| apat_find(p, null(), 1, 0, None, Some(&mut captures), e));
        assert_null("captures", |e| apat_find(p, A, 1, 0, None, None, e));
        assert_null("pattern", |e| {
            apat_cursor_new(None, 0, None, Some(&mut MaybeUninit::uninit()), e)
        });
        assert_null("cursor", |e| apat_cursor_new(p, 0, None, None, e));
        assert_null("cursor", |e| apat_cursor_next(None, A, 1, Some(&mut captures), e));
        assert_null("text", |e| {
            apat_cursor_next(Some(&mut cursor), null(), 1, Some(&mut captures), e)
        });
        assert_null("captures", |e| apat_cursor_next(Some(&mut cursor), A, 1, None, e));
        for name in ["pattern", "text", "with", "result", "callback"] {
            let bytes = |own| if name == own { null() } else { A };
            let (p, text, with) = (p.filter(|_| name != "pattern"), bytes("text"), bytes("with"));
            let callback: Callback = (name != "callback").then_some(answer);
            let mut result = (name != "result").then_some(&mut *buffer);
            if name != "callback" {
                let result = result.as_deref_mut();
                assert_null(name, |e| apat_replace(p, text, 1, with, 1, 1, None, result, None, e));
            }
            if name != "with" {
                assert_null(name, |e| {
                    apat_replace_with(p, text, 1, callback, null_mut(), 1, None, result, None, e)
                });
            }
        }
    }
}

#[test]
fn functions_without_an_error_argument_survive_null_too() {
    let (pattern, mut buffer, mut captures) =
        (compile("a"), apat_buffer_new(), apat_captures_new());
    let (p, mut start, mut end) = (Some(&*pattern), MaybeUninit::uninit(), MaybeUninit::uninit());
    let statuses = unsafe {
        assert_eq!(apat_find(p, A, 1, 0, None, Some(&mut captures), None), APAT_MATCH);
        [
            apat_options_set(None, APAT_OPTION_CASE_INSENSITIVE, 1),
            apat_budget_set_steps(None, 1),
            apat_budget_set_memory(None, 1),
            apat_budget_set_cancelled(None, true),
            apat_buffer_append(None, A, 1),
            apat_buffer_append(Some(&mut buffer), null(), 0),
            apat_escape(null(), 0, Some(&mut buffer)),
            apat_escape(A, 1, None),
            apat_pattern_warnings(None, Some(&mut buffer)),
            apat_pattern_warnings(p, None),
            apat_pattern_group_number(None, A, 1, Some(&mut start)),
            apat_pattern_group_number(p, null(), 1, Some(&mut start)),
            apat_pattern_group_number(p, A, 1, None),
            apat_captures_get(None, 0, Some(&mut start), Some(&mut end)),
            apat_captures_get(Some(&captures), 0, None, Some(&mut end)),
            apat_captures_get(Some(&captures), 0, Some(&mut start), None),
            apat_captures_get(Some(&captures), 1, Some(&mut start), Some(&mut end)),
        ]
    };
    assert_eq!(statuses, statuses.map(|_| APAT_ERROR_ARGUMENT));
    let sizes = [
        apat_captures_count(None),
        apat_pattern_captures_count(None),
        apat_buffer_length(None),
        apat_error_offset(None),
        apat_error_length(None),
    ];
    assert_eq!(sizes, [0; 5]);
    assert!(!apat_pattern_is_linear(None) && !apat_captures_is_position(None, 0));
    assert!(apat_buffer_data(None).is_null() && !apat_error_message(None).is_null());
    apat_budget_free(None);
    apat_buffer_free(None);
    apat_captures_free(None);
    apat_cursor_free(None);
    apat_error_free(None);
    apat_options_free(None);
    apat_pattern_free(None);
}

#[test]
fn a_negative_length_is_an_error() {
    assert_fails(APAT_ERROR_ARGUMENT, "length of `text`", |e| unsafe {
        apat_is_match(Some(&compile("a")), A, usize::MAX, None, e)
    });
}

#[test]
fn a_message_is_whole_though_the_pattern_has_a_nul() {
    let error = assert_fails(APAT_ERROR_PATTERN, "tail", |e| unsafe {
        apat_compile(b"\0)tail".as_ptr().cast(), 6, None, Some(&mut MaybeUninit::uninit()), e)
    });
    assert_eq!((apat_error_offset(Some(&error)), apat_error_length(Some(&error))), (1, 1));
}

#[test]
fn a_failed_replacement_leaves_the_result_and_the_count() {
    let (pattern, mut budget, mut result) = (compile("a"), apat_budget_new(), apat_buffer_new());
    let (p, mut count) = (Some(&*pattern), MaybeUninit::new(7));
    apat_budget_set_memory(Some(&mut budget), 5);
    unsafe {
        apat_buffer_append(Some(&mut result), A, 2);
        let mut replace = |with: &CStr, e: ErrorOut| {
            let (len, budget, result) = (with.count_bytes(), Some(&*budget), Some(&mut *result));
            apat_replace(p, A, 4, with.as_ptr(), len, 9, budget, result, Some(&mut count), e)
        };
        assert_fails(APAT_ERROR_MEMORY, "longer than 5 bytes", |e| replace(c"bb", e));
        let error = assert_fails(APAT_ERROR_TEMPLATE, "names a group", |e| replace(cr"x\2", e));
        assert_eq!(apat_error_offset(Some(&error)), 1);
        assert_fails(APAT_ERROR_CALLBACK, "returned 42", |e| {
            let (context, result) = (std::ptr::without_provenance_mut(42), Some(&mut *result));
            apat_replace_with(p, A, 4, Some(answer), context, 9, None, result, Some(&mut count), e)
        });
        assert_eq!((apat_buffer_length(Some(&result)), count.assume_init()), (2, 7));
    }
}

#[test]
fn a_budget_stops_every_kind_of_search() {
    let (mut spent, cancelled) = (apat_budget_new(), apat_budget_new());
    apat_budget_set_steps(Some(&mut spent), 0);
    apat_budget_set_cancelled(Some(&cancelled), true);
    let (pattern, mut captures, mut out) = (compile("a"), apat_captures_new(), apat_buffer_new());
    for (budget, status, words) in
        [(spent, APAT_ERROR_STEPS, "step budget"), (cancelled, APAT_ERROR_CANCELLED, "cancelled")]
    {
        let (p, b) = (Some(&*pattern), Some(&*budget));
        unsafe {
            assert_eq!(apat_find(p, A, 4, 0, None, Some(&mut captures), None), APAT_MATCH);
            assert_fails(status, words, |e| apat_find(p, A, 4, 0, b, Some(&mut captures), e));
            assert_eq!(apat_captures_count(Some(&captures)), 0);
            assert_fails(status, words, |e| apat_is_match(p, A, 4, b, e));
            assert_fails(status, words, |e| {
                apat_replace(p, A, 4, A, 1, 9, b, Some(&mut out), None, e)
            });
            assert_fails(status, words, |e| {
                apat_replace_with(p, A, 4, Some(answer), null_mut(), 9, b, Some(&mut out), None, e)
            });
            assert_fails(status, words, |e| {
                apat_cursor_next(Some(&mut cursor(&pattern, b)), A, 4, Some(&mut captures), e)
            });
        }
    }
}

#[test]
fn a_cursor_refuses_a_text_of_another_length() {
    let (mut cursor, mut captures) = (cursor(&compile("a"), None), apat_captures_new());
    let mut next = |len, e: ErrorOut| unsafe {
        apat_cursor_next(Some(&mut cursor), A, len, Some(&mut captures), e)
    };
    assert_eq!(next(4, None), APAT_MATCH);
    assert_fails(APAT_ERROR_TEXT_CHANGED, "text changed", |e| next(3, e));
}

#[test]
fn each_option_changes_the_outcome() {
    let outcome = |syntax, setting: Option<(c_int, usize)>, source, text: &str| {
        let mut options = apat_options_new();
        for (option, value) in [(APAT_OPTION_SYNTAX, syntax)].into_iter().chain(setting) {
            assert_eq!(apat_options_set(Some(&mut options), option, value), APAT_OK);
        }
        let pattern = compile_with(source, Some(&options))?;
        let (start, len) = (text.as_ptr().cast(), text.len());
        Some(unsafe { apat_is_match(Some(&pattern), start, len, None, None) } == APAT_MATCH)
    };
    let (aardio, ecmascript, ox) = (APAT_SYNTAX_AARDIO, APAT_SYNTAX_ECMASCRIPT, APAT_SYNTAX_OX);
    for (syntax, option, source, text, expected) in [
        (aardio, APAT_OPTION_CASE_INSENSITIVE, "a", "A", Some(true)),
        (aardio, APAT_OPTION_DENY_WARNINGS, "%d+", "", None),
        (aardio, APAT_OPTION_MAX_LENGTH, "ab", "", None),
        (aardio, APAT_OPTION_MAX_NESTING, "<<a>>", "", None),
        (aardio, APAT_OPTION_MAX_GROUPS, "()()", "", None),
        (aardio, APAT_OPTION_MAX_COUNT, "a{2}", "", None),
        (ecmascript, APAT_OPTION_SLASHES, "/a/", "a", Some(true)),
        (ecmascript, APAT_OPTION_MULTI_LINE, "^b", "a\nb", Some(true)),
        (ecmascript, APAT_OPTION_DOT_ALL, ".", "\n", Some(true)),
        (ecmascript, APAT_OPTION_STICKY, "b", "ab", Some(false)),
        (aardio, APAT_OPTION_UNICODE, "^好+.$", "好好中", Some(true)),
        (ox, APAT_OPTION_UNICODE, "^.$", "中", Some(true)),
        (ox, APAT_OPTION_WHOLE_TEXT, "a", "ab", Some(false)),
    ] {
        assert_eq!(outcome(syntax, Some((option, 1)), source, text), expected, "option {option}");
        assert_ne!(outcome(syntax, None, source, text), expected, "without option {option}");
    }
}

#[test]
fn a_denied_warning_in_a_template_is_the_templates_error() {
    let mut options = apat_options_new();
    apat_options_set(Some(&mut options), APAT_OPTION_DENY_WARNINGS, 1);
    let (pattern, with) = (compile_with("(a)", Some(&options)), c"xxxxxx$1".as_ptr());
    let error = assert_fails(APAT_ERROR_TEMPLATE, "in a template", |error| unsafe {
        let result = &mut *apat_buffer_new();
        apat_replace(pattern.as_deref(), A, 4, with, 8, 9, None, Some(result), None, error)
    });
    assert_eq!((apat_error_offset(Some(&error)), apat_error_length(Some(&error))), (6, 2));
}

#[test]
fn an_unknown_option_or_syntax_is_an_error() {
    for (option, value) in [(0, 0), (1_000, 1), (APAT_OPTION_SYNTAX, 99)] {
        let status = apat_options_set(Some(&mut apat_options_new()), option, value);
        assert_eq!(status, APAT_ERROR_ARGUMENT);
    }
}
