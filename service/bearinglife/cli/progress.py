"""`bearinglife progress`: update a running test, and print its verdict."""

import json
from typing import Annotated, Any

import typer

from bearinglife.cli.client import Client, find_service
from bearinglife.cli.flags import say_warnings, with_flags
from bearinglife.cli.options import DataDir
from bearinglife.cli.output import JsonOption, say
from bearinglife.cli.verdict import print_verdict
from bearinglife.errors import BearinglifeError, InputError, Phrase
from bearinglife.schemas.common import Key, Request, parse
from bearinglife.verdicts.schemas.verdict import StoredVerdict
from bearinglife.wording import counted

_STATE = ("key", "revision", "tested", "failures", "running_units")


class _Named(Request):
    key: Key


def _option(explanation: str, *names: str, metavar: str | None = None) -> Any:
    return typer.Option(*names, help=explanation, metavar=metavar, show_default=False)


def progress(
    key: Annotated[str, typer.Argument(help="The campaign.")],
    life: Annotated[float | None, _option("Move every running unit to this life.")] = None,
    add_life: Annotated[float | None, _option("Move every running unit on by this.")] = None,
    specimens: Annotated[
        list[str] | None, _option("Move only this one. Repeatable.", "--specimen")
    ] = None,
    failed: Annotated[
        list[str] | None,
        _option(
            "A failure: B7, B7@650, or @650 for an unnamed unit. Repeatable.",
            metavar="[NAME][@LIFE]",
        ),
    ] = None,
    count: Annotated[
        int | None, _option("This many unnamed units failed, at their new life.", "--failures")
    ] = None,
    failure_mode: Annotated[str | None, _option("Of these failures.")] = None,
    taken_off: Annotated[
        list[str] | None,
        _option("A unit that left the rig unfailed. Repeatable.", metavar="[NAME][@LIFE]"),
    ] = None,
    new_units: Annotated[
        list[str] | None,
        _option("A new bearing on the rig; '' for an unnamed one. Repeatable.", "--new-unit"),
    ] = None,
    end: Annotated[bool, typer.Option("--end", help="End the test.")] = False,
    backdate: Annotated[
        bool, typer.Option("--backdate", help="Allow a failure before the last recorded life.")
    ] = False,
    reason: Annotated[str | None, _option("Kept with the revision.")] = None,
    as_json: JsonOption = False,
    data_dir: DataDir = None,
) -> None:
    """Update a running test, and print its verdict. Without options, only print it."""
    path = f"/campaigns/{parse(_Named, {'key': key}).key}"
    failures = [*map(_leaving, failed or ()), *([{"count": count}] if count else [])]
    if failure_mode and not failures:
        raise InputError(Phrase("{failure_mode} needs {failed} or {count}."))
    update = {
        "life": life,
        "add_life": add_life,
        "specimens": specimens or None,
        "failures": [failure | {"failure_mode": failure_mode} for failure in failures] or None,
        "suspensions": [*map(_leaving, taken_off or ())] or None,
        "new_units": [{"specimen": name or None} for name in new_units or ()] or None,
        "end": end or None,
        "backdate": backdate or None,
        "reason": reason,
    }
    given = {name: value for name, value in update.items() if value is not None}
    client = find_service(data_dir)
    # As text, so that the service and not the encoder refuses a life of nan.
    body = {"content": json.dumps(given), "headers": {"Content-Type": "application/json"}}
    campaign = client.post(f"{path}/progress", **body) if given else client.get(path)
    verdict = _verdict(client, path, campaign["revision"]) if campaign["requirement"] else None
    if as_json:
        state = {name: campaign[name] for name in _STATE}
        print(json.dumps(state | {"verdict": verdict and verdict.model_dump(mode="json")}))
    else:
        print(
            f"{key}, revision {campaign['revision']}: {campaign['running_units']:,} of "
            f"{counted(campaign['tested'], 'unit')} running, "
            f"{counted(campaign['failures'], 'failure')}."
        )
        if verdict:
            print_verdict(verdict)
    if verdict:
        say_warnings(verdict.warnings)


def _leaving(text: str) -> dict[str, Any]:
    name, at, life = text.rpartition("@")
    return {"specimen": name or None, "life": life} if at else {"specimen": text or None}


def _verdict(client: Client, path: str, revision: int) -> StoredVerdict | None:
    """The update is stored by now, so a missing verdict must not look like its refusal."""
    try:
        while "outcome" not in (answer := client.get(f"{path}/verdict", revision=revision)):
            client.result_of(answer["id"])
    except BearinglifeError as error:
        say(f"Warning: {with_flags(error.message)}")
        return None
    return StoredVerdict.model_validate(answer)
