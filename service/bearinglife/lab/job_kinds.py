"""Every kind of job, by the name that is stored with it."""

from bearinglife.analyses.catalogue import ANALYSES
from bearinglife.calculator.job import CalculatorJob
from bearinglife.fits.job import FitJob
from bearinglife.jobs.runner import JobKind
from bearinglife.rankings.job import RANKING
from bearinglife.scores.job import Scoring
from bearinglife.verdicts.job import VerdictJob

JOB_KINDS: dict[str, JobKind] = {
    "fit": FitJob(),
    "scoring": Scoring(),
    "verdict": VerdictJob(),
    "calculator": CalculatorJob(),
    "ranking": RANKING,
    **ANALYSES,
}
