"""The JSON API. Views only connect a route to an operation."""

from apiflask import APIFlask

from bearinglife.api import (
    access,
    analyses,
    campaigns,
    documentation,
    jobs,
    models,
    monitoring,
    rankings,
    transfer,
)
from bearinglife.http.context import API_PREFIX

MONITORING = monitoring.routes.name


def register(app: APIFlask) -> None:
    for module in (campaigns, models, rankings, analyses, transfer, jobs, access):
        app.register_blueprint(module.routes, url_prefix=API_PREFIX)
    app.register_blueprint(monitoring.routes)
    documentation.register(app)
