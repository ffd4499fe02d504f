import codecs
import gc
import io
import os
import pickle
import random
import weakref

import aardio_pattern as ap
import pytest


def test_a_set_tells_whose_each_match_is():
    lexer = ap.PatternSet([r"(\a)=(\d)", ap.compile("若"), r"\d+"])
    tokens = [(m.index, m.re.pattern, m.span(), m.groups()) for m in lexer.finditer("若 a=1 22")]
    assert tokens == [(1, "若", (0, 1), ()), (0, r"(\a)=(\d)", (2, 5), ("a", "1")), (2, r"\d+", (6, 8), ())]
    assert lexer.matches("a=1") == [0, 2]
    assert lexer.search("若 a=1", 3).span() == (4, 5)
    assert [m.expand(r"[\1]") for m in lexer.finditer("若 a=1")] == ["[若]", "[a]"]
    assert (len(lexer), lexer.patterns[1]) == (3, ap.compile("若"))
    assert [m.index for m in ap.PatternSet([b"a", b"b"], ap.I).finditer(b"BA")] == [1, 0]
    assert (ap.PatternSet([]).search("a"), list(ap.PatternSet([]).finditer(b"a"))) == (None, [])


def test_first_gives_the_earliest_listed_pattern():
    browsers = ap.PatternSet([r"Edg/(\d+)", *(rf"tool{n}/(\d+)" for n in range(2000)), r"Chrome/(\d+)"])
    found = browsers.first("中 Chrome/120 tool77/3 tool1999/4")
    assert (found.index, found.span(), found[1], found.re) == (78, (13, 21), "3", browsers.patterns[78])
    assert browsers.first("tool2000/1") is None
    assert ap.PatternSet([b"b", b"a"]).first(bytearray(b"ab")).span() == (1, 2)


def test_an_error_names_its_rule():
    with pytest.raises(ap.PatternError, match=r"^pattern 2 of the set: this group") as caught:
        ap.PatternSet(["a", "b", "(c"])
    again = pickle.loads(pickle.dumps(caught.value))
    assert (again.index, again.pattern, again.span, str(again)) == (2, "(c", (0, 1), str(caught.value))
    with pytest.raises(ap.PatternError, match=r"^this group") as caught:
        ap.compile("(c")
    assert caught.value.index is None
    for wrong, kind in [(7, TypeError), (b"b", TypeError), ("\udc80", UnicodeEncodeError)]:
        with pytest.raises(kind, match="pattern 1 of the set"):
            ap.PatternSet(["a", wrong])


SOURCES = [(r"(\w+)(%())", "aardio"), (r"()中*", "aardio"), ("a$", "aardio"), (r"(?<=(中.))a(?=(.)?)", "ox")]


@pytest.mark.parametrize(("source", "syntax"), SOURCES)
@pytest.mark.parametrize("as_str", [True, False])
def test_a_stream_gives_what_the_whole_text_does(source, syntax, as_str):
    def given(text):
        return text if as_str else text.encode()

    def facts(m):
        return [(m.span(group), m[group]) for group in range(pattern.groups + 1)]

    rng, file = random.Random(3), io.StringIO if as_str else io.BytesIO
    pattern = ap.compile(given(source), ap.U, syntax=syntax)
    for _ in range(100):
        text = given("".join(rng.choices("aa(()中中😀 ", k=rng.choice([0, 5, 60, 3000]))))
        size, count = rng.choice([1, 2, 7, 500]), rng.choice([0, 0, 2, -1])
        assert [*map(facts, pattern.stream(file(text), size))] == [*map(facts, pattern.finditer(text))]
        for repl in [given(r"<\1" if syntax == "aardio" else "$1"), lambda m: given(str(m.end()))]:
            target = file()
            replaced = pattern.sub_stream(repl, file(text), target, count, size)
            assert (target.getvalue(), replaced) == pattern.subn(repl, text, count)


def test_a_match_from_a_pipe_comes_before_more_arrives():
    reading, writing = os.pipe()
    with open(reading, "rb") as source, open(writing, "wb", buffering=0) as sink:
        matches = ap.compile(rb"f%()").stream(source)
        sink.write(b"x = f(a, (b)) +")
        assert next(matches).span() == (4, 13)


def test_a_stream_does_not_bypass_a_decoder():
    file = codecs.getreader("gbk")(io.BytesIO("中文 1".encode("gbk")))
    assert [m.span() for m in ap.compile(r"\d").stream(file)] == [(3, 4)]


def test_a_target_that_takes_a_byte_at_a_time_gets_all():
    class Slow(io.BytesIO):
        def write(self, data):
            return super().write(data[:1])

    target = Slow()
    ap.compile(b"a").sub_stream(b"o", io.BytesIO(b"banana"), target)
    assert target.getvalue() == b"bonono"


def test_a_full_pipe_is_an_error():
    reading, writing = os.pipe()
    os.set_blocking(writing, False)
    with open(reading, "rb"), open(writing, "wb", buffering=0) as sink, pytest.raises(BlockingIOError):
        ap.compile(b"a").sub_stream(b"b", io.BytesIO(b"a" * 3_000_000), sink)


def test_cycles_are_collected():
    class Reader(io.StringIO):
        pass

    class Line(str):
        pass

    pattern, reader, line = ap.compile("a"), Reader("a"), Line("a")
    reader.matches, line.matches = pattern.stream(reader), (pattern.search(line), pattern.finditer(line))
    watched = [weakref.ref(reader), weakref.ref(line)]
    del reader, line
    gc.collect()
    assert [one() for one in watched] == [None, None]


def test_what_a_stream_refuses():
    pattern = ap.compile("a", syntax="ecmascript")
    with pytest.raises(TypeError, match="needs a str, not bytes"):
        next(pattern.stream(io.BytesIO(b"a")))
    with pytest.raises(ap.PatternError, match="whole text"):
        pattern.sub_stream("$`", io.StringIO("ba"), io.StringIO())
    with pytest.raises(ap.PatternError, match="whole text"):
        next(pattern.stream(io.StringIO("ba"))).expand("$`")
    with pytest.raises(ValueError, match="chunk_size"):
        pattern.stream(io.StringIO("a"), 0)
