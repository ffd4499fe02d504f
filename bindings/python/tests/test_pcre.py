"""The syntax `pcre` against `re`, on what the two share."""

import pickle
import random
import re
import warnings

import aardio_pattern as ap
import pytest

ATOMS = [*"abc é中.", r"\d", r"\w", r"\s", r"\W", "[ab]", "[^a]", "[]a]", r"\.", r"\n", r"\x61"]
PLACES = ["^", "$", r"\b", r"\A", "(?=a)", "(?!b)", "(?<=a)", "(?<![ab])"]
COUNTS = ["", "", "", "*", "+", "?", "*?", "+?", "{2}", "{1,3}", "{,2}"]


def expression(rng, names, depth=2):
    def item():
        if depth and rng.random() < 0.35:
            names.append(f"n{len(names)}")
            opener = rng.choice(["(", "(", "(?:", "(?i:", f"(?P<{names[-1]}>"])
            return f"{opener}{expression(rng, names, depth - 1)}){rng.choice(COUNTS)}"
        return rng.choice(PLACES) if rng.random() < 0.15 else rng.choice(ATOMS) + rng.choice(COUNTS)

    def side():
        items = [item() for _ in range(rng.randrange(3))]
        # The two differ on empty repetitions, so every side in a group takes something.
        if depth < 2:
            items.insert(rng.randint(0, len(items)), rng.choice(ATOMS))
        return "".join(items)

    return "|".join(side() for _ in range(rng.choice([1, 1, 2, 3])))


def described(match):
    return match and (match.span(), match.groups(), match.groupdict(), match.lastindex, match.lastgroup)


def test_generated_expressions_match_as_in_re():
    rng, matched = random.Random(23), 0
    for _ in range(3000):
        source, flags = expression(rng, []), rng.choice([0, 0, re.I, re.S, re.A, re.A | re.I])
        as_bytes = source.isascii() and rng.random() < 0.3
        convert = str.encode if as_bytes else str
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            ours, theirs = (
                ap.compile(convert(source), flags, syntax="pcre"),
                re.compile(convert(source), flags),
            )
        for _ in range(4):
            text = convert("".join(rng.choices("aaabbcA 1.\nÉé中", k=rng.randrange(9))))
            expected = [described(match) for match in theirs.finditer(text)]
            assert [described(match) for match in ours.finditer(text)] == expected, (source, flags, text)
            assert described(ours.match(text)) == described(theirs.match(text)), (source, flags, text)
            assert described(ours.fullmatch(text)) == described(theirs.fullmatch(text)), (source, flags, text)
            assert ours.sub(convert(r"[\g<0>]\n"), text) == theirs.sub(convert(r"[\g<0>]\n"), text)
            assert ours.split(text) == theirs.split(text), (source, flags, text)
            matched += bool(expected)
    assert matched > 5000


def test_a_lexer_reads_lastgroup():
    source = r"""
        (?P<number> \d+ (\.\d+)? )  # with or without a fraction
      | (?P<name> [^\W\d]\w* ) | (?P<sign> [-+=] ) | \s+
    """
    found = ap.finditer(source, "宽 = 1.5", ap.VERBOSE, syntax="pcre")
    assert [(match.lastgroup, match.lastindex) for match in found] == [
        ("name", 3),
        (None, None),
        ("sign", 4),
        (None, None),
        ("number", 1),
    ]
    assert ap.search(r"((\a)(\d))", "a1").lastindex == 1


def test_templates_and_flags():
    assert ap.sub("(x)", r"[\1]", "axb", syntax="pcre") == "a[x]b"
    with pytest.warns(ap.PatternWarning, match="pcre"):
        assert ap.sub("(x)", r"[\1]", "axb", syntax="ecmascript") == r"a[\1]b"
    with pytest.raises(ap.PatternError):
        ap.sub("(x)", r"\2", "axb", syntax="pcre")
    words = pickle.loads(pickle.dumps(ap.compile(r"\w +", ap.A | ap.X, syntax="pcre")))
    assert words.findall("aé b") == ["a", "b"]
