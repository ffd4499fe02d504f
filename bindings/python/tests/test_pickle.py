import gzip
import pickle
import random
import subprocess
import sys
import warnings
from pathlib import Path

import aardio_pattern as ap
import pytest

# As the first release wrote them. They must open for good.
FORMAT_1 = (
    b"caardio_pattern\n_restore\np0\n(I1\nV(\\u005cd+)x\np1\n(dp2\nVflags\np3\nI2\nsVsyntax\np4\nVox\np5\n"
    b"sVmax_steps\np6\nI5000\nsVmax_memory\np7\nNstp8\nRp9\n."
)
SET_FORMAT_1 = b"caardio_pattern\nPatternSet\n((" + FORMAT_1[:-1] + b"ttR."


def test_format_1_opens():
    pattern = ap.compile(r"(\d+)x", ap.I, syntax="ox", max_steps=5000)
    assert pickle.loads(FORMAT_1) == pattern
    assert pickle.loads(SET_FORMAT_1).patterns == (pattern,)
    assert pickle.dumps(pattern, 0) == FORMAT_1


def test_a_later_format_is_refused():
    with pytest.raises(pickle.UnpicklingError, match="format 2"):
        pickle.loads(FORMAT_1.replace(b"(I1\n", b"(I2\n"))


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_round_trips(protocol):
    def again(value):
        return pickle.loads(pickle.dumps(value, protocol))

    with pytest.warns(ap.PatternWarning):
        patterns = [ap.compile("12:30"), ap.compile(b"\xff+", max_memory=9), ap.compile("é", ap.I)]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert again(patterns) == patterns
        assert again(ap.PatternSet(patterns[::2])).search("É").index == 1
    with pytest.raises(ap.PatternError) as caught:
        ap.compile("(ab)+")
    error = again(caught.value)
    assert (str(error), error.span, error.suggestion) == (str(caught.value), (4, 5), "(<ab>+)")


def test_two_workers_count_what_one_process_does(tmp_path):
    rng, totals = random.Random(4), {"ERROR": 0, "WARN": 0, "致命": 0}
    for number in range(8):
        levels = rng.choices([*totals, "INFO"], k=5000)
        totals = {level: total + levels.count(level) for level, total in totals.items()}
        log = "".join(f"[{level}] call(a, (b))\n" for level in levels).encode() + b"\xff"
        if number == 5:
            log = log[:-1].decode().encode("utf-16")
        path = tmp_path / f"day{number % 2}" / f"{number}.log{'.gz' * (number == 3)}"
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(gzip.compress(log) if number == 3 else log)
    example = Path(__file__).parents[1] / "examples/count_logs.py"

    def run(*options):
        command = [sys.executable, example, r"\[(<ERROR>|<WARN>|<:+>)\] \w+%()", tmp_path, *options]
        return subprocess.run(
            command, stdout=subprocess.PIPE, check=True, timeout=300, encoding="utf-8"
        ).stdout

    alone = run()
    assert {line.split("\t")[1]: int(line.split("\t")[0]) for line in alone.splitlines()} == totals
    assert run("--workers", "2") == alone
