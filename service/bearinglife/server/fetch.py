"""Installs the servers' packages. It runs as a process of its own, started by `downloads`.

The installer's threads cannot be interrupted, and a process can.
"""

import asyncio
import os
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import httpx
import rattler
from rattler.install import InstallerReporter

from bearinglife.server.downloads import PACKAGES, UNCHANGED_STATUS

_ANSWER_SECONDS = 30
_SLOWEST_PACKAGE_SECONDS = 900


class _Progress(InstallerReporter):
    """For logs, where a progress bar is not shown."""

    def __init__(self, packages: int) -> None:
        self._packages, self._done = packages, 0

    def on_populate_cache_complete(self, cache_entry: int) -> None:
        self._done += 1
        if self._done % 10 == 0 or self._done == self._packages:
            print(f"  {self._done} of {self._packages} packages", file=sys.stderr, flush=True)


def _require_answer(channel: str) -> None:
    """Behind a firewall that drops connections, the installer would wait for many minutes."""
    index = f"{rattler.Channel(channel).base_url.rstrip('/')}/noarch/repodata.json"
    # Of any other trouble, the installer is the judge.
    with suppress(httpx.HTTPError, httpx.InvalidURL, ValueError):
        try:
            httpx.head(index, timeout=_ANSWER_SECONDS)
        except httpx.TimeoutException:
            raise TimeoutError(f"no answer in {_ANSWER_SECONDS} seconds") from None


async def _install(channel: str, target: Path, present: Path, cache: Path) -> int:
    _require_answer(channel)
    client = rattler.Client.default_client(timeout=_SLOWEST_PACKAGE_SECONDS)
    records = await rattler.solve(
        [channel],
        PACKAGES,
        gateway=rattler.Gateway(cache / "index", client=client),
        virtual_packages=rattler.VirtualPackage.detect(),
    )
    wanted = {f"{one.name.normalized}-{one.version}-{one.build}" for one in records}
    if wanted == {record.stem for record in present.glob("conda-meta/*.json")}:
        return UNCHANGED_STATUS
    megabytes = sum(one.size or 0 for one in records) / 1e6
    print(f"  {len(records)} packages, {megabytes:.0f} MB", file=sys.stderr, flush=True)
    lines = _Progress(len(records))  # type: ignore[abstract]
    await rattler.install(
        records,
        target,
        cache_dir=cache / "packages",
        client=client,
        execute_link_scripts=False,
        reporter=None if sys.stderr.isatty() else lines,
    )
    if sys.stderr.isatty():
        # The progress bar leaves its last line open.
        print(file=sys.stderr, flush=True)
    return 0


def main() -> None:
    """The channel comes on standard input, since a mirror's URL may hold a password."""
    target, present = map(Path, sys.argv[1:])
    # PostgreSQL may run as another user.
    os.umask(0o022)
    with tempfile.TemporaryDirectory(prefix="cache-", dir=target.parent) as cache:
        try:
            status = asyncio.run(_install(sys.stdin.read(), target, present, Path(cache)))
        except Exception as error:
            # The library's errors share no narrower base.
            print(" ".join(str(error).split()), flush=True)
            status = 1
    if status == 0:
        # A power cut must not leave empty files behind a finished download.
        os.sync()
    # The installer's threads can crash an interpreter that is shutting down.
    os._exit(status)


if __name__ == "__main__":
    main()
