import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from bearinglife.db.database import connect, lock
from bearinglife.store.schema import known_versions
from bearinglife.store.tables import metadata
from tests.released.record import answer_of
from tests.support.commands import run_command
from tests.support.databases import new_database, query
from tests.support.inputs import ROOT
from tests.support.service import serving, wait_for

RELEASED = ROOT / "tests" / "released"
CONSTRAINTS = """
    SELECT conname, pg_get_constraintdef(oid) FROM pg_constraint
    WHERE connamespace = 'public'::regnamespace AND conname NOT LIKE 'alembic%' ORDER BY 1
"""


@pytest.fixture
def database(shared_service):
    with new_database(shared_service.database_url) as url:
        yield url


def test_migrations_match_the_models(shared_service, database):
    with connect(shared_service.database_url).begin() as connection:
        context = MigrationContext.configure(connection, opts={"compare_server_default": True})
        assert compare_metadata(context, metadata) == []
    # Alembic does not compare check constraints.
    with connect(database).begin() as connection:
        metadata.create_all(connection)
    assert query(database, CONSTRAINTS) == shared_service.sql(CONSTRAINTS)


def test_migrations_wait_for_each_other(database):
    waiting = "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND NOT granted"
    with ThreadPoolExecutor() as pool:
        with connect(database).begin() as connection:
            lock(connection, "migration")
            runs = [pool.submit(run_command, "migrate", database_url=database) for _ in range(2)]
            wait_for(lambda: query(database, waiting) == [(2,)], "both to wait for the lock")
        assert [run.result().returncode for run in runs] == [0, 0]
    assert len(query(database, "SELECT * FROM alembic_version")) == 1


def test_schema_must_be_that_of_the_code(shared_service, database, folder):
    settings = {"database_url": database, "broker_url": shared_service.broker_url}
    assert "bearinglife migrate" in run_command("api", data_dir=folder, **settings).stderr
    query(database, "CREATE TABLE alembic_version AS SELECT '9999' AS version_num")
    for command in (["migrate"], ["worker"], ["serve", "--port", 0]):
        ran = run_command(*command, data_dir=folder, **settings)
        assert (ran.returncode, "newer" in ran.stderr) == (1, True)


def holds(answer, expected):
    """Later releases may add fields, and a new engine makes results stale."""
    if isinstance(expected, dict):
        return all(name == "stale" or holds(answer[name], part) for name, part in expected.items())
    if isinstance(expected, list):
        return len(answer) == len(expected) and all(map(holds, answer, expected))
    return answer == expected


def test_each_schema_has_a_stored_backup():
    assert {f"schema-{version}" for version in known_versions()} == {
        path.stem for path in RELEASED.glob("*.zip")
    }


@pytest.mark.parametrize("dump", sorted(RELEASED.glob("*.zip")), ids=lambda path: path.stem)
def test_data_of_a_released_schema_open_whole(folder, dump):
    ran = run_command("restore", dump, data_dir=folder)
    assert ran.returncode == 0, ran.stderr
    with serving(folder) as lab:
        for path, expected in json.loads(dump.with_suffix(".json").read_text()).items():
            assert holds(answer_of(lab, path), expected), path
        assert lab.run("/rankings")["campaigns"] > 0
