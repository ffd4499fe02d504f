"""Our speed over that of `re`, from inside Python.

APAT_HAYSTACKS=FOLDER python bindings/python/bench/run.py [everyday] [wide] [calls] [fields] [growth]
"""

from __future__ import annotations

import json
import os
import re
import signal
import sys
import time
import timeit
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any, Literal

import aardio_pattern as ap

Job = dict[str, Any]
Row = tuple[str, float]

# `re` gets so many seconds for one run of a job, and is left out if that is too few.
PATIENCE = 2

# The same loop runs on both engines, and gives the total that the job records.
MODELS: dict[str, Callable[[Any, Any, list[Any]], int]] = {
    "find": lambda p, text, _: sum(1 for _ in p.finditer(text)),
    "captures": lambda p, text, _: len([m.groups() for m in p.finditer(text)]),
    "lines": lambda p, _, lines: len([m.groups() for m in map(p.search, lines) if m]),
    "count": lambda p, text, _: sum(1 for _ in p.finditer(text)),
    "count-spans": lambda p, text, _: sum(len(m[0]) for m in p.finditer(text)),
    "count-captures": lambda p, text, _: sum(map(groups_of, p.finditer(text))),
    "grep": lambda p, _, lines: sum(1 for line in lines if p.search(line)),
    "grep-captures": lambda p, _, lines: sum(groups_of(m) for line in lines for m in p.finditer(line)),
    "first-captures": lambda p, _, lines: sum(len(m[0]) + 1 for m in map(p.search, lines) if m),
}


def groups_of(found: re.Match[Any] | ap.Match[Any]) -> int:
    groups = found.groups()
    return 1 + len(groups) - groups.count(None)


def speedup(ours: Callable[[], object], theirs: Callable[[], object]) -> float:
    """They take turns, and each has its best of five rounds of at least 4 ms."""
    timers = [timeit.Timer(ours), timeit.Timer(theirs)]
    firsts = [timer.timeit(1) for timer in timers]
    calls = [1 + int(0.004 / first) for first in firsts]
    rounds = [
        [timer.timeit(n) / n for timer, n in zip(timers, calls, strict=True)]
        for _ in range(5 if max(firsts) < 0.1 else 1)
    ]
    best = [min(times) for times in zip(firsts, *rounds, strict=True)]
    return float(best[1] / best[0])


def haystack(folder: Path, name: str) -> bytes:
    if name != "random":
        return (folder / name).read_bytes()
    state, made = 1, bytearray()
    for _ in range(1 << 20):
        state = (state * 6364136223846793005 + 1442695040888963407) % 2**64
        made.append(state >> 56)
    return bytes(made)


def give_up(*_: object) -> None:
    raise TimeoutError


def race(job: Job, folder: Path) -> float | str:
    """The ratio, or why there is none."""
    data, source = haystack(folder, job["haystack"]), job.get("pcre2") or job.get("regex")
    if source is None:
        return "no spelling"
    is_str = bool(job.get("unicode"))
    flags = re.I * bool(job.get("casei")) | re.M * bool(job.get("multi")) | re.S * bool(job.get("dotall"))
    given: Callable[[str], Any] = str if is_str else str.encode
    syntax: Literal["aardio", "ecmascript", "ox"] = "ecmascript" if is_str else "ox"
    try:
        text: Any = data.decode() if is_str else data
        theirs = re.compile(given(source.replace(r"\z", r"\Z")), flags | re.S * ("matches" in job))
    except (re.error, UnicodeDecodeError):
        return "re refuses it"
    if "pattern" in job:
        ours = ap.compile(given(job["pattern"]), flags & re.I)
    else:
        ours = ap.compile(given(job["regex"]), flags, syntax=syntax)
    lines = text.split(given("\n"))
    if "count" in job:
        lines = [line.removesuffix(given("\r")) for line in lines[: -1 if not lines[-1] else None]]
    run_ours, run_theirs = (partial(MODELS[job["model"]], one, text, lines) for one in (ours, theirs))
    signal.signal(signal.SIGALRM, give_up)
    signal.alarm(PATIENCE)
    try:
        total = run_theirs()
    except TimeoutError:
        return "re is too slow"
    finally:
        signal.alarm(0)
    return speedup(run_ours, run_theirs) if run_ours() == total else "the totals differ"


def jobs(listing: Path, folder: Path) -> Iterator[Row]:
    for job in json.loads(listing.read_text(encoding="utf-8")):
        outcome = race(job, folder)
        if isinstance(outcome, str):
            print(f"left out: {job['name']}: {outcome}")
        else:
            yield job["name"], outcome


def calls() -> Iterator[Row]:
    pairs = [("key", "key"), (r"\d+", r"\d+"), (r"(\w+)=(\d+)", r"(\w+)=(\d+)"), ("<cat>|<dog>", "cat|dog")]
    statements = ["p.search(s)", "p.match(s)", "p.fullmatch(s)", "p.findall(s)", "[*p.finditer(s)]"]
    statements += [
        "p.sub('-', s)",
        "p.split(s)",
        "p.split(s, 1)",
        "(m := p.search(s)) and m.group()",
        "e.search(q, s)",
    ]
    for statement in statements:
        ratios = []
        for ours, theirs in pairs:
            for text in ["key=12 dog", "nothing here", "宽 key=12 dog"]:
                scopes = [
                    {"e": e, "q": q, "p": e.compile(q), "s": text} for e, q in [(ap, ours), (re, theirs)]
                ]
                timers = [timeit.Timer(statement, globals=scope) for scope in scopes]
                rounds = [[timer.timeit(2000) for timer in timers] for _ in range(15)]
                best = [min(times) for times in zip(*rounds, strict=True)]
                ratios.append((best[1] / best[0], f"{ours} on {text!r}"))
        worst = min(ratios)
        yield f"{statement}; least {worst[0]:.2f}x, {worst[1]}", geometric_mean(ratio for ratio, _ in ratios)


def fields() -> Iterator[Row]:
    regex = r"^(\d+)/(\d+)/(\d+) (\d+):(\d+):(\d+) (\w+) ([\w.]+): (.*)"
    line = "24/06/09 20:10:40 INFO storage.BlockManager: Found block rdd_2_3 locally"
    scopes = [{"p": p, "s": line} for p in [ap.compile(regex.replace(":", r"\:")), re.compile(regex)]]
    timers = [timeit.Timer("p.match(s).groups()", globals=scope) for scope in scopes]
    rounds = [[timer.timeit(2000) for timer in timers] for _ in range(100)]
    ours, theirs = (min(times) for times in zip(*rounds, strict=True))
    yield "p.match(s).groups() on a log line with nine groups", theirs / ours


def growth() -> Iterator[Row]:
    """The time for ten times the text, which is not ASCII, over the time for the text."""
    pattern = ap.compile(r":+\d")

    def by_pos(text: str) -> None:
        at = 0
        while found := pattern.search(text, at):
            at = found.end()

    def seconds(work: Callable[[str], object], repeats: int) -> float:
        text, start = "中文1 " * repeats, time.perf_counter()
        work(text)
        return time.perf_counter() - start

    works = {"finditer": lambda text: [m.end() for m in pattern.finditer(text)], "a loop over pos": by_pos}
    for name, work in works.items():
        yield name, seconds(work, 1_000_000) / seconds(work, 100_000)


def main() -> None:
    warnings.simplefilter("ignore")
    sections = {"calls": calls(), "fields": fields(), "growth": growth()}
    if "APAT_HAYSTACKS" in os.environ:
        folder = Path(os.environ["APAT_HAYSTACKS"])
        sections["everyday"] = jobs(Path(__file__).resolve().parents[3] / "benches/workloads.json", folder)
        sections["wide"] = jobs(folder / "../wide.json", folder)
    else:
        print("APAT_HAYSTACKS is not set: skipping the jobs on real texts.")
    for title in sys.argv[1:] or sections:
        rows = sorted(sections[title], key=lambda row: row[1])
        mean, lost = geometric_mean(ratio for _, ratio in rows), sum(ratio < 1 for _, ratio in rows)
        print(f"{title}: {mean:.2f}x as a geometric mean of {len(rows)}, {lost} under 1x; the least:")
        print("".join(f"{ratio:8.2f}x  {name}\n" for name, ratio in rows[:10]))


if __name__ == "__main__":
    main()
