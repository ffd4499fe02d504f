"""What a user of `re` expects, checked against `re` itself."""

import array
import copy
import doctest
import mmap
import random
import re
import tracemalloc
from pathlib import Path

import aardio_pattern as ap
import pytest

PAIRS = [
    (r"\d+", r"[0-9]+"),
    (r"(\a)(\d*)", r"([A-Za-z])([0-9]*)"),
    (r"(.)\1", r"(?s)(.)\1"),
    (r"<a>|<ab>|<中>", r"a|ab|中"),
    (r"(a.*?)(中+)", r"(?s)(a.*?)(中+)"),
    (r"[ab]*", r"[ab]*"),
    (r"()😀", r"()😀"),
]


def facts(m):
    if m is None:
        return None
    groups = range(m.re.groups + 1)
    each = [(m.span(g), m.start(g), m.end(g), m[g], m.group(g)) for g in groups]
    return each, m.group(), m.groups(), m.group(0, 0), m.span(), m.pos, m.endpos, m.string


@pytest.mark.parametrize(("ours", "theirs"), PAIRS)
@pytest.mark.parametrize("syntax", ["aardio", "ecmascript"])
def test_every_call_agrees_with_re(ours, theirs, syntax):
    source = ours if syntax == "aardio" else theirs.removeprefix("(?s)")
    pattern, peer = ap.compile(source, re.S, syntax=syntax), re.compile(theirs)
    rng = random.Random(1)
    for _ in range(300):
        text = "".join(rng.choices(rng.choice(["aab1 \n", "aab1é中😀"]), k=rng.randrange(9)))
        pos, endpos = sorted(rng.randrange(-2, 11) for _ in range(2))
        for window in [(), (pos,), (pos, endpos)]:
            for name in ["search", "match", "fullmatch"]:
                ours, theirs = (getattr(one, name)(text, *window) for one in (pattern, peer))
                assert facts(ours) == facts(theirs), (name, text, window)
            assert [*map(facts, pattern.finditer(text, *window))] == [
                *map(facts, peer.finditer(text, *window))
            ]
            assert pattern.findall(text, *window) == peer.findall(text, *window)
        for count in [-1, 0, 1, 2]:
            assert pattern.split(text, count) == peer.split(text, count)
            for repl in ["-", lambda m: f"{m.span()}{m[0]}"]:
                assert pattern.subn(repl, text, count) == peer.subn(repl, text, count)


def test_functions_take_the_keywords_of_re():
    assert ap.search(pattern="b", string="aB", flags=ap.I).span() == (1, 2)
    assert ap.match("b", "ab") is None
    assert ap.fullmatch("<a>|<ab>", "ab")[0] == "ab"
    assert [m[0] for m in ap.finditer(r"\d", "1 2")] == ap.findall(r"\d", "1 2") == ["1", "2"]
    assert ap.split(",", "a,b,c", maxsplit=1) == ["a", "b,c"]
    assert ap.sub("a", repl="b", string="aAa", count=2, flags=re.I) == "bba"
    assert ap.subn(ap.compile("a"), "b", "aa") == ("bb", 2)
    assert ap.compile("b").search(string="abb", pos=2, endpos=3).span() == (2, 3)
    assert ap.compile("b").search("abb", 2, 1) is None
    assert ap.findall("^a", "a\na", ap.M, syntax="ox") == ["a", "a"]


def test_far_offsets_are_right_in_any_order_and_in_texts_that_look_alike():
    class Liar(str):
        def __hash__(self):
            return 0

    rng, any_one = random.Random(2), ap.compile(".")
    characters = rng.choices("aé中😀", k=9000)
    texts = [kind("".join(rng.sample(characters, 9000))) for kind in (str, str, Liar, Liar)]
    for _ in range(2000):
        text, (pos, endpos) = rng.choice(texts), sorted(rng.sample(range(9000), 2))
        found = any_one.match(text, pos, endpos)
        assert (found[0], found.span()) == (text[pos], (pos, pos + 1))


def test_a_match_that_is_kept_never_changes():
    number, rng, kept = ap.compile(r"(\d+)"), random.Random(5), {}
    for value in range(2000):
        found = number.search(f"n={value}")
        if rng.random() < 0.3:
            kept[value] = found.group
        if rng.random() < 0.5:
            del found
    assert all(group(1) == str(value) for value, group in kept.items())


def test_a_short_text_that_takes_long_gives_each_match_once():
    source, text = r"(a*)(a*)\2\1b", "b,aab," + "a" * 301 + "b,b"
    with pytest.raises(ap.BudgetExceeded):
        ap.compile(source, max_steps=50_000).findall(text)
    assert ap.findall(source, text) == re.findall(source, text)
    assert ap.split(source, text) == re.split(source, text)


def test_more_matches_than_a_batch():
    text = "中1" * 20_000
    assert [m.start() for m in ap.finditer(r"\d", text)] == list(range(1, 40_000, 2))
    assert ap.findall(r"(.)(\d)", text) == [("中", "1")] * 20_000
    assert ap.subn(r"\d", lambda m: "", text, 15_000) == ("中" * 15_000 + "中1" * 5_000, 15_000)


def test_named_groups_and_groups_that_took_no_part():
    found = ap.search(r"(?<n>a)|(?<n>b)(?<m>c)?", "b", syntax="ecmascript")
    assert (found["n"], found.span("n"), found.span("m")) == ("b", (0, 1), (-1, -1))
    assert found.groupdict("") == {"n": "b", "m": ""}
    assert found.groups("") == ("", "b", "")
    assert found.re.groupindex == {"n": 1, "m": 3}
    for group in [4, -1, "x", 1.0, 2**70]:
        with pytest.raises(IndexError, match="no such group"):
            found.group(group)


def test_templates():
    assert ap.sub(r"(.)=(\d)", r"\2=\1", "宽=1") == "1=宽"
    assert ap.sub("()b", r"\1", "中b文b") == "中2文4"
    assert ap.sub("(a)", "$1$1", "a", syntax="ecmascript") == "aa"
    assert ap.sub(r"\a", lambda m: {"a": "1"}.get(m[0]), "ab") == "1b"
    with pytest.raises(TypeError, match="not int"):
        ap.sub("a", lambda m: 1, "a")
    with pytest.raises(ZeroDivisionError):
        ap.sub("a", lambda m: 1 / 0, "a")


@pytest.mark.parametrize("syntax", ["aardio", "ecmascript", "ox"])
def test_escape(syntax):
    text = "@" + "".join(map(chr, range(128))) + "中"
    for one in (text, text.encode()):
        assert ap.fullmatch(ap.escape(one), one, syntax=syntax)[0] == one


def test_patterns_are_values():
    pattern = ap.compile("a", ap.I, syntax="ox", max_steps=99)
    assert repr(pattern) == "aardio_pattern.compile('a', flags=2, syntax='ox', max_steps=99)"
    assert (pattern.pattern, pattern.flags, pattern.syntax, pattern.is_linear) == ("a", 2, "ox", True)
    assert ap.compile(pattern) is pattern is ap.compile("a", ap.I, syntax="ox", max_steps=99)
    assert len({pattern, copy.deepcopy(pattern), ap.compile("a"), ap.compile(b"a")}) == 3
    assert repr(pattern.search("bA")) == "<aardio_pattern.Match object; span=(1, 2), match='A'>"
    assert all(ap.match(f"{n}x", f"{n}x") for n in range(1200))
    assert ap.Pattern[str].__origin__ is ap.Pattern


@pytest.mark.parametrize("kind", [bytes, bytearray, memoryview, lambda data: array.array("B", data)])
def test_buffers_are_searched_as_bytes(kind):
    data, pattern = kind("中=1\xff".encode()), ap.compile(rb"(.)=(\d)")
    assert pattern.search(data).span() == (2, 5)
    assert pattern.search(data).groups() == pattern.findall(data)[0] == (b"\xad", b"1")
    assert pattern.sub(rb"\2", data) == b"\xe4\xb81\xc3\xbf"
    assert ap.findall(b"a", kind(b"")) == []


def test_a_callable_may_write_to_the_mapped_file_that_it_replaces_in():
    with mmap.mmap(-1, 8) as mapped:
        mapped[:] = b"a1 b2 c."

        def overwrite(found):
            mapped[found.start() - 1] = ord("X")
            mapped[-1] = ord("!")
            return b"-"

        assert ap.subn(rb"\d", overwrite, mapped) == (b"X- X- c!", 2)


def test_a_match_expands_in_a_buffer_that_has_shrunk():
    text = bytearray(b"ab12cd")
    found = ap.search(rb"(\d+)", text, syntax="ox")
    del text[3:]
    assert found.expand(b"$`|$1|$'") == b"ab|1|"


def test_the_cache_keeps_a_pattern_until_it_is_purged_or_full():
    ap.purge()
    first = ap.compile("first")
    others = [ap.compile(f"other{number}") for number in range(511)]
    assert ap.compile("first") is first
    assert [ap.compile(other.pattern) is other for other in others] == [True] * 511
    last = ap.compile("last")
    assert ap.compile("first") is not first
    assert ap.compile("last") is last
    ap.purge()
    assert ap.compile("last") is not last


def test_a_mapped_file_is_not_copied_and_can_be_closed(tmp_path):
    (tmp_path / "f").write_bytes(bytes(8 << 20) + b"key=1")
    with open(tmp_path / "f", "r+b") as file, mmap.mmap(file.fileno(), 0) as mapped:
        tracemalloc.start()
        found, matches = ap.search(rb"key=(\d)", mapped), ap.finditer(rb"\d", mapped)
        assert found[1] == next(matches)[0] == b"1"
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        with pytest.raises(BufferError):
            mapped.close()
        assert next(matches, None) is None
    assert peak < 1 << 20
    assert found.start() == 8 << 20


def test_a_long_bytearray_is_explained_as_bytes_are():
    text = b"ab " * 300_000 + b"12em"
    assert "started at byte 900000" in ap.explain(rb"\d+px", bytearray(text))


def test_a_bytearray_may_change_under_a_search():
    data = bytearray(b"ab ab")
    found = ap.search(b"b a", data)
    assert ap.sub(b"a", lambda m: data.clear(), data) == b"ab ab"
    assert found[0] == b""


def test_the_manual(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    manual = (Path(__file__).resolve().parents[3] / "docs/python.md").read_text(encoding="utf-8")
    examples = doctest.DocTestParser().get_doctest(manual.replace("```", ""), {}, "python.md", None, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.failed == 0 < outcome.attempted
    assert doctest.testmod(ap).failed == 0
