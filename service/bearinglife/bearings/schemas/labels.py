"""The lab's own names and fields, as bearings, campaigns and observations hold them."""

import json
import unicodedata
from collections.abc import Iterable
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from bearinglife.schemas.common import Label, Text


def _number_as_text(value: Any) -> Any:
    return str(value) if type(value) is int else value


# Labs number their specimens and groups as often as they name them.
Mark = Annotated[Label, BeforeValidator(_number_as_text)]


def _value_as_text(value: Any) -> Any:
    return json.dumps(value) if isinstance(value, int | float) else value


# In order of their names, so that the same fields always give the same digest.
Attributes = Annotated[
    dict[Label, Annotated[Text, BeforeValidator(_value_as_text)]],
    Field(max_length=200),
    AfterValidator(lambda named: dict(sorted(named.items()))),
]


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


# A query string gives one value by itself, and several as a list.
Texts = Annotated[list[Text], BeforeValidator(_as_list)]


# A steel that was typed as 100Cr6 is stored as 52100.
_ALSO_CALLED = {"52100": "100cr6", "100cr6": "52100"}


def search_words(text: str) -> list[str]:
    """Folded here, since what PostgreSQL takes for a capital depends on the server's locale."""
    return unicodedata.normalize("NFKC", text).casefold().split()


def search_text(texts: Iterable[object]) -> str:
    """What a search looks through: each word of these once."""
    words = search_words(" ".join(str(text) for text in texts if text))
    return " ".join(dict.fromkeys([*words, *filter(None, map(_ALSO_CALLED.get, words))]))
