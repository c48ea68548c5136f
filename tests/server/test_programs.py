"""Fetching the servers, with the real installer and a mirror of small made-up packages."""

import hashlib
import io
import json
import subprocess
import tarfile
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from rattler import Subdir

from bearinglife.runtime.settings import Settings
from bearinglife.server.downloads import downloaded_programs
from tests.support.commands import run_command
from tests.support.servers import programs
from tests.support.service import PATIENCE, Process, free_port, is_alive, wait_for

PROGRAMS = {"postgresql": ["postgres", "initdb"], "valkey-server": ["valkey-server"]}


class Mirror:
    def __init__(self, folder):
        self.folder, self.packages, self.downloads = folder, {}, []
        self.is_flowing = threading.Event()
        self.is_flowing.set()
        self.publish("postgresql", "18.1")
        self.publish("valkey-server", "9.0")

    def publish(self, name, version):
        record = {"name": name, "version": version, "build": "0", "build_number": 0, "depends": []}
        files = {f"bin/{one}": f"#!/bin/sh\necho {one} {version}\n" for one in PROGRAMS[name]}
        files |= {"info/index.json": json.dumps(record), "info/files": "\n".join(files)}
        packed = io.BytesIO()
        with tarfile.open(fileobj=packed, mode="w:bz2") as archive:
            for path, text in files.items():
                entry = tarfile.TarInfo(path)
                entry.size, entry.mode = len(text), 0o755
                archive.addfile(entry, io.BytesIO(text.encode()))
        file, digest = f"{name}-{version}-0.tar.bz2", hashlib.sha256(packed.getvalue())
        self.packages[file] = record | {"sha256": digest.hexdigest()}
        for system, packages in ((str(Subdir.current()), self.packages), ("noarch", {})):
            (self.folder / system).mkdir(parents=True, exist_ok=True)
            index = {"info": {"subdir": system}, "packages": packages}
            (self.folder / system / "repodata.json").write_text(json.dumps(index))
        (self.folder / str(Subdir.current()) / file).write_bytes(packed.getvalue())


@pytest.fixture
def mirror(folder):
    mirror = Mirror(folder / "mirror" / "conda-forge")

    class Files(SimpleHTTPRequestHandler):
        def do_GET(self):
            if self.path.endswith(".tar.bz2"):
                mirror.downloads.append(self.path)
                mirror.is_flowing.wait(PATIENCE)
            super().do_GET()

    files = partial(Files, directory=folder / "mirror")
    with ThreadingHTTPServer(("127.0.0.1", 0), files) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/conda-forge"
        mirror.settings = {"conda_mirror": url, "download_dir": folder / "downloads"}
        yield mirror
        mirror.is_flowing.set()
        server.shutdown()


def kept(mirror):
    return [path for path in mirror.settings["download_dir"].glob("*/*-*") if path.is_dir()]


def test_interrupted_fetch_is_begun_again_once_by_two_starts(mirror):
    mirror.is_flowing.clear()
    with Process("programs", **mirror.settings) as killed:
        killed.wait_until(lambda: len(mirror.downloads) == 2, "the downloads to begin")
        children = killed.descendants()
        killed.popen.kill()
        wait_for(lambda: not any(map(is_alive, children)), "the installer to follow")
    with (
        Process("programs", **mirror.settings) as one,
        Process("programs", **mirror.settings) as two,
    ):
        wait_for(lambda: "Waiting for another" in one.output() + two.output(), "the two to meet")
        mirror.is_flowing.set()
        assert [start.popen.wait(PATIENCE) for start in (one, two)] == [0, 0], one.output()
        assert all("postgres 18.1" in start.output() for start in (one, two))
        assert "2 of 2 packages" in one.output() + two.output()
    assert (len(mirror.downloads), len(kept(mirror))) == (4, 1)


def test_update_takes_patches_only_and_spares_the_programs_in_use(mirror):
    with downloaded_programs(Settings(**mirror.settings)) as in_use:
        mirror.publish("postgresql", "18.2")
        mirror.publish("postgresql", "19.0")
        updated = run_command("programs", "--update", **mirror.settings)
        assert "postgres 18.2" in updated.stdout, updated.stderr
        assert subprocess.check_output([in_use / "postgres"]) == b"postgres 18.1\n"
    with downloaded_programs(Settings(**mirror.settings), update=True) as newest:
        assert kept(mirror) == [newest.parent]


def test_only_the_first_start_needs_a_connection(mirror):
    away = mirror.settings | {"conda_mirror": f"http://kim:s3cret@127.0.0.1:{free_port()}/channel"}
    failed = run_command("programs", **away)
    assert failed.returncode == 1
    for said in ("could not be fetched", "BEARINGLIFE_CONDA_MIRROR", "BEARINGLIFE_PROGRAMS_DIR"):
        assert said in failed.stderr
    assert "s3cret" not in failed.stderr
    # A folder serves as a mirror too.
    with downloaded_programs(Settings(**away | {"conda_mirror": str(mirror.folder)})) as first:
        pass
    with downloaded_programs(Settings(**away)) as later:
        assert later == first


def test_folder_of_programs_needs_no_download_and_must_fit_the_data(folder):
    systems = sorted(Path("/usr/lib/postgresql").glob("*/bin"))
    own = systems[-1] if systems else programs().folder
    settings = {"data_dir": folder / "data", "download_dir": folder / "downloads"}
    migrated = run_command("migrate", programs_dir=own, **settings)
    assert migrated.returncode == 0, migrated.stderr
    assert not settings["download_dir"].exists()
    (folder / "data" / "postgres" / "PG_VERSION").write_text("14\n")
    assert "programs of 14" in run_command("migrate", programs_dir=own, **settings).stderr
    assert "no postgres in" in run_command("migrate", programs_dir=folder, **settings).stderr
