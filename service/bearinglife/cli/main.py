"""The table of commands, and the one place where errors become sentences."""

import importlib
import os
import sys
from typing import Any

import typer

from bearinglife import __version__
from bearinglife.cli.flags import learn_flags, with_flags
from bearinglife.cli.output import say
from bearinglife.errors import BearinglifeError
from bearinglife.schemas.common import PROBLEMS_IN_SENTENCE

# Command name: "module:function or Typer group" under bearinglife.cli.
_COMMANDS = {
    "demo": "demo:demo",
    "fit": "fit:fit",
    "ecl": "ecl:ecl",
    "life": "life:life",
    "plan": "plan:plan",
    "import": "transfer:import_file",
    "export": "transfer:export",
    "progress": "progress:progress",
    "bearing": "records:bearing_group",
    "campaign": "records:campaign_group",
    "rank": "rank:rank",
    "analyse": "analyse:analyse",
    "report": "report:report",
    "jobs": "jobs:jobs",
    "serve": "serve:serve",
    "api": "serve:api",
    "worker": "serve:worker",
    "migrate": "serve:migrate",
    "programs": "serve:programs",
    "token": "token:group",
    "backup": "backup:backup",
    "restore": "backup:restore",
}
_PROBLEMS_SHOWN = 1000


def _build_app(arguments: list[str]) -> typer.Typer:
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)

    @app.callback()
    def overview() -> None:
        """Keep bearing endurance tests, fit them, and learn which life model to trust."""

    # Loading only the named command keeps start-up short.
    names = arguments[:1] if arguments and arguments[0] in _COMMANDS else _COMMANDS
    for name in names:
        module, attribute = _COMMANDS[name].split(":")
        command = getattr(importlib.import_module(f"bearinglife.cli.{module}"), attribute)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name, **getattr(command, "settings", {}))(command)
    return app


def main() -> None:
    # Work is spread over processes; BLAS threads inside them would only compete.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    if sys.argv[1:] == ["--version"]:
        print(f"bearinglife {__version__}")
        return
    try:
        group: Any = typer.main.get_command(_build_app(sys.argv[1:]))
        if command := group.commands.get("".join(sys.argv[1:2])):
            learn_flags(getattr(command, "commands", {}).get("".join(sys.argv[2:3]), command))
        group(prog_name="bearinglife")
    except BearinglifeError as error:
        say(f"Error: {with_flags(error.message)}")
        # The message quotes the first few.
        for problem in error.problems[PROBLEMS_IN_SENTENCE:_PROBLEMS_SHOWN]:
            say(f"  {with_flags(problem.phrase)}")
        sys.exit(1)
    except OSError as error:
        say(f"Error: {error.strerror or error}{f': {error.filename}' if error.filename else ''}.")
        sys.exit(1)
