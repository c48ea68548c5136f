"""Published and simulated inputs for thresholds, four parameters, pools and comparisons."""

import numpy as np
from scipy import stats

from bearinglife.campaigns.schemas.campaign import Campaign
from tests.support.inputs import EXAMPLES, csv_rows

# Wang (2018), Table 4: the threshold and the nominal life of each steel.
WANG_SETTINGS = {
    "CEVM M50": (2.9359, 16.5),
    "VIMVAR M50": (5.4669, 20.5),
    "PP T15": (3.2237, 25),
    "PP M50": (2.6666, 37.5),
    "PP CRB-7": (6.2439, 40),
}
# Made up. A fit index of 1 would take a negative threshold.
NO_WANG_SOLUTION = (0.01, 0.5, 4, 5, 6, 7, 8, 9, 20)
_NOT_IN_WANG = (4.69, 12.51, 8.14, 9.40, 14.72)


def steel_lives(steel):
    """McCool's ten lives."""
    rows = csv_rows(EXAMPLES / "mccool_1982_steels.csv")
    return [float(row["life"]) for row in rows if row["material"] == steel]


def wang_lives(steel):
    """The nine of them that Wang prints."""
    return [life for life in steel_lives(steel) if life not in _NOT_IN_WANG]


def campaign(key, failures, suspensions=(), **fields):
    rows = [{"life": life, "status": "failure"} for life in failures]
    rows += [{"life": life, "status": "suspension"} for life in suspensions]
    values = {"key": key.replace(" ", "-"), "life_unit": "hours", "bearing_type": "test_specimen"}
    return Campaign.model_validate(values | {"observations": rows} | fields)


def median_hazards(size):
    """−ln(1 − F) at the exact median ranks of a complete test."""
    orders = np.arange(1, size + 1)
    return -np.log1p(-stats.beta.median(orders, size - orders + 1))


def rosemann_life(hazard, c, l0=0.2, shape=1.0):
    """The life at a cumulative hazard, by the textbook formula, where L10 is 1."""
    scale = ((1 + l0**c) ** (1 / c) - l0) / (-np.log(0.9)) ** (1 / shape)
    return ((scale * hazard ** (1 / shape) + l0) ** c - l0**c) ** (1 / c)


def houpert_life(hazard, a1=1.0, b1=2.3096, a2=0.5306, b2=0.7838):
    """Likewise, by default for Houpert and Clarke's example."""
    height, share = np.log(hazard), -np.expm1(-hazard)
    crossing = -np.expm1(-np.exp((b2 - b1) / (a1 - a2)))
    body, tail = a1 * height + b1, a2 * height + b2
    return np.exp(body + (tail - body) / (1 + (share / crossing) ** 2))


def run_in_parts(simulation, parts):
    """As workers would: the parts in reverse, then joined in order."""
    edges = np.unique(np.linspace(0, simulation.blocks, parts + 1).astype(int))
    done = [simulation.rows(edges[i - 1], edges[i]) for i in range(len(edges) - 1, 0, -1)]
    assert len(done) > 1
    return simulation.summarise(np.concatenate(done[::-1]))


def warning_codes(result):
    return {warning.code for warning in result.warnings}
