"""Options that the service's commands share."""

import os
from pathlib import Path
from typing import Annotated

import typer

DEFAULT_HOST = "127.0.0.1"
DEFAULT_PORT = 8000

DataDir = Annotated[
    Path | None,
    typer.Option(help="The service's data folder. Default: BEARINGLIFE_DATA_DIR, or the usual."),
]
Host = Annotated[str, typer.Option(help="The address to listen on; 0.0.0.0 for every one.")]
Port = Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")]
BearingType = Annotated[str | None, typer.Option(help="Only campaigns of this bearing type.")]
Material = Annotated[str | None, typer.Option(help="Only campaigns of this material.")]


def usable_cores(most: int) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(2, min(cores or 2, most))
