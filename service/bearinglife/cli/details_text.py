"""A result's named figures, one on each line."""

from collections.abc import Iterator
from typing import Any

from bearinglife.wording import in_words, significant


def detail_lines(details: dict[str, Any], prefix: str = "") -> Iterator[str]:
    """A method's own figures. Lists, such as a rank for each failure, are left to the JSON."""
    for name, value in details.items():
        label = f"{prefix}{in_words(name)}"
        if isinstance(value, dict) and any(isinstance(v, dict | list) for v in value.values()):
            yield from detail_lines(value, f"{label}, ")
        elif value is not None and not isinstance(value, list) and value != {}:
            yield f"  {label}: {_detail(value)}"


def _detail(value: Any) -> str:
    if isinstance(value, dict):
        return "; ".join(
            f"{name} %: {_detail(part)}"
            if name[0].isdigit()
            else f"{in_words(name)} {_detail(part)}"
            for name, part in value.items()
        )
    if isinstance(value, bool):
        return "yes" if value else "no"
    return significant(value) if value is None or isinstance(value, float) else str(value)
