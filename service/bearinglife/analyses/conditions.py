"""How the conditions of several campaigns differ."""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import TypeAlias

from bearinglife.analyses.schemas import ConditionDifference
from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.schemas.campaign import DECLARED_FIELDS, Campaign
from bearinglife.models.compute.quantities import quantity_or_none
from bearinglife.schemas.fields import about
from bearinglife.wording import in_words, listed

Value: TypeAlias = bool | float | str

LOAD_FIELDS = (
    "equivalent_load_n",
    "load_ratio",
    "contact_stress_mpa",
    "radial_load_n",
    "axial_load_n",
)
_DETAILS = ("bearing_type", "designation", "material", "lubricant", "lot", "rig")
# In the order in which a sentence names them.
_FIELDS = tuple(dict.fromkeys((*LOAD_FIELDS, "speed_rpm", *_DETAILS, *Conditions.model_fields)))
_SHORT_LABELS = {"equivalent_load_n": "load"}
_NAMED_CAMPAIGNS = 2


def differences(
    campaigns: Sequence[Campaign], but_for: Collection[str] = ()
) -> list[ConditionDifference]:
    """The fields that have two or more values. A campaign that lacks one does not count."""
    found = {each.field: each for each in _differing(campaigns, but_for)}
    for name in [name for name in LOAD_FIELDS[1:] if name in found]:
        if _follows_the_load(found[name], found.get("equivalent_load_n")):
            del found[name]
    return list(found.values())


def in_a_sentence(found: Sequence[ConditionDifference]) -> str:
    """`load (3.7 kN in a, 5.9 kN in b) and speed (1,500 rpm in a, 1,800 rpm in b)`."""
    clauses = []
    for each in found:
        label = _SHORT_LABELS.get(each.field, each.label[:1].lower() + each.label[1:])
        clauses.append(f"{label} ({_values_in_words(each)})")
    return listed(clauses)


def value_in_words(value: Value, unit: str | None) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    if unit == "N" and value >= 1000:
        value, unit = value / 1000, "kN"
    return f"{float(f'{value:.4g}'):,.12g} {unit or ''}".rstrip()


def _differing(
    campaigns: Sequence[Campaign], but_for: Collection[str]
) -> Iterator[ConditionDifference]:
    for name in _FIELDS:
        if name in but_for:
            continue
        known = {each.key: value for each in campaigns if (value := _value(each, name)) is not None}
        if len(set(map(_identity, known.values()))) > 1:
            declared = about(DECLARED_FIELDS[name])
            unit = declared.quantity.stored.symbol if declared.quantity else None
            yield ConditionDifference(field=name, label=declared.label, unit=unit, values=known)


def _value(campaign: Campaign, name: str) -> Value | None:
    if name == "equivalent_load_n":
        return quantity_or_none(campaign, "equivalent_load_n")
    if name == "load_ratio":
        return quantity_or_none(campaign, "load_ratio")
    if name == "bearing_type":
        return in_words(campaign.bearing_type)
    value: Value | None = getattr(campaign if name in _DETAILS else campaign.conditions, name)
    return value


def _identity(value: Value) -> str:
    """The same for texts that differ in case or spacing, and numbers that print alike."""
    return "".join(value.casefold().split()) if isinstance(value, str) else f"{value:.4g}"


def _follows_the_load(other: ConditionDifference, load: ConditionDifference | None) -> bool:
    """Whether `other` is proportional to the equivalent load, and so says nothing new."""
    if load is None or not other.values.keys() <= load.values.keys():
        return False
    first, *rest = (float(value) / float(load.values[key]) for key, value in other.values.items())
    return all(math.isclose(first, ratio, rel_tol=1e-6) for ratio in rest)


def _values_in_words(difference: ConditionDifference) -> str:
    unit, values = difference.unit, difference.values
    if len(values) == _NAMED_CAMPAIGNS:
        return ", ".join(f"{value_in_words(value, unit)} in {key}" for key, value in values.items())
    distinct = list({_identity(value): value for value in values.values()}.values())
    if all(isinstance(value, float) for value in distinct):
        low, *_, high = (value_in_words(value, unit) for value in sorted(distinct))
        return f"{low} {'and' if len(distinct) == 2 else 'to'} {high}"
    return listed([value_in_words(value, unit) for value in distinct])
