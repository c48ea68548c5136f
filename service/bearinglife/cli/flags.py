"""Messages name a request's fields; on the command line, users know them as flags."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import typer

from bearinglife.errors import InputError

# A name, or a path such as conditions.speed_rpm or percentiles.0.
_PATH = r"(?:conditions\.)?(\w+)(?:\.\d+)?"
_WITH_UNDERSCORE = r"(\w+_\w+)"


class Flags:
    """A command's flags, by the name of their parameter or by a field's name in `aliases`."""

    def __init__(self, context: typer.Context, **aliases: str) -> None:
        self._flags = {option.name: option.opts[0] for option in context.command.params} | aliases

    def spell(self, message: str, fields: str = _WITH_UNDERSCORE) -> str:
        return re.sub(fields, lambda match: self._flags.get(match[1], match[0]), message)

    @contextmanager
    def in_errors(self, *, plain_words: bool = False) -> Iterator[None]:
        """A plain word such as "steel" counts as prose, unless a colon or a bracket follows."""
        try:
            yield
        except InputError as error:
            fields = _PATH if plain_words else rf"{_PATH}(?=:| \()"
            message = self.spell(self.spell(error.message, fields))
            raise InputError(message, code=error.code) from None
