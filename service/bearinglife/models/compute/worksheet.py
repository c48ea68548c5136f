"""The record of one life calculation: its intermediate values, warnings and missing inputs."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from bearinglife.errors import MissingInputError, Option, Phrase, Problem
from bearinglife.lifemodels import LifeUnit
from bearinglife.models.schemas.model import PredictionResult, Step
from bearinglife.schemas.common import ResultWarning
from bearinglife.wording import UNIT_SYMBOLS, in_words


class StepLabel(NamedTuple):
    """A unit of "life" stands for the unit of the result."""

    text: str
    unit: str | None = None


# The steps that several models share. A model labels its own in its `Formula`.
_STEPS = {
    "radial_load": StepLabel("Radial load Fr", "N"),
    "axial_load": StepLabel("Axial load Fa", "N"),
    "pitch_diameter": StepLabel("Pitch diameter Dpw", "mm"),
    "contact_angle": StepLabel("Contact angle α", "°"),
    "diameter_ratio": StepLabel("Diameter ratio γ = Dw·cos α/Dpw"),
    "dynamic_load_rating": StepLabel("Dynamic load rating C", "N"),
    "iso_load_rating": StepLabel("C by ISO 281, for comparison", "N"),
    "static_load_rating": StepLabel("Static load rating C0", "N"),
    "f0": StepLabel("Calculation factor f0"),
    "relative_axial_load": StepLabel("Relative axial load f0·Fa/C0"),
    "e": StepLabel("Limit e of Fa/Fr"),
    "x": StepLabel("Radial load factor X"),
    "y": StepLabel("Axial load factor Y"),
    "equivalent_load": StepLabel("Equivalent load P", "N"),
    "load_ratio": StepLabel("Load ratio P/C"),
    "equivalent_speed": StepLabel("Equivalent speed", "rpm"),
    "radial_clearance": StepLabel("Radial clearance", "mm"),
    "inner_groove_ratio": StepLabel("Inner groove radius over Dw"),
    "outer_groove_ratio": StepLabel("Outer groove radius over Dw"),
    "tilt": StepLabel("Ring tilt", "°"),
    "element_load": StepLabel("Largest load on a rolling element", "N"),
    "loaded_contact_angle": StepLabel("Its contact angle", "°"),
    "inner_contact_stress": StepLabel("Hertz stress, inner ring", "MPa"),
    "outer_contact_stress": StepLabel("Hertz stress, outer ring", "MPa"),
    "standard_exponent": StepLabel("Standard load-life exponent"),
    "basic_life": StepLabel("Basic rating life", "Mrev"),
    "base_life": StepLabel("L10 of the base model", "life"),
    "exponent": StepLabel("Load-life exponent"),
    "exponent_factor": StepLabel("Effect of the new exponent"),
    "factor": StepLabel("Factor"),
    "l10": StepLabel("L10", "life"),
}


class Worksheet:
    """Holds plain tuples, since a ranking makes one for every score and never reads it.

    Without `is_shown`, a model may skip what serves only the steps and the warnings.
    """

    __slots__ = ("is_shown", "labels", "missing", "steps", "warnings")

    def __init__(self, *, is_shown: bool = True) -> None:
        self.is_shown = is_shown
        self.steps: list[tuple[str, float, str | None]] = []
        self.warnings: list[tuple[str, str]] = []
        self.missing: dict[str, str] = {}
        self.labels: Mapping[str, StepLabel] = {}

    def record_step(self, name: str, value: float, note: str | None = None) -> float:
        """A step that is recorded twice is shown once, and one without a label by its name."""
        self.steps.append((name, value, note))
        return value

    def warn(self, code: str, message: str) -> None:
        if (code, message) not in self.warnings:
            self.warnings.append((code, message))

    def need(self, field: str, value: object, hint: str = "") -> None:
        """Note the field as missing if it has no value. `hint` is the template of a Phrase."""
        if value is None:
            self.missing.setdefault(field, hint)

    def adopt(self, trial: "Worksheet") -> None:
        """Take over the steps and warnings of a calculation that might not have succeeded."""
        self.steps += trial.steps
        for code, message in trial.warnings:
            self.warn(code, message)

    def refusal(self) -> MissingInputError:
        """One error that names every missing input."""
        message, problems = _missing_inputs(tuple(self.missing.items()))
        return MissingInputError(message, problems=problems)

    def shown_steps(self, life_unit: LifeUnit) -> list[Step]:
        shown: dict[str, Step] = {}
        for name, value, note in self.steps:
            unlabelled = StepLabel(in_words(name).capitalize())
            label, unit = self.labels.get(name) or _STEPS.get(name, unlabelled)
            unit = UNIT_SYMBOLS[life_unit] if unit == "life" else unit
            shown.setdefault(name, Step(name=name, label=label, value=value, unit=unit, note=note))
        return list(shown.values())

    def shown_warnings(self) -> list[ResultWarning]:
        return [ResultWarning(code=code, message=message) for code, message in self.warnings]

    def result(self, l10: float, life_unit: LifeUnit) -> PredictionResult:
        steps, warnings = self.shown_steps(life_unit), self.shown_warnings()
        return PredictionResult(l10=l10, life_unit=life_unit, steps=steps, warnings=warnings)


# Most campaigns of a lab lack the same inputs, and wording them takes longer than a life.
@lru_cache(maxsize=1024)
def _missing_inputs(missing: tuple[tuple[str, str], ...]) -> tuple[Phrase, tuple[Problem, ...]]:
    names = [
        Phrase("{} ({})", Option(field), Phrase(hint)) if hint else Option(field)
        for field, hint in missing
    ]
    noun = "input" if len(names) == 1 else "inputs"
    message = Phrase("Missing {}: {}.", noun, Phrase.joined(names, ", "))
    return message, tuple(Problem("is missing", field) for field, _ in missing)


def with_remedy(error: MissingInputError, remedy: str) -> MissingInputError:
    """The library's refusal, and what the user can give instead: the template of a Phrase."""
    return MissingInputError(Phrase.joined([error.message, Phrase(remedy)], " "), code=error.code)


def contradiction(given: str, implied: str) -> MissingInputError:
    return MissingInputError(
        Phrase(
            "The inputs contradict each other: {}, but {}. Correct or remove one.", given, implied
        ),
        code="contradictory_inputs",
    )
