"""The record of one life calculation: its intermediate values, warnings and missing inputs."""

from bearinglife.errors import MissingInputError, Option, Phrase, Problem
from bearinglife.lifemodels import LifeUnit
from bearinglife.models.schemas.model import PredictionResult, Step
from bearinglife.schemas.common import ResultWarning
from bearinglife.wording import UNIT_SYMBOLS, in_words

# Step name: label and unit. A unit of "life" stands for the unit of the result.
_STEPS: dict[str, tuple[str, str | None]] = {
    "radial_load": ("Radial load Fr", "N"),
    "axial_load": ("Axial load Fa", "N"),
    "relative_axial_load": ("Relative axial load f0·Fa/C0", None),
    "e": ("Limit e of Fa/Fr", None),
    "x": ("Radial load factor X", None),
    "y": ("Axial load factor Y", None),
    "equivalent_load": ("Equivalent load P", "N"),
    "load_ratio": ("Load ratio P/C", None),
    "standard_exponent": ("Standard load-life exponent", None),
    "basic_life": ("Basic rating life", "Mrev"),
    "reference_viscosity": ("Reference viscosity ν1", "mm²/s"),
    "viscosity_ratio": ("Viscosity ratio κ", None),
    "fatigue_ratio": ("eC·Cu/P", None),
    "a_iso": ("Life modification factor aISO", None),
    "steel_factor": ("Steel factor", None),
    "melting_factor": ("Melting factor", None),
    "working_factor": ("Metalworking factor", None),
    "a2": ("Material factor a2", None),
    "a3": ("Lubrication factor a3", None),
    "a4": ("Contamination factor a4", None),
    "base_life": ("L10 of the base model", "life"),
    "exponent": ("Load-life exponent", None),
    "exponent_factor": ("Effect of the new exponent", None),
    "factor": ("Factor", None),
    "l10": ("L10", "life"),
}


class Worksheet:
    """Holds plain tuples, since a ranking makes one for every score and never reads it."""

    __slots__ = ("missing", "steps", "warnings")

    def __init__(self) -> None:
        self.steps: list[tuple[str, float, str | None]] = []
        self.warnings: list[tuple[str, str]] = []
        self.missing: dict[str, str] = {}

    def record_step(self, name: str, value: float, note: str | None = None) -> float:
        """A model names a step of its own here too; one that `_STEPS` lacks is shown by name."""
        self.steps.append((name, value, note))
        return value

    def warn(self, code: str, message: str) -> None:
        self.warnings.append((code, message))

    def need(self, field: str, value: object, hint: str = "") -> None:
        """Note the field as missing if it has no value. `hint` is the template of a Phrase."""
        if value is None:
            self.missing.setdefault(field, hint)

    def refusal(self) -> MissingInputError:
        """One error that names every missing input."""
        names = [
            Phrase("{} ({})", Option(field), Phrase(hint)) if hint else Option(field)
            for field, hint in self.missing.items()
        ]
        noun = "input" if len(names) == 1 else "inputs"
        return MissingInputError(
            Phrase("Missing {}: {}.", noun, Phrase.joined(names, ", ")),
            problems=[Problem("is missing", field) for field in self.missing],
        )

    def result(self, l10: float, life_unit: LifeUnit) -> PredictionResult:
        steps = []
        for name, value, note in self.steps:
            label, unit = _STEPS.get(name, (in_words(name).capitalize(), None))
            unit = UNIT_SYMBOLS[life_unit] if unit == "life" else unit
            steps.append(Step(name=name, label=label, value=value, unit=unit, note=note))
        warnings = [ResultWarning(code=code, message=message) for code, message in self.warnings]
        return PredictionResult(l10=l10, life_unit=life_unit, steps=steps, warnings=warnings)


def contradiction(given: str, implied: str) -> MissingInputError:
    return MissingInputError(
        Phrase(
            "The inputs contradict each other: {}, but {}. Correct or remove one.", given, implied
        ),
        code="contradictory_inputs",
    )
