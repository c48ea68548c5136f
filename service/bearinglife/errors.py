"""Errors and warnings that are meant for users: each message is a full sentence."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

__all__ = [
    "BearinglifeError",
    "InputError",
    "MissingInputError",
    "NoFitError",
    "Notice",
    "Problem",
]


@dataclass(frozen=True)
class Notice:
    """A warning on a result. Scripts may rely on `code`; `message` is for people."""

    code: str
    message: str


@dataclass(frozen=True)
class Problem:
    """One fault in an input, with the field and, in a file, the sheet and line."""

    message: str
    field: str | None = None
    line: int | None = None
    sheet: str | None = None

    def __str__(self) -> str:
        place = [
            f"sheet {self.sheet}" if self.sheet else "",
            f"line {self.line}" if self.line else "",
            self.field or "",
        ]
        where = ", ".join(part for part in place if part)
        return f"{where}: {self.message}" if where else self.message


class BearinglifeError(Exception):
    """Base of all errors that are shown to users. `code` is stable; the message is not."""

    code = "error"

    def __init__(
        self, message: str, *, code: str | None = None, problems: Iterable[Problem] = ()
    ) -> None:
        super().__init__(message)
        self.message = message
        self.problems = tuple(problems)
        if code is not None:
            self.code = code


class InputError(BearinglifeError, ValueError):
    """The input is invalid; the message or `problems` names the field or row."""

    code = "invalid_input"


class MissingInputError(InputError):
    """A life model or a conversion lacks an input, or does not cover the given one."""

    code = "missing_input"


class NoFitError(BearinglifeError):
    """The data are valid, but the method does not apply to them or has no solution."""

    code = "no_fit"


class TooLargeError(InputError):
    """The input passes a stated size limit."""

    code = "too_large"


class NotFoundError(BearinglifeError):
    code = "not_found"


class ConflictError(BearinglifeError):
    """The request contradicts what is stored."""

    code = "conflict"


class OutdatedError(ConflictError):
    """Someone else changed the campaign after the writer read it."""

    code = "outdated"


class BusyError(BearinglifeError):
    """A rate or queue limit is reached; the same request will succeed later."""

    code = "busy"


def require_positive(**arguments: float) -> None:
    for name, value in arguments.items():
        if not 0 < value < math.inf:
            raise InputError(f"{name} must be a finite number above 0, not {value}.")
