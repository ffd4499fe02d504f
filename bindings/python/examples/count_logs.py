r"""Counts the matches in a folder of logs by their first group, in one process or on Dask.

python count_logs.py '\[(\u+)\]' /var/log --workers 2
python count_logs.py '\[(\u+)\]' /shared/logs --scheduler tcp://scheduler:8786
"""

from __future__ import annotations

import argparse
import codecs
import gzip
import os
from collections import Counter
from contextlib import ExitStack
from pathlib import Path

import aardio_pattern as ap


def count_file(path: Path, pattern: ap.Pattern[bytes]) -> Counter[bytes]:
    """A stream keeps the memory small, however large the log."""
    group = min(pattern.groups, 1)
    with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as log:
        is_utf16 = log.peek(2).startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = codecs.EncodedFile(log, "utf-8", "utf-16") if is_utf16 else log
        return Counter(found[group] for found in pattern.stream(text))


def count_on_dask(
    paths: list[Path], pattern: ap.Pattern[bytes], scheduler: str | None, workers: int
) -> list[Counter[bytes]]:
    """The pattern is pickled to the workers. Each needs this package, and must see the same paths."""
    from distributed import Client, LocalCluster

    with ExitStack() as stack:
        cluster = scheduler or stack.enter_context(
            LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
        )
        client = stack.enter_context(Client(cluster))
        return list(client.gather(client.map(count_file, paths, pattern=pattern, pure=False)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("pattern")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--workers", type=int, default=0, help="start so many worker processes here")
    parser.add_argument("--scheduler", help="the address of a running Dask cluster")
    args = parser.parse_args()
    if not args.folder.is_dir():
        parser.error(f"{args.folder} is not a folder")
    try:
        pattern = ap.compile(os.fsencode(args.pattern))
    except ap.PatternError as error:
        parser.error(str(error))

    paths = sorted(path.resolve() for path in args.folder.rglob("*") if path.is_file())
    if args.workers or args.scheduler:
        counts = count_on_dask(paths, pattern, args.scheduler, args.workers)
    else:
        counts = [count_file(path, pattern) for path in paths]
    total: Counter[bytes] = Counter()
    for count in counts:
        total.update(count)
    for text, times in total.most_common():
        print(times, text.decode(errors="backslashreplace"), sep="\t")


if __name__ == "__main__":
    main()
