"""Questions on conditions that are valid, but more likely a slip of the unit than a real test."""

import math
from collections.abc import Iterator, Mapping, Sequence

from bearinglife.bearings.plausibility import implausible
from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.schemas.campaign import Campaign, LifeData
from bearinglife.errors import Phrase
from bearinglife.files.export.writing import write_campaigns
from bearinglife.files.findings import Findings
from bearinglife.files.layout.columns import Column
from bearinglife.files.schemas import ReadOptions
from bearinglife.files.values.fields import QUANTITIES

# Where several slips would explain the values, the one that gives a usual size is offered first.
_USUAL_SIZE = 1000


def check_conditions(
    data: LifeData | None, sources: Mapping[str, Column], options: ReadOptions, findings: Findings
) -> None:
    """`sources` are the columns or captions that gave the conditions."""
    # While a unit is still asked for, the values are not yet those that would be stored.
    if not isinstance(data, Campaign) or findings.is_asking("columns"):
        return
    for problem in implausible(data.conditions)[:1]:
        said = f"In the campaign {data.key}, {problem.message}."
        if options.accept_implausible:
            findings.note(said)
        elif mends := sorted(_other_units(data.conditions, sources)):
            doubt = Phrase("{} If it is right as it stands, set {accept_implausible}.", said)
            findings.ask("columns", doubt, [choice for _, choice in mends])
        else:
            doubt = Phrase("{} Mend the file, unless it is right.", said)
            findings.ask("accept_implausible", doubt, ["true"])


def check_json(
    found: Sequence[LifeData | None], content: bytes, options: ReadOptions, findings: Findings
) -> None:
    """Our own export is not asked about: its values were confirmed when they were stored."""
    campaigns = [data for data in found if isinstance(data, Campaign)]
    doubtful = next((data for data in campaigns if implausible(data.conditions)), None)
    if doubtful and write_campaigns(campaigns, "json") != content:
        check_conditions(doubtful, {}, options, findings)


def _other_units(
    conditions: Conditions, sources: Mapping[str, Column]
) -> Iterator[tuple[float, str]]:
    """The mappings under which the same numbers raise no doubt, each with how unusual it is."""
    for field, column in sources.items():
        value, readings = getattr(conditions, field), {}
        if not value or column.has_units_in_cells:
            continue
        if field in QUANTITIES:
            quantity = QUANTITIES[field]
            number = (quantity.unit(column.unit or "") or quantity.stored).from_stored(value)
            readings = {unit.symbol: unit.to_stored(number) for unit in quantity.units[:2]}
        elif field == "load_ratio" and column.unit is None and column.name != "cp":
            readings = {"%": value / 100, "C/P": 1 / value}
        for unit, reading in readings.items():
            if reading and not implausible(conditions.model_copy(update={field: reading})):
                yield abs(math.log(abs(reading) / _USUAL_SIZE)), f"{column.label}={field} ({unit})"
