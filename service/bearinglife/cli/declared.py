"""A command's flags, made from the declarations that also serve the API."""

import inspect
from collections.abc import Iterator
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import typer
from pydantic.fields import FieldInfo

from bearinglife.cli.flags import flag_of


def flag_for(name: str, field: FieldInfo, panel: str | None = None) -> inspect.Parameter:
    """Values arrive as text, so that the declaration alone checks them. None means not given."""
    types = list(types_of(field.annotation))
    sentences = [f"{field.title}." if field.title else "", field.description or ""]
    kind: Any = str | None
    if types == [bool]:
        kind = bool | None
    elif any(get_origin(member) is list for member in types):
        kind = list[str] | None
        sentences.append("May be repeated.")
    elif choices := [each for t in types if get_origin(t) is Literal for each in get_args(t)]:
        sentences.append(f"One of: {', '.join(map(str, choices))}.")
    explanation = " ".join(filter(None, sentences))
    option = typer.Option(flag_of(name), help=explanation, rich_help_panel=panel)
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[kind, option]
    )


def types_of(annotation: Any) -> Iterator[Any]:
    """The members of a union, without None and without their checks."""
    if get_origin(annotation) in (Union, UnionType):
        for member in get_args(annotation):
            yield from types_of(member)
    elif get_origin(annotation) is Annotated:
        yield from types_of(get_args(annotation)[0])
    elif annotation is not type(None):
        yield annotation
