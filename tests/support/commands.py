"""Runs the real command line in a process of its own."""

import os
import subprocess
import sys

COMMAND = [sys.executable, "-m", "bearinglife"]


def environment(**settings):
    """This environment without the developer's own bearinglife settings."""
    clean = {key: value for key, value in os.environ.items() if not key.startswith("BEARINGLIFE_")}
    return clean | {f"BEARINGLIFE_{key.upper()}": str(value) for key, value in settings.items()}


def run_command(*arguments, stdin=None, **settings):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        text=True,
        env=environment(**settings),
        timeout=300,
        check=False,
    )
