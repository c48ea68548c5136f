"""Reaching the database from a command, and the tokens that a new service starts with."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

import psycopg
from sqlalchemy import exc, make_url

from bearinglife.access.actions import ensure_token
from bearinglife.access.queries import new_secret
from bearinglife.access.schemas import TokenRequest
from bearinglife.db.database import connect
from bearinglife.errors import BearinglifeError, ConflictError, InputError, NotFoundError
from bearinglife.jobs.work import SYSTEM, UnitOfWork
from bearinglife.runtime.settings import Settings
from bearinglife.server.embedded import embedded_servers, has_database
from bearinglife.server.folder import ADMIN_TOKEN, CLIENT_TOKEN, EXTERNAL_DATABASE, DataFolder

log = logging.getLogger(__name__)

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
        url = settings.database_url or _running_database(settings)
        if url is None:
            if not (create or has_database(folder)):
                raise NotFoundError(
                    f"There is no database in {folder.path}. Give the right --data-dir, or set "
                    "BEARINGLIFE_DATABASE_URL."
                )
            url = stack.enter_context(embedded_servers(settings)).start_postgres()
        engine = connect(url)
        stack.callback(engine.dispose)
        try:
            with engine.begin() as connection:
                yield UnitOfWork(connection, settings, SYSTEM)
        except (exc.DBAPIError, psycopg.Error) as error:
            cause = str(getattr(error, "orig", error)).partition("\n")[0]
            raise BearinglifeError(f"The database reports: {cause}", code="database") from None


def _running_database(settings: Settings) -> str | None:
    """That of the folder's service. An embedded one that the lab has left is refused."""
    folder = DataFolder(settings.data_dir)
    address = folder.address()
    if address and address.database_url:
        return address.database_url
    external = folder.read(EXTERNAL_DATABASE)
    if address or external or settings.broker_url:
        named = f" ({external})" if external else ""
        way_back = (
            ""
            if address or not external
            else (f" To use the folder's own data, delete {folder.path / EXTERNAL_DATABASE}.")
        )
        raise ConflictError(
            f"The service of {folder.path} uses an external database{named}. Set "
            f"BEARINGLIFE_DATABASE_URL as it is set for the service.{way_back}",
            code="external_database",
        )
    return None


def note_database(settings: Settings) -> None:
    """A starting service tells later commands in its folder which database holds the data."""
    folder = DataFolder(settings.data_dir)
    if settings.database_url is None:
        if external := folder.read(EXTERNAL_DATABASE):
            log.warning("This folder was last used with %s, and now with its own data.", external)
            (folder.path / EXTERNAL_DATABASE).unlink()
        return
    # An account that cannot write the folder cannot start its database either.
    with suppress(OSError):
        address = folder.address()
        if folder.path.is_dir() and not (address and address.database_url):
            url = make_url(settings.database_url)
            folder.write(EXTERNAL_DATABASE, f"{url.database} on {url.host or 'this machine'}")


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
