"""Pages, figures and reports as responses, and what templates can call."""

import base64
import hashlib
from collections.abc import Mapping
from datetime import UTC, datetime
from functools import cache
from importlib.resources import files
from typing import Any
from urllib.parse import urlencode

from flask import Response, render_template, request
from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from bearinglife import __version__, plots
from bearinglife.access.schemas import Role
from bearinglife.http.access import CSRF_FIELD, csrf_token
from bearinglife.http.context import current_caller
from bearinglife.http.messages import attachment
from bearinglife.lab import words
from bearinglife.schemas.common import Model, PageQuery, parse
from bearinglife.schemas.download import Download
from bearinglife.web import glossary
from bearinglife.web.messages import worded
from bearinglife.wording import UNIT_SYMBOLS, counted, in_words, listed, significant

PAGE_SIZE = 50
# The end of a figure's route.
FIGURE_FORMAT = "<any(svg, png):file_format>"

_POLICY_HEADER = "Content-Security-Policy"
_NOTHING = "default-src 'none'; base-uri 'none'; frame-ancestors 'none'"
_OWN_SOURCES = ("style-src", "script-src", "img-src", "connect-src", "form-action")
_PAGE_POLICY = "; ".join([_NOTHING, *(f"{source} 'self'" for source in _OWN_SOURCES)])


def set_up(jinja: Environment) -> None:
    jinja.undefined = StrictUndefined
    jinja.trim_blocks = jinja.lstrip_blocks = True
    jinja.filters.update(
        significant=significant,
        counted=counted,
        in_words=in_words,
        sorted_as_numbers=lambda levels: sorted(levels, key=float),
        listed=listed,
        named=words.named,
        as_given=words.as_given,
        options=words.options,
        selection=words.selection,
        worded=worded,
        moment=_moment,
        decimals=lambda value, places=1: "–" if value is None else f"{value:,.{places}f}",
        unit=lambda life_unit: UNIT_SYMBOLS.get(life_unit, ""),
    )
    jinja.globals.update(
        version=__version__,
        signed_in=current_caller,
        may=_may,
        csrf_input=_csrf_input,
        address_with=_address_with,
        term=glossary.term,
        terms_used=glossary.terms_used,
    )


def page(template: str, status: int = 200, **context: Any) -> Response:
    html = render_template(template, **context)
    return Response(html, status, headers={_POLICY_HEADER: _PAGE_POLICY})


def see_other(address: str) -> Response:
    return Response(status=303, headers={"Location": address})


def query_of(declaration: type[Model]) -> Model:
    """From the query string, in which a filter form leaves its unused fields empty."""
    given = {
        name: value
        for name in declaration.model_fields
        if (value := request.args.get(name, "").strip())
    }
    size = {"limit": PAGE_SIZE} if issubclass(declaration, PageQuery) else {}
    return parse(declaration, size | given)


def figure(plot: plots.Plot, name: str, file_format: str) -> Response:
    response = Response(plot.render(file_format), content_type=plots.MEDIA_TYPES[file_format])
    response.headers.set("Content-Disposition", "inline", filename=f"{name}.{file_format}")
    response.headers[_POLICY_HEADER] = f"{_NOTHING}; style-src 'unsafe-inline'"
    return response


def report(template: str, name: str, figures: Mapping[str, plots.Plot], **context: Any) -> Response:
    """One file that holds its styles and figures, and links to nothing outside itself."""
    embedded = {
        key: f"data:image/svg+xml;base64,{base64.b64encode(plot.render('svg')).decode()}"
        for key, plot in figures.items()
    }
    styles, made_at = _report_styles(), datetime.now(UTC)
    html = render_template(template, embedded=embedded, styles=styles, made_at=made_at, **context)
    if "download" in request.args:
        return attachment(Download(html.encode(), "text/html; charset=utf-8", f"{name}.html"))
    digest = base64.b64encode(hashlib.sha256(styles.encode()).digest()).decode()
    policy = f"{_NOTHING}; img-src data:; style-src 'sha256-{digest}'"
    return Response(html, headers={_POLICY_HEADER: policy})


@cache
def _report_styles() -> Markup:
    return Markup(files("bearinglife.web").joinpath("static/content.css").read_text("utf-8"))


def _may(role: Role) -> bool:
    caller = current_caller()
    return caller is not None and caller.may(role)


def _csrf_input() -> Markup:
    return Markup('<input type="hidden" name="{}" value="{}">').format(CSRF_FIELD, csrf_token())


def _address_with(**changes: Any) -> str:
    """This page with other values in its query string; None removes one."""
    values = dict(request.args.items()) | changes
    query = urlencode({name: value for name, value in values.items() if value})
    return f"{request.path}?{query}" if query else request.path


def _moment(moment: datetime | None) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%d %H:%M} UTC" if moment else "–"
