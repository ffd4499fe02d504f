"""The speed of `aardio_pattern.columns` over that of Polars, from a Series to a DataFrame, on generated logs.

POLARS_MAX_THREADS=1 python bindings/python/bench/columns.py [speed] [growth]
"""

from __future__ import annotations

import os
import random
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import aardio_pattern as ap
import polars as pl
from aardio_pattern import columns

ROWS = 200_000
WORDS = "block stage task node cache queue session request worker index commit snapshot".split()  # noqa: SIM905


@dataclass
class Log:
    name: str
    line: str
    # These are regular expressions, and aardio's patterns once each `:` has its backslash.
    fields: str
    sought: str
    replaced: str


LOGS = [
    Log(
        "Spark",
        "24/06/{day} {time} {level} storage.{Word}Manager: {message}",
        r"^(\d+)/(\d+)/(\d+) (\d+):(\d+):(\d+) (\w+) ([\w.]+): (.*)",
        r"task \d+",
        r"\d+",
    ),
    Log(
        "Apache",
        '{ip} - - [{day}/Jun/2024:{time} +0000] "GET /{word}/{n}.html HTTP/1.1" {status} {n} "-" '
        '"Mozilla/5.0 (X11; Linux x86_64) {Word}/{day}.0"',
        r'^(\S+) \S+ (\S+) \[([^\]]+)\] "(\w+) (\S+) ([^"]*)" (\d+) (\d+) "([^"]*)" "([^"]*)"',
        r'" 5\d\d ',
        r"\d+\.\d+\.\d+\.\d+",
    ),
    Log(
        "HDFS",
        "2406{day} {n} {status} {level} dfs.Data{Word}: Received block blk_{n}{n} of size {n} from /{ip}",
        r"^(\d+) (\d+) (\d+) (\w+) ([^:]+): (.*)",
        r"WARN",
        r"blk_\d+",
    ),
    Log(
        "sshd",
        "Jun {day} {time} {word} sshd[{n}]: Failed password for {word} from {ip} port {n} ssh2",
        r"^(\w+) +(\d+) (\S+) (\S+) (\w+)\[(\d+)\]: (.*)",
        r"from \d+\.1\d\.",
        r"port \d+",
    ),
    Log(
        "ZooKeeper",
        "2024-06-{day} {time},{status} - {level}  [{Word}Thread:{day}:Quorum{Word}@{status}] - {message}",
        r"^(\d{4}-\d\d-\d\d) ([\d:]+),(\d+) - (\w+) +\[([^@]+)@(\d+)\] - (.*)",
        r"[a-z]+ \d{5}$",
        r" +",
    ),
]


def column_of(log: Log, rows: int) -> pl.Series:
    rng = random.Random(1)

    def line() -> str:
        word = rng.choice(WORDS)
        return log.line.format(
            day=rng.randrange(10, 29),
            time=":".join(f"{rng.randrange(limit):02}" for limit in (24, 60, 60)),
            level=rng.choice(["INFO"] * 8 + ["WARN", "ERROR"]),
            status=rng.choice([200] * 7 + [304, 404, 503]),
            ip=".".join(str(rng.randrange(256)) for _ in range(4)),
            n=rng.randrange(1_000_000),
            word=word,
            Word=word.title(),
            message=" ".join([*rng.choices(WORDS, k=rng.randrange(3, 10)), str(rng.randrange(200_000))]),
        )

    return pl.Series("line", [line() for _ in range(20_000)] * (rows // 20_000))


def nanoseconds(rows: int, *works: Callable[[], object]) -> list[float]:
    """For a row. They take turns, and each has its best of five."""

    def once(work: Callable[[], object]) -> float:
        start = time.perf_counter()
        _result = work()
        return (time.perf_counter() - start) * 1e9 / rows

    return [min(times) for times in zip(*([once(work) for work in works] for _ in range(5)), strict=True)]


def pattern(regex: str) -> ap.Pattern[str]:
    return ap.compile(regex.replace(":", r"\:"))


def frame(work: Callable[..., columns.Table], threads: int) -> pl.DataFrame:
    return pl.DataFrame(work(threads=threads))


def speed() -> None:
    print("| Log | Function | Polars, ns a row | Ours | Speed over Polars | Two threads over one |")
    print("| --- | --- | ---: | ---: | ---: | ---: |")
    for log in LOGS:
        lines = column_of(log, ROWS)
        jobs: dict[str, tuple[Callable[..., columns.Table], Callable[[], pl.Series]]] = {
            "extract": (
                partial(columns.extract, pattern(log.fields), lines),
                partial(lines.str.extract_groups, log.fields),
            ),
            "contains": (
                partial(columns.contains, pattern(log.sought), lines),
                partial(lines.str.contains, log.sought),
            ),
            "sub": (
                partial(columns.sub, pattern(log.replaced), "#", lines),
                partial(lines.str.replace_all, log.replaced, "#"),
            ),
        }
        for name, (ours, theirs) in jobs.items():
            expected = theirs().struct.unnest() if name == "extract" else theirs().to_frame()
            if not frame(ours, 2).equals(
                expected.rename({"line": "text" if name == "sub" else name}, strict=False)
            ):
                sys.exit(f"{log.name}: the results of {name} differ")
            peer, one, two = nanoseconds(ROWS, theirs, partial(frame, ours, 1), partial(frame, ours, 2))
            print(f"| {log.name} | {name} | {peer:.0f} | {one:.0f} | {peer / one:.1f}x | {one / two:.2f}x |")


def peak_memory(work: Callable[[], object]) -> int:
    """What the work adds to the peak of a process, in KiB. It needs Linux."""

    def peak() -> int:
        with open("/proc/self/status") as status:
            return next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))

    with open("/proc/self/clear_refs", "w") as reset:
        reset.write("5")
    before = peak()
    work()
    return peak() - before


def growth() -> None:
    log = LOGS[0]
    works = [
        partial(columns.extract, pattern(log.fields), column_of(log, rows), threads=1)
        for rows in (2 * ROWS, 20 * ROWS)
    ]
    small, large = map(peak_memory, works)
    short, long = nanoseconds(1, *works)
    print(
        f"Ten times the rows take {long / short:.1f} times the time and {large / small:.1f} times the memory."
    )


def main() -> None:
    if os.environ.get("POLARS_MAX_THREADS") != "1":
        sys.exit("Set POLARS_MAX_THREADS=1, so that one thread is compared with one.")
    # Memory is measured first, while the allocator has none to spare.
    parts = {"growth": growth, "speed": speed}
    for part in sys.argv[1:] or parts:
        parts[part]()


if __name__ == "__main__":
    main()
