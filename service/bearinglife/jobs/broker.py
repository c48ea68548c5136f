"""Redis: messages that name a job, and the counters of the rate limit."""

import logging
import time
from collections.abc import Iterable
from typing import Literal, NamedTuple, TypeAlias

import redis
from celery import Celery
from kombu.exceptions import OperationalError
from redis.backoff import NoBackoff
from redis.retry import Retry

from bearinglife.errors import InputError

log = logging.getLogger(__name__)

Queue: TypeAlias = Literal["quick", "long"]
# Workers empty the first before they take from the second.
QUEUES: tuple[Queue, ...] = ("quick", "long")
TASK = "bearinglife.run_step"
_TIMEOUT_SECONDS = 1
_UNREACHABLE = (OperationalError, redis.RedisError, OSError)
_SOCKET_SCHEME = "redis+socket://"


class Message(NamedTuple):
    job_id: int
    queue: Queue


def celery_app(url: str, prefix: str, **transport_options: object) -> Celery:
    app = Celery("bearinglife", set_as_current=False)
    app.conf.update(
        # These two, unlike broker_url, are not overridden by a stray CELERY_BROKER_URL.
        broker_read_url=url,
        broker_write_url=url,
        broker_transport_options={
            "global_keyprefix": prefix,
            "queue_order_strategy": "priority",
            **transport_options,
        },
        task_serializer="json",
        accept_content=["json"],
        task_ignore_result=True,
        task_default_queue=QUEUES[0],
    )
    return app


class Broker:
    """No method raises when Redis is away: jobs are safe without it, and the sweep catches up."""

    def __init__(self, url: str, prefix: str) -> None:
        if not url.startswith(("redis://", "rediss://", _SOCKET_SCHEME)):
            raise InputError("BEARINGLIFE_BROKER_URL must look like redis://host:6379/0.")
        timeouts = {"socket_timeout": _TIMEOUT_SECONDS, "socket_connect_timeout": _TIMEOUT_SECONDS}
        self._prefix = prefix
        self._celery = celery_app(url, prefix, max_retries=0, **timeouts)
        self._redis = redis.Redis.from_url(
            url.replace(_SOCKET_SCHEME, "unix://").replace("virtual_host=", "db="),
            # One more try replaces a pooled connection that a restart has closed.
            retry=Retry(NoBackoff(), 1, (redis.ConnectionError,)),
            socket_timeout=_TIMEOUT_SECONDS,
            socket_connect_timeout=_TIMEOUT_SECONDS,
        )

    def send(self, messages: Iterable[Message]) -> None:
        try:
            for job_id, queue in messages:
                self._celery.send_task(TASK, args=[job_id], queue=queue, retry=False)
        except _UNREACHABLE as error:
            log.warning("The broker is away, so the sweep will send this job: %s", error)

    def waiting(self, queue: Queue) -> int | None:
        """The number of messages in a queue; None while Redis is away."""
        try:
            return int(self._redis.llen(self._prefix + queue))
        except _UNREACHABLE:
            return None

    def is_up(self) -> bool:
        return self.waiting(QUEUES[0]) is not None

    def count_request(self, caller: str) -> int:
        """The caller's requests in this minute, over all API processes; 0 while Redis is away."""
        key = f"{self._prefix}requests:{caller}:{int(time.time() // 60)}"
        try:
            counting = self._redis.pipeline(transaction=False)
            counting.incr(key)
            counting.expire(key, 120)
            return int(counting.execute()[0])
        except _UNREACHABLE:
            return 0
