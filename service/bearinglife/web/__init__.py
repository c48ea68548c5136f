"""The pages: rendered on the server, from the operations that also serve the API."""

from flask import Blueprint, Flask, Response, request

from bearinglife.http.blueprints import blueprints_of
from bearinglife.http.problems import ProblemDetails
from bearinglife.web import rendering, session


def register(app: Flask) -> None:
    pages = Blueprint("web", __name__, template_folder="templates", static_folder="static")
    for routes in blueprints_of(__name__):
        pages.register_blueprint(routes)
    app.register_blueprint(pages)
    rendering.set_up(app.jinja_env)


def error_page(problem: ProblemDetails) -> Response:
    if problem.status == 401 and "Authorization" not in request.headers:
        return session.to_sign_in()
    return rendering.page("error.html", problem.status, problem=problem)
