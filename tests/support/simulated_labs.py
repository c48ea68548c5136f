"""Made-up labs whose true lives are known, for the tests and the benchmark of accuracy."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from bearinglife import stats

K10 = -math.log(0.9)
# Units, and failures or the stop in L10s. The last two often end with one failure or none.
DESIGNS = (
    ("failures", 30, 6),
    ("failures", 20, 20),
    ("sudden_death", 32, 8),
    ("time", 20, 1.5),
    ("time", 10, 1.5),
)
MIDDLE_LOAD = 0.25


@dataclass(frozen=True)
class World:
    """`scatter` is the standard deviation of ln L10 about the true model, between campaigns.

    With `series_size`, that many campaigns share one more error, of `series_scatter`.
    """

    campaigns: int = 40
    scatter: float = 0.2
    lives: str = "weibull"
    two_shapes: bool = False
    outliers: float = 0
    series_size: int = 1
    series_scatter: float = 0

    def errors(self, generator, count):
        """Of unrelated campaigns, without the part that a series shares."""
        wild = generator.random(count) < self.outliers
        return generator.normal(size=count) * np.where(wild, 1.5, self.scatter)

    def shared(self, generator):
        groups = self.campaigns // self.series_size
        return np.repeat(generator.normal(size=groups), self.series_size)


@dataclass(frozen=True)
class SimulatedLab:
    samples: list
    stopped_at_time: list
    load_ratios: np.ndarray
    true_model: np.ndarray
    series: list

    def curves(self):
        return stats.LifeCurves.of([stats.LifeEvidence.of(sample) for sample in self.samples])

    def models(self, generator):
        true, loads = self.true_model, self.load_ratios
        return {
            "true": true,
            "short": 0.7 * true,
            "long": 1.5 * true,
            "exponent": true * loads / MIDDLE_LOAD,
            "noisy": true * np.exp(0.4 * generator.normal(size=true.size)),
        }

    def conditions(self, generator):
        """The load, and four conditions that have no effect."""
        speed, size, viscosity = generator.normal(scale=0.6, size=(3, len(self.samples)))
        steel = generator.integers(2, size=len(self.samples))
        load = -np.log(self.load_ratios)
        return {"load": load, "speed": speed, "size": size, "viscosity": viscosity, "steel": steel}


def simulate_lab(world, generator):
    count = world.campaigns
    loads = MIDDLE_LOAD * np.exp(generator.uniform(-0.7, 0.7, count))
    true_model = loads**-3.0
    errors = world.errors(generator, count) + world.series_scatter * world.shared(generator)
    medians = generator.choice([1.1, 3.0], count) if world.two_shapes else 1.4
    shapes = medians * np.exp(0.2 * generator.normal(size=count))
    designs = [DESIGNS[number % len(DESIGNS)] for number in generator.permutation(count)]
    samples = [
        run_test(design, planned * math.exp(error), shape, generator, world.lives, planned)
        for design, planned, error, shape in zip(designs, true_model, errors, shapes, strict=True)
    ]
    series = (np.arange(count) // world.series_size).tolist()
    return SimulatedLab(
        samples, [kind == "time" for kind, *_ in designs], loads, true_model, series
    )


def run_test(design, l10, shape, generator, lives="weibull", planned_l10=None):
    kind, units, stop = design
    if lives == "lognormal":
        drawn = np.exp((generator.normal(size=units) - ndtri(0.1)) * 1.2 / shape)
    else:
        drawn = (generator.exponential(size=units) / K10) ** (1 / shape)
    drawn = l10 * (0.2 + 0.8 * drawn if lives == "threshold" else drawn)
    if kind == "sudden_death":
        return stats.Sample.of_first_failures(drawn.reshape(stop, -1).min(axis=1), units // stop)
    end = np.sort(drawn)[stop - 1] if kind == "failures" else stop * planned_l10
    return stats.Sample.of(np.minimum(drawn, end), drawn <= end)


def count_tests_to_separate(generator, follows_advice, most=60):
    """Two models agree at the middle load. After three tests there, each load is chosen anew.

    Returns the further tests until the ranking separates them, and whether it is then right.
    """
    loads = MIDDLE_LOAD * np.exp(np.linspace(-0.7, 0.7, 9))
    lives = np.column_stack((loads**-3.0, loads**-2.0 / MIDDLE_LOAD))
    chosen, tests = [], []

    def test_at(place):
        l10 = lives[place, 0] * math.exp(0.2 * generator.normal())
        chosen.append(place)
        tests.append(stats.LifeEvidence.of(run_test(("failures", 20, 10), l10, 1.4, generator)))

    for _ in range(3):
        test_at(4)
    for made in range(most):
        curves = stats.LifeCurves.of(tests)
        calculated = {"true": lives[chosen, 0], "wrong": lives[chosen, 1]}
        first, second = stats.rank_by_accuracy(curves, calculated).models
        if second.separated_from_best:
            return made, first.model == "true"
        if follows_advice:
            worths = stats.weigh_candidates(
                lives, tested=20, failures=10, shapes=curves.shapes, scatter=first.scatter[50]
            )
            test_at(int(np.argmax([worth.chance for worth in worths])))
        else:
            test_at(generator.integers(loads.size))
    return most, False
