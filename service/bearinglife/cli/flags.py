"""Messages name a request's options; on the command line, users know them as flags."""

from collections.abc import Iterable
from typing import Any

from bearinglife.cli.output import say
from bearinglife.errors import Option, Phrase
from bearinglife.schemas.common import ResultWarning

# The running command's flags, by the name of their parameter.
_flags: dict[str, str] = {}


def learn_flags(command: Any) -> None:
    _flags.update({parameter.name: parameter.opts[0] for parameter in command.params})


def flag_of(option: str) -> str:
    """The flag that stands for a field of a request."""
    return "--column" if option == "columns" else f"--{option.replace('_', '-')}"


def with_flags(message: str) -> str:
    """An option that the running command lacks keeps its name."""
    return message.worded(_as_flag) if isinstance(message, Phrase) else message


def say_warnings(warnings: Iterable[ResultWarning], prefix: str = "") -> None:
    for warning in warnings:
        say(f"Warning: {prefix}{with_flags(warning.phrase)}")


def _as_flag(option: Option) -> str:
    path = [step for step in option.name.split(".") if not step.isdigit()] or [option.name]
    # A list's flag is repeated, so it is named in the singular.
    names = ("_".join(path), path[-1], path[-1].removesuffix("s"))
    flag = next((_flags[name] for name in names if name in _flags), option.name)
    return str(Option(flag, option.value))
