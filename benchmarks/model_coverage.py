"""How often the truth lies below each bound of the methods other than weibull2 and lognormal.

Run `python -m benchmarks.model_coverage [WORD ...]`; words select cases by their names.
The cases are in model_cases.py.
"""

import sys
from collections import defaultdict

import numpy as np

from bearinglife.errors import NoFitError
from benchmarks.model_cases import CASES

LEVELS = (5, 10, 50, 90, 95)
ALLOWED_POINTS = 3.5


def study(case):
    """For each quantity: the percentage of tests with the truth below the bound at each level."""
    generator, below, refused = np.random.default_rng(0), defaultdict(list), 0
    for seed in range(case.tests):
        try:
            found = case.run(generator, seed)
        except NoFitError:
            refused += 1
            continue
        for quantity, (truth, bounds) in found.items():
            below[quantity].append([truth < bounds[level] for level in LEVELS])
    return {quantity: 100 * np.mean(rows, axis=0) for quantity, rows in below.items()}, refused


def cell(level, share):
    """Bold where a bound fails more often than it may. Level 50 is an estimate, and no bound."""
    excess = (share - level) * np.sign(50 - level)
    return f"**{share:.1f}**" if excess > ALLOWED_POINTS else f"{share:.1f}"


def main():
    print(f"| Case | Warning | Tests | Quantity | {' | '.join(map(str, LEVELS))} |")
    print("|---" * (4 + len(LEVELS)) + "|")
    for case in CASES:
        if not all(word in case.name for word in sys.argv[1:]):
            continue
        shares, refused = study(case)
        start = f"{case.name} | {case.warning} | {case.tests - refused:,}"
        for quantity, row in shares.items():
            name = f"{quantity} (beyond the data)" if quantity in case.beyond else quantity
            print(f"| {start} | {name} | {' | '.join(map(cell, LEVELS, row))} |", flush=True)
            start = "| |"


if __name__ == "__main__":
    main()
