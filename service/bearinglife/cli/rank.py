"""`bearinglife rank`."""

from typing import Annotated

import typer

from bearinglife.cli.client import find_service
from bearinglife.cli.options import BearingType, DataDir, Material
from bearinglife.cli.output import JsonOption, print_json
from bearinglife.cli.ranking_text import print_ranking
from bearinglife.rankings.schemas import Ranking


def rank(
    model: Annotated[
        list[str] | None,
        typer.Option(
            "--model",
            "--models",
            help="May be repeated, or a list with commas. Default: each model that predicts at "
            "least half of the campaigns.",
        ),
    ] = None,
    bearing_type: BearingType = None,
    material: Material = None,
    tag: Annotated[list[str] | None, typer.Option(help="Only campaigns with each tag.")] = None,
    campaign: Annotated[list[str] | None, typer.Option(help="Only these campaigns.")] = None,
    group_by: Annotated[list[str] | None, typer.Option(help="Split by material or tag.")] = None,
    label: Annotated[str | None, typer.Option(help="A name for the stored ranking.")] = None,
    as_json: JsonOption = False,
    data_dir: DataDir = None,
) -> None:
    """Rank life models on the service's campaigns, and store the ranking."""
    request = {
        "filter": {
            "bearing_type": bearing_type,
            "material": material,
            "tags": tag or [],
            "campaigns": _keys(campaign),
        },
        "models": _keys(model),
        "group_by": group_by or [],
        "label": label,
    }
    client = find_service(data_dir)
    ranking = Ranking.model_validate(client.result_of(client.post("/rankings", json=request)["id"]))
    (print_json if as_json else print_ranking)(ranking)


def _keys(given: list[str] | None) -> list[str] | None:
    return [key.strip() for value in given for key in value.split(",")] if given else None
