"""The forecasts of a calculation. They are kept only with their job, not as analyses."""

from pydantic import BaseModel

from bearinglife.analyses.forecast.job import forecast_each
from bearinglife.calculator.schemas import CalculatorResult, Forecast
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.lease import Step
from bearinglife.jobs.runner import Save, Split

KIND = "calculator"


class Calculated(BaseModel):
    """`bearing` holds the conditions that are compared with those of the tests."""

    bearing: Campaign
    result: CalculatorResult


class CalculatorJob:
    def start(self, step: Step) -> Save | Split:
        return self.finish(step, [])

    def run_part(self, step: Step) -> bytes:
        raise AssertionError("This job is never split.")

    def finish(self, step: Step, outputs: list[bytes]) -> Save:
        calculated = Calculated.model_validate(step.request)
        result, inputs = calculated.result, Inputs.model_validate(step.job_inputs())
        lives = {line.model: line.prediction.l10 for line in result.models if line.prediction}
        forecasts = forecast_each(step, inputs, calculated.bearing, lives)
        for line in result.models:
            if line.model in forecasts:
                line.forecast = Forecast.model_validate(forecasts[line.model])
        result.forecast_job = step.job_id
        return lambda _: result
