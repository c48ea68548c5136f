"""What `fit` and `import` share: the flags that say how to read a file, and loading it."""

import functools
import inspect
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from bearinglife.cli.declared import flag_for
from bearinglife.files.limits import MAX_FILE_BYTES, check_file_size
from bearinglife.files.schemas import ReadOptions
from bearinglife.schemas.common import parse

FileArgument = Annotated[
    Path,
    typer.Argument(
        metavar="FILE", help="A CSV, text, xlsx, xls, ods or JSON file; - is standard input."
    ),
]


def with_read_options(command: Callable[..., None]) -> Callable[..., None]:
    """Replace a command's parameter of type ReadOptions with one flag for each option.

    A flag that the command declares itself, such as `group_size`, serves both.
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
        values |= {name: arguments[name] for name in ReadOptions.model_fields if name in arguments}
        given = {name: value for name, value in values.items() if value is not None}
        command(**arguments, **{target: parse(ReadOptions, given)})

    declared = ReadOptions.model_fields
    parameters = [*own, *(flag_for(name, declared[name], "Reading the file") for name in added)]
    with_options.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    with_options.__annotations__ = {found.name: found.annotation for found in parameters}
    return with_options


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
