"""Health, readiness and metrics."""

from collections.abc import Iterator

from apiflask import APIBlueprint
from flask import Response
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, Metric, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from bearinglife.http.access import requires
from bearinglife.http.context import current_service, current_work
from bearinglife.http.metrics import request_metrics
from bearinglife.lab import monitoring
from bearinglife.lab.schemas import Health

routes = APIBlueprint("monitoring", __name__)


@routes.get("/health")
@routes.output(Health)
@requires("nothing")
def health() -> tuple[Health, int]:
    """200 while requests can be served, which takes only the database"""
    found = monitoring.health(current_service())
    return found, 503 if found.status == "unavailable" else 200


@routes.get("/ready")
@routes.output(Health)
@requires("nothing")
def ready() -> tuple[Health, int]:
    """200 while the database, the broker and a worker are all there, and work gets on"""
    found = monitoring.health(current_service(), thorough=True)
    return found, 200 if found.status == "ok" else 503


@routes.get("/metrics")
def metrics() -> Response:
    """Prometheus metrics"""
    registry = CollectorRegistry()
    registry.register(request_metrics())
    registry.register(_StoredState())
    return Response(generate_latest(registry), content_type=CONTENT_TYPE_LATEST)


class _StoredState(Collector):
    """Read from the database at each scrape, so that workers need no port of their own."""

    def collect(self) -> Iterator[Metric]:
        state = monitoring.service_state(current_work(), current_service().broker)
        for name, meaning, value in (
            ("workers", "Live worker processes.", state.workers),
            ("broker_up", "1 while the broker answers.", state.broker_up),
            ("campaigns", "Stored campaigns.", state.campaigns),
            ("oldest_job_seconds", "The age of the oldest unfinished job.", state.oldest_job),
        ):
            yield GaugeMetricFamily(f"bearinglife_{name}", meaning, value)
        jobs = GaugeMetricFamily("bearinglife_jobs", "Stored jobs.", labels=["kind", "state"])
        for kind, job_state, count in state.jobs:
            jobs.add_metric([kind, job_state], count)
        yield jobs
