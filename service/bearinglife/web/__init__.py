"""The pages: rendered on the server, from the operations that also serve the API."""

from flask import Blueprint, Flask, Response, render_template

from bearinglife.http.problems import ProblemDetails


def register(app: Flask) -> None:
    app.register_blueprint(Blueprint("web", __name__, template_folder="templates"))


def error_page(problem: ProblemDetails) -> Response:
    return Response(render_template("error.html", problem=problem), problem.status)
