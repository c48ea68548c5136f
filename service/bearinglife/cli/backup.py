"""`bearinglife backup` and `bearinglife restore`."""

import os
from pathlib import Path
from typing import Annotated

import typer

from bearinglife.cli.options import DataDir
from bearinglife.cli.output import say
from bearinglife.errors import ConflictError, InputError
from bearinglife.runtime.settings import load_settings
from bearinglife.server.folder import DataFolder, open_private
from bearinglife.wording import counted


def backup(
    file: Annotated[Path, typer.Argument(help="The archive to write, such as lab.zip.")],
    force: Annotated[bool, typer.Option("--force", help="Replace an existing file.")] = False,
    data_dir: DataDir = None,
) -> None:
    """Write everything that is stored to one file. The service may keep running."""
    from bearinglife.server.administration import administering
    from bearinglife.store.backup import write_backup

    if not file.parent.is_dir() or (file.exists() and not file.is_file()):
        raise InputError(f"{file} must name a file in an existing folder.")
    if file.exists() and file.stat().st_size and not force:
        raise ConflictError(f"{file} exists. Choose another name, or replace it with --force.")
    settings = load_settings(data_dir=data_dir)
    is_unused = not (settings.database_url or DataFolder(settings.data_dir).address())
    # Under another name first, so that a failed backup never passes for a whole one.
    draft = file.with_name(f"{file.name}.{os.getpid()}.partial")
    try:
        with (
            administering(settings) as work,
            open_private(draft, "wb") as out,
        ):
            rows = write_backup(work.connection, out)
            out.flush()
            os.fsync(out.fileno())
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)
    say(f"Wrote {file}: {_contents(rows)}.")
    if is_unused:
        say(f"These are the embedded data of {settings.data_dir}, where no service is running.")


def restore(
    file: Annotated[Path, typer.Argument(help="An archive from `bearinglife backup`.")],
    data_dir: DataDir = None,
) -> None:
    """Load a backup into an empty database, and bring it up to this release."""
    from bearinglife.server.administration import administering
    from bearinglife.store.backup import open_backup, restore_backup

    settings = load_settings(data_dir=data_dir)
    with open_backup(file) as archive, administering(settings, create=True) as work:
        restore_backup(work.connection, archive, startup_author=work.author)
        work.author = "command line"
        work.record("backup.restore", file.name.encode(errors="replace").decode())
    say(f"Restored {_contents(archive.manifest.rows())}.")


def _contents(rows: dict[str, int]) -> str:
    return f"{counted(rows['campaigns'], 'campaign')}, {counted(sum(rows.values()), 'row')} in all"
