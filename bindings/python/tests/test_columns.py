import doctest
import gc
import gzip
import os
import pickle
import random
import re
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import aardio_pattern as ap
import pytest
from aardio_pattern import columns

duckdb, pd, pl, pa, pq = map(
    pytest.importorskip, ["duckdb", "pandas", "polars", "pyarrow", "pyarrow.parquet"]
)

PAIR = r"(\S+)=(\d+)"
LINES = ["a=1 b=2", None, "", "none", "宽宽宽宽宽=1234567890123", "twelve_bytes=3 and more", "a=1 b=2"] * 3
PAIRS = [("a", "1"), *[(None, None)] * 3, ("宽" * 5, "1234567890123"), ("twelve_bytes", "3"), ("a", "1")] * 3
# It tries every way to share an odd number of letters.
SLOW = r"^(a+)(a+)\1\2b"


def rows(result):
    table = pa.table(result)
    table.validate(full=True)
    assert (len(result), result.names) == (table.num_rows, table.column_names)
    return list(zip(*(column.to_pylist() for column in table.columns), strict=True))


def values(result):
    return [value for (value,) in rows(result)]


def test_the_five_functions():
    lines = ["a=1 b=2", None, "none"]
    assert rows(columns.extract(PAIR, lines)) == [("a", "1"), (None, None), (None, None)]
    assert rows(columns.extract_all(PAIR, lines * 2)) == [
        (row, *pair) for row in (0, 3) for pair in ("a1", "b2")
    ]
    assert values(columns.contains(PAIR, lines)) == [True, None, False]
    assert values(columns.sub(PAIR, r"\2\1", lines)) == ["1a 2b", None, "none"]
    assert values(columns.sub(PAIR, "", lines, count=1)) == [" b=2", None, "none"]
    assert values(columns.classify(ap.PatternSet(["b", "a", "e"]), [*lines, "x"])) == [0, None, 2, None]
    assert values(columns.classify([], lines)) == [None] * 3


def test_what_other_libraries_cannot_match():
    assert values(columns.extract(r"\w(%())", ["f(a, (b)) g(c)"])) == ["(a, (b))"]
    assert values(columns.extract(r"(?<=\$)\d+(?!\d|%)", ["1 $20% $30"], syntax="ecmascript")) == ["30"]


def test_groups_and_their_names():
    def extract(pattern, **more):
        result = columns.extract(pattern, ["A"], ap.I, syntax="ecmascript", **more)
        return dict(zip(result.names, rows(result)[0], strict=True))

    assert extract("a") == {"0": "A"}
    assert extract("(?<key>a)(b)?()") == {"key": "A", "2": None, "3": ""}
    assert extract("(?<key>b)|(?<key>a)") == {"key": "A"}
    assert extract("(?<key>a)(b)?", names=("x", "宽")) == {"x": "A", "宽": None}
    assert columns.extract_all("(a)(b)", [], names=["row", "b"]).names == ["_row", "row", "b"]
    assert columns.contains("a", [], names=["has"]).names == ["has"]
    for names, message in [(["a"], "1 given, but there are 2"), (["a", "a"], "twice"), (["a", "\0"], "NUL")]:
        with pytest.raises(ValueError, match=message):
            columns.extract(PAIR, [], names=names)


def sliced(array):
    return pa.concat_arrays([array[:3], array, array[:1]])[3:-1]


def dictionary(keys, kind):
    texts = ["unused", *dict.fromkeys(LINES)]
    indices = pa.array([texts.index(line) - 1 if row != 1 else None for row, line in enumerate(LINES)], keys)
    return pa.DictionaryArray.from_arrays(sliced(indices), pa.array(texts, kind)[1:])


STRINGS = [pa.string(), pa.large_string(), pa.string_view()]
COLUMNS = {
    "list": lambda: LINES,
    "tuple": lambda: tuple(LINES),
    **{f"{kind}": lambda kind=kind: pa.array(LINES, kind) for kind in STRINGS},
    **{f"sliced {kind}": lambda kind=kind: sliced(pa.array(LINES, kind)) for kind in STRINGS},
    **{
        f"chunked {kind}": lambda kind=kind: pa.chunked_array([[], LINES[:4], [], LINES[4:], []], kind)
        for kind in STRINGS
    },
    **{
        f"dictionary of {keys}": lambda keys=keys, kind=kind: dictionary(keys, kind)
        for keys, kind in zip([pa.int8(), pa.uint16(), pa.int32(), pa.int64()], STRINGS * 2, strict=False)
    },
    "table": lambda: pa.table({"line": LINES}),
    "struct": lambda: sliced(pa.array([None if line is None else {"line": line} for line in LINES])),
    "Polars": lambda: pl.concat([pl.Series(["x", *LINES[:5]]), pl.Series(LINES[5:])], rechunk=False)[1:],
    "Polars categorical": lambda: pl.Series(LINES, dtype=pl.Categorical),
    "Polars frame": lambda: pl.DataFrame({"line": LINES}),
    "pandas": lambda: pd.Series(LINES),
    "pandas objects": lambda: pd.Series(LINES, dtype=object),
    "pandas category": lambda: pd.Series(LINES, dtype="category"),
    "DuckDB": lambda: duckdb.sql("select unnest($1)", params=[LINES]),
    "our own": lambda: columns.sub("unused", "", LINES),
}


@pytest.mark.parametrize("kind", COLUMNS)
def test_every_kind_of_column(kind):
    assert rows(columns.extract(PAIR, COLUMNS[kind]())) == PAIRS


@pytest.mark.parametrize("kind", [None, pa.binary(), pa.large_binary(), pa.binary_view(), pa.binary(15)])
def test_bytes_give_bytes(kind):
    lines = [b"\xff" * 13 + b"=1", None, b"\0" * 15]
    result = columns.extract(PAIR.encode(), sliced(pa.array(lines, kind)) if kind else lines)
    assert rows(result) == [(b"\xff" * 13, b"1"), (None, None), (None, None)]


def test_columns_without_texts():
    for nulls in [pa.nulls(2), pl.Series([None, None]), [None, None]]:
        assert values(columns.contains("a", nulls)) == values(columns.contains(b"a", nulls)) == [None, None]
    for empty in [[], pa.chunked_array([], pa.string()), pl.Series(dtype=pl.String)]:
        assert pl.DataFrame(columns.extract(PAIR, empty)).schema == {"1": pl.String, "2": pl.String}
    assert rows(columns.extract_all(PAIR, ["none"])) == []


@pytest.mark.parametrize(
    ("pattern", "column", "message"),
    [
        ("a", "text", "this is str"),
        ("a", iter(["a"]), "list_iterator"),
        ("a", ["a", 1.5], "row 1 is float"),
        ("a", [b"a"], "row 0 is bytes"),
        ("a", pa.array([1]), "Int64"),
        ("a", pl.Series([["a"]]), "List"),
        ("a", pa.array([1.5]).dictionary_encode(), "Float64"),
        ("a", pl.DataFrame({"x": ["a"], "y": ["b"]}), 'one column.*"x", "y"'),
        ("a", pa.array([b"a"]), "use a bytes pattern"),
        (b"a", pa.array(["a"]), "use a str pattern"),
    ],
)
def test_anything_else_is_a_type_error(pattern, column, message):
    with pytest.raises(TypeError, match=message):
        columns.extract(pattern, column)


def test_other_bad_input():
    def batches():
        yield pa.record_batch({"line": ["a"]})
        raise RuntimeError("the disk is gone")

    with pytest.raises(OSError, match="the disk is gone"):
        columns.contains("a", pa.RecordBatchReader.from_batches(pa.schema({"line": pa.string()}), batches()))
    with pytest.raises(ValueError, match="at least 1"):
        columns.contains("a", [], threads=0)
    with pytest.raises(UnicodeEncodeError, match="surrogate"):
        columns.contains("a", ["\ud800"])
    with pytest.raises(ap.PatternError):
        columns.sub("a", r"\2", [])
    with pytest.raises(TypeError, match="function"):
        columns.sub("a", lambda _: "", [])


def test_every_library_takes_a_result_and_two_without_a_copy():
    lines = pa.array(LINES)
    result = columns.extract(PAIR, lines, names=["key", "value"])
    keys = [key for key, _ in PAIRS]
    assert pl.DataFrame(result).rows() == duckdb.sql("select * from result").fetchall() == PAIRS
    assert pd.DataFrame.from_arrow(result)["key"].dropna().tolist() == [key for key in keys if key]
    assert pl.Series(result["key"]).to_list() == pa.chunked_array(result[-2]).to_pylist() == keys
    with pytest.raises(KeyError):
        result["other"]
    with pytest.raises(IndexError):
        result[2]

    def addresses(table):
        return [buffer.address for chunk in table["1"].chunks for buffer in chunk.buffers()[1:]]

    large = columns.extract(PAIR, LINES * 5000)
    through_polars = pl.DataFrame(large).to_arrow(compat_level=pl.CompatLevel.newest())
    assert addresses(pa.table(large)) == addresses(pa.table(large)) == addresses(through_polars)


def test_a_result_needs_neither_its_input_nor_its_table():
    before = pa.total_allocated_bytes()
    frame = pl.DataFrame(columns.extract(PAIR, pa.chunked_array([LINES * 100])))
    gc.collect()
    assert pa.total_allocated_bytes() <= before
    assert frame.rows() == PAIRS * 100


@pytest.mark.parametrize("threads", [1, 2, 7, None])
def test_each_row_gets_what_a_single_call_gives(threads):
    rng, words = random.Random(threads or 0), ["a", "=", "12", " ", "宽", "(", ")", "a_long_word"]
    lines = [
        rng.choices([None, "".join(rng.choices(words, k=rng.randrange(40)))], [1, 9])[0]
        for _ in range(20_000)
    ]
    column = pa.chunked_array([lines[at : at + 3001] for at in range(0, len(lines), 3001)])

    def each(call):
        return [None if line is None else call(line) for line in lines]

    patterns = [
        ap.compile(r"(.)=(\d*)"),
        ap.compile(r"()(%())"),
        ap.compile(r"(a)|(1)?", syntax="ecmascript"),
    ]
    for pattern, template in zip(patterns, [r"\2\1", r"<\1>", "$2$`"], strict=True):
        firsts = [found.groups() if found else (None, None) for found in each(pattern.search)]
        every = [
            (row, *m.groups())
            for row, line in enumerate(lines)
            if line is not None
            for m in pattern.finditer(line)
        ]
        assert rows(columns.extract(pattern, column, threads=threads)) == firsts
        assert rows(columns.extract_all(pattern, column, threads=threads)) == every
        found = each(lambda line, pattern=pattern: bool(pattern.search(line)))
        assert values(columns.contains(pattern, column, threads=threads)) == found
        replaced = each(lambda line, pattern=pattern, template=template: pattern.sub(template, line))
        assert values(columns.sub(pattern, template, column, threads=threads)) == replaced
    rules = ap.PatternSet(patterns[:2])
    earliest = each(lambda line: min(rules.matches(line), default=None))
    assert values(columns.classify(rules, column, threads=threads)) == earliest


@pytest.mark.parametrize("function", ["extract", "extract_all", "contains", "sub", "classify"])
def test_the_budget_is_for_each_row_and_its_error_gives_the_first(function):
    pattern, lines = ap.compile(SLOW, max_steps=20_000), ["aaaaaab" + " " * 20] * 50_000
    first = {"sub": (pattern, ""), "classify": ([pattern],)}.get(function, (pattern,))
    assert len(getattr(columns, function)(*first, lines)) == len(lines)
    lines[30_123] = lines[30_124] = lines[49_000] = "a" * 3001 + "b"
    with pytest.raises(ap.BudgetExceeded, match=r"(?s)^row 30123: .*max_steps") as caught:
        getattr(columns, function)(*first, lines, threads=4)
    assert pickle.loads(pickle.dumps(caught.value)).row == 30_123


@pytest.mark.parametrize(("length", "count"), [(300_001, 2), (101, 1_000_000)])
def test_other_threads_run_and_ctrl_c_stops_long_rows_and_many(length, count):
    pattern, lines = ap.compile(SLOW, max_steps=2**62), pa.repeat("a" * length + "b", count)
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    # Only a released GIL lets the timer fire.
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    start = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        columns.contains(pattern, lines)
    signal.signal(signal.SIGINT, handler)
    assert time.monotonic() - start < 10


def test_the_package_imports_no_other():
    script = (
        "import sys, aardio_pattern as ap; assert len(ap.columns.extract('a', ['a'])) == 1;"
        "assert not {'numpy', 'pandas', 'polars', 'pyarrow'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_manuals_example_runs_as_written(tmp_path):
    manual = (Path(__file__).parents[3] / "docs/python.md").read_text(encoding="utf-8")
    script, output = re.search(r"(?s)## Columns.*?```python\n(.*?)```\s+```text\n(.*?)```", manual).groups()
    command = [sys.executable, "-X", "utf8", "-c", script]
    assert subprocess.check_output(command, cwd=tmp_path, encoding="utf-8") == output
    assert doctest.testmod(columns) == (0, 2)


def test_two_workers_write_the_parquet_that_one_process_does(tmp_path):
    log, logs = "[INFO] f(a, (b))\r\nnoise\n[致命] g()", tmp_path / "logs"
    (logs / "old").mkdir(parents=True)
    files = {
        "a": log.encode(),
        "b": log.encode("utf-16"),
        "empty": b"",
        "old/c.1": gzip.compress(log.encode("utf-8-sig")),
    }
    for name, content in files.items():
        (logs / name).write_bytes(content)
    example = Path(__file__).parents[1] / "examples/logs_to_parquet.py"

    def run(target, *options):
        command = [sys.executable, example, r"^\[(.+?)\] \w+(%())$", logs, tmp_path / target, *options]
        done = subprocess.run([*command, "--names=level,call"], capture_output=True, timeout=300, text=True)
        assert done.stdout == "6 rows; 3 lines gave no row\n", done.stderr
        return done, [tuple(row.values()) for row in pq.read_table(tmp_path / target).to_pylist()]

    found = [(1, "INFO", "(a, (b))"), (3, "致命", "()")]
    expected = [(str((logs / name).resolve()), *row) for name in ["a", "b", "old/c.1"] for row in found]
    done, table = run("shared", "--workers", "2")
    assert (done.returncode, table) == (0, expected)
    (logs / "cut").write_bytes(files["old/c.1"][:-9])
    (logs / "gbk").write_bytes(log.encode("gbk"))
    done, table = run("alone")
    assert (done.returncode, table) == (1, expected)
    assert "cut: Compressed file ended" in done.stderr and "--encoding" in done.stderr
