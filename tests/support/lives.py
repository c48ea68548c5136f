"""Life data for the tests of fits, read without the product's own file reader."""

import numpy as np

from bearinglife.campaigns.schemas.campaign import LifeData, Observation, Summary
from bearinglife.fits.compute import fit
from bearinglife.fits.schemas import FitRequest
from bearinglife.stats import Sample
from tests.support.inputs import EXAMPLES, csv_rows


def failed(*lives, **fields):
    return [Observation(life, "failure", **fields) for life in lives]


def suspended(*lives, **fields):
    return [Observation(life, "suspension", **fields) for life in lives]


def fit_rows(rows, **options):
    return fit(LifeData(key="test", observations=rows), FitRequest(**options))


def fit_summary(tested, failures, l10, shape, estimate="ml", /, **options):
    summary = Summary(tested=tested, failures=failures, l10=l10, shape=shape, estimate=estimate)
    return fit(LifeData(key="test", summary=summary), FitRequest(**options))


def warning_codes(result):
    return [warning.code for warning in result.warnings]


def observations_in(path):
    return [
        Observation(
            float(row["life"]),
            "failure" if row["status"] == "F" else "suspension",
            int(row["count"]),
            last_good=float(row["last_good"]) if row.get("last_good") else None,
            failure_mode=row.get("mode") or None,
        )
        for row in csv_rows(path)
    ]


def sample_in(path):
    rows = observations_in(path)
    return Sample.of(
        [row.life for row in rows],
        [row.status == "failure" for row in rows],
        [row.count for row in rows],
        np.array([row.last_good for row in rows], dtype=float),
    )


def steel_lives(campaign):
    """The ten lives of one of McCool's (1982) five steels."""
    rows = csv_rows(EXAMPLES / "mccool_1982_steels.csv")
    return [float(row["life"]) for row in rows if row["campaign"] == f"mccool-{campaign}"]
