"""What the declarations say of each field that a column can hold."""

import functools
from typing import Annotated, Any, get_args, get_origin

from pydantic import BaseModel, TypeAdapter, ValidationError

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.schemas import campaign
from bearinglife.campaigns.schemas.campaign import DECLARED_FIELDS, Campaign, Summary
from bearinglife.schemas.common import Key, Positive, problems_of
from bearinglife.schemas.fields import about
from bearinglife.schemas.units import Quantity

# A campaign has attributes too, so those of an observation need another name in a table.
UNIT_ATTRIBUTES = "unit_attributes"
OBSERVATION_FIELDS = tuple(
    UNIT_ATTRIBUTES if name == "attributes" else name for name in campaign.OBSERVATION_FIELDS
)
SUMMARY_FIELDS = tuple(Summary.model_fields)
CONDITION_FIELDS = tuple(Conditions.model_fields)
DETAIL_FIELDS = tuple(
    name
    for name in Campaign.model_fields
    if name not in ("key", "observations", "summary", "conditions", "predicted_l10")
)
QUANTITIES: dict[str, Quantity] = {
    name: quantity
    for name, declared in DECLARED_FIELDS.items()
    if (quantity := about(declared).quantity)
}
_DECLARED = (
    campaign.OBSERVATION_FIELDS
    | {UNIT_ATTRIBUTES: campaign.OBSERVATION_FIELDS["attributes"]}
    | Campaign.model_fields
    | Conditions.model_fields
)


@functools.cache
def _adapter(field: str) -> TypeAdapter[Any]:
    if field in ("model", "predicted_l10"):
        return TypeAdapter(Key if field == "model" else Positive)
    declared = _DECLARED[field]
    return TypeAdapter(Annotated[declared.annotation, *declared.metadata, field])  # type: ignore[arg-type]


def checked(field: str, value: Any) -> Any:
    """The value as a campaign holds it. A ValueError says what is wrong with it."""
    try:
        if field in Conditions.model_fields and isinstance(value, str):
            # The usual spellings of steels are known to the model, not to the field's type.
            return getattr(Conditions.model_validate({field: value}), field)
        return _adapter(field).validate_python(value)
    except ValidationError as error:
        raise ValueError(problems_of(error)[0].message) from None


def accepts(field: str, value: Any) -> bool:
    try:
        checked(field, value)
    except ValueError:
        return False
    return True


def label_of(field: str) -> str:
    if field in DECLARED_FIELDS:
        return about(DECLARED_FIELDS[field]).label
    return field.replace("_", " ").capitalize()


def _kind(annotation: Any) -> str:
    origin, members = get_origin(annotation), get_args(annotation)
    if origin is dict or (isinstance(annotation, type) and issubclass(annotation, BaseModel)):
        return "nested"
    if origin is list:
        return "list" if _kind(members[0]) == "text" else "nested"
    if annotation in (float, int, bool):
        return "flag" if annotation is bool else "number"
    return next((kind for kind in map(_kind, members) if kind != "text"), "text")


# How a cell holds each field: as "text", a "number", a "flag", a "list" or "nested" JSON.
KINDS = {name: _kind(declared.annotation) for name, declared in _DECLARED.items()}
