"""Runs the project's case files through the binding, as bytes and as str."""

import io
import json
from pathlib import Path

import aardio_pattern as ap
import pytest

ROOT = Path(__file__).resolve().parents[3]
SHARED = ROOT.parent / "shared/cases.jsonl"
LETTERS = {"i": ap.I, "m": ap.M, "s": ap.S, "a": ap.S, "u": ap.U, "v": ap.UNICODE_SETS, "g": 0, "d": 0}

pytestmark = pytest.mark.filterwarnings("ignore::aardio_pattern.PatternWarning")


def read(*paths):
    assert paths
    return [
        pytest.param(json.loads(line), id=f"{path.stem}:{number}")
        for path in paths
        for number, line in enumerate(path.read_text(encoding="utf-8").rstrip("\n").split("\n"), 1)
    ]


def field(case, key):
    if key in case:
        return case[key].encode()
    return bytes.fromhex(case[f"{key}_hex"]) if f"{key}_hex" in case else None


def is_text(*fields):
    return all(data is None or data.decode(errors="ignore").encode() == data for data in fields)


def spans(matches):
    return [[list(m.span(group)) for group in range(m.re.groups + 1)] for m in matches]


def check(case, source, flags, syntax="aardio", as_str=False):
    def given(data):
        return data.decode() if as_str else data

    def offset(data, at):
        return len(given(data[:at]))

    text, template = field(case, "text"), field(case, "template")
    if "error" in case:
        with pytest.raises(ap.PatternError) as caught:
            ap.compile(given(source), flags, syntax=syntax).sub(given(template), given(text))
        assert caught.value.kind == case["error"]
        if "span" in case:
            assert list(caught.value.span) == [offset(source, at) for at in case["span"]]
        if "suggestion" in case:
            assert caught.value.suggestion == (case["suggestion"] and given(case["suggestion"].encode()))
        return
    pattern = ap.compile(given(source), flags, syntax=syntax)
    if template is not None:
        limit = {None: 0, 0: -1}.get(case.get("limit"), case.get("limit"))
        result, count = pattern.subn(given(template), given(text), limit)
        assert pattern.sub(lambda m: m.expand(given(template)), given(text), limit) == result
        # In a str, a position is written in characters.
        if not (as_str and b"()" in source and not text.isascii()):
            assert result == given(field(case, "result"))
        assert count == case.get("count", count)
        return
    expected = [
        [[offset(text, at) for at in span] if span else [-1, -1] for span in groups]
        for groups in case["spans"]
    ]
    start = offset(text, case.get("start", 0))
    assert spans(pattern.finditer(given(text), start)) == expected
    assert spans(filter(None, [pattern.search(given(text), start)])) == expected[:1]
    at_start = [groups for groups in expected[:1] if groups[0][0] == start]
    assert spans(filter(None, [pattern.match(given(text), start)])) == at_start
    if at_start and at_start[0][0][1] == len(given(text)):
        assert spans([pattern.fullmatch(given(text), start)]) == at_start
    if start == 0:
        file = io.StringIO(text.decode(), newline="") if as_str else io.BytesIO(text)
        assert spans(pattern.stream(file, chunk_size=1)) == expected


def check_both(case, source, flags, syntax="aardio", may_be_str=True):
    text, start = field(case, "text"), case.get("start", 0)
    if start > len(text or b""):
        pytest.skip("as in re, a start past the end is the end")
    check(case, source, flags, syntax)
    if may_be_str and is_text(source, text, text and text[:start], field(case, "template")):
        check(case, source, flags, syntax, as_str=True)


def case_flags(case):
    return ap.I if case.get("ignore_case") else 0


@pytest.mark.parametrize("case", read(*sorted((ROOT / "tests/cases").glob("*.jsonl"))))
def test_byte_mode(case):
    source = field(case, "pattern")
    check_both(case, source, case_flags(case), may_be_str=(source + (field(case, "text") or b"")).isascii())


@pytest.mark.parametrize("case", read(*sorted((ROOT / "tests/cases/characters").glob("*.jsonl"))))
def test_character_mode(case):
    check_both(case, field(case, "pattern"), case_flags(case) | ap.U)


@pytest.mark.parametrize("case", read(SHARED) if SHARED.exists() else [None])
def test_shared_cases(case):
    if case is None:
        pytest.skip("../shared/cases.jsonl is missing")
    check_both(case, field(case, "pattern"), case_flags(case), may_be_str=False)


REGEX_FILES = ["ecmascript", "differences", "groups", "nested_sets", "properties"]


@pytest.mark.parametrize("case", read(*(ROOT / f"tests/regex_cases/{name}.jsonl" for name in REGEX_FILES)))
def test_ecmascript(case):
    source, _, letters = field(case, "literal")[1:].rpartition(b"/")
    if b"y" in letters or "error" in case:
        pytest.skip("the binding has no sticky flag and no literals")
    check_both(case, source, sum(LETTERS[letter] for letter in letters.decode()), "ecmascript")
