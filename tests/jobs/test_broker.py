"""Kombu and redis-py must reach the same Valkey, with the same care."""

import uuid

import pytest
import redis
from kombu.exceptions import OperationalError

from bearinglife.errors import InputError
from bearinglife.jobs.broker import Broker, Message, celery_app
from bearinglife.jobs.broker_address import parse_broker_url
from tests.support.servers import private_certificate, programs, running
from tests.support.service import free_port, open_folder, wait_for

PASSWORD, ENCODED = "s3cret/;+@ü", "s3cret%2F;+%40%C3%BC"


@pytest.fixture(scope="module")
def valkey():
    """The parts of its URLs."""
    with open_folder() as folder:
        certificate, key = private_certificate(folder)
        port, tls_port, socket = free_port(), free_port(), folder / "socket"
        places = ("--bind", "127.0.0.1", "--port", port, "--tls-port", tls_port)
        tls = ("--tls-cert-file", certificate, "--tls-key-file", key, "--tls-auth-clients", "no")
        rest = ("--unixsocket", socket, "--requirepass", PASSWORD, "--save", "")
        with running(programs().broker, *places, *tls, *rest):
            wait_for(socket.exists, "Valkey")
            yield {
                "plain": f"redis://:{ENCODED}@127.0.0.1:{port}",
                "tls": f"rediss://:{ENCODED}@localhost:{tls_port}",
                "other_name": f"rediss://:{ENCODED}@127.0.0.1:{tls_port}",
                "socket": socket,
                "password": ENCODED,
                "trust": f"ssl_ca_certs={certificate}",
            }


def new_broker(url):
    prefix = f"{uuid.uuid4().hex}:"
    return Broker(url, prefix), prefix


def stored(valkey, database, prefix):
    with redis.Redis.from_url(f"{valkey['plain']}/{database}") as server:
        return server.llen(f"{prefix}quick")


def connect_as_a_worker(url):
    with celery_app(parse_broker_url(url), "worker:").connection_for_read() as connection:
        connection.ensure_connection(max_retries=0)
        return connection.default_channel.client.connection_pool.connection_kwargs["db"]


@pytest.mark.parametrize(
    ("form", "database"),
    [
        ("{plain}", 0),
        ("{plain}/2/", 2),
        ("{plain}?db=3", 3),
        ("{plain}/1?socket_timeout=5&socket_keepalive=true&health_check_interval=9", 1),
        ("{tls}/4?{trust}", 4),
        ("{tls}/4?{trust}&ssl_cert_reqs=CERT_REQUIRED", 4),
        ("{tls}?ssl_cert_reqs=none", 0),
        ("redis+socket://:{password}@{socket}?virtual_host=5", 5),
        ("unix://:{password}@{socket}?db=6&socket_timeout=5", 6),
    ],
)
def test_sender_sweep_and_worker_meet_in_one_database(valkey, form, database):
    url = form.format(**valkey)
    broker, prefix = new_broker(url)
    broker.send([Message(1, "quick")])
    assert broker.waiting("quick") == stored(valkey, database, prefix) == 1
    assert connect_as_a_worker(url) == database


@pytest.mark.parametrize("form", ["{tls}", "{other_name}?{trust}"], ids=["unknown", "misnamed"])
def test_certificate_that_cannot_be_trusted_gets_nothing_and_is_logged(valkey, form, caplog):
    url = form.format(**valkey)
    broker, prefix = new_broker(url)
    assert not broker.is_up()
    assert "certificate" in caplog.text
    broker.send([Message(1, "quick")])
    assert stored(valkey, 0, prefix) == 0
    with pytest.raises(OperationalError, match="certificate"):
        connect_as_a_worker(url)


@pytest.mark.parametrize(
    ("url", "named"),
    [
        ("redis://:s3cret/x@localhost", "Percent-encode"),
        ("redis://:s3cret?x@localhost", "Percent-encode"),
        ("redis://:12#s3cret@localhost", "Percent-encode"),
        ("redis://:s3cret[x@localhost", "Percent-encode"),
        ("redis://:s3cret@localhost/jobs", "number"),
        ("redis://:s3cret@localhost?timeout=5", "socket_timeout"),
        ("redis://:s3cret@localhost?socket_timeout=soon", "seconds"),
        ("redis://:s3cret@localhost?ssl_cert_reqs=required", "rediss://"),
        ("rediss://:s3cret@localhost?ssl_cert_reqs=yes", "required, optional or none"),
        ("rediss://:s3cret@localhost?ssl_ca_certs=/nowhere", "existing file"),
        ("amqp://:s3cret@localhost", "redis://"),
    ],
)
def test_bad_url_is_refused_without_its_password(url, named):
    with pytest.raises(InputError, match=named) as refusal:
        Broker(url, "")
    assert "s3cret" not in str(refusal.value)


def test_requests_counted_in_batches_add_up_over_processes(valkey, monkeypatch):
    monkeypatch.setattr("time.time", lambda: 600.0)
    first, prefix = new_broker(valkey["plain"])
    second = Broker(valkey["plain"], prefix)
    assert [first.count_request("a", batch=10) for _ in range(25)] == list(range(1, 26))
    assert [second.count_request("a", batch=10) for _ in range(10)][-1] == 30
    assert second.count_request("b", batch=10) == 1
