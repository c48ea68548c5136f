"""Databases of a test's own, on a server that is already running."""

import uuid
from contextlib import contextmanager

import psycopg
from psycopg import sql
from sqlalchemy import make_url

BLOCKED_SAVES = "SELECT 1 FROM pg_locks WHERE relation = 'rankings'::regclass AND NOT granted"


@contextmanager
def new_database(server_url, options=""):
    name = f"bearinglife_test_{uuid.uuid4().hex}"
    with psycopg.connect(server_url, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name} {options}")
        try:
            yield make_url(server_url).set(database=name).render_as_string(hide_password=False)
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


def query(url, statement):
    with psycopg.connect(url) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else None


def contents(url):
    """Every row of every table that a backup should hold."""
    tables = query(url, "SELECT tablename FROM pg_tables WHERE schemaname = 'public'")
    everything = sql.SQL("SELECT * FROM {}")
    return {
        table: sorted(query(url, everything.format(sql.Identifier(table))), key=repr)
        for [table] in tables
        if table != "workers"
    }
