"""Counts and times of requests, added up over the web processes.

They lie in memory that the processes share. The Prometheus client would keep them in files,
which a cleaner of temporary folders takes away and a kill leaves behind.
"""

import mmap
import threading
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from http import HTTPStatus
from itertools import product

import numpy as np
from flask import current_app
from prometheus_client import Histogram, Metric
from prometheus_client.core import CounterMetricFamily, HistogramMetricFamily
from prometheus_client.registry import Collector
from prometheus_client.utils import floatToGoString

METHODS = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "other")
UNKNOWN_ROUTE = "unknown"
_BUCKETS = Histogram.DEFAULT_BUCKETS
# A row holds a count for each bucket, then the total time, then a count for each status.
_TOTAL_COLUMN = len(_BUCKETS)
_STATUS_COLUMNS = {int(code): column for column, code in enumerate(HTTPStatus, _TOTAL_COLUMN + 1)}


class RequestMetrics(Collector):
    """Make it before the fork. Each process writes to a slot of its own, so none can block."""

    NAME = "bearinglife.request_metrics"

    def __init__(self, routes: Iterable[str], slots: int) -> None:
        labels = product(METHODS, sorted({*routes, UNKNOWN_ROUTE}))
        self._rows = {label: row for row, label in enumerate(labels)}
        shape = (slots, len(self._rows), max(_STATUS_COLUMNS.values()) + 1)
        memory = mmap.mmap(-1, 8 * int(np.prod(shape)))
        self._slots = np.frombuffer(memory, np.float64).reshape(shape)
        self._threads = threading.Lock()
        self.use_slot(0)

    def use_slot(self, number: int) -> None:
        self._own = self._slots[number % len(self._slots)]

    def add(self, method: str, route: str, status: int, seconds: float) -> None:
        row = self._own[self._rows[method, route]]
        with self._threads:
            row[bisect_left(_BUCKETS, seconds)] += 1
            row[_TOTAL_COLUMN] += seconds
            row[_STATUS_COLUMNS[status]] += 1

    def collect(self) -> Iterator[Metric]:
        requests = CounterMetricFamily(
            "bearinglife_http_requests", "Answered requests.", labels=["method", "route", "status"]
        )
        times = HistogramMetricFamily(
            "bearinglife_http_request_seconds", "Time to answer.", labels=["method", "route"]
        )
        for labels, row in zip(self._rows, self._slots.sum(axis=0), strict=True):
            if not row.any():
                continue
            for status, column in _STATUS_COLUMNS.items():
                if row[column]:
                    requests.add_metric([*labels, str(status)], row[column])
            counts = row[:_TOTAL_COLUMN].cumsum()
            buckets = list(zip(map(floatToGoString, _BUCKETS), counts, strict=True))
            times.add_metric(labels, buckets, row[_TOTAL_COLUMN])
        yield from (requests, times)


def request_metrics() -> RequestMetrics:
    metrics: RequestMetrics = current_app.extensions[RequestMetrics.NAME]
    return metrics
