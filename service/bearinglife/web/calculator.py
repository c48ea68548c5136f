"""The life calculator, and the forecasts that follow a calculation."""

from dataclasses import replace
from typing import Any

from flask import Blueprint, Response

from bearinglife.bearings.queries import bearing_keys
from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.calculator import actions as calculator
from bearinglife.calculator.job import KIND
from bearinglife.calculator.schemas import CalculatorRequest, CalculatorResult
from bearinglife.errors import InputError, NotFoundError, Phrase, Problem
from bearinglife.files.duty_cycle import read_duty_cycle
from bearinglife.http.access import requires
from bearinglife.http.context import current_caller, current_work
from bearinglife.jobs import actions as jobs
from bearinglife.jobs.schemas import UNFINISHED
from bearinglife.jobs.watch import live_workers
from bearinglife.schemas.common import parse, refusal
from bearinglife.web.fields import Field, choice_of, declared_sections, fields_of
from bearinglife.web.forms import Form, Section
from bearinglife.web.rendering import page

routes = Blueprint("calculator", __name__, url_prefix="/calculator")

_MOST_BEARINGS = 2000
# What a first calculation needs. The other conditions are folded away in their own sections.
_FIRST = "dynamic_load_rating_n static_load_rating_n radial_load_n axial_load_n speed_rpm"
_DUTY_CYCLE = Field(
    "duty_cycle",
    "Steps",
    "paragraph",
    "Paste a table with a header, such as: Share of time (%), Fr (kN), Speed (rpm). Each row is a "
    "step, and takes the conditions that it leaves out from above. A speed of 0 is a standstill.",
)


@routes.route("", methods=["GET", "POST"])
@requires("reader")
def calculate() -> Response:
    def answer(form: Form) -> Response:
        caller, values = current_caller(), form.read()
        if pasted := values.get("duty_cycle"):
            values["duty_cycle"] = _steps(pasted)
        wanted = parse(CalculatorRequest, values)
        may_queue = bool(caller and caller.may("writer"))
        result = calculator.calculate(current_work(), wanted, may_queue=may_queue)
        form.offer()
        return page(
            "calculator/calculator.html", form=form, result=result, shared=_shared_warnings(result)
        )

    return _form().respond(answer, "calculator/calculator.html", result=None)


@routes.get("/forecasts/<int:job_id>")
def show_forecasts(job_id: int) -> Response:
    work = current_work()
    job = jobs.get_job(work, job_id)
    if job.kind != KIND:
        raise NotFoundError(f"Job {job_id} holds no forecasts of the calculator.")
    pending = job.state in UNFINISHED
    return page(
        "calculator/forecasts.html",
        job=job,
        result=job.result and CalculatorResult.model_validate(job.result),
        pending=pending,
        unattended=pending and not live_workers(work.connection),
    )


def _shared_warnings(result: CalculatorResult) -> dict[Phrase, list[str]]:
    """The warnings that several models give, with those models, so that each is shown once."""
    models: dict[Phrase, list[str]] = {}
    for line in result.models:
        for warning in line.prediction.warnings if line.prediction else ():
            models.setdefault(warning.phrase, []).append(line.model)
    return {message: keys for message, keys in models.items() if len(keys) > 1}


def _steps(pasted: str) -> list[dict[str, Any]]:
    try:
        return read_duty_cycle(pasted.encode())
    except InputError as error:
        raise refusal([Problem(error.message, _DUTY_CYCLE.name)]) from None


def _form() -> Form:
    stored = bearing_keys(current_work().connection, _MOST_BEARINGS)
    units = ("hours", "minutes", "mrev", "revolutions")
    about = fields_of(
        CalculatorRequest,
        f"{'bearing' if stored else ''} bearing_type designation material",
        bearing=choice_of(stored, placeholder="None"),
    )
    first = fields_of(Conditions, _FIRST, "conditions.")
    wanted = fields_of(CalculatorRequest, "required_life life_unit")
    wanted[1] = replace(wanted[1], choices={unit: wanted[1].choices[unit] for unit in units})
    folded = [
        Section(title, [field for field in fields if field not in first], folded=True)
        for title, fields in declared_sections(Conditions, "conditions.").items()
    ]
    own = fields_of(CalculatorRequest, "predicted_l10")
    return Form(
        Section("", [*about, *first, *wanted]),
        *folded,
        Section("Duty cycle", [_DUTY_CYCLE], folded=True),
        Section("Your own models", own, folded=True),
    )
