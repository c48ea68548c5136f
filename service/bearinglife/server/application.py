"""The Flask application: the API and the pages, behind one guard."""

from apiflask import APIFlask
from flask import Response, request
from werkzeug.middleware.proxy_fix import ProxyFix

from bearinglife import __version__, api, web
from bearinglife.fits.methods import METHODS
from bearinglife.http import messages, observing, problems
from bearinglife.http.access import requires
from bearinglife.http.context import is_api_request
from bearinglife.http.dispatch import dispatch
from bearinglife.http.metrics import RequestMetrics
from bearinglife.jobs.work import Service
from bearinglife.runtime.logs import log_context
from bearinglife.runtime.settings import Settings

_SAFE_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class _Application(APIFlask):
    request_class = messages.StrictRequest
    json_provider_class = messages.FastJson

    def full_dispatch_request(self) -> Response:
        with log_context(request_id=observing.begin_request()):
            response = super().full_dispatch_request()
            for name, value in _SAFE_HEADERS.items():
                response.headers.setdefault(name, value)
            observing.end_request(response)
        return response

    def dispatch_request(self) -> Response:
        run_view = super().dispatch_request
        view = self.view_functions.get(request.endpoint or "")
        return dispatch(view, lambda: self.make_response(run_view()))


def create_app(settings: Settings, processes: int = 1) -> APIFlask:
    """It opens no connection, so it may be made before a fork."""
    for method in METHODS.values():
        # An incomplete declaration stops the start, and not a user's job.
        method.load()
    app = _Application(
        "bearinglife",
        title="bearinglife",
        version=__version__,
        docs_path=None,
        json_errors=False,
        static_folder=None,  # type: ignore[arg-type]
    )
    app.extensions["bearinglife"] = Service.connect(settings)
    app.config.update(
        MAX_CONTENT_LENGTH=messages.MAX_BODY_BYTES, MAX_FORM_MEMORY_SIZE=messages.MAX_BODY_BYTES
    )
    app.url_map.converters.update(key=messages.KeyConverter, int=messages.IdConverter)
    if proxies := settings.trusted_proxies:
        fixed = ProxyFix(app.wsgi_app, x_for=proxies, x_proto=proxies, x_host=proxies)
        app.wsgi_app = fixed  # type: ignore[method-assign]
    api.register(app)
    web.register(app)
    _open_to_all(app)
    routes = [rule.rule for rule in app.url_map.iter_rules()]
    app.extensions[RequestMetrics.NAME] = RequestMetrics(routes, processes)
    # APIFlask has put in handlers of its own.
    app.error_handler_spec.clear()
    app.register_error_handler(Exception, _answer_error)
    return app


def _open_to_all(app: APIFlask) -> None:
    """Style sheets, scripts and the OpenAPI document hold no data of the lab."""
    for endpoint, view in app.view_functions.items():
        if endpoint.endswith(".static") or endpoint == "openapi.spec":
            app.view_functions[endpoint] = requires("nothing")(
                lambda view=view, **path: view(**path)
            )


def _answer_error(error: Exception) -> Response:
    problem = problems.problem_of(error)
    for_program = is_api_request() or request.blueprint == api.MONITORING
    response = problems.problem_response(problem) if for_program else web.error_page(problem)
    response.headers.update(problems.problem_headers(problem, error))
    return response
