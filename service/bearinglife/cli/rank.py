"""`bearinglife rank`."""

from typing import Annotated

import typer

from bearinglife.campaigns.schemas.filters import wanted_attributes
from bearinglife.cli.client import find_service
from bearinglife.cli.options import DataDir, Material
from bearinglife.cli.output import JsonOption, print_json
from bearinglife.cli.ranking_text import print_ranking
from bearinglife.rankings.schemas import SPLITS, Ranking

Only = Annotated[
    list[str] | None, typer.Option(help="Only campaigns with this value, or one of several.")
]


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
    bearing_type: Annotated[
        str | None, typer.Option(help="Only campaigns of this bearing type, or ball, or roller.")
    ] = None,
    material: Material = None,
    tag: Annotated[list[str] | None, typer.Option(help="Only campaigns with each tag.")] = None,
    campaign: Annotated[list[str] | None, typer.Option(help="Only these campaigns.")] = None,
    designation: Only = None,
    bearing: Only = None,
    lubricant: Only = None,
    lot: Only = None,
    rig: Only = None,
    customer: Only = None,
    series: Only = None,
    attribute: Annotated[
        list[str] | None, typer.Option(help="NAME=VALUE: only campaigns with this attribute.")
    ] = None,
    tested_from: Annotated[str | None, typer.Option(help="Only tests from this day on.")] = None,
    tested_until: Annotated[str | None, typer.Option(help="Only tests up to this day.")] = None,
    group_by: Annotated[
        list[str] | None,
        typer.Option(help=f"Split by {', '.join(SPLITS)}, attributes or attributes.NAME."),
    ] = None,
    by_test_date: Annotated[
        bool | None, typer.Option(help="Also rank the tests up to the end of each year.")
    ] = None,
    label: Annotated[str | None, typer.Option(help="A name for the stored ranking.")] = None,
    as_json: JsonOption = False,
    data_dir: DataDir = None,
) -> None:
    """Rank life models by accuracy and by ECL on the service's campaigns, and store that."""
    request = {
        "filter": {
            "bearing_type": bearing_type,
            "material": material,
            "tags": tag or [],
            "campaigns": _keys(campaign),
            "designation": designation,
            "bearing": bearing,
            "lubricant": lubricant,
            "lot": lot,
            "rig": rig,
            "customer": customer,
            "series": series,
            "attributes": wanted_attributes(attribute or []),
            "tested_from": tested_from,
            "tested_until": tested_until,
        },
        "models": _keys(model),
        "group_by": group_by or [],
        "by_test_date": by_test_date,
        "label": label,
    }
    client = find_service(data_dir)
    ranking = Ranking.model_validate(client.result_of(client.post("/rankings", json=request)["id"]))
    (print_json if as_json else print_ranking)(ranking)


def _keys(given: list[str] | None) -> list[str] | None:
    return [key.strip() for value in given for key in value.split(",")] if given else None
