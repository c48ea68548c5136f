"""The ECL calculator: one calculated L10 against one test."""

from bearinglife.campaigns.schemas.campaign import LifeData, Summary
from bearinglife.fits.compute import fit
from bearinglife.fits.schemas import FitRequest
from bearinglife.scores.schemas import EclBounds, EclResult
from bearinglife.stats import conformity


def score_test(calculated_l10: float, test: EclBounds | Summary) -> EclResult:
    expected = None
    if isinstance(test, Summary):
        result = fit(LifeData(key="summary", summary=test), FitRequest())
        expected = result.expected_ecl
        bounds = {
            "l10_10": result.l10["10"],
            "l10_50": result.l10["50"],
            "shape_50": result.shape["50"],
            "shape_90": result.shape["90"],
        }
    else:
        bounds = test.model_dump()
    score = vars(conformity(calculated_l10, **bounds))
    return EclResult(calculated_l10=calculated_l10, expected_ecl=expected, **score, **bounds)
