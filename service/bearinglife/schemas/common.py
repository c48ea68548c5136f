"""Field types, limits and base classes that the declarations share."""

from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Annotated, Any, ClassVar, Generic, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    ValidationError,
    model_validator,
)

from bearinglife.errors import InputError, Option, Phrase, Problem, options_of, parts_of

MAX_RUNS = 10_000_000
MAX_RUNS_TIMES_FAILURES = 5_000_000_000
MAX_UNITS = 1_000_000_000
MAX_ROWS = 1_000_000
# Wide enough for any unit, and narrow enough that ratios and squares stay finite.
MAX_MAGNITUDE = 1e30

KEY_PATTERN = r"[A-Za-z0-9][A-Za-z0-9._-]{0,99}"

PROBLEMS_IN_SENTENCE = 5
_KEY_RULE = (
    "a key has 1 to 100 letters, digits, dots, hyphens or underscores, "
    "and starts with a letter or digit"
)


def _storable(text: str) -> str:
    if "\x00" in text:
        raise ValueError("text cannot hold a NUL character")
    return text


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a number, not true or false")
    return value


def _ordinary_size(value: float) -> float:
    if value != 0 and not 1 / MAX_MAGNITUDE <= abs(value) <= MAX_MAGNITUDE:
        raise ValueError(f"must lie between {1 / MAX_MAGNITUDE:g} and {MAX_MAGNITUDE:g}")
    return value


def _in_utc(moment: datetime) -> datetime:
    if not 1900 <= moment.year <= 9000:
        raise ValueError("the year must lie between 1900 and 9000")
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)


NotBoolean = BeforeValidator(_not_boolean)
Key = Annotated[str, StringConstraints(pattern=f"^{KEY_PATTERN}$"), Field(title="Key")]
Label = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=200),
    AfterValidator(_storable),
]
Text = Annotated[str, StringConstraints(max_length=10_000), AfterValidator(_storable)]
Positive = Annotated[
    float, Field(gt=0, allow_inf_nan=False), NotBoolean, AfterValidator(_ordinary_size)
]
NonNegative = Annotated[
    float, Field(ge=0, allow_inf_nan=False), NotBoolean, AfterValidator(_ordinary_size)
]
Count = Annotated[int, Field(ge=1, le=MAX_UNITS), NotBoolean]
Percent = Annotated[float, Field(ge=1e-6, le=100 - 1e-6), NotBoolean]
Runs = Annotated[int, Field(ge=100, le=MAX_RUNS), NotBoolean]
Seed = Annotated[int, Field(ge=0, lt=2**53), NotBoolean]
Identifier = Annotated[int, Field(ge=1, lt=2**53), NotBoolean]
Moment = Annotated[datetime, AfterValidator(_in_utc)]


class Request(BaseModel):
    """Input from a user. Unknown fields are refused, since they are usually misspellings."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, defer_build=True)


class Result(BaseModel):
    """Output for a user. NaN and infinity are refused."""

    model_config = ConfigDict(allow_inf_nan=False, from_attributes=True, defer_build=True)


def stored_parts(message: str | None) -> list[str | Option] | None:
    """A message's parts, if it names any option."""
    return list(parts_of(message)) if message and options_of(message) else None


class Worded(Result):
    """A result with a message that may name options. `text_field` says which field that is."""

    text_field: ClassVar[str] = "message"

    message_parts: list[str | Option] | None = Field(
        None,
        exclude_if=lambda parts: parts is None,
        description="Where the message names options: its text and those options, in order.",
    )

    @model_validator(mode="before")
    @classmethod
    def _keep_parts(cls, given: Any) -> Any:
        values = given if isinstance(given, dict) else getattr(given, "__dict__", {})
        parts = stored_parts(values.get(cls.text_field))
        return values | {"message_parts": parts} if parts else given

    @property
    def phrase(self) -> Phrase:
        return Phrase.joined(self.message_parts or [getattr(self, self.text_field) or ""])


class ResultWarning(Worded):
    code: str
    message: str


class Exclusion(Worded):
    """A campaign, a model or one pair of them that an analysis left out."""

    text_field = "reason"

    campaign: str | None = None
    model: str | None = None
    reason: str


Item = TypeVar("Item")
Model = TypeVar("Model", bound=BaseModel)


class PageQuery(Request):
    cursor: Text | None = Field(None, description="The `next` value of the page before.")
    limit: int = Field(100, ge=1, le=1000)


class Page(Result, Generic[Item]):
    items: list[Item]
    next: str | None = Field(description="Pass as `cursor` for the next page; null on the last.")


def problems_of(error: ValidationError) -> list[Problem]:
    """Pydantic's findings in our words, each with a field path such as `observations.2.life`."""
    problems = []
    for finding in error.errors(include_url=False, include_input=False):
        message = finding["msg"]
        if finding["type"] == "value_error":
            cause = finding["ctx"]["error"]
            message = cause.args[0] if isinstance(cause.args[0], Phrase) else str(cause)
        elif finding["type"] == "string_pattern_mismatch":
            message = _KEY_RULE
        elif finding["type"] in ("extra_forbidden", "unexpected_keyword_argument"):
            message = "there is no such field"
        problems.append(Problem(message, ".".join(map(str, finding["loc"])) or None))
    return problems


def excess_of_runs(runs: int, failures: int) -> Problem | None:
    if runs * failures <= MAX_RUNS_TIMES_FAILURES:
        return None
    message = (
        f"runs times failures cannot exceed {MAX_RUNS_TIMES_FAILURES:,}; with {failures:,} "
        f"failures that allows {MAX_RUNS_TIMES_FAILURES // failures:,} runs"
    )
    return Problem(message, "runs")


def too_many_failures(failures: int, tested: int) -> ValueError:
    return ValueError(Phrase("{failures} ({}) cannot exceed {tested} ({})", failures, tested))


def refusal(problems: list[Problem]) -> InputError:
    """One error for many problems; its sentence quotes the first few."""
    clauses: list[str] = [_clause(problem.phrase) for problem in problems[:PROBLEMS_IN_SENTENCE]]
    if (more := len(problems) - PROBLEMS_IN_SENTENCE) > 0:
        clauses.append(f"and {more} more")
    return InputError(Phrase("{}.", Phrase.joined(clauses, "; ")), problems=problems)


def _clause(sentence: Phrase) -> Phrase:
    *start, end = sentence.parts
    return Phrase.joined([*start, end.rstrip(".") if isinstance(end, str) else end])


def parse(declaration: type[Model], values: Mapping[str, Any]) -> Model:
    """Validate users' input, raising an InputError that names each bad field."""
    try:
        return declaration.model_validate(values)
    except ValidationError as error:
        raise refusal(problems_of(error)) from None
