"""A real PostgreSQL and a real Valkey, reachable only by private sockets."""

import os
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote

import psutil
import psycopg

from bearinglife.errors import BearinglifeError, InputError
from bearinglife.runtime.settings import Settings, is_root
from bearinglife.server.children import Child, Family, is_running
from bearinglife.server.folder import DataFolder
from bearinglife.server.programs import Programs, server_programs
from bearinglife.server.sockets import ensure_socket_folder, socket_folder

_USER = "bearinglife"
_FIRST_WITH_OWN_LOCALES = 17


def has_database(folder: DataFolder) -> bool:
    return (folder.path / "postgres").is_dir()


class EmbeddedServers:
    """Get one from `embedded_servers`, which holds the folder's lock."""

    def __init__(
        self, folder: DataFolder, family: Family, sockets: Path, programs: Programs
    ) -> None:
        self.family = family
        self._programs = programs
        self._folder = folder.path
        self._data = folder.path / "postgres"
        self._sockets = sockets

    def start_postgres(self) -> str:
        """Returns the URL, once the server answers."""
        self._require_reachable()
        version = self._postgres_version()
        if not self._data.exists():
            self._create_cluster(version)
        self._require_same_version(version)
        sockets = self._sockets / "postgres"

        def prepare() -> None:
            ensure_socket_folder(self._sockets)
            _make_postgres_folder(sockets)
            self._clear_stale_locks()

        settings = {"listen_addresses": "", "port": 5432, "max_connections": 300, "jit": "off"}
        options = [f"--{name}={value}" for name, value in settings.items()]
        child = Child(
            "embedded PostgreSQL",
            [self._programs.postgres, "-D", self._data, "-k", sockets, *options],
            stop_signal=signal.SIGINT,
            orphan_signal=signal.SIGINT,
            log_file=self._folder / "postgres.log",
            options=_as_postgres_user(),
            before_start=prepare,
            socket=sockets / ".s.PGSQL.5432",
        )
        url = f"postgresql://{_USER}@/postgres?host={quote(str(sockets))}&port=5432"
        self.family.wait_until(self.family.start(child), lambda: _answers(url))
        return url

    def start_valkey(self) -> str:
        private = self._sockets / "valkey"
        socket, program = private / "socket", self._programs.broker

        def prepare() -> None:
            ensure_socket_folder(self._sockets)
            private.mkdir(mode=0o700, exist_ok=True)
            socket.unlink(missing_ok=True)

        child = Child(
            "embedded Valkey",
            # It keeps nothing on disk: PostgreSQL knows every job.
            [program, "--port", "0", "--unixsocket", socket, "--save", "", "--dir", private],
            stop_signal=signal.SIGTERM,
            orphan_signal=signal.SIGKILL,
            log_file=self._folder / "valkey.log",
            before_start=prepare,
            socket=socket,
        )
        self.family.wait_until(self.family.start(child), socket.exists)
        return f"redis+socket://{socket}"

    def _require_reachable(self) -> None:
        if is_root() and not _succeeds(["/bin/sh", "-c", 'cd "$0"', self._folder]):
            raise InputError(
                f"As root, PostgreSQL runs as the user nobody, who cannot enter {self._folder}. "
                "Choose a new folder outside private ones, such as under /var/lib or /tmp, or "
                "allow it with `chmod o+x` on that folder and those above it."
            )

    def _postgres_version(self) -> int:
        program = self._programs.postgres
        try:
            ran = _run([program, "--version"])
        except PermissionError:
            who = "the user nobody, as whom PostgreSQL runs" if is_root() else "you"
            raise InputError(
                f"{program} cannot be run by {who}. Choose another BEARINGLIFE_DOWNLOAD_DIR or "
                "BEARINGLIFE_PROGRAMS_DIR."
            ) from None
        if ran.returncode or not (found := re.search(r"\) (\d+)", ran.stdout)):
            raise BearinglifeError(f"{program} does not run: {ran.stderr.strip()}")
        return int(found[1])

    def _require_same_version(self, version: int) -> None:
        made_by = DataFolder(self._data).read("PG_VERSION")
        if made_by and made_by != str(version):
            raise InputError(
                f"The data in {self._folder} are PostgreSQL {made_by}'s, and "
                f"{self._programs.postgres} is version {version}. Set BEARINGLIFE_PROGRAMS_DIR to "
                f"the programs of {made_by}; `bearinglife backup` and `restore` move data between "
                "versions."
            )

    def _create_cluster(self, version: int) -> None:
        # Under another name first, so that an interrupted start leaves no half-made database.
        draft = self._data.with_name("postgres.new")
        shutil.rmtree(draft, ignore_errors=True)
        _make_postgres_folder(draft)
        # Searches must fold the case of letters beyond ASCII too.
        if version >= _FIRST_WITH_OWN_LOCALES:
            locale = ["--locale=C", "--locale-provider=builtin", "--builtin-locale=C.UTF-8"]
        else:
            letters = "en_US.UTF-8" if sys.platform == "darwin" else "C.UTF-8"
            locale = ["--locale=C", f"--lc-ctype={letters}"]
        options = [*locale, "--encoding=UTF8", "--auth=trust", f"--username={_USER}"]
        made = _run([self._programs.initdb, "--pgdata", draft, *options])
        if made.returncode:
            raise BearinglifeError(f"PostgreSQL could not create its data: {made.stderr.strip()}")
        draft.rename(self._data)

    def _clear_stale_locks(self) -> None:
        """PostgreSQL would take a zombie, or a stranger with its old number, for itself."""
        pid_file = self._data / "postmaster.pid"
        with suppress(FileNotFoundError, ValueError, psutil.Error):
            process = psutil.Process(int(pid_file.read_text().partition("\n")[0]))
            if is_running(process) and process.name() == "postgres":
                return
        # The children of a killed server end soon, and must not write beside a new one.
        for process in psutil.process_iter(["name", "cwd"]):
            if process.info["name"] == "postgres" and process.info["cwd"] == str(self._data):
                with suppress(psutil.Error):
                    process.kill()
        for lock in (pid_file, *self._sockets.glob("postgres/*.lock")):
            lock.unlink(missing_ok=True)


@contextmanager
def embedded_servers(settings: Settings) -> Iterator[EmbeddedServers]:
    """On leaving, every process of its family is stopped."""
    folder = DataFolder(settings.data_dir)
    with ExitStack() as stack:
        programs = stack.enter_context(server_programs(settings))
        stack.enter_context(folder.locked())
        family = Family(folder.path / "processes.json")
        sockets = stack.enter_context(socket_folder(folder))
        stack.callback(family.stop)
        yield EmbeddedServers(folder, family, sockets, programs)


def _as_postgres_user() -> dict[str, Any]:
    """Options for a subprocess. PostgreSQL refuses to run as root."""
    options = {"cwd": "/", "env": {"PATH": os.defpath, "LC_ALL": "C", "TZ": "UTC"}}
    if not is_root():
        return options
    import pwd  # Windows has none.

    nobody = pwd.getpwnam("nobody")
    return options | {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}


def _make_postgres_folder(path: Path) -> Path:
    path.mkdir(mode=0o700, exist_ok=True)
    if is_root():
        owner = _as_postgres_user()
        os.chown(path, owner["user"], owner["group"])
    return path


def _run(command: list[str | Path]) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, **_as_postgres_user())


def _succeeds(command: list[str | Path]) -> bool:
    try:
        return _run(command).returncode == 0
    except PermissionError:
        return False


def _answers(url: str) -> bool:
    try:
        psycopg.connect(url, connect_timeout=5).close()
    except psycopg.OperationalError:
        return False
    return True
