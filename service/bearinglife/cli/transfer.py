"""`bearinglife import` and `bearinglife export`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from bearinglife.cli.client import find_service
from bearinglife.cli.flags import with_flags
from bearinglife.cli.options import BearingType, DataDir, Material
from bearinglife.cli.output import JsonOption, print_json, print_table, say
from bearinglife.cli.reading import FileArgument, load_file, with_read_options
from bearinglife.errors import InputError
from bearinglife.files.schemas import ReadOptions
from bearinglife.transfer.schemas import ImportReport

_MOST_LISTED = 60
_FORMATS = ("csv", "xlsx", "json")


@with_read_options
def import_file(
    file: FileArgument,
    options: ReadOptions,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Report, and store nothing.")] = False,
    revise: Annotated[
        bool, typer.Option("--revise", help="Let changed data revise stored campaigns.")
    ] = False,
    reason: Annotated[str | None, typer.Option(help="Kept with the revisions.")] = None,
    ignore_mapping: Annotated[
        bool, typer.Option("--ignore-mapping", help="Neither use nor keep a remembered mapping.")
    ] = False,
    as_json: JsonOption = False,
    data_dir: DataDir = None,
) -> None:
    """Store a file's campaigns and predictions in the service: all of them, or none."""
    content, name = load_file(file)
    params = options.model_dump(exclude_defaults=True)
    # A name that is not valid Unicode cannot go into a URL.
    filename = name.encode(errors="replace").decode()[-200:] or None
    params |= {"filename": filename, "dry_run": dry_run, "revise": revise, "reason": reason}
    params["ignore_mapping"] = ignore_mapping or None
    answer = find_service(data_dir).post("/imports", content=content, params=params)
    report = ImportReport.model_validate(answer)
    if as_json:
        print_json(report)
        return
    if report.mapping:
        print(report.mapping.sentence())
    for sentence in report.reading.sentences():
        print(with_flags(sentence))
    if len(report.campaigns) <= _MOST_LISTED:
        rows = [
            (entry.key, entry.tested, entry.failures, entry.outcome, ", ".join(entry.changes))
            for entry in report.campaigns
        ]
        print_table(("Campaign", "Tested", "Failures", "Outcome", "Changes"), rows)
    print(with_flags(report.sentence()))


def export(
    kind: Annotated[
        str, typer.Argument(help="campaigns, fits, scores, rankings or template.")
    ] = "campaigns",
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Default: standard output.")
    ] = None,
    file_format: Annotated[
        str | None,
        typer.Option("--format", help="csv, xlsx or json. Default: by the output's name, or csv."),
    ] = None,
    campaign: Annotated[str | None, typer.Option(help="Only this campaign.")] = None,
    ranking: Annotated[int | None, typer.Option(help="Only this ranking, or its scores.")] = None,
    bearing_type: BearingType = None,
    material: Material = None,
    tag: Annotated[str | None, typer.Option(help="Only campaigns with this tag.")] = None,
    data_dir: DataDir = None,
) -> None:
    """Write the service's campaigns or results to a file, or the template workbook."""
    suffix = output.suffix.lower().lstrip(".") if output else ""
    chosen = file_format or (suffix if suffix in _FORMATS else None)
    if kind == "template" and chosen not in (None, "xlsx"):
        raise InputError("The template is a workbook: write it to a file that ends in .xlsx.")
    if output is None and sys.stdout.isatty() and (kind == "template" or chosen == "xlsx"):
        raise InputError("A workbook cannot be shown here: name a file with --output.")
    selection = {"campaign": campaign, "bearing_type": bearing_type, "material": material}
    params = {"kind": kind, "format": chosen, "ranking": ranking, "tag": tag, **selection}
    content = find_service(data_dir).send("GET", "/exports", params=params).content
    if output is None:
        sys.stdout.buffer.write(content)
    else:
        output.write_bytes(content)
        say(f"Wrote {output}.")
