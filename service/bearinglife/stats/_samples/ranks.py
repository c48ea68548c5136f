"""Where failures stand on a Weibull plot: exact ranks and their 90 % ranges."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaincinv

from bearinglife.errors import InputError, NoFitError, Phrase
from bearinglife.stats._numerics.arrays import Floats, Ints
from bearinglife.stats._samples.designs import infer_design
from bearinglife.stats._samples.sample import Sample

MAX_RANKED_FAILURES = 100_000
# Failures closer together than this share of their life count as tied.
_SAME_LOG_LIFE = 1e-10


@dataclass(frozen=True, eq=False)
class PlottingPositions:
    """One entry for each failure, in order of life; tied failures follow one another.

    Attributes
    ----------
    lives : ndarray
    median, lower, upper : ndarray
        The 50, 5 and 95 % ranks, as shares from 0 to 1.
    numbers : ndarray of int
        Counts the failures from 1, with gaps where they were thinned.
    """

    lives: Floats
    median: Floats
    lower: Floats
    upper: Floats
    numbers: Ints


@dataclass(frozen=True, eq=False)
class RankedFailures:
    """All that a regression needs: each failure's ln t, and ln H at its median rank."""

    log_lives: Floats
    heights: Floats


@dataclass(frozen=True, eq=False)
class _Orders:
    """Each failure is number `orders` among `groups` groups of `group_size` units."""

    lives: Floats
    orders: Floats
    groups: int
    group_size: int

    def ranks(self, probability: float) -> Floats:
        return exact_ranks(self.orders, self.groups, probability, self.group_size)


def plotting_positions(sample: Sample, at_most: int = MAX_RANKED_FAILURES) -> PlottingPositions:
    """The exact ranks of the failures (Houpert and Clarke, 2021).

    Parameters
    ----------
    sample : Sample
        Without inspection data or late entry.
    at_most : int
        More failures than this are thinned, least at the two ends of the plot.

    Returns
    -------
    PlottingPositions

    Notes
    -----
    Failure i of N has the rank I⁻¹(P; i, N − i + 1), the inverse incomplete beta function. In a
    sudden-death test, N counts the groups of m and the rank is 1 − (1 − that)^(1/m). Other
    suspensions replace i by Johnson's adjusted order.

    Examples
    --------
    >>> plotting_positions(Sample.of([120, 180, 260])).median.round(3).tolist()
    [0.206, 0.5, 0.794]
    """
    if at_most < 2:
        raise InputError(f"at_most must be at least 2, not {at_most}.")
    numbers = _thinned(sample.failures, at_most)
    orders = _orders(sample, numbers)
    return PlottingPositions(
        orders.lives, orders.ranks(0.5), orders.ranks(0.05), orders.ranks(0.95), numbers
    )


def ranked_failures(sample: Sample, needed: int = 2) -> RankedFailures:
    """Refuses a sample whose failures have fewer than `needed` different lives."""
    if sample.failures > MAX_RANKED_FAILURES:
        raise NoFitError(
            Phrase(
                "This method ranks each failure, and takes at most {:,}. Use {method=weibull2}.",
                MAX_RANKED_FAILURES,
            ),
            code="too_many_failures",
        )
    orders = _orders(sample, np.arange(1, sample.failures + 1))
    log_lives = np.log(orders.lives)
    different = int((np.diff(log_lives, prepend=-np.inf) > _SAME_LOG_LIFE).sum())
    if different < needed:
        raise NoFitError(
            Phrase(
                "This method needs failures at {} or more different lives, and the test has {}. "
                "Use {method=weibull2}{}.",
                needed,
                different,
                "" if different > 1 else Phrase(" with a fixed shape (option {shape})"),
            ),
            code="too_few_failures",
        )
    return RankedFailures(log_lives, height_of(orders.ranks(0.5)))


def exact_ranks(orders: Floats, groups: int, probability: float, group_size: int = 1) -> Floats:
    of_groups = betaincinv(orders, groups - orders + 1, probability)
    return np.asarray(-np.expm1(np.log1p(-of_groups) / group_size))


def height_of(share_failed: ArrayLike) -> Floats:
    """X = ln(−ln(1 − F)), the vertical axis of a Weibull plot."""
    return np.asarray(np.log(-np.log1p(np.negative(share_failed))))


def share_at(height: ArrayLike) -> Floats:
    """F = 1 − exp(−e^X)."""
    return np.asarray(-np.expm1(-np.exp(np.minimum(height, 50.0))))


def _orders(sample: Sample, numbers: Ints) -> _Orders:
    if sample.last_good is not None:
        raise NoFitError(
            Phrase(
                "Inspection data have no exact lives, so their failures cannot be ranked. "
                "Use {method=weibull2}."
            ),
            code="not_applicable",
        )
    sample.refuse_late_entry("A method that ranks the failures")
    if sample.failures == 0:
        return _Orders(np.empty(0), np.empty(0), sample.tested, 1)
    sample = sample.started
    tied = sample.counts[sample.failed]
    earlier = np.cumsum(tied) - tied
    row = np.searchsorted(earlier, numbers) - 1
    lives = sample.lives[sample.failed][row]
    if infer_design(sample) == "sudden_death" and (size := sample.sudden_death_size):
        return _Orders(lives, numbers.astype(float), sample.failures, size)

    # Johnson: each failure takes the share 1/(at risk + 1) of the orders not yet used.
    at_risk = np.cumsum(sample.counts[::-1])[::-1][sample.failed].astype(float)
    log_kept = np.log1p(-tied / (at_risk + 1))
    in_row = numbers - earlier[row]
    log_unused = (np.cumsum(log_kept) - log_kept)[row] + np.log1p(-in_row / (at_risk[row] + 1))
    orders = np.clip(-(sample.tested + 1) * np.expm1(log_unused), 1, sample.tested)
    return _Orders(lives, orders, sample.tested, 1)


def _thinned(failures: int, at_most: int) -> Ints:
    if failures <= at_most:
        return np.arange(1, failures + 1)
    # Even steps in the logit of the order keep every one of the first and last few failures.
    reach = np.log(failures)
    shares = 1 / (1 + np.exp(-np.linspace(-reach, reach, at_most)))
    return np.unique(np.clip(np.rint(shares * (failures + 1)), 1, failures).astype(np.int64))
