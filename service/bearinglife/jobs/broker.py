"""Redis: messages that name a job, and the counters of the rate limit."""

import logging
import threading
import time
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

import redis
from celery import Celery
from kombu.exceptions import OperationalError
from redis.backoff import NoBackoff
from redis.retry import Retry

from bearinglife.jobs.broker_address import BrokerAddress, parse_broker_url

log = logging.getLogger(__name__)

Queue: TypeAlias = Literal["quick", "long"]
# Workers empty the first before they take from the second.
QUEUES: tuple[Queue, ...] = ("quick", "long")
TASK = "bearinglife.run_step"
_TIMEOUT_SECONDS = 1
_UNREACHABLE = (OperationalError, redis.RedisError, OSError)


class Message(NamedTuple):
    job_id: int
    queue: Queue


def celery_app(address: BrokerAddress, prefix: str, **transport_options: object) -> Celery:
    app = Celery("bearinglife", set_as_current=False)
    app.conf.update(
        # These two, unlike broker_url, are not overridden by a stray CELERY_BROKER_URL.
        broker_read_url=address.kombu_url,
        broker_write_url=address.kombu_url,
        broker_use_ssl=address.tls,
        broker_transport_options={
            "global_keyprefix": prefix,
            "queue_order_strategy": "priority",
            **transport_options,
            **address.options,
        },
        task_serializer="json",
        accept_content=["json"],
        task_ignore_result=True,
        task_default_queue=QUEUES[0],
    )
    return app


@dataclass
class _Count:
    shared: int = 0
    unshared: int = 0


class Broker:
    """No method raises when Redis is away: jobs are safe without it, and the sweep catches up."""

    def __init__(self, url: str, prefix: str) -> None:
        address = parse_broker_url(url)
        timeouts = {"socket_timeout": _TIMEOUT_SECONDS, "socket_connect_timeout": _TIMEOUT_SECONDS}
        self._prefix = prefix
        self._celery = celery_app(address, prefix, max_retries=0, **timeouts)
        options: dict[str, Any] = timeouts | address.options | (address.tls or {})
        if address.is_socket:
            options.pop("socket_keepalive", None)
        # One more try replaces a pooled connection that a restart has closed.
        retry = Retry(NoBackoff(), 1, (redis.ConnectionError,))
        self._redis = redis.Redis.from_url(address.redis_url, retry=retry, **options)
        self._was_up = True
        self._counting = threading.Lock()
        self._minute = 0
        self._counts: dict[str, _Count] = {}

    def send(self, messages: Iterable[Message]) -> None:
        try:
            for job_id, queue in messages:
                self._celery.send_task(TASK, args=[job_id], queue=queue, retry=False)
        except _UNREACHABLE as error:
            log.warning("The broker is away, so the sweep will send this job: %s", error)

    def waiting(self, queue: Queue) -> int | None:
        """The number of messages in a queue; None while Redis is away."""
        try:
            messages = int(self._redis.llen(self._prefix + queue))
        except _UNREACHABLE as error:
            if self._was_up:
                log.warning("The broker cannot be used, so jobs will wait: %s", error)
            self._was_up = False
            return None
        self._was_up = True
        return messages

    def is_up(self) -> bool:
        return self.waiting(QUEUES[0]) is not None

    def count_request(self, caller: str, batch: int = 1) -> int:
        """The caller's requests in this minute, over all API processes; 0 while Redis is away.

        Redis is told once in `batch` requests, so each other process may have fewer than that
        many which are not counted yet.
        """
        minute = int(time.time() // 60)
        with self._counting:
            if minute != self._minute:
                self._minute, self._counts = minute, {}
            count = self._counts.setdefault(caller, _Count())
            count.unshared += 1
            if count.unshared < batch:
                return count.shared + count.unshared
            added, count.unshared = count.unshared, 0
        key = f"{self._prefix}requests:{caller}:{minute}"
        try:
            counting = self._redis.pipeline(transaction=False)
            counting.incrby(key, added)
            counting.expire(key, 120)
            total = int(counting.execute()[0])
        except _UNREACHABLE:
            total = 0
        count.shared = total
        return total
