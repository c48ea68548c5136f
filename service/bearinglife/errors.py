"""Errors and warnings that are meant for users.

Each has a stable `code` and a message. A message that names options is a `Phrase`, which keeps
them as data, so that a terminal can show flags and a page can show labels.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from string import Formatter
from typing import Any, Self

__all__ = [
    "BearinglifeError",
    "InputError",
    "MissingInputError",
    "NoFitError",
    "Notice",
    "Option",
    "Phrase",
    "Problem",
]


@dataclass(frozen=True)
class Option:
    """An option or field that a message names.

    Attributes
    ----------
    name : str
        Its name in a request, or a path such as ``conditions.speed_rpm``.
    value : str or None
        The value that would help, if the message suggests one.
    """

    name: str
    value: str | None = None

    def __str__(self) -> str:
        return self.name if self.value is None else f"{self.name} {self.value}"


class Phrase(str):
    """A message whose options are kept as data. As a string, it gives them their JSON names.

    Parameters
    ----------
    template : str
        ``{shape}`` stands for an option, ``{method=weibull2}`` for an option with a value, and
        ``{}`` for the next of `values`. Users' text belongs in `values`.
    *values
        Anything that `format` takes, options, or other phrases.

    Attributes
    ----------
    parts : tuple of str and Option
        The message, piece by piece.

    Examples
    --------
    >>> message = Phrase("{failures} ({}) cannot exceed {tested}.", 6)
    >>> message
    'failures (6) cannot exceed tested.'
    >>> message.worded(lambda option: f"--{option.name}")
    '--failures (6) cannot exceed --tested.'
    """

    parts: tuple[str | Option, ...]

    def __new__(cls, template: str, *values: Any) -> Self:
        remaining = iter(values)
        parts: list[str | Option] = []
        for text, field, style, _ in Formatter().parse(template):
            parts.append(text)
            if field:
                parts.append(Option(*field.split("=", 1)))
            elif field is not None:
                value = next(remaining)
                is_data = isinstance(value, Option | Phrase)
                parts.append(value if is_data else format(value, style or ""))
        return cls.joined(parts)

    @classmethod
    def joined(cls, pieces: Iterable[str | Option], separator: str = "") -> Self:
        """One phrase of texts, options and phrases, with `separator` between them."""
        parts: list[str | Option] = []
        for place, piece in enumerate(pieces):
            for part in (separator if place else "", *parts_of(piece)):
                if parts and isinstance(part, str) and isinstance(parts[-1], str):
                    parts[-1] += part
                elif part:
                    parts.append(part)
        phrase = str.__new__(cls, "".join(map(str, parts)))
        phrase.parts = tuple(parts)
        return phrase

    def worded(self, name_of: Callable[[Option], str]) -> str:
        """The message, with each option as `name_of` names it."""
        return "".join(part if isinstance(part, str) else name_of(part) for part in self.parts)

    def __reduce__(self) -> tuple[Any, ...]:
        return Phrase.joined, (self.parts,)


def parts_of(message: str | Option) -> tuple[str | Option, ...]:
    return message.parts if isinstance(message, Phrase) else (message,)


def options_of(message: str) -> tuple[Option, ...]:
    return tuple(part for part in parts_of(message) if isinstance(part, Option))


@dataclass(frozen=True)
class Notice:
    """A warning on a result. Scripts may rely on `code` and `options`; `message` is for people."""

    code: str
    message: str

    @property
    def options(self) -> tuple[Option, ...]:
        """The options that the message names."""
        return options_of(self.message)


@dataclass(frozen=True)
class Problem:
    """One fault in an input, with the field and, in a file, the sheet and line."""

    message: str
    field: str | None = None
    line: int | None = None
    sheet: str | None = None

    @property
    def phrase(self) -> Phrase:
        """The message behind its place. In a file, `field` is a header and not an option."""
        place: list[str | Option] = [f"sheet {self.sheet}"] if self.sheet else []
        if self.line:
            place.append(f"line {self.line}")
        if self.field:
            place.append(self.field if place else Option(self.field))
        return Phrase.joined([Phrase.joined(place, ", "), ": " if place else "", self.message])

    def __str__(self) -> str:
        return str(self.phrase)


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

    @property
    def options(self) -> tuple[Option, ...]:
        """The options that the message names."""
        return options_of(self.message)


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
