"""Where and how commands print: results to standard output, all else to standard error."""

import sys
from typing import Annotated

import typer
from pydantic import BaseModel
from rich.console import Console

JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON instead of text.")]


def console() -> Console:
    """For results. Markup is off, so that users' text stays text."""
    width = None if sys.stdout.isatty() else 110
    return Console(markup=False, highlight=False, emoji=False, width=width)


def say(message: str) -> None:
    """Progress, warnings and errors."""
    print(message, file=sys.stderr, flush=True)


def print_json(result: BaseModel) -> None:
    print(result.model_dump_json(), flush=True)
