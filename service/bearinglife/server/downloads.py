"""The user's copy of PostgreSQL and Valkey from conda-forge.

Each download goes into a new folder, which counts only once the link `current` points to it. A
service holds a shared lock on the folder that it runs from, so that an update leaves it there.
"""

import os
import re
import shutil
import signal
import subprocess
import sys
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from bearinglife.errors import BearinglifeError
from bearinglife.runtime.settings import Settings
from bearinglife.server.children import on_parent_death
from bearinglife.server.folder import DataFolder, open_private

# A new major version of PostgreSQL could not open the data folders of this one.
PACKAGES = ("postgresql 18.*", "valkey-server 9.*")
_MAJOR_VERSIONS = "18-9"
UNCHANGED_STATUS = 3
_CHANNEL = "conda-forge"
_OTHER_WAYS = (
    "Without a connection, set BEARINGLIFE_CONDA_MIRROR to a mirror of conda-forge, or "
    "BEARINGLIFE_PROGRAMS_DIR to a folder with postgres, initdb and valkey-server or redis-server."
)
_NEEDED = ("postgres", "initdb", "valkey-server")


@contextmanager
def downloaded_programs(settings: Settings, *, update: bool = False) -> Iterator[Path]:
    """Their folder. It needs the network only the first time, and for an `update`."""
    import fcntl  # Windows has none.

    home = settings.download_dir / _MAJOR_VERSIONS
    current = home / "current"
    with ExitStack() as using:
        with ExitStack() as choosing:
            try:
                DataFolder(home).create()
                lock = choosing.enter_context(open_private(home / "lock", "a"))
            except OSError as error:
                raise BearinglifeError(
                    f"The servers' programs cannot be kept in {home}: {error.strerror}. Set "
                    "BEARINGLIFE_DOWNLOAD_DIR to a folder that you can write.",
                    code="no_programs",
                ) from None
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                if update or not _is_whole(current):
                    _say("Waiting for another bearinglife, which is fetching the servers")
                fcntl.flock(lock, fcntl.LOCK_EX)
            if update or not _is_whole(current):
                try:
                    _download(settings, current)
                finally:
                    _remove_unused(current)
            chosen = current.resolve()
            using.callback(os.close, in_use := os.open(chosen, os.O_RDONLY))
            fcntl.flock(in_use, fcntl.LOCK_SH)
        yield chosen / "bin"


def _is_whole(prefix: Path) -> bool:
    return all((prefix / "bin" / name).exists() for name in _NEEDED)


def _download(settings: Settings, current: Path) -> None:
    source = f"a mirror of {_CHANNEL}" if settings.conda_mirror else _CHANNEL
    _say(f"Fetching PostgreSQL and Valkey from {source} into {settings.download_dir}")
    # Packages hold the path that they were installed in, so the folder keeps its name.
    target = current.with_name(f"programs-{uuid.uuid4().hex[:8]}")
    present = current if _is_whole(current) else target
    fetched = subprocess.run(
        [sys.executable, "-P", "-m", "bearinglife.server.fetch", target, present],
        input=settings.conda_mirror or _CHANNEL,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=on_parent_death(signal.SIGKILL),
    )
    if fetched.returncode == UNCHANGED_STATUS:
        _say("  There is nothing newer.")
        return
    if fetched.returncode or not _is_whole(target):
        cause = re.sub(r"//[^/\s]*@", "//", fetched.stdout.strip()) or "the installer stopped"
        raise BearinglifeError(
            f"PostgreSQL and Valkey could not be fetched from {source}: {cause.rstrip('.')}. "
            f"{_OTHER_WAYS}",
            code="no_programs",
        )
    link = target.with_name(f"{target.name}.link")
    link.symlink_to(target.name)
    link.replace(current)


def _remove_unused(current: Path) -> None:
    """Older downloads, and what interrupted ones left."""
    import fcntl

    for path in (*current.parent.glob("programs-*"), *current.parent.glob("cache-*")):
        if path.is_symlink():
            path.unlink()
        elif path.resolve() != current.resolve():
            descriptor = os.open(path, os.O_RDONLY)
            with suppress(BlockingIOError):
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                shutil.rmtree(path, ignore_errors=True)
            os.close(descriptor)


def _say(progress: str) -> None:
    print(progress, file=sys.stderr, flush=True)
