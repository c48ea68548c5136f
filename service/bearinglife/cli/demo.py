"""`bearinglife demo`: the examples, through the real API, broker, workers and database."""

import tempfile
from contextlib import ExitStack
from importlib import resources
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from bearinglife.analyses.recalibration.schemas import RecalibrationResult
from bearinglife.cli.client import Client
from bearinglife.cli.options import DEFAULT_HOST, DEFAULT_PORT, Host
from bearinglife.cli.output import JsonOption, console, print_json, say
from bearinglife.cli.ranking_text import print_ranking
from bearinglife.cli.serve import stay_up
from bearinglife.errors import BearinglifeError
from bearinglife.jobs.schemas import UNFINISHED
from bearinglife.rankings.schemas import Ranking
from bearinglife.runtime.logs import configure_logging
from bearinglife.runtime.settings import default_data_dir, is_root, load_settings
from bearinglife.wording import counted

if TYPE_CHECKING:
    from bearinglife.server.supervisor import RunningService

_BEARING_TESTS = "harris_mccool_1996.csv"
_EXAMPLES = (_BEARING_TESTS, "mccool_1982_steels.csv")
_BASE, _RECALIBRATED = "lp-stle", "lp-stle-recalibrated"
_RANKED = ["iso281-basic", _BASE, "lp-stle-londhe", "lp-stle-zaretsky"]
_ABOUT_THE_DATA = (
    "The data are 51 endurance tests from Harris and McCool (1996), as tabulated by Londhe, "
    "Arakere and Haftka (2015). lp-stle is the Lundberg-Palmgren life with STLE factors; "
    "-zaretsky and -londhe give it higher load-life exponents.",
    "On many of the tests the printed load and speed do not lead to the printed life, so the "
    "score of iso281-basic here says little about ISO 281.",
)


def demo(
    data_dir: Annotated[
        Path | None, typer.Option(help="Keep the demo's data here. Default: a folder of its own.")
    ] = None,
    as_json: JsonOption = False,
    serve: Annotated[bool, typer.Option("--serve", help="Stay up, to explore the pages.")] = False,
    host: Host = DEFAULT_HOST,
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, help=f"With --serve, {DEFAULT_PORT} by default.")
    ] = None,
) -> None:
    """Rank life models on published bearing tests, with a service of the demo's own."""
    from bearinglife.server.supervisor import Stopped, running_service

    with ExitStack() as stack:
        folder = data_dir or (Path(f"{default_data_dir()}-demo") if serve else _temporary(stack))
        # The examples never go into a lab's own database.
        own = {"database_url": None, "broker_url": None, "log_level": "WARNING"}
        settings = load_settings(data_dir=folder).model_copy(update=own)
        configure_logging(settings)
        port = port if port is not None else DEFAULT_PORT if serve else 0
        say("Starting PostgreSQL, Valkey, the API and two workers")
        shown = False
        try:
            with running_service(settings, host, port, workers=2) as service:
                _show(service, as_json)
                shown = True
                if serve:
                    stay_up(service, link_to_stdout=not as_json)
        except Stopped:
            raise typer.Exit(0 if shown else 130) from None
    if not (serve or as_json):
        say("\nTo explore these results in a browser: bearinglife demo --serve")


def _temporary(stack: ExitStack) -> Path:
    # Root's own temporary folder may be closed to the user that PostgreSQL runs as.
    parent = "/tmp" if is_root() else None
    made = tempfile.TemporaryDirectory(prefix="bearinglife-demo-", dir=parent)
    folder = Path(stack.enter_context(made))
    folder.chmod(0o711)
    return folder


def _show(service: "RunningService", as_json: bool) -> None:
    client = Client(service.url, service.admin_token, is_local=True)

    def run(path: str, request: dict[str, Any]) -> Any:
        return client.result_of(client.post(path, json=request)["id"], service.family.require_alive)

    say("Loading the examples")
    tests = _load_examples(client)
    say("Fitting each campaign, with 100,000 simulated tests for its bounds")
    for job in reversed(client.get("/jobs", kind="scoring")["items"]):
        if job["state"] in UNFINISHED:
            client.result_of(job["id"], service.family.require_alive)
    say("Ranking the models")
    request = {"filter": {"campaigns": tests}, "models": _RANKED, "label": "Harris-McCool tests"}
    ranking = Ranking.model_validate(run("/rankings", request))

    say("Recalibrating the factor and the load-life exponent")
    models = {model["key"]: model for model in client.items("/models")}
    if _RECALIBRATED in models:
        fitted = client.get(f"/analyses/{models[_RECALIBRATED]['analysis']}")
    else:
        wanted = {"model": _BASE, "filter": request["filter"], "save_as": _RECALIBRATED}
        fitted = run("/analyses/recalibration", wanted)
    request |= {"models": [*_RANKED, _RECALIBRATED], "label": "Harris-McCool, with recalibration"}
    second = Ranking.model_validate(run("/rankings", request))

    if as_json:
        print_json(ranking)
        return
    say("")
    print_ranking(ranking)
    for sentence in _ABOUT_THE_DATA:
        console().print(f"- {sentence}")
    _print_recalibration(RecalibrationResult.model_validate(fitted), second)


def _load_examples(client: Client) -> list[str]:
    """Returns the keys of the bearing tests. What is there from an earlier run stays."""
    keys = {}
    for name in _EXAMPLES:
        content = resources.files("bearinglife").joinpath("examples", name).read_bytes()
        report = client.post(
            "/imports", content=content, params={"filename": name, "dry_run": True}
        )
        keys[name] = [entry["key"] for entry in report["campaigns"]]
        if report["created"]:
            client.post("/imports", content=content, params={"filename": name})
    for key, name, ball, roller, fitted_on in (
        ("lp-stle-zaretsky", "Zaretsky's exponents", 4, 5, []),
        ("lp-stle-londhe", "Londhe's exponents", 4.1, 5.5, keys[_BEARING_TESTS]),
    ):
        model = {"key": key, "name": f"{_BASE} with {name}", "base": _BASE, "fitted_on": fitted_on}
        try:
            client.post("/models", json=model | {"ball_exponent": ball, "roller_exponent": roller})
        except BearinglifeError as error:
            if error.code != "key_in_use":
                raise
    archived = {entry["key"] for entry in client.items("/campaigns", archived=True)}
    return [key for key in keys[_BEARING_TESTS] if key not in archived]


def _print_recalibration(result: RecalibrationResult, ranking: Ranking) -> None:
    out = console()
    out.print(f"\nRecalibrating {result.model}: a wrong factor, or a wrong exponent?", style="bold")
    if result.conclusion:
        out.print(result.conclusion)
    for name, group in result.groups.items():
        out.print(
            f"- Londhe's method, {name} bearings: {group.exponent:.2f} ± {group.sd:.2f} instead of "
            f"{group.base_exponent:.3g}, from {counted(group.campaigns, 'campaign')}"
        )
    standings = {line.model: line for line in ranking.models}
    new, old = standings[_RECALIBRATED], standings[_BASE]
    verdict = "is" if old.model in new.separated_from else "is not"
    out.print(
        f"- With each campaign left out of its own calibration, {new.model} has a mean ECL of "
        f"{new.mean_ecl:.1f} % (rank {new.rank} of {len(standings)}). By ECL it {verdict} clearly "
        f"ahead of {old.model}, which has {old.mean_ecl:.1f} %."
    )
    for warning in result.warnings:
        out.print(f"- {warning.message}")
