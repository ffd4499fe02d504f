from collections.abc import Callable, Iterable, Iterator, Sequence
from types import GenericAlias
from typing import Any, AnyStr, Generic, Literal, Protocol, TypeAlias, final, overload

from _typeshed import ReadableBuffer, SupportsRead, SupportsWrite
from typing_extensions import Self

__all__ = [
    "Column",
    "Match",
    "Pattern",
    "PatternSet",
    "Table",
    "classify",
    "compile",
    "compile_quietly",
    "contains",
    "escape",
    "explain",
    "extract",
    "extract_all",
    "findall",
    "finditer",
    "fullmatch",
    "match",
    "purge",
    "search",
    "split",
    "sub",
    "sub_column",
    "subn",
]

_Buffer: TypeAlias = ReadableBuffer
_Syntax: TypeAlias = Literal["aardio", "ecmascript", "ox", "pcre"]

@final
class Match(Generic[AnyStr]):
    @property
    def re(self) -> Pattern[AnyStr]: ...
    @property
    def string(self) -> AnyStr: ...
    @property
    def lastindex(self) -> int | None: ...
    @property
    def lastgroup(self) -> str | None: ...
    @property
    def pos(self) -> int: ...
    @property
    def endpos(self) -> int: ...
    @property
    def index(self) -> int: ...
    @overload
    def group(self, group: Literal[0] = 0, /) -> AnyStr: ...
    @overload
    def group(self, group: int | str, /) -> AnyStr | Any: ...
    @overload
    def group(
        self, first: int | str, second: int | str, /, *groups: int | str
    ) -> tuple[AnyStr | Any, ...]: ...
    @overload
    def __getitem__(self, group: Literal[0], /) -> AnyStr: ...
    @overload
    def __getitem__(self, group: int | str, /) -> AnyStr | Any: ...
    def groups(self, default: object = None) -> tuple[AnyStr | Any, ...]: ...
    def groupdict(self, default: object = None) -> dict[str, AnyStr | Any]: ...
    def span(self, group: int | str = 0, /) -> tuple[int, int]: ...
    def start(self, group: int | str = 0, /) -> int: ...
    def end(self, group: int | str = 0, /) -> int: ...
    @overload
    def expand(self: Match[str], template: str) -> str: ...
    @overload
    def expand(self: Match[bytes], template: _Buffer) -> bytes: ...
    def __copy__(self) -> Self: ...
    def __deepcopy__(self, _memo: object) -> Self: ...
    def __class_getitem__(cls, key: object) -> GenericAlias: ...

@final
class Pattern(Generic[AnyStr]):
    @property
    def pattern(self) -> AnyStr: ...
    @property
    def flags(self) -> int: ...
    @property
    def syntax(self) -> _Syntax: ...
    @property
    def groups(self) -> int: ...
    @property
    def groupindex(self) -> dict[str, int]: ...
    @property
    def is_linear(self) -> bool: ...
    @overload
    def search(self: Pattern[str], string: str, pos: int = 0, endpos: int = ...) -> Match[str] | None: ...
    @overload
    def search(
        self: Pattern[bytes], string: _Buffer, pos: int = 0, endpos: int = ...
    ) -> Match[bytes] | None: ...
    @overload
    def match(self: Pattern[str], string: str, pos: int = 0, endpos: int = ...) -> Match[str] | None: ...
    @overload
    def match(
        self: Pattern[bytes], string: _Buffer, pos: int = 0, endpos: int = ...
    ) -> Match[bytes] | None: ...
    @overload
    def fullmatch(self: Pattern[str], string: str, pos: int = 0, endpos: int = ...) -> Match[str] | None: ...
    @overload
    def fullmatch(
        self: Pattern[bytes], string: _Buffer, pos: int = 0, endpos: int = ...
    ) -> Match[bytes] | None: ...
    @overload
    def finditer(
        self: Pattern[str], string: str, pos: int = 0, endpos: int = ...
    ) -> Iterator[Match[str]]: ...
    @overload
    def finditer(
        self: Pattern[bytes], string: _Buffer, pos: int = 0, endpos: int = ...
    ) -> Iterator[Match[bytes]]: ...
    @overload
    def findall(self: Pattern[str], string: str, pos: int = 0, endpos: int = ...) -> list[Any]: ...
    @overload
    def findall(self: Pattern[bytes], string: _Buffer, pos: int = 0, endpos: int = ...) -> list[Any]: ...
    @overload
    def split(self: Pattern[str], string: str, maxsplit: int = 0) -> list[str | Any]: ...
    @overload
    def split(self: Pattern[bytes], string: _Buffer, maxsplit: int = 0) -> list[bytes | Any]: ...
    @overload
    def sub(
        self: Pattern[str], repl: str | Callable[[Match[str]], str | None], string: str, count: int = 0
    ) -> str: ...
    @overload
    def sub(
        self: Pattern[bytes],
        repl: _Buffer | Callable[[Match[bytes]], _Buffer | None],
        string: _Buffer,
        count: int = 0,
    ) -> bytes: ...
    @overload
    def subn(
        self: Pattern[str], repl: str | Callable[[Match[str]], str | None], string: str, count: int = 0
    ) -> tuple[str, int]: ...
    @overload
    def subn(
        self: Pattern[bytes],
        repl: _Buffer | Callable[[Match[bytes]], _Buffer | None],
        string: _Buffer,
        count: int = 0,
    ) -> tuple[bytes, int]: ...
    def stream(self, file: SupportsRead[AnyStr], chunk_size: int = ...) -> Iterator[Match[AnyStr]]: ...
    def sub_stream(
        self,
        repl: AnyStr | Callable[[Match[AnyStr]], AnyStr | None],
        source: SupportsRead[AnyStr],
        target: SupportsWrite[AnyStr],
        count: int = 0,
        chunk_size: int = ...,
    ) -> int: ...
    @overload
    def explain(self: Pattern[str], string: str | None = None) -> str: ...
    @overload
    def explain(self: Pattern[bytes], string: _Buffer | None = None) -> str: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...
    def __class_getitem__(cls, key: object) -> GenericAlias: ...

@final
class PatternSet(Generic[AnyStr]):
    def __new__(
        cls, patterns: Iterable[AnyStr | Pattern[AnyStr]], flags: int = 0, *, syntax: _Syntax = "aardio"
    ) -> Self: ...
    @property
    def patterns(self) -> tuple[Pattern[AnyStr], ...]: ...
    @overload
    def matches(self: PatternSet[str], string: str) -> list[int]: ...
    @overload
    def matches(self: PatternSet[bytes], string: _Buffer) -> list[int]: ...
    @overload
    def first(self: PatternSet[str], string: str) -> Match[str] | None: ...
    @overload
    def first(self: PatternSet[bytes], string: _Buffer) -> Match[bytes] | None: ...
    @overload
    def search(self: PatternSet[str], string: str, pos: int = 0, endpos: int = ...) -> Match[str] | None: ...
    @overload
    def search(
        self: PatternSet[bytes], string: _Buffer, pos: int = 0, endpos: int = ...
    ) -> Match[bytes] | None: ...
    @overload
    def finditer(
        self: PatternSet[str], string: str, pos: int = 0, endpos: int = ...
    ) -> Iterator[Match[str]]: ...
    @overload
    def finditer(
        self: PatternSet[bytes], string: _Buffer, pos: int = 0, endpos: int = ...
    ) -> Iterator[Match[bytes]]: ...
    def __len__(self) -> int: ...
    def __class_getitem__(cls, key: object) -> GenericAlias: ...

def compile(
    pattern: AnyStr | Pattern[AnyStr],
    flags: int = 0,
    *,
    syntax: _Syntax = "aardio",
    max_steps: int | None = None,
    max_memory: int | None = None,
) -> Pattern[AnyStr]: ...
def compile_quietly(
    pattern: AnyStr, *, flags: int, syntax: _Syntax, max_steps: int | None, max_memory: int | None
) -> Pattern[AnyStr]: ...
@overload
def search(
    pattern: str | Pattern[str], string: str, flags: int = 0, *, syntax: _Syntax = "aardio"
) -> Match[str] | None: ...
@overload
def search(
    pattern: bytes | Pattern[bytes], string: _Buffer, flags: int = 0, *, syntax: _Syntax = "aardio"
) -> Match[bytes] | None: ...
@overload
def match(
    pattern: str | Pattern[str], string: str, flags: int = 0, *, syntax: _Syntax = "aardio"
) -> Match[str] | None: ...
@overload
def match(
    pattern: bytes | Pattern[bytes], string: _Buffer, flags: int = 0, *, syntax: _Syntax = "aardio"
) -> Match[bytes] | None: ...
@overload
def fullmatch(
    pattern: str | Pattern[str], string: str, flags: int = 0, *, syntax: _Syntax = "aardio"
) -> Match[str] | None: ...
@overload
def fullmatch(
    pattern: bytes | Pattern[bytes], string: _Buffer, flags: int = 0, *, syntax: _Syntax = "aardio"
) -> Match[bytes] | None: ...
@overload
def finditer(
    pattern: str | Pattern[str], string: str, flags: int = 0, *, syntax: _Syntax = "aardio"
) -> Iterator[Match[str]]: ...
@overload
def finditer(
    pattern: bytes | Pattern[bytes], string: _Buffer, flags: int = 0, *, syntax: _Syntax = "aardio"
) -> Iterator[Match[bytes]]: ...
@overload
def findall(
    pattern: str | Pattern[str], string: str, flags: int = 0, *, syntax: _Syntax = "aardio"
) -> list[Any]: ...
@overload
def findall(
    pattern: bytes | Pattern[bytes], string: _Buffer, flags: int = 0, *, syntax: _Syntax = "aardio"
) -> list[Any]: ...
@overload
def split(
    pattern: str | Pattern[str], string: str, maxsplit: int = 0, flags: int = 0, *, syntax: _Syntax = "aardio"
) -> list[str | Any]: ...
@overload
def split(
    pattern: bytes | Pattern[bytes],
    string: _Buffer,
    maxsplit: int = 0,
    flags: int = 0,
    *,
    syntax: _Syntax = "aardio",
) -> list[bytes | Any]: ...
@overload
def sub(
    pattern: str | Pattern[str],
    repl: str | Callable[[Match[str]], str | None],
    string: str,
    count: int = 0,
    flags: int = 0,
    *,
    syntax: _Syntax = "aardio",
) -> str: ...
@overload
def sub(
    pattern: bytes | Pattern[bytes],
    repl: _Buffer | Callable[[Match[bytes]], _Buffer | None],
    string: _Buffer,
    count: int = 0,
    flags: int = 0,
    *,
    syntax: _Syntax = "aardio",
) -> bytes: ...
@overload
def subn(
    pattern: str | Pattern[str],
    repl: str | Callable[[Match[str]], str | None],
    string: str,
    count: int = 0,
    flags: int = 0,
    *,
    syntax: _Syntax = "aardio",
) -> tuple[str, int]: ...
@overload
def subn(
    pattern: bytes | Pattern[bytes],
    repl: _Buffer | Callable[[Match[bytes]], _Buffer | None],
    string: _Buffer,
    count: int = 0,
    flags: int = 0,
    *,
    syntax: _Syntax = "aardio",
) -> tuple[bytes, int]: ...
@overload
def explain(
    pattern: str | Pattern[str], string: str | None = None, flags: int = 0, *, syntax: _Syntax = "aardio"
) -> str: ...
@overload
def explain(
    pattern: bytes | Pattern[bytes],
    string: _Buffer | None = None,
    flags: int = 0,
    *,
    syntax: _Syntax = "aardio",
) -> str: ...
def escape(pattern: AnyStr) -> AnyStr: ...
def purge() -> None: ...

class _ArrowArray(Protocol):
    def __arrow_c_array__(self) -> tuple[object, object]: ...

class _ArrowStream(Protocol):
    def __arrow_c_stream__(self) -> object: ...

_Rows: TypeAlias = _ArrowArray | _ArrowStream | Sequence[AnyStr | None]

@final
class Column:
    def __len__(self) -> int: ...
    def __arrow_c_schema__(self) -> object: ...
    def __arrow_c_stream__(self, requested_schema: object | None = None) -> object: ...

@final
class Table:
    @property
    def names(self) -> list[str]: ...
    def __getitem__(self, key: str | int, /) -> Column: ...
    def __len__(self) -> int: ...
    def __arrow_c_schema__(self) -> object: ...
    def __arrow_c_stream__(self, requested_schema: object | None = None) -> object: ...

def extract(
    pattern: AnyStr | Pattern[AnyStr],
    column: _Rows[AnyStr],
    flags: int = 0,
    *,
    syntax: _Syntax = "aardio",
    names: Sequence[str] | None = None,
    threads: int | None = None,
) -> Table: ...
def extract_all(
    pattern: AnyStr | Pattern[AnyStr],
    column: _Rows[AnyStr],
    flags: int = 0,
    *,
    syntax: _Syntax = "aardio",
    names: Sequence[str] | None = None,
    threads: int | None = None,
) -> Table: ...
def contains(
    pattern: AnyStr | Pattern[AnyStr],
    column: _Rows[AnyStr],
    flags: int = 0,
    *,
    syntax: _Syntax = "aardio",
    names: Sequence[str] | None = None,
    threads: int | None = None,
) -> Table: ...
def sub_column(
    pattern: AnyStr | Pattern[AnyStr],
    template: AnyStr,
    column: _Rows[AnyStr],
    count: int = 0,
    flags: int = 0,
    *,
    syntax: _Syntax = "aardio",
    names: Sequence[str] | None = None,
    threads: int | None = None,
) -> Table: ...
def classify(
    set: PatternSet[AnyStr] | Iterable[AnyStr | Pattern[AnyStr]],
    column: _Rows[AnyStr],
    *,
    names: Sequence[str] | None = None,
    threads: int | None = None,
) -> Table: ...
