"""Servers and certificates of a test's own, for what the embedded ones cannot show."""

import signal
import subprocess
from contextlib import contextmanager
from functools import cache

from bearinglife.runtime.settings import load_settings
from bearinglife.server.children import on_parent_death
from bearinglife.server.programs import server_programs
from tests.support.service import PATIENCE


@cache
def programs():
    with server_programs(load_settings()) as found:
        return found


@contextmanager
def running(*command):
    words = list(map(str, command))
    stop = on_parent_death(signal.SIGINT)
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, cwd="/", preexec_fn=stop) as process:
        try:
            yield process
        finally:
            process.send_signal(signal.SIGINT)
            process.wait(PATIENCE)


def private_certificate(folder):
    """The certificate and key of localhost, which is its own authority."""
    certificate, key = folder / "certificate.pem", folder / "key.pem"
    own = programs().folder / "openssl"
    request = "req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=localhost"
    files = ["-addext", "subjectAltName=DNS:localhost", "-out", certificate, "-keyout", key]
    command = [own if own.exists() else "openssl", *request.split(), *files]
    subprocess.run(command, check=True, capture_output=True)
    return certificate, key
