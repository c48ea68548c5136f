"""The private folder in which the embedded servers listen."""

import os
import re
import shutil
import socket
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bearinglife.errors import BearinglifeError
from bearinglife.server.folder import DataFolder

# The file in the data folder that names the sockets' folder.
_RECORD = "sockets"
_PREFIX = "bearinglife-sockets-"
# A socket's path has about 100 bytes at most, and goes into URLs and lists of options.
_USABLE_FOLDER = re.compile(r"[\w./-]{1,70}", re.ASCII)


@contextmanager
def socket_folder(folder: DataFolder) -> Iterator[Path]:
    """In the data folder, out of the reach of cleaners, unless it is unfit for sockets."""
    if (left := folder.read(_RECORD)) and Path(left).name.startswith(_PREFIX):
        shutil.rmtree(left, ignore_errors=True)
    sockets = folder.path / ".sockets"
    shutil.rmtree(sockets, ignore_errors=True)
    if not (_USABLE_FOLDER.fullmatch(str(folder.path)) and _can_listen_at(sockets)):
        short = "/tmp" if os.access("/tmp", os.W_OK) else None
        sockets = Path(tempfile.mkdtemp(prefix=_PREFIX, dir=short))
    try:
        folder.write(_RECORD, str(sockets))
        yield sockets
    finally:
        shutil.rmtree(sockets, ignore_errors=True)
        (folder.path / _RECORD).unlink(missing_ok=True)


def _can_listen_at(path: Path) -> bool:
    """Some network file systems hold no sockets."""
    try:
        path.unlink(missing_ok=True)
        with socket.socket(socket.AF_UNIX) as trial:
            trial.bind(str(path))
        path.unlink()
    except OSError:
        return False
    return True


def ensure_socket_folder(sockets: Path) -> None:
    """Before each start of a server, since a cleaner may have taken it away."""
    sockets.mkdir(mode=0o700, exist_ok=True)
    if sockets.is_symlink() or sockets.stat().st_uid != os.geteuid():
        raise BearinglifeError(f"Another user has taken the folder {sockets}. Start again.")
    # PostgreSQL may run as another user. Each server has a folder of mode 700 inside.
    sockets.chmod(0o711)
