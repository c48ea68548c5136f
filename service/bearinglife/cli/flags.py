"""Messages name a request's fields; on the command line, users know them as flags."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import typer

from bearinglife.errors import InputError

# A name or a path such as conditions.speed_rpm or percentiles.0, and what marks it as a field.
_FIELD = re.compile(r"(?:conditions\.)?(?P<name>\w+)(?:\.\d+)?(?=(?P<mark>:| \()?)")


class Flags:
    """A command's flags, by the name of their parameter or by a field's name in `aliases`."""

    def __init__(self, context: typer.Context, **aliases: str) -> None:
        self._flags = {option.name: option.opts[0] for option in context.command.params} | aliases

    def spell(self, message: str, *, plain_words: bool = False) -> str:
        """A plain word such as "steel" is prose, unless a colon or a bracket follows it."""

        def flag(match: re.Match[str]) -> str:
            is_field = plain_words or match["mark"] or "_" in match["name"]
            return self._flags.get(match["name"], match[0]) if is_field else match[0]

        return _FIELD.sub(flag, message)

    @contextmanager
    def in_errors(self, *, plain_words: bool = False) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            message = self.spell(error.message, plain_words=plain_words)
            raise InputError(message, code=error.code) from None
