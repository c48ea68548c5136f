"""Paging by cursor: a page costs the same however deep it lies."""

from collections.abc import Callable
from typing import Any, TypeVar

from sqlalchemy import BigInteger, ColumnElement, Connection, Select, literal

from bearinglife.db.database import Record
from bearinglife.errors import InputError
from bearinglife.schemas.common import Page, PageQuery

Item = TypeVar("Item")


def page_rows(
    connection: Connection,
    query: Select[*tuple[Any, ...]],
    order: ColumnElement[Any],
    paging: PageQuery,
    *,
    descending: bool = False,
) -> tuple[list[Record], str | None]:
    """One page of rows in the order of a unique column, and the cursor of the next."""
    if paging.cursor is not None:
        after = _position(paging.cursor, order)
        query = query.where(order < after if descending else order > after)
    query = query.add_columns(order.label("page_position"))
    query = query.order_by(order.desc() if descending else order).limit(paging.limit + 1)
    rows = list(connection.execute(query))
    if len(rows) <= paging.limit:
        return rows, None
    return rows[: paging.limit], str(rows[paging.limit - 1].page_position)


def page(
    connection: Connection,
    query: Select[*tuple[Any, ...]],
    order: ColumnElement[Any],
    paging: PageQuery,
    view: Callable[[Record], Item],
    *,
    descending: bool = False,
) -> Page[Item]:
    rows, cursor = page_rows(connection, query, order, paging, descending=descending)
    return Page(items=[view(row) for row in rows], next=cursor)


def _position(cursor: str, order: ColumnElement[Any]) -> ColumnElement[Any] | str:
    if order.type.python_type is str:
        return cursor
    if not (cursor.isascii() and cursor.isdigit() and len(cursor) < 16):
        raise InputError("cursor: pass the `next` value of the page before, unchanged.")
    # Otherwise it would be cast to the column's type, which may be too small for it.
    return literal(int(cursor), BigInteger)
