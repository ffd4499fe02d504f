"""aardio's patterns, with the habits of `re`.

>>> import aardio_pattern as ap
>>> ap.search(r"(\\w+)(%())", "x = max(a, min(b, c));").groups()
('max', '(a, min(b, c))')
"""

from __future__ import annotations

import enum
from typing import Any, AnyStr

from . import _native, columns
from ._errors import BudgetExceeded, PatternError, PatternWarning
from ._native import (
    Match,
    Pattern,
    PatternSet,
    compile,
    escape,
    explain,
    findall,
    finditer,
    fullmatch,
    match,
    purge,
    search,
    split,
    sub,
    subn,
)

__all__ = [
    "ASCII",
    "DOTALL",
    "IGNORECASE",
    "MULTILINE",
    "NOFLAG",
    "UNICODE",
    "UNICODE_SETS",
    "VERBOSE",
    "A",
    "BudgetExceeded",
    "Flag",
    "I",
    "M",
    "Match",
    "Pattern",
    "PatternError",
    "PatternSet",
    "PatternWarning",
    "S",
    "U",
    "X",
    "columns",
    "compile",
    "error",
    "escape",
    "explain",
    "findall",
    "finditer",
    "fullmatch",
    "match",
    "purge",
    "search",
    "split",
    "sub",
    "subn",
]


class Flag(enum.IntFlag):
    """The flags. Those that `re` has too have its values."""

    NOFLAG = 0
    IGNORECASE = 2
    MULTILINE = 8
    DOTALL = 16
    UNICODE = 32
    VERBOSE = 64
    ASCII = 256
    UNICODE_SETS = 1 << 16


NOFLAG = Flag.NOFLAG
I = IGNORECASE = Flag.IGNORECASE  # noqa: E741
M = MULTILINE = Flag.MULTILINE
S = DOTALL = Flag.DOTALL
U = UNICODE = Flag.UNICODE
X = VERBOSE = Flag.VERBOSE
A = ASCII = Flag.ASCII
UNICODE_SETS = Flag.UNICODE_SETS

error = PatternError


def _restore(version: int, source: AnyStr, options: dict[str, Any]) -> Pattern[AnyStr]:
    """Compiles a pickled pattern. Pickles name this function, so it can never move."""
    if version != 1:
        from pickle import UnpicklingError

        raise UnpicklingError(
            f"this pattern was pickled in format {version}; upgrade aardio_pattern to read it"
        )
    return _native.compile_quietly(source, **options)
