"""Pooling stored campaigns."""

from contextlib import suppress
from typing import ClassVar

from sqlalchemy import Connection

from bearinglife.analyses.base import CAMPAIGNS, Analysis, FormSection
from bearinglife.analyses.pooling.compute import prepare_pooling
from bearinglife.analyses.pooling.schemas import PoolingRequest, PoolingResult
from bearinglife.errors import InputError
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.lease import Step
from bearinglife.models.compute.predictions import predict_l10
from bearinglife.models.queries import load_catalogue
from bearinglife.models.selection import load_campaigns, pin_selection, require_affordable
from bearinglife.stats import Simulation


class PoolingAnalysis(Analysis[PoolingRequest, PoolingResult]):
    """Put campaigns on one scale of life, and fit them as one sample."""

    request_type = PoolingRequest
    result_type = PoolingResult
    title = "Pooling"
    button = "Pool"
    form = (
        CAMPAIGNS,
        FormSection(
            "Options",
            "method model label failure_mode",
            changes={
                "method": {
                    "help": "By default: predicted life if a model is given, else relative lives."
                },
                "model": {"help": "Its L10 divides the lives."},
            },
        ),
        FormSection("More options", "thresholds nominal_lives runs seed", folded=True),
    )
    figures: ClassVar = {"weibull": "bearinglife.plots.weibull:pooling_plot"}

    def check(self, connection: Connection, request: PoolingRequest, inputs: Inputs) -> None:
        require_affordable(connection, inputs, request.runs)

    def pin(self, connection: Connection, request: PoolingRequest) -> Inputs:
        keys = [request.model] if request.model else []
        return pin_selection(connection, request.filter, keys, "model")

    def prepare(
        self, step: Step, request: PoolingRequest, inputs: Inputs
    ) -> Simulation[PoolingResult]:
        with step.service.engine.connect() as connection:
            campaigns = load_campaigns(connection, inputs)
            definitions = load_catalogue(connection).definitions
        predicted = {}
        if request.model:
            for campaign in campaigns:
                # The pooling lists a campaign without a prediction as excluded.
                with suppress(InputError):
                    predicted[campaign.key] = predict_l10(request.model, campaign, definitions)
        return prepare_pooling(campaigns, request, predicted)
