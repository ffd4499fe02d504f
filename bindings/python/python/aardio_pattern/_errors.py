"""The exceptions and the warning. They pickle, so that they can come back from a worker."""

from __future__ import annotations


class _Remark(Exception):
    def __init__(
        self,
        message: str,
        kind: str,
        pattern: str | bytes,
        span: tuple[int, int],
        suggestion: str | bytes | None,
    ) -> None:
        super().__init__(message, kind, pattern, span, suggestion)
        self.kind = kind
        """The name of the cause, such as 'UnclosedGroup'."""
        self.pattern = pattern
        """The pattern or template in question."""
        self.span = span
        """The place in it."""
        self.pos = span[0]
        self.suggestion = suggestion
        """All of it as it was probably meant, if there is a good guess."""

    def __str__(self) -> str:
        return str(self.args[0])


class PatternError(_Remark, ValueError):
    """A wrong pattern or template."""

    __module__ = "aardio_pattern"

    index: int | None = None
    """Which pattern of a set it is."""


class PatternWarning(_Remark, UserWarning):
    """A legal pattern or template that probably does not mean what it seems to."""

    __module__ = "aardio_pattern"


class BudgetExceeded(RuntimeError):
    """A search used up its steps or its memory. Whether there is a match is not known."""

    __module__ = "aardio_pattern"
    row: int | None = None
    """The row whose search it was, in a function of `columns`."""


def in_set(error: BaseException, index: int) -> None:
    """Makes an error say which pattern of a set it is about."""
    prefix = f"pattern {index} of the set: "
    if isinstance(error, PatternError):
        error.index = index
    if isinstance(error, UnicodeEncodeError):
        error.reason = prefix + error.reason
    elif isinstance(error, (PatternError, PatternWarning, TypeError)):
        error.args = (prefix + str(error), *error.args[1:])
