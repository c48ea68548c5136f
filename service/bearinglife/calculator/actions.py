"""All stored models on one bearing. Only the job for their forecasts is stored."""

from bearinglife.bearings.plausibility import implausible
from bearinglife.bearings.queries import current_bearings
from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.calculator.compute import bearing_of, compare_models
from bearinglife.calculator.duty import phases_of
from bearinglife.calculator.job import KIND, Calculated
from bearinglife.calculator.schemas import CalculatorRequest, CalculatorResult
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import BusyError, InputError, Phrase, Problem
from bearinglife.jobs.actions import submit
from bearinglife.jobs.work import UnitOfWork
from bearinglife.models.queries import load_catalogue
from bearinglife.models.selection import pin_selection
from bearinglife.schemas.common import ResultWarning, parse, refusal
from bearinglife.wording import in_words


def calculate(work: UnitOfWork, request: CalculatorRequest, *, may_queue: bool) -> CalculatorResult:
    """Without `may_queue`, as for a reader, no job is started."""
    bearing = _bearing(work, request)
    catalogue = load_catalogue(work.connection)
    catalogue.require("models", request.models or ())
    catalogue.require("predicted_l10", request.predicted_l10)
    if own := [
        key for key in request.predicted_l10 if catalogue.definitions[key].kind != "supplied"
    ]:
        raise refusal([Problem(f"{own[0]} is calculated here, not supplied", "predicted_l10")])
    bearing.predicted_l10 = request.predicted_l10
    result = compare_models(bearing, request, catalogue.definitions, request.models)
    result.warnings += [
        ResultWarning(code="implausible_value", message=Phrase("{}.", problem.phrase))
        for problem in implausible(bearing.conditions)
    ]
    if request.forecast and any(line.prediction for line in result.models):
        obstacle = (
            _start_forecasts(work, request, bearing, result)
            if may_queue
            else "they need the role writer"
        )
        if obstacle:
            message = f"There are no forecasts, since {obstacle}."
            result.warnings.append(ResultWarning(code="no_forecast", message=message))
    return result


def _bearing(work: UnitOfWork, request: CalculatorRequest) -> Campaign:
    if request.bearing is None:
        if request.bearing_type is None:
            raise refusal([Problem(Phrase("choose one, or a {bearing}"), "bearing_type")])
        return bearing_of(request, request.bearing_type)
    stored = current_bearings(work.connection, [request.bearing]).get(request.bearing)
    if stored is None:
        raise refusal([Problem(f"there is no bearing {request.bearing}", "bearing")])
    if request.bearing_type not in (None, stored.bearing_type):
        message = f"{stored.key} is a {in_words(stored.bearing_type)} bearing"
        raise refusal([Problem(message, "bearing_type")])
    own = request.conditions.model_dump(exclude_none=True)
    filled = {
        "conditions": parse(Conditions, stored.conditions | own),
        "designation": request.designation or stored.designation or stored.key,
    }
    return bearing_of(request.model_copy(update=filled), stored.bearing_type)


def _start_forecasts(
    work: UnitOfWork, request: CalculatorRequest, bearing: Campaign, result: CalculatorResult
) -> str | None:
    """Sets `forecast_job`, or says what prevents it."""
    found = {line.model: line.prediction for line in result.models if line.prediction}
    if any(each.uses_required_rating for each in found.values()):
        return "the bearing has no rating yet"
    if cycle := next(iter(found.values())).duty_cycle:
        # The tests ran at constant conditions, so the step that does most damage stands for all.
        worst = max(range(len(cycle)), key=lambda place: cycle[place].share_of_damage)
        bearing = phases_of(bearing, request.duty_cycle)[worst].bearing
    try:
        inputs = pin_selection(work.connection, request.filter, list(found))
        calculated = Calculated(bearing=bearing, result=result).model_dump(mode="json")
        result.forecast_job = submit(work, KIND, calculated, inputs).id
    except BusyError:
        return "too many jobs are waiting"
    except InputError as error:
        if error.code != "no_campaigns":
            raise
        return "no stored campaign can show how the models fare"
    return None
