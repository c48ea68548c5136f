"""The OpenAPI document, completed with what all routes share, and its page."""

from pathlib import Path
from typing import Any

import flask_swagger_ui
from apiflask import APIFlask
from flask import Blueprint, Response
from pydantic.json_schema import models_json_schema

from bearinglife.analyses.catalogue import ANALYSES
from bearinglife.http import idempotency, problems
from bearinglife.http.access import requires
from bearinglife.http.context import API_PREFIX
from bearinglife.schemas.common import KEY_PATTERN

_DESCRIPTION = """\
Every route under /api/v1 needs `Authorization: Bearer TOKEN`: a reader's to read, a writer's to
write. Errors are RFC 9457 problem details. Lists are paged: pass `next` as `cursor`. Fits,
rankings and analyses answer 202 with a job, whose `result` is there once it has succeeded.
[Back to the pages](/)"""
# Swagger UI sets styles inline.
_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "frame-ancestors 'none'"
)
_REFERENCE = "#/components/schemas/{model}"
_FILE = {"type": "string", "format": "binary"}
_PATH_SCHEMAS = {
    "string": {"type": "string", "pattern": f"^{KEY_PATTERN}$"},
    "integer": {"type": "integer", "minimum": 1},
}
_PROBLEM = {
    "description": "An error, with its cause.",
    "content": {
        problems.MEDIA_TYPE: {"schema": {"$ref": _REFERENCE.format(model="ProblemDetails")}}
    },
}

page = Blueprint("docs", __name__, url_prefix="/docs", static_folder="static")
swagger = Blueprint(
    "swagger",
    __name__,
    static_folder=Path(flask_swagger_ui.__file__).with_name("dist"),
    static_url_path="/docs/swagger",
)


@page.get("")
@requires("nothing")
def docs() -> Response:
    response = page.send_static_file("docs.html")
    response.headers["Content-Security-Policy"] = _POLICY
    return response


def register(app: APIFlask) -> None:
    app.config.update(
        OPENAPI_VERSION="3.1.0",
        DESCRIPTION=_DESCRIPTION,
        SERVERS=[{"url": "/"}],
        SECURITY_SCHEMES={"token": {"type": "http", "scheme": "bearer"}},
        AUTO_404_RESPONSE=False,
        AUTO_VALIDATION_ERROR_RESPONSE=False,
        AUTO_OPERATION_ID=True,
    )
    app.spec_processor(_complete)
    app.register_blueprint(page)
    app.register_blueprint(swagger)


def _complete(document: Any) -> Any:
    results: list[Any] = [
        problems.ProblemDetails,
        *(kind.result_type for kind in ANALYSES.values()),
    ]
    _, found = models_json_schema(
        [(result, "serialization") for result in results], ref_template=_REFERENCE
    )
    schemas = document["components"]["schemas"]
    document["components"]["schemas"] = found["$defs"] | schemas
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            _complete_operation(path, method, operation)
    _describe_files(document["paths"])
    return document


def _complete_operation(path: str, method: str, operation: dict[str, Any]) -> None:
    parameters, responses = operation["parameters"], operation["responses"]
    for parameter in parameters:
        if parameter["in"] == "path":
            is_id = parameter["name"].endswith("_id")
            parameter["schema"] = _PATH_SCHEMAS["integer" if is_id else "string"]
    if path in ("/health", "/ready"):
        responses["503"] = responses["200"] | {"description": "Not ready."}
        return
    operation["security"] = [{"token": []}]
    responses["default"] = _PROBLEM
    if method == "get":
        return
    parameters.append(_header(idempotency.HEADER, "A repeat with the same key acts only once."))
    if path.endswith(("/campaigns/{key}", "/observations", "/progress", "/restore")):
        parameters.append(_header("If-Match", "The ETag that you read; 412 if it is outdated."))


def _describe_files(paths: dict[str, Any]) -> None:
    form = {"type": "object", "properties": {"file": _FILE}, "required": ["file"]}
    for path in paths:
        if path.endswith(("/imports", "/attachments")):
            paths[path]["post"]["requestBody"] = {
                "required": True,
                "content": {
                    "multipart/form-data": {"schema": form},
                    "application/octet-stream": {"schema": _FILE},
                },
            }
    answers = paths[f"{API_PREFIX}/imports"]["post"]["responses"]
    answers["200"] = answers["201"] | {"description": "The same report; nothing was stored."}
    logo = paths[f"{API_PREFIX}/letterhead/logo"]["put"]
    logo["requestBody"] = {
        "required": True,
        "content": {"application/octet-stream": {"schema": _FILE}},
    }
    downloads = {f"{API_PREFIX}/exports": "*/*", "/metrics": "text/plain"}
    downloads |= {path: "application/pdf" for path in paths if path.endswith(".pdf")}
    for path, media_type in downloads.items():
        paths[path]["get"]["responses"]["200"]["content"] = {media_type: {}}


def _header(name: str, description: str) -> dict[str, Any]:
    return {"in": "header", "name": name, "description": description, "schema": {"type": "string"}}
