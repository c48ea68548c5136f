"""What `fit` and `import` share: the flags that say how to read a file, and loading it."""

import functools
import inspect
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal, get_args, get_origin

import typer

from bearinglife.files.limits import MAX_FILE_BYTES, check_file_size
from bearinglife.files.schemas import ReadOptions, flag_of
from bearinglife.schemas.common import parse

FileArgument = Annotated[
    Path,
    typer.Argument(
        metavar="FILE", help="A CSV, text, xlsx, xls, ods or JSON file; - is standard input."
    ),
]


def with_read_options(command: Callable[..., None]) -> Callable[..., None]:
    """Replace a command's parameter of type ReadOptions with one flag for each option.

    A flag that the command declares itself, such as `group_size`, stays the command's alone.
    """
    signature = inspect.signature(command, eval_str=True)
    (target,) = (
        name for name, found in signature.parameters.items() if found.annotation is ReadOptions
    )
    own = [parameter for name, parameter in signature.parameters.items() if name != target]
    added = [name for name in ReadOptions.model_fields if name not in signature.parameters]

    @functools.wraps(command)
    def with_options(**arguments: Any) -> None:
        values = {name: arguments.pop(name) for name in added}
        given = {name: value for name, value in values.items() if value is not None}
        command(**arguments, **{target: parse(ReadOptions, given)})

    parameters = [*own, *map(_flag, added)]
    with_options.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    with_options.__annotations__ = {found.name: found.annotation for found in parameters}
    return with_options


def _flag(name: str) -> inspect.Parameter:
    """Values arrive as text, so that the declaration alone checks them."""
    field = ReadOptions.model_fields[name]
    choices = [
        choice
        for member in get_args(field.annotation)
        if get_origin(member) is Literal
        for choice in get_args(member)
    ]
    explanation = field.description or ""
    kind: Any = str | None
    if field.annotation is bool:
        kind = bool
    elif get_origin(field.annotation) is list:
        kind = list[str] | None
        explanation += " May be repeated."
    elif choices:
        explanation += f" One of: {', '.join(choices)}."
    option = typer.Option(flag_of(name), help=explanation, rich_help_panel="Reading the file")
    return inspect.Parameter(
        name,
        inspect.Parameter.KEYWORD_ONLY,
        default=False if kind is bool else None,
        annotation=Annotated[kind, option],
    )


def load_file(path: Path | str) -> tuple[bytes, str]:
    """A file's content and name. `-` is standard input, whose name is empty."""
    if str(path) == "-":
        content, name = sys.stdin.buffer.read(MAX_FILE_BYTES + 1), ""
    else:
        path = Path(path)
        check_file_size(path.stat().st_size)
        # A pipe has no size, so the read is bounded too.
        with path.open("rb") as file:
            content, name = file.read(MAX_FILE_BYTES + 1), path.name
    check_file_size(len(content))
    return content, name
