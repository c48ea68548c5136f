"""The viscosity ratio κ and the contamination factor eC, as given or from the oil's data."""

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.errors import MissingInputError, Phrase
from bearinglife.lifemodels import contamination_factor, operating_viscosity, reference_viscosity
from bearinglife.models.compute.ratings import OR_DIAMETERS, pitch_diameter
from bearinglife.models.compute.speeds import need_speed, speed_of
from bearinglife.models.compute.worksheet import Worksheet, contradiction, with_remedy

# A higher viscosity ratio counts as this.
_FULL_FILM = 4.0
# A viscosity or its ratio is often read from a chart.
_AGREEMENT = 0.1
# The viscosity line is drawn through 40 and 100 °C, and bends for thin oil.
_TEMPERATURES, _THINNEST = (0, 150), 2.0
_OIL_DATA = ("viscosity_40c_mm2_s", "viscosity_100c_mm2_s", "temperature_c")
_OR_RATIO = "or {viscosity_ratio}"
_OR_OIL_DATA = (
    "or {viscosity_40c_mm2_s}, {viscosity_100c_mm2_s} and {temperature_c}; or {viscosity_ratio}"
)
_FILTER_ASSUMED = Phrase(
    "With no value for {oil_filter}, the lower eC of oil without an in-line filter was used."
)


def viscosity_ratio(conditions: Conditions, sheet: Worksheet) -> float | None:
    """κ; None after noting on the sheet what is missing."""
    given = conditions.viscosity_ratio
    if given is None:
        kappa = _calculated_ratio(conditions, sheet)
        if kappa is None:
            return None
        return sheet.record_step(
            "viscosity_ratio", kappa, "counts as 4" if kappa > _FULL_FILM else None
        )
    trial = Worksheet()
    try:
        kappa = _calculated_ratio(conditions, trial)
    except MissingInputError:
        kappa = None
    if kappa is not None:
        sheet.adopt(trial)
        if abs(min(given, _FULL_FILM) / min(kappa, _FULL_FILM) - 1) > _AGREEMENT:
            stated = Phrase("{viscosity_ratio} is {:.3g}", given)
            if conditions.viscosity_mm2_s is not None:
                others = "{viscosity_mm2_s}, {speed_rpm} and {pitch_diameter_mm} give {:.3g}"
                raise contradiction(stated, Phrase(others, kappa))
            _warn_of_other_viscosity(stated, kappa, sheet)
    return sheet.record_step(
        "viscosity_ratio", given, "counts as 4" if given > _FULL_FILM else "given"
    )


def _calculated_ratio(conditions: Conditions, sheet: Worksheet) -> float | None:
    viscosity = _viscosity(conditions, sheet)
    speed, diameter = speed_of(conditions, sheet), pitch_diameter(conditions, sheet)
    if viscosity is None or speed is None or diameter is None:
        sheet.need("pitch_diameter_mm", diameter, f"{OR_DIAMETERS}; {_OR_RATIO}")
        need_speed(conditions, sheet)
        return None
    return viscosity / sheet.record_step(
        "reference_viscosity", reference_viscosity(speed, diameter)
    )


def _viscosity(conditions: Conditions, sheet: Worksheet) -> float | None:
    given, temperature = conditions.viscosity_mm2_s, conditions.temperature_c
    warm, hot = conditions.viscosity_40c_mm2_s, conditions.viscosity_100c_mm2_s
    if warm is None or hot is None or temperature is None:
        if given is None and (warm or hot):
            for field in _OIL_DATA:
                sheet.need(field, getattr(conditions, field), "or {viscosity_mm2_s}")
        else:
            sheet.need("viscosity_mm2_s", given, _OR_OIL_DATA)
        return given
    viscosity = operating_viscosity(warm, hot, temperature)
    if given is not None:
        if abs(given / viscosity - 1) > _AGREEMENT:
            _warn_of_other_viscosity(Phrase("{viscosity_mm2_s} is {:.3g}", given), viscosity, sheet)
        return given
    if not _TEMPERATURES[0] <= temperature <= _TEMPERATURES[1] or viscosity < _THINNEST:
        sheet.warn(
            "viscosity_extrapolated",
            "The viscosity is uncertain below 0 °C, above 150 °C and below 2 mm²/s. Give a "
            "measured one if you have it.",
        )
    note = f"at {temperature:.4g} °C, from those at 40 and 100 °C"
    return sheet.record_step("viscosity", viscosity, note)


def _warn_of_other_viscosity(stated: Phrase, calculated: float, sheet: Worksheet) -> None:
    """No contradiction: the recorded temperature need not be that of the oil in the contact."""
    message = "{}, which was used; the oil's data at {temperature_c} give {:.3g}."
    sheet.warn("viscosity_differs", Phrase(message, stated, calculated))


def contamination(conditions: Conditions, kappa: float | None, sheet: Worksheet) -> float | None:
    """eC; None after noting on the sheet what is missing. A given factor wins over a class."""
    given, cleanliness = conditions.contamination_factor, conditions.cleanliness
    if given is not None or cleanliness is None:
        sheet.need("contamination_factor", given, "or {cleanliness}")
        return given
    diameter = pitch_diameter(conditions, sheet)
    if diameter is None or kappa is None:
        sheet.need("pitch_diameter_mm", diameter, f"{OR_DIAMETERS}; or {{contamination_factor}}")
        return None
    try:
        found = contamination_factor(cleanliness, kappa, diameter, conditions.oil_filter)
    except MissingInputError as error:
        raise with_remedy(error, "Correct {cleanliness}, or give {contamination_factor}.") from None
    if found.filter_assumed and conditions.oil_filter is None:
        sheet.warn("oil_filter_assumed", _FILTER_ASSUMED)
    note = found.table_row
    if found.between_rows:
        note += f"; the table lacks {cleanliness}, so its next dirtier row"
    elif found.filter_assumed and conditions.oil_filter:
        note += "; the table has no in-line row for oil so dirty"
    return sheet.record_step("contamination_factor", found.factor, note)
