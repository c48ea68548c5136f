"""Remembering whether a result is stale, for as long as none of its possible inputs changes."""

from collections.abc import Callable
from typing import Any

from sqlalchemy import Connection, text

# The tables that `Inputs` points into only ever gain rows. The count is needed beside the highest
# id, since transactions do not commit in the order of their ids.
_MARK = text(
    "SELECT * FROM "
    + ", ".join(
        f"(SELECT count(*), max(id) FROM {table}) AS {table}"
        for table in ("revisions", "models", "predictions")
    )
)


class StalenessMemory:
    """For one kind of result, whose inputs follow from campaigns, models and predictions alone."""

    def __init__(self) -> None:
        self._known: tuple[Any, dict[int, bool]] = (None, {})

    def is_stale(
        self, connection: Connection, result_id: int, find_out: Callable[[], bool]
    ) -> bool:
        # Only then do the mark and the answer belong to the same moment.
        if connection.get_execution_options().get("isolation_level") != "REPEATABLE READ":
            return find_out()
        mark = tuple(connection.execute(_MARK).one())
        known_mark, answers = self._known
        if mark != known_mark:
            answers = {}
            self._known = (mark, answers)
        if result_id not in answers:
            answers[result_id] = find_out()
        return answers[result_id]
