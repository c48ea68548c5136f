"""`bearinglife token`. It works on the database itself, so it needs no token of its own."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bearinglife.access.schemas import TokenRequest
from bearinglife.cli.options import DEFAULT_HOST, DEFAULT_PORT, DataDir
from bearinglife.cli.output import JsonOption, print_json, print_table, say
from bearinglife.runtime.settings import load_settings
from bearinglife.schemas.common import PageQuery, parse
from bearinglife.server.folder import DataFolder

if TYPE_CHECKING:
    from bearinglife.jobs.work import UnitOfWork

group = typer.Typer(help="Create, list and revoke tokens.", no_args_is_help=True)
Role = Annotated[str, typer.Option(help="reader, writer or admin.")]
Name = Annotated[str, typer.Argument(help="Recorded as the author of what the token writes.")]
Days = Annotated[float | None, typer.Option(min=0, max=36500, help="Days until it expires.")]


@group.command()
def create(
    name: Name,
    role: Role = "reader",
    expires_in_days: Days = None,
    as_json: JsonOption = False,
    data_dir: DataDir = None,
) -> None:
    """Make a token and print its secret, which is not stored."""
    from bearinglife.access.actions import create_token

    request = _request(name, role, expires_in_days)
    with _work(data_dir) as work:
        token = create_token(work, request)
    if as_json:
        print_json(token)
    else:
        say(f"Token {token.id} ({token.name}, {token.role}). It is shown only once:")
        print(token.token)


@group.command()
def link(
    name: Name = "admin",
    role: Role = "admin",
    expires_in_days: Days = 14,
    data_dir: DataDir = None,
) -> None:
    """Make a token, and print a link that signs it in to the pages once."""
    from bearinglife.access.actions import create_token, sign_in_path

    request = _request(name, role, expires_in_days)
    with _work(data_dir) as work:
        path = sign_in_path(work, create_token(work, request).token or "")
    address = DataFolder(work.settings.data_dir).address()
    url = work.settings.url or (address.url if address else f"http://{DEFAULT_HOST}:{DEFAULT_PORT}")
    print(f"{url.rstrip('/')}{path}")


@group.command("list")
def list_all(as_json: JsonOption = False, data_dir: DataDir = None) -> None:
    """List the tokens, without their secrets."""
    from bearinglife.access.actions import list_tokens

    with _work(data_dir) as work:
        pages = [list_tokens(work, PageQuery())]
        while cursor := pages[-1].next:
            pages.append(list_tokens(work, PageQuery(cursor=cursor)))
    tokens = [token for page in pages for token in page.items]
    if as_json:
        for token in tokens:
            print_json(token)
    else:
        headers = ("Id", "Name", "Role", "Created (UTC)", "Expires", "Revoked")
        print_table(headers, (dict(token).values() for token in tokens))


@group.command()
def revoke(
    token_id: Annotated[int, typer.Argument(metavar="ID", min=1, max=2**53)],
    data_dir: DataDir = None,
) -> None:
    """Revoke a token, and with it its browser sessions."""
    from bearinglife.access.actions import revoke_token

    with _work(data_dir) as work:
        token = revoke_token(work, token_id)
    say(f"Token {token.id} ({token.name}) is revoked.")


def _request(name: str, role: str, days: float | None) -> TokenRequest:
    expiry = None if days is None else datetime.now(UTC) + timedelta(days=days)
    return parse(TokenRequest, {"name": name, "role": role, "expires_at": expiry})


@contextmanager
def _work(data_dir: Path | None) -> Iterator["UnitOfWork"]:
    from bearinglife.server.administration import administering
    from bearinglife.store.schema import require_current

    with administering(load_settings(data_dir=data_dir)) as work:
        require_current(work.connection)
        work.author = "command line"
        yield work
