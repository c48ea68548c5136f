"""Running the service: whole, or part by part. The server stack is imported only when needed."""

from contextlib import suppress
from typing import TYPE_CHECKING, Annotated

import typer

from bearinglife.cli.options import DEFAULT_HOST, DEFAULT_PORT, DataDir, Host, Port, usable_cores
from bearinglife.cli.output import say
from bearinglife.errors import InputError
from bearinglife.runtime.logs import configure_logging
from bearinglife.runtime.settings import load_settings

if TYPE_CHECKING:
    from bearinglife.server.supervisor import RunningService

_MOST_WORKERS, _MOST_WEB_PROCESSES = 8, 4


def serve(
    data_dir: DataDir = None,
    host: Host = DEFAULT_HOST,
    port: Port = DEFAULT_PORT,
    workers: Annotated[
        int | None, typer.Option(min=0, max=64, help="Worker processes. Default: one a core.")
    ] = None,
) -> None:
    """Run the API, the pages and the workers, with servers of their own unless URLs are set."""
    from bearinglife.server.supervisor import Stopped, running_service

    settings = load_settings(data_dir=data_dir)
    configure_logging(settings)
    say(f"Starting, with the data folder {settings.data_dir}")
    processes = usable_cores(_MOST_WORKERS) if workers is None else workers
    with suppress(Stopped), running_service(settings, host, port, processes) as service:
        stay_up(service)


def stay_up(service: "RunningService", *, link_to_stdout: bool = True) -> None:
    say(f"bearinglife is running at {service.url}. Ctrl-C stops it.")
    if service.link is None:
        say("The admin token is revoked. `bearinglife token link` makes a link to sign in.")
    elif link_to_stdout:
        print(f"Sign in: {service.link}", flush=True)
    else:
        say(f"Sign in: {service.link}")
    service.keep_alive()


def api(
    data_dir: DataDir = None,
    host: Host = DEFAULT_HOST,
    port: Port = DEFAULT_PORT,
    processes: Annotated[
        int | None,
        typer.Option("--processes", "--workers", min=1, max=64, help="Default: 2 to 4, by cores."),
    ] = None,
    listener: Annotated[int | None, typer.Option(hidden=True)] = None,
) -> None:
    """Run only the API and the pages."""
    from bearinglife.access.actions import has_tokens
    from bearinglife.db.fitness import require_fit
    from bearinglife.server.administration import (
        administering,
        ensure_admin_token,
        note_database,
        with_servers,
    )
    from bearinglife.server.web_server import listen, run_web_server
    from bearinglife.store.schema import require_current

    settings = with_servers(load_settings(data_dir=data_dir))
    configure_logging(settings)
    with administering(settings) as work:
        require_fit(work.connection)
        require_current(work.connection)
        if settings.admin_token:
            ensure_admin_token(work)
        elif not has_tokens(work):
            ensure_admin_token(work)
            say(f"The first admin token is in the folder {settings.data_dir}.")
    note_database(settings)
    descriptor = listen(host, port).detach() if listener is None else listener
    run_web_server(settings, descriptor, processes or usable_cores(_MOST_WEB_PROCESSES))


def worker(
    data_dir: DataDir = None,
    processes: Annotated[
        int | None,
        typer.Option("--processes", "--workers", min=1, max=64, help="Default: one a core."),
    ] = None,
    check: Annotated[
        bool, typer.Option("--check", help="Only tell, by exit status, if one lives on this host.")
    ] = False,
) -> None:
    """Run only workers."""
    from bearinglife.db.fitness import require_fit
    from bearinglife.jobs.watch import live_workers
    from bearinglife.server.administration import administering, note_database, with_servers
    from bearinglife.store.schema import require_current

    settings = with_servers(load_settings(data_dir=data_dir))
    configure_logging(settings)
    with administering(settings) as work:
        require_fit(work.connection)
        require_current(work.connection)
        if check:
            alive = live_workers(work.connection, on_this_host=True)
            say(f"Live worker processes on this host: {alive}")
            raise typer.Exit(0 if alive else 1)
    from bearinglife_workers.worker import run_worker

    note_database(settings)
    raise typer.Exit(run_worker(settings, processes or usable_cores(_MOST_WORKERS)))


def programs(
    update: Annotated[
        bool, typer.Option("--update", help="Take the newest patches of the same major versions.")
    ] = False,
) -> None:
    """Fetch the embedded PostgreSQL and Valkey from conda-forge, or update them."""
    import subprocess

    from bearinglife.server.programs import server_programs

    settings = load_settings()
    if update and settings.programs_dir:
        raise InputError("The programs of BEARINGLIFE_PROGRAMS_DIR are not ours to update.")
    with server_programs(settings, update=update) as found:
        for program in (found.postgres, found.broker):
            version = subprocess.run([program, "--version"], capture_output=True, text=True).stdout
            print(f"{program}: {version.partition(' sha=')[0].strip()}")
    if update:
        say("A running service takes them at its next start.")


def migrate(data_dir: DataDir = None) -> None:
    """Create the database's tables, or bring them up to this release."""
    from bearinglife.server.administration import administering
    from bearinglife.store import schema

    with administering(load_settings(data_dir=data_dir), create=True) as work:
        schema.migrate(work.connection)
    say(f"The database is at schema {schema.known_versions()[0]}.")
