"""The client among proxies and private certificates. Every address here is on loopback."""

import os
import ssl
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx
import pytest

from bearinglife.cli.client import Client, proxy_for
from bearinglife.errors import BearinglifeError
from tests.support.servers import private_certificate

PROXY = "http://127.0.0.1:3128"


@pytest.fixture(autouse=True)
def no_proxies(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)


class Echo(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.end_headers()
        self.wfile.write(f'"{self.path}"'.encode())


@contextmanager
def echoing(certificate=None):
    with ThreadingHTTPServer(("127.0.0.1", 0), Echo) as server:
        if certificate:
            tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            tls.load_cert_chain(*certificate)
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server.server_port
        server.shutdown()


def test_private_certificate_is_trusted_for_localhost_once_it_is_named(folder, monkeypatch):
    certificate = private_certificate(folder)
    with echoing(certificate) as port:
        url = f"https://localhost:{port}"
        with pytest.raises(BearinglifeError, match="certificate"):
            Client(url, "token", is_local=True).get("/jobs")
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate[0]))
        assert Client(url, "token", is_local=True).get("/jobs") == "/api/v1/jobs"
    monkeypatch.setenv("SSL_CERT_FILE", str(folder / "missing.pem"))
    with pytest.raises(BearinglifeError, match="SSL_CERT_FILE"):
        Client(url, "token")


def test_proxy_settings_that_do_not_concern_the_service_do_no_harm(monkeypatch):
    monkeypatch.setenv("ALL_PROXY", "socks4://127.0.0.1:1080")
    monkeypatch.setenv("NO_PROXY", "[::1]:x,fe80::/10,<local>, ,lab.invalid")
    with echoing() as port:
        assert Client(f"http://127.0.0.1:{port}", "token").get("/jobs") == "/api/v1/jobs"
    # Making a client sends nothing.
    Client("http://lab.invalid", "token")
    with pytest.raises(BearinglifeError, match="ALL_PROXY"):
        Client("http://other.invalid", "token")
    monkeypatch.setenv("ALL_PROXY", "socks5://127.0.0.1:1080")
    Client("http://other.invalid", "token")


@pytest.mark.parametrize(
    ("no_proxy", "url", "expected"),
    [
        ("", "http://lab.invalid", PROXY),
        ("", "https://lab.invalid", None),
        ("", "http://localhost", None),
        ("", "http://[::1]:8000", None),
        ("*", "http://lab.invalid", None),
        (".invalid", "http://lab.invalid", None),
        ("b.invalid", "http://lab.invalid", PROXY),
        ("lab.invalid:8000", "http://lab.invalid:8000", None),
        ("lab.invalid:8000", "http://lab.invalid", PROXY),
        ("fe80::/10, 192.0.2.0/24", "http://192.0.2.7", None),
        ("192.0.2.0/30", "http://192.0.2.7", PROXY),
    ],
)
def test_proxy_is_chosen_by_the_address(monkeypatch, no_proxy, url, expected):
    monkeypatch.setenv("HTTP_PROXY", PROXY)
    monkeypatch.setenv("NO_PROXY", no_proxy)
    assert proxy_for(httpx.URL(url)) == expected
