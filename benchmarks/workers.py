"""One worker against two, on long Monte Carlo jobs."""

import numpy as np

from benchmarks.lab import measuring, new_lab, print_table
from tests.support.campaigns import campaign, failures

JOBS = {
    "Rosemann, 100 failures, 20,000 runs": {"method": "rosemann", "runs": 20_000},
    "Weibull, 100 failures, 10,000,000 runs": {"runs": 10_000_000},
}


def measure(workers: int) -> list[tuple[float, object]]:
    # Rosemann's distribution with η 10, β 1.2, L0 2 and c 4.
    plain = 10 * np.random.default_rng(0).weibull(1.2, 100)
    lives = ((plain + 2) ** 4 - 2**4) ** (1 / 4)
    found = []
    with new_lab(workers) as lab:
        lab.post("/campaigns", campaign("long", observations=failures(lives.tolist())))
        lab.settle()
        for options in JOBS.values():
            with measuring() as cost:
                fit = lab.run("/campaigns/long/fits", options)
            found.append((cost.seconds, (fit["shape"], fit["l10"])))
    return found


def main() -> None:
    rows = [
        (name, f"{alone:.1f} s", f"{shared:.1f} s", f"{alone / shared:.2f}", first == second)
        for name, (alone, first), (shared, second) in zip(JOBS, measure(1), measure(2), strict=True)
    ]
    print_table(("Job", "One worker", "Two workers", "Speed-up", "Same bounds"), rows)


if __name__ == "__main__":
    main()
