"""Where and how commands print: results to standard output, all else to standard error."""

import sys
from collections.abc import Iterable
from datetime import datetime
from typing import Annotated

import typer
from pydantic import BaseModel
from rich import box
from rich.console import Console
from rich.table import Table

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


def print_table(headers: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    table = Table(box=box.SIMPLE_HEAD)
    for header in headers:
        table.add_column(header, overflow="fold")
    for row in rows:
        table.add_row(*map(_cell, row))
    console().print(table)


def _cell(value: object) -> str:
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M}"
    return "" if value is None else str(value)
