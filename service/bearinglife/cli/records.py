"""`bearinglife bearing` and `bearinglife campaign`: the stored records, for scripts."""

import inspect
import json
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import quote

import typer
from pydantic import BaseModel

from bearinglife.cli.client import find_service
from bearinglife.cli.declared import flag_for
from bearinglife.cli.flags import with_flags
from bearinglife.cli.options import BearingType, DataDir
from bearinglife.cli.output import JsonOption, print_json, print_table, say
from bearinglife.cli.reading import load_file
from bearinglife.errors import InputError
from bearinglife.transfer.catalogue_schemas import CatalogueOptions, CatalogueReport

bearing_group = typer.Typer(help="Import, list and show stored bearings.", no_args_is_help=True)
campaign_group = typer.Typer(
    help="Search, copy and restore campaigns, and attach files.", no_args_is_help=True
)

Key = Annotated[str, typer.Argument(metavar="KEY")]
Search = Annotated[str | None, typer.Option(help="Every word must match somewhere.")]
Revision = Annotated[int | None, typer.Option(help="Default: the newest.")]
Reason = Annotated[str | None, typer.Option(help="Kept with the revision.")]


def import_bearings(
    file: Path, as_json: JsonOption = False, data_dir: DataDir = None, **options: Any
) -> None:
    """Store the bearings of a catalogue table, one a row: all of them, or none."""
    content, name = load_file(file)
    params = options | {"filename": _sendable(name)}
    answer = find_service(data_dir).post("/bearings/imports", content=content, params=params)
    report = CatalogueReport.model_validate(answer)
    if as_json:
        print_json(report)
    else:
        print(*report.notes, with_flags(report.sentence()), sep="\n")


def _with_flags_of(declaration: type[BaseModel], command: Callable[..., None]) -> Any:
    """The command, with one flag for each field in the place of its last parameter."""
    signature = inspect.signature(command)
    fields = declaration.model_fields.items()
    flags = [flag_for(name, field) for name, field in fields if name != "filename"]
    parameters = [*list(signature.parameters.values())[:-1], *flags]
    vars(command)["__signature__"] = signature.replace(parameters=parameters)
    command.__annotations__ = {found.name: found.annotation for found in parameters}
    return command


bearing_group.command("import")(_with_flags_of(CatalogueOptions, import_bearings))


@bearing_group.command("list")
def list_bearings(
    search: Search = None, as_json: JsonOption = False, data_dir: DataDir = None
) -> None:
    """List the stored bearings."""
    found = find_service(data_dir).items("/bearings", search=search, limit=1000)
    _print(found, "key designation manufacturer bearing_type revision", as_json)


@bearing_group.command("show")
def show_bearing(key: Key, revision: Revision = None, data_dir: DataDir = None) -> None:
    """Print a bearing as JSON."""
    print(json.dumps(find_service(data_dir).get(_path("bearings", key), revision=revision)))


@campaign_group.command("list")
def list_campaigns(
    search: Search = None,
    where: Annotated[
        list[str] | None,
        typer.Option(
            help="A filter of the API, such as lot=7, running=true or attribute=Cage=PA66. "
            "May be repeated."
        ),
    ] = None,
    bearing_type: BearingType = None,
    sort: Annotated[str | None, typer.Option(help="Such as load, or -tested_on.")] = None,
    as_json: JsonOption = False,
    data_dir: DataDir = None,
) -> None:
    """Search, filter and sort the campaigns."""
    query: dict[str, Any] = {"search": search, "bearing_type": bearing_type, "sort": sort}
    filters: dict[str, list[str]] = {}
    for entry in where or []:
        name, equals, value = entry.partition("=")
        if not equals or name in ("path", "cursor"):
            raise InputError(f"--where takes a filter and its value, such as lot=7; got {entry}.")
        filters.setdefault(name, []).append(value)
    found = find_service(data_dir).items("/campaigns", **{"limit": 1000} | query | filters)
    _print(found, "key designation bearing material lot tested_on tested failures", as_json)


@campaign_group.command("show")
def show_campaign(key: Key, revision: Revision = None, data_dir: DataDir = None) -> None:
    """Print a campaign as JSON."""
    print(json.dumps(find_service(data_dir).get(_path("campaigns", key), revision=revision)))


@campaign_group.command()
def revisions(key: Key, as_json: JsonOption = False, data_dir: DataDir = None) -> None:
    """List a campaign's revisions. The JSON has what each changed."""
    found = find_service(data_dir).items(_path("campaigns", key, "revisions"))
    _print(found, "revision created_at author reason tested failures", as_json)


@campaign_group.command()
def restore(key: Key, revision: int, reason: Reason = None, data_dir: DataDir = None) -> None:
    """Make the content of an earlier revision the newest revision."""
    wanted = {"revision": revision, "reason": reason}
    stored = find_service(data_dir).post(_path("campaigns", key, "restore"), json=wanted)
    say(f"Revision {stored['revision']} of {key} has the content of revision {revision}.")


@campaign_group.command()
def copy(key: Key, new_key: str, data_dir: DataDir = None) -> None:
    """Start a new campaign with the details and conditions of this one, but not its lives."""
    find_service(data_dir).post(_path("campaigns", key, "copy"), json={"key": new_key})
    say(f"Stored {new_key}.")


@campaign_group.command()
def attach(
    key: Key,
    file: Path,
    specimen: Annotated[str | None, typer.Option(help="Default: the test as a whole.")] = None,
    caption: Annotated[str | None, typer.Option(help="Shown under a picture.")] = None,
    data_dir: DataDir = None,
) -> None:
    """Attach a file to a campaign, and print the attachment's id."""
    content, name = load_file(file)
    params = {"filename": _sendable(name), "specimen": specimen, "caption": caption}
    path = _path("campaigns", key, "attachments")
    print(find_service(data_dir).post(path, content=content, params=params)["id"])


@campaign_group.command()
def attachments(
    key: Key,
    attachment_id: Annotated[
        int | None, typer.Argument(metavar="[ID]", help="Write this file to standard output.")
    ] = None,
    as_json: JsonOption = False,
    data_dir: DataDir = None,
) -> None:
    """List a campaign's attachments, or write one of them out."""
    client, path = find_service(data_dir), _path("campaigns", key, "attachments")
    if attachment_id is None:
        _print(client.items(path), "id filename specimen caption size author", as_json)
    elif sys.stdout.isatty():
        raise InputError("A file cannot be shown here: send it to one with > FILE.")
    else:
        sys.stdout.buffer.write(client.send("GET", f"{path}/{attachment_id}").content)


def _path(*parts: str) -> str:
    return "".join(f"/{quote(part, safe='', errors='replace')}" for part in parts)


def _sendable(filename: str) -> str | None:
    """A name that is not valid Unicode cannot go into a URL."""
    return filename.encode(errors="replace").decode()[-200:] or None


def _print(items: Iterable[dict[str, Any]], columns: str, as_json: bool) -> None:
    if as_json:
        for item in items:
            print(json.dumps(item))
    else:
        headers = [name.replace("_", " ").capitalize() for name in columns.split()]
        print_table(headers, ([item[name] for name in columns.split()] for item in items))
