"""Reaching the database from a command, and the tokens that a new service starts with."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import psycopg
from sqlalchemy import exc

from bearinglife.access.actions import ensure_token
from bearinglife.access.queries import new_secret
from bearinglife.access.schemas import TokenRequest
from bearinglife.db.database import connect
from bearinglife.errors import BearinglifeError, InputError, NotFoundError
from bearinglife.jobs.work import SYSTEM, UnitOfWork
from bearinglife.runtime.settings import Settings
from bearinglife.server.embedded import embedded_servers, has_database
from bearinglife.server.folder import ADMIN_TOKEN, CLIENT_TOKEN, DataFolder

_FIRST_TOKENS = {
    ADMIN_TOKEN: TokenRequest(name="admin", role="admin"),
    CLIENT_TOKEN: TokenRequest(name="command line", role="writer"),
}


@contextmanager
def administering(settings: Settings, *, create: bool = False) -> Iterator[UnitOfWork]:
    """One transaction on the database of the URL, or else on that of the data folder.

    The folder's PostgreSQL is started for the while, unless its service is running.
    """
    folder = DataFolder(settings.data_dir)
    with ExitStack() as stack:
        url = settings.database_url
        if url is None and (address := folder.address()):
            url = address.database_url
        if url is None:
            if not (create or has_database(folder)):
                raise NotFoundError(
                    f"There is no database in {folder.path}. Give the right --data-dir, or set "
                    "BEARINGLIFE_DATABASE_URL."
                )
            url = stack.enter_context(embedded_servers(folder)).start_postgres()
        engine = connect(url)
        stack.callback(engine.dispose)
        try:
            with engine.begin() as connection:
                yield UnitOfWork(connection, settings, SYSTEM)
        except (exc.DBAPIError, psycopg.Error) as error:
            cause = str(getattr(error, "orig", error)).partition("\n")[0]
            raise BearinglifeError(f"The database reports: {cause}", code="database") from None


def with_servers(settings: Settings) -> Settings:
    """For `api` and `worker`: without URLs, they join the data folder's running service."""
    if uses_external_servers(settings):
        return settings
    address = DataFolder(settings.data_dir).address()
    if address is None or address.database_url is None:
        raise InputError(
            "Set BEARINGLIFE_DATABASE_URL and BEARINGLIFE_BROKER_URL, or use `bearinglife serve`, "
            "which brings its own servers."
        )
    return settings.model_copy(update=address.model_dump(include={"database_url", "broker_url"}))


def uses_external_servers(settings: Settings) -> bool:
    if bool(settings.database_url) != bool(settings.broker_url):
        raise InputError(
            "Set both BEARINGLIFE_DATABASE_URL and BEARINGLIFE_BROKER_URL, or neither of them for "
            "the embedded servers."
        )
    return bool(settings.database_url)


def ensure_admin_token(work: UnitOfWork) -> str:
    """The secret from the settings, or else the one in the data folder."""
    if work.settings.admin_token is None:
        return ensure_token_file(work, ADMIN_TOKEN)
    secret = work.settings.admin_token.get_secret_value()
    ensure_token(work, _FIRST_TOKENS[ADMIN_TOKEN], secret)
    return secret


def ensure_token_file(work: UnitOfWork, name: str) -> str:
    folder = DataFolder(work.settings.data_dir)
    secret = folder.read(name)
    if secret is None:
        folder.write(name, secret := new_secret())
    ensure_token(work, _FIRST_TOKENS[name], secret)
    return secret
