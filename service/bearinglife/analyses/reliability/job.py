"""Lives at high reliability, as a stored analysis."""

from bearinglife.analyses.base import Analysis, FormSection
from bearinglife.analyses.reliability.compute import reliability
from bearinglife.analyses.reliability.schemas import ReliabilityRequest, ReliabilityResult
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.lease import Step
from bearinglife.stats import Simulation


class ReliabilityAnalysis(Analysis[ReliabilityRequest, ReliabilityResult]):
    """Lives at high reliability, and the life of a system of bearings."""

    request_type = ReliabilityRequest
    result_type = ReliabilityResult
    title = "High reliability"
    form = (
        FormSection(
            "",
            "l10 life_unit percentiles bearings shape tested failures label",
            changes={"l10": {"help": "One life, or one for each kind of bearing in the system."}},
        ),
    )

    def prepare(
        self, step: Step, request: ReliabilityRequest, inputs: Inputs
    ) -> Simulation[ReliabilityResult]:
        return Simulation.finished(reliability(request))
