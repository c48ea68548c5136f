"""What a report says, apart from how it is typeset. All text here is plain text."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from bearinglife.schemas.common import Exclusion, Worded

_MOST_EXCLUSIONS = 100
_AN_OPTION = "\0"
_BETWEEN_SENTENCES = re.compile(r"(?<=\.) (?=[A-Z\0])")


@dataclass(frozen=True)
class Facts:
    """Labels and values. A fact without a value is left out."""

    pairs: Sequence[tuple[str, str | None]]


@dataclass(frozen=True)
class Grid:
    """A table. The columns whose places are in `numbers` are set to the right."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    numbers: Sequence[int] = ()


@dataclass(frozen=True)
class Picture:
    """A PNG or JPEG, and the most of the page's width that it takes."""

    content: bytes
    caption: str
    share: float = 0.85


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


Block: TypeAlias = str | Facts | Grid | Picture | Bullets


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


@dataclass
class Document:
    """`basis` names the stored data that it rests on; `pending` is why it cannot be issued yet."""

    kind: str
    title: str
    basis: str
    conclusion: list[str]
    sections: list[Section] = field(default_factory=list)
    customer: str | None = None
    revision: int | None = None
    pending: str | None = None


def statements(messages: Iterable[Worded]) -> list[str]:
    """Without the sentences that advise an option, which a report's reader cannot set."""
    found = []
    for message in messages:
        sentences = _BETWEEN_SENTENCES.split(message.phrase.worded(lambda _: _AN_OPTION))
        kept = " ".join(sentence for sentence in sentences if _AN_OPTION not in sentence)
        found.append(kept or message.phrase.worded(lambda option: str(option).replace("_", " ")))
    return found


def exclusions(excluded: Sequence[Exclusion]) -> list[Block]:
    shown = excluded[:_MOST_EXCLUSIONS]
    rows = [
        [item.campaign or "All", item.model or "All", reason]
        for item, reason in zip(shown, statements(shown), strict=True)
    ]
    more = f"And {len(excluded) - len(shown):,} more." if len(excluded) > len(shown) else ""
    return [Grid(["Campaign", "Model", "Reason"], rows), more] if rows else []
