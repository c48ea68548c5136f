"""Errors and warnings on a page: an option is shown by its label, and links to its field."""

from collections.abc import Mapping

from flask import g
from markupsafe import Markup

from bearinglife.campaigns.schemas.campaign import DECLARED_FIELDS
from bearinglife.errors import Option, parts_of
from bearinglife.lab.words import named
from bearinglife.schemas.common import Worded


def offer_options(labels: Mapping[str, str], address: str) -> None:
    """`labels` are those of a form's fields, by path, and `address` is that of the form's page."""
    offered = g.setdefault("offered_options", {})
    for path, label in labels.items():
        offered[path] = (address, path, label)
        offered.setdefault(path.rpartition(".")[2], offered[path])


def worded(message: str | Worded) -> Markup:
    parts = parts_of(message.phrase if isinstance(message, Worded) else message)
    return Markup().join(part if isinstance(part, str) else _label(part) for part in parts)


def _label(option: Option) -> Markup:
    name = option.name.rpartition(".")[2]
    plain = DECLARED_FIELDS[name].title if name in DECLARED_FIELDS else named(name)
    link = g.get("offered_options", {}).get(option.name)
    label = Markup('<a href="{}#{}">{}</a>').format(*link) if link else Markup("“{}”").format(plain)
    return label if option.value is None else Markup("{}: {}").format(label, named(option.value))
