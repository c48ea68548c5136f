"""The declaration of each field that a column can hold, for checking single cells."""

import functools
from typing import Annotated, Any, get_args

from pydantic import TypeAdapter, ValidationError

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.schemas.common import Key, Positive, problems_of

_DECLARED = Campaign.model_fields | Conditions.model_fields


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


def _holds_numbers(annotation: Any) -> bool:
    return annotation in (float, int) or any(map(_holds_numbers, get_args(annotation)))


NUMERIC_CONDITIONS = tuple(
    name
    for name, declared in Conditions.model_fields.items()
    if _holds_numbers(declared.annotation)
)
