"""Wrong patterns, wrong arguments, budgets, and long searches."""

import io
import signal
import subprocess
import sys
import threading
import warnings

import aardio_pattern as ap
import pytest

# With no limit on its steps, this would take years.
ENDLESS = rb"(a*)(a*)(a*)(a*)(a*)\1\2\3\4\5b\d"
HOSTILE = b"a" * 3000 + b"-b1"


@pytest.fixture(autouse=True)
def ctrl_c():
    """A job in the background inherits an ignored SIGINT."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_a_wrong_pattern_shows_the_place_and_the_spelling():
    with pytest.raises(ap.error) as caught:
        ap.compile("图(jpg|png)")
    error = caught.value
    assert "    图(jpg|png)\n          ^\n" in str(error)
    assert (error.kind, error.pos, error.suggestion) == ("OrBetweenLiterals", 5, "图(<jpg>|<png>)")


def test_warnings_point_at_the_caller():
    for _ in range(2):
        with pytest.warns(ap.PatternWarning, match="not a colon") as caught:
            assert ap.search("12:30", "12:30") is None
        assert (caught[0].filename, caught[0].message.suggestion) == (__file__, r"12\:30")
        with pytest.warns(ap.PatternWarning, match="not a group"):
            assert ap.sub("(a)", "$1", "a") == "$1"
    with warnings.catch_warnings(), pytest.raises(ap.PatternWarning):
        warnings.simplefilter("error")
        ap.compile("12:30")


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda: ap.search("a", b"a"), TypeError, "a str pattern needs a str, not bytes"),
        (lambda: ap.search(b"a", "a"), TypeError, "needs a bytes-like object, not str"),
        (lambda: ap.search("a", None), TypeError, "not NoneType"),
        (lambda: ap.search(b"a", memoryview(b"abcd")[::2]), BufferError, "contiguous"),
        (lambda: ap.compile(1), TypeError, "not int"),
        (lambda: ap.compile("a", 64), ValueError, "VERBOSE"),
        (lambda: ap.compile("a", ap.M), ap.PatternError, "no multi_line flag"),
        (lambda: ap.compile("a", syntax="perl"), ValueError, "not 'perl'"),
        (lambda: ap.compile(ap.compile("a"), ap.I), ValueError, "takes no flags"),
        (lambda: ap.search("a", "b\ud800"), UnicodeEncodeError, "position 1: a lone surrogate"),
        (lambda: ap.compile("\udc80"), UnicodeEncodeError, "lone surrogate"),
        (lambda: ap.PatternSet("ab"), TypeError, "list of patterns"),
        (lambda: ap.PatternSet(["a", b"b"]), TypeError, "cannot mix"),
        (lambda: ap.PatternSet(["a", ap.compile("b", syntax="ox")]), ValueError, "differ in syntax"),
    ],
)
def test_refusals_name_the_cause(call, kind, message):
    with pytest.raises(kind, match=message):
        call()


CALLS = {
    "search": lambda p, text: p.search(text),
    "search in a bytearray": lambda p, text: p.search(bytearray(text)),
    "fullmatch": lambda p, text: p.fullmatch(text),
    "finditer": lambda p, text: list(p.finditer(text)),
    "findall": lambda p, text: p.findall(text),
    "split": lambda p, text: p.split(text),
    "sub": lambda p, text: p.sub(b"", text),
    "sub with a callable": lambda p, text: p.sub(lambda m: b"", text),
    "set": lambda p, text: ap.PatternSet([p, b"x"]).matches(text),
    "first of a set": lambda p, text: ap.PatternSet([p, b"x"]).first(text),
    "stream": lambda p, text: list(p.stream(io.BytesIO(text))),
}


@pytest.mark.parametrize("name", CALLS)
def test_an_exhausted_budget_is_never_no_match(name):
    with pytest.raises(ap.BudgetExceeded, match="max_steps"):
        CALLS[name](ap.compile(ENDLESS, max_steps=2_000_000), HOSTILE)


def test_the_matches_before_an_exhausted_budget_are_given():
    matches = ap.compile(ENDLESS, max_steps=100_000).finditer(b"b1 b2 b3 " + HOSTILE)
    assert [next(matches)[0] for _ in range(3)] == [b"b1", b"b2", b"b3"]
    with pytest.raises(ap.BudgetExceeded):
        next(matches)


def test_the_memory_budget_bounds_a_result():
    with pytest.raises(ap.BudgetExceeded, match="max_memory"):
        ap.compile("a", max_memory=1000).sub("b" * 100, "a" * 100)


@pytest.mark.parametrize("name", CALLS)
def test_another_thread_runs_during_a_long_search_and_ctrl_c_ends_it(name):
    pattern = ap.compile(ENDLESS, max_steps=2**62)
    # The timer's thread can raise the signal only if the search lets go of the GIL.
    timer = threading.Timer(0.05, signal.raise_signal, [signal.SIGINT])
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        CALLS[name](pattern, HOSTILE)
    assert pattern.search(b"b1")


def test_a_signal_handler_may_search_and_let_the_search_go_on():
    seen = []

    def handle(*_):
        seen.append(ap.findall(r"\d", "1 2"))
        if len(seen) == 2:
            raise TimeoutError
        threading.Timer(0.01, signal.raise_signal, [signal.SIGINT]).start()

    signal.signal(signal.SIGINT, handle)
    with pytest.raises(TimeoutError):
        threading.Timer(0.01, signal.raise_signal, [signal.SIGINT]).start()
        ap.compile(ENDLESS, max_steps=2**62).search(HOSTILE)
    assert seen == [["1", "2"]] * 2


def test_python_can_exit_while_a_daemon_thread_searches():
    script = f"""
import aardio_pattern as ap, threading, time
search = ap.compile({ENDLESS!r}, max_steps=2**62).search
threading.Thread(target=search, args=[{HOSTILE!r}], daemon=True).start()
class Slow:
    def __del__(self, sleep=time.sleep): sleep(0.2)
slow = Slow()
time.sleep(0.05)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert (run.returncode, run.stderr) == (0, b"")
