"""`bearinglife report`."""

import inspect
from pathlib import Path
from typing import Annotated, Any

import typer

from bearinglife.cli.client import find_service
from bearinglife.cli.declared import flag_for
from bearinglife.cli.options import DataDir
from bearinglife.cli.output import say
from bearinglife.errors import InputError
from bearinglife.reports.schemas import ReportRequest


def report(
    output: Annotated[Path, typer.Option("--output", "-o", help="The PDF file to write.")],
    issue: Annotated[
        bool, typer.Option("--issue", help="Number it, and keep it in the service.")
    ] = False,
    data_dir: DataDir = None,
    **options: Any,
) -> None:
    """Write the PDF report of a campaign, a ranking or a comparison."""
    if not output.parent.is_dir() or output.is_dir():
        raise InputError(f"{output} must name a file in an existing folder.")
    client = find_service(data_dir)
    wanted = {name: value for name, value in options.items() if value is not None}
    if issue:
        issued = client.post("/reports", json=wanted)
        say(f"Report {issued['number']} is issued.")
        response = client.send("GET", f"/reports/{issued['id']}/report.pdf")
    else:
        response = client.send("GET", "/reports/draft.pdf", params=wanted)
    output.write_bytes(response.content)
    say(f"Wrote {output}.")


_own = list(inspect.signature(report).parameters.values())[:-1]
_declared = [flag_for(name, field) for name, field in ReportRequest.model_fields.items()]
vars(report)["__signature__"] = inspect.Signature([*_own, *_declared])
