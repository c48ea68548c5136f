"""The life calculator."""

from apiflask import APIBlueprint

from bearinglife.calculator import actions as calculator
from bearinglife.calculator.schemas import CalculatorRequest, CalculatorResult
from bearinglife.http.access import requires
from bearinglife.http.context import current_caller, current_work

routes = APIBlueprint("calculator", __name__)


@routes.post("/calculator")
@routes.input(CalculatorRequest, arg_name="wanted")
@routes.output(CalculatorResult)
@requires("reader")
def calculate(wanted: CalculatorRequest) -> CalculatorResult:
    """Calculate a bearing's life by every model, without storing a campaign

    The lives come at once. For a writer, `forecast_job` then adds each model's forecast.
    """
    caller = current_caller()
    return calculator.calculate(
        current_work(), wanted, may_queue=bool(caller and caller.may("writer"))
    )
