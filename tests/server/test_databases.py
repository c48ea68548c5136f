"""Commands must reach the service's own database, and refuse one that it cannot work with."""

import uuid

import pytest
from sqlalchemy import make_url

from tests.support.commands import run_command
from tests.support.databases import new_database, query
from tests.support.service import Process, wait_for


def refusal(*arguments, **settings):
    ran = run_command(*arguments, **settings)
    assert (ran.returncode, "Traceback" in ran.stderr) == (1, False), ran.stderr
    return ran.stderr


def test_embedded_database_that_the_lab_has_left_is_not_used(shared_service, folder):
    data, archive = folder / "data", folder / "lab.zip"
    assert run_command("migrate", data_dir=data).returncode == 0
    with new_database(shared_service.database_url) as database:
        external = {"database_url": database, "broker_url": shared_service.broker_url}
        assert run_command("migrate", **external).returncode == 0
        with Process("worker", "--processes", 1, data_dir=data, broker_prefix="moved:", **external):
            wait_for(lambda: query(database, "SELECT name FROM workers"), "the worker")
            assert "BEARINGLIFE_DATABASE_URL" in refusal("token", "create", "Kim", data_dir=data)
        # A nightly backup may well run while the service is stopped.
        assert make_url(database).database in refusal("backup", archive, data_dir=data)
        assert not archive.exists()
        assert run_command("backup", archive, data_dir=data, **external).returncode == 0


def test_database_in_another_encoding_is_refused(shared_service):
    latin = "ENCODING 'LATIN1' LOCALE_PROVIDER libc LOCALE 'C' TEMPLATE template0"
    with new_database(shared_service.database_url, latin) as database:
        assert "LATIN1" in refusal("migrate", database_url=database)


def test_user_without_temporary_tables_is_refused(shared_service):
    user = f"user_{uuid.uuid4().hex}"
    shared_service.sql(f"CREATE ROLE {user} LOGIN")
    with new_database(shared_service.database_url) as database:
        url = make_url(database)
        query(database, f"REVOKE TEMP ON DATABASE {url.database} FROM PUBLIC")
        query(database, f"GRANT CREATE ON SCHEMA public TO {user}")
        assert "GRANT TEMP" in refusal("migrate", database_url=url.set(username=user))


@pytest.mark.parametrize("command", ["api", "worker"])
def test_read_only_database_is_refused_at_the_start(shared_service, folder, command):
    read_only = f"{shared_service.database_url}&options=-cdefault_transaction_read_only%3Don"
    servers = {"database_url": read_only, "broker_url": shared_service.broker_url}
    assert "read-only" in refusal(command, data_dir=folder, **servers)


def test_database_url_with_an_unencoded_password_is_not_quoted():
    said = refusal("migrate", database_url="postgresql://lab:one@s3cret@localhost/lab")
    assert ("%40" in said, "s3cret" in said) == (True, False)
