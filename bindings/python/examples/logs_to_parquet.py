r"""Parses a folder of logs into a folder of Parquet files, one for each log, in one process or on Dask.

python logs_to_parquet.py '^(\S+) (\u+) (.*)' logs table --names time,level,text --workers 2
python logs_to_parquet.py '^(\S+) (\u+) (.*)' /shared/logs /shared/table --scheduler tcp://scheduler:8786
"""

from __future__ import annotations

import argparse
import codecs
import gzip
import io
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import aardio_pattern as ap
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from aardio_pattern import columns

# So many characters are in memory at a time, however large the log.
BLOCK = 16 << 20


def blocks_of_lines(path: Path, encoding: str) -> Iterator[pa.Array]:
    with path.open("rb") as raw, gzip.open(raw) if raw.peek(2).startswith(b"\x1f\x8b") else raw as log:
        if log.peek(3).startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            encoding = "utf-16"
        elif log.peek(3).startswith(codecs.BOM_UTF8):
            encoding = "utf-8-sig"
        text = io.TextIOWrapper(log, encoding)
        while block := text.read(BLOCK) + text.readline():
            if "\0" in block:
                raise UnicodeError("it has a NUL")
            yield pc.split_pattern(pa.array([block.removesuffix("\n")], pa.large_string()), "\n").flatten()


@dataclass
class Parser:
    """It is pickled to the workers, with its pattern. Each needs this package, and the same paths."""

    pattern: ap.Pattern[str]
    names: list[str] | None
    encoding: str
    threads: int | None

    def table(self, log: Path, lines: pa.Array, first_line: int) -> pa.Table:
        found = pa.table(columns.extract_all(self.pattern, lines, names=self.names, threads=self.threads))
        places = [pa.repeat(str(log), len(found)), pc.add(found[0], first_line)]
        groups = [column.cast(pa.string()) for column in found.columns[1:]]
        return pa.table([*places, *groups], ["_file", "_line", *found.column_names[1:]])

    def write_partition(self, log: Path, target: Path) -> tuple[int, int] | str:
        """Gives the numbers of rows and of lines that gave none, or else what is wrong with the log."""
        rows = read = unused = 0
        try:
            with pq.ParquetWriter(target, self.table(log, [], 1).schema) as writer:
                for lines in blocks_of_lines(log, self.encoding):
                    table = self.table(log, lines, read + 1)
                    writer.write_table(table)
                    rows, read = rows + len(table), read + len(lines)
                    unused += len(lines) - pc.count_distinct(table["_line"]).as_py()
        except (UnicodeError, OSError, EOFError, zlib.error, ap.BudgetExceeded) as error:
            target.unlink(missing_ok=True)
            return f"{log}: {error}" + "; name its encoding with --encoding" * isinstance(error, UnicodeError)
        return rows, unused


def on_dask(
    parser: Parser, logs: list[Path], targets: list[Path], scheduler: str | None, workers: int
) -> list[tuple[int, int] | str]:
    from distributed import Client, LocalCluster

    with ExitStack() as stack:
        cluster = scheduler or stack.enter_context(
            LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
        )
        client = stack.enter_context(Client(cluster))
        return list(client.gather(client.map(parser.write_partition, logs, targets, pure=False)))


def main() -> None:
    flags = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    flags.add_argument("pattern")
    flags.add_argument("logs", type=Path)
    flags.add_argument("table", type=Path, help="a new folder")
    flags.add_argument("--names", type=lambda names: names.split(","), help="of the groups: A,B,C")
    flags.add_argument("--encoding", default="utf-8", help="of logs without a byte-order mark")
    flags.add_argument("--workers", type=int, default=0, help="start so many worker processes here")
    flags.add_argument("--scheduler", help="the address of a running Dask cluster")
    args = flags.parse_args()
    if not args.logs.is_dir():
        flags.error(f"{args.logs} is not a folder")
    logs = sorted(path.resolve() for path in args.logs.rglob("*") if path.is_file())
    uses_dask = args.workers or args.scheduler
    try:
        # Dask has a worker on each core already.
        parser = Parser(ap.compile(args.pattern), args.names, args.encoding, 1 if uses_dask else None)
        parser.table(args.logs, [], 1)
        codecs.lookup(args.encoding)
        args.table.mkdir(parents=True)
    except (ValueError, LookupError, OSError) as error:
        flags.error(str(error))

    targets = [args.table.resolve() / f"part-{number:05}.parquet" for number in range(len(logs))]
    if uses_dask:
        outcomes = on_dask(parser, logs, targets, args.scheduler, args.workers)
    else:
        outcomes = list(map(parser.write_partition, logs, targets))
    counts = [outcome for outcome in outcomes if not isinstance(outcome, str)]
    print(f"{sum(rows for rows, _ in counts)} rows; {sum(unused for _, unused in counts)} lines gave no row")
    sys.exit("\n".join(outcome for outcome in outcomes if isinstance(outcome, str)) or None)


if __name__ == "__main__":
    main()
