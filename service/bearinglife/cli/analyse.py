"""`bearinglife analyse KIND`: any analysis, with a flag for each field of its request."""

import inspect
import json
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple, get_args, get_origin

import typer
from pydantic import BaseModel
from pydantic.fields import FieldInfo

from bearinglife.cli.client import find_service
from bearinglife.cli.declared import flag_for, types_of
from bearinglife.cli.details_text import detail_lines
from bearinglife.cli.flags import learn_flags, say_warnings
from bearinglife.cli.options import DataDir
from bearinglife.cli.output import JsonOption, console
from bearinglife.schemas.common import ResultWarning


class _Flag(NamedTuple):
    """`parent` is the nested declaration that holds the field, such as `filter`."""

    parent: str | None
    name: str
    field: FieldInfo


def analyse(context: typer.Context) -> None:
    """Run an analysis on the service's campaigns, and store it. --help lists the kinds."""
    # Imported here, since the declarations bring the database and SciPy with them.
    from bearinglife.analyses.catalogue import ANALYSES

    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    for kind, analysis in ANALYSES.items():
        app.command(kind, help=analysis.__doc__)(_command(kind, analysis.request_type))
    group: Any = typer.main.get_command(app)
    if command := group.commands.get("".join(context.args[:1])):
        learn_flags(command)
    group(context.args, prog_name="bearinglife analyse")


vars(analyse)["settings"] = {
    "add_help_option": False,
    "context_settings": {"allow_extra_args": True, "ignore_unknown_options": True},
}


def _command(kind: str, declaration: type[BaseModel]) -> Callable[..., None]:
    flags = _flags(declaration)

    def run(as_json: JsonOption = False, data_dir: DataDir = None, **given: Any) -> None:
        request: dict[str, Any] = {}
        for name, flag in flags.items():
            if given[name] is not None:
                holder = request.setdefault(flag.parent, {}) if flag.parent else request
                holder[flag.name] = _value(given[name], flag.field)
        client = find_service(data_dir)
        result = client.result_of(client.post(f"/analyses/{kind}", json=request)["id"])
        if as_json:
            print(json.dumps(result))
        else:
            _print_result(result)
        say_warnings(map(ResultWarning.model_validate, result.get("warnings", [])))

    signature = inspect.signature(run)
    own = list(signature.parameters.values())[:-1]
    declared = [flag_for(name, flag.field, flag.parent) for name, flag in flags.items()]
    vars(run)["__signature__"] = signature.replace(parameters=[*own, *declared])
    return run


def _flags(declaration: type[BaseModel]) -> dict[str, _Flag]:
    """A nested field's flag has its parent's name in front only where its own is taken."""
    flags = {}
    for name, field in declaration.model_fields.items():
        nested = field.annotation
        if not (isinstance(nested, type) and issubclass(nested, BaseModel)):
            flags[name] = _Flag(None, name, field)
            continue
        for inner, inner_field in nested.model_fields.items():
            is_taken = inner in flags or inner in declaration.model_fields
            flags[f"{name}_{inner}" if is_taken else inner] = _Flag(name, inner, inner_field)
    return flags


def _value(given: Any, field: FieldInfo) -> Any:
    """Objects are given as JSON. Other text is left for the declaration to check."""
    if isinstance(given, list):
        return [_value(item, field) for item in given]
    if isinstance(given, str) and _takes_objects(field.annotation):
        with suppress(ValueError):
            return json.loads(given)
    return given


def _takes_objects(annotation: Any) -> bool:
    return any(
        _takes_objects(get_args(member)[0])
        if get_origin(member) is list
        else get_origin(member) is dict or hasattr(member, "model_fields")
        for member in types_of(annotation)
    )


def _print_result(result: dict[str, Any]) -> None:
    out = console()
    if conclusion := result.pop("conclusion", None):
        out.print(f"{conclusion}\n")
    for line in detail_lines({name: value for name, value in result.items() if name != "request"}):
        out.print(line)
