"""Where the embedded servers' programs are: in a folder that the user names, or downloaded."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from bearinglife.errors import BearinglifeError
from bearinglife.runtime.settings import Settings
from bearinglife.server.downloads import downloaded_programs


@dataclass(frozen=True)
class Programs:
    folder: Path

    @property
    def postgres(self) -> Path:
        return self._find("postgres")

    @property
    def initdb(self) -> Path:
        return self._find("initdb")

    @property
    def broker(self) -> Path:
        """Systems keep it apart from PostgreSQL's programs, so it may also be on the PATH."""
        return self._find("valkey-server", "redis-server", on_path=True)

    def _find(self, *names: str, on_path: bool = False) -> Path:
        own = os.pathsep.join(map(str, (self.folder, self.folder / "bin")))
        for path in (own, None) if on_path else (own,):
            for name in names:
                if found := shutil.which(name, path=path):
                    return Path(found).absolute()
        raise BearinglifeError(
            f"BEARINGLIFE_PROGRAMS_DIR: there is no {' or '.join(names)} in {self.folder}"
            f"{' or on the PATH' if on_path else ''}. On Debian, PostgreSQL's programs are in "
            "/usr/lib/postgresql/VERSION/bin.",
            code="no_programs",
        )


@contextmanager
def server_programs(settings: Settings, *, update: bool = False) -> Iterator[Programs]:
    if sys.platform == "win32":
        raise BearinglifeError(
            "The embedded servers are not available on Windows. Run the service in WSL or with "
            "Docker Compose.",
            code="no_programs",
        )
    if settings.programs_dir:
        yield Programs(settings.programs_dir)
    else:
        with downloaded_programs(settings, update=update) as folder:
            yield Programs(folder)
