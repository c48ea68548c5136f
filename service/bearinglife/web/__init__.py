"""The pages: rendered on the server, from the operations that also serve the API."""

from flask import Blueprint, Flask, Response, request

from bearinglife.http.problems import ProblemDetails
from bearinglife.web import (
    admin,
    analyses,
    campaigns,
    entering,
    home,
    jobs,
    models,
    rankings,
    rendering,
    session,
    transfer,
)

_MODULES = (home, session, campaigns, entering, transfer, models, rankings, analyses, jobs, admin)


def register(app: Flask) -> None:
    pages = Blueprint("web", __name__, template_folder="templates", static_folder="static")
    for module in _MODULES:
        pages.register_blueprint(module.routes)
    app.register_blueprint(pages)
    rendering.set_up(app.jinja_env)


def error_page(problem: ProblemDetails) -> Response:
    if problem.status == 401 and "Authorization" not in request.headers:
        return session.to_sign_in()
    return rendering.page("error.html", problem.status, problem=problem)
