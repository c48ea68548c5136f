"""Questions on conditions that are valid, but more likely a slip of the unit than a real test."""

from collections.abc import Mapping, Sequence

from bearinglife.bearings.plausibility import implausible
from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.schemas.campaign import Campaign, LifeData
from bearinglife.errors import Phrase
from bearinglife.files.export.writing import write_campaigns
from bearinglife.files.findings import Findings
from bearinglife.files.schemas import ReadOptions
from bearinglife.files.values.fields import QUANTITIES


def check_conditions(
    data: LifeData | None,
    labels: Mapping[str, str] | None,
    options: ReadOptions,
    findings: Findings,
) -> None:
    """`labels` are the columns or captions that gave the conditions; our own export has none."""
    # While a unit is still asked for, the values are not yet those that would be stored.
    if not isinstance(data, Campaign) or not labels or findings.is_asking("columns"):
        return
    for problem in implausible(data.conditions)[:1]:
        field = problem.field or ""
        said = f"In the campaign {data.key}, {problem.message}."
        if options.accept_implausible:
            findings.note(said)
        elif labels.get(field) and (units := _plausible_units(data.conditions, field)):
            doubt = Phrase("{} If it is right as it stands, set {accept_implausible}.", said)
            findings.ask("columns", doubt, [f"{labels[field]}={field} ({unit})" for unit in units])
        else:
            findings.ask(
                "accept_implausible", f"{said} Mend the file, unless it is right.", ["true"]
            )


def check_json(
    found: Sequence[LifeData | None], content: bytes, options: ReadOptions, findings: Findings
) -> None:
    campaigns = [data for data in found if isinstance(data, Campaign)]
    doubtful = next((data for data in campaigns if implausible(data.conditions)), None)
    if doubtful and write_campaigns(campaigns, "json") != content:
        check_conditions(doubtful, {"": ""}, options, findings)


def _plausible_units(conditions: Conditions, field: str) -> list[str]:
    """The units in which the same number would raise no doubt."""
    value = getattr(conditions, field)
    readings = {"%": value / 100, "C/P": 1 / value} if field == "load_ratio" else {}
    if field in QUANTITIES:
        readings = {unit.symbol: unit.to_stored(value) for unit in QUANTITIES[field].units[1:3]}
    return [
        unit
        for unit, reading in readings.items()
        if not implausible(conditions.model_copy(update={field: reading}))
    ]
