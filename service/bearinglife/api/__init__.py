"""The JSON API. Views only connect a route to an operation."""

from apiflask import APIFlask

from bearinglife.api import documentation, monitoring
from bearinglife.http.blueprints import blueprints_of
from bearinglife.http.context import API_PREFIX

MONITORING = monitoring.routes.name


def register(app: APIFlask) -> None:
    for routes in blueprints_of(__name__):
        app.register_blueprint(routes, url_prefix=None if routes.name == MONITORING else API_PREFIX)
    documentation.register(app)
