"""What all tables share. A change to a table needs a migration; a test holds the two together."""

from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    CheckConstraint,
    Column,
    ColumnElement,
    DateTime,
    ForeignKey,
    Identity,
    MetaData,
    Table,
    Text,
    func,
)

metadata = MetaData(
    naming_convention={
        "pk": "%(table_name)s_pkey",
        "fk": "%(table_name)s_%(column_0_name)s_fkey",
        "uq": "%(table_name)s_%(column_0_N_name)s_key",
        "ix": "%(table_name)s_%(column_0_N_name)s_idx",
        "ck": "%(table_name)s_%(constraint_name)s_check",
    }
)

# Tables whose rows the sweep deletes, each with the condition for that.
EXPIRING: list[tuple[Table, ColumnElement[bool]]] = []

# Keys sort by their bytes, so that paging is the same on every server.
KEY = Text(collation="C")
# Results are json, not jsonb, which would reorder their fields.
DOCUMENT = JSON(none_as_null=True)
MOMENT = DateTime(timezone=True)


def id_column() -> Column[int]:
    return Column("id", BigInteger, Identity(), primary_key=True)


def required(name: str, kind: Any, **options: Any) -> Column[Any]:
    return Column(name, kind, nullable=False, **options)


def link(name: str, target: str, *, nullable: bool = False, **options: Any) -> Column[int]:
    return Column(name, BigInteger, ForeignKey(f"{target}.id"), nullable=nullable, **options)


def created_at() -> Column[Any]:
    return required("created_at", MOMENT, server_default=func.now())


def above_zero(column: str) -> CheckConstraint:
    # PostgreSQL sorts NaN above infinity, so this refuses both.
    return CheckConstraint(f"{column} > 0 AND {column} < 'Infinity'", name=column)
