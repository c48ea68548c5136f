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
    # In turns, and the better of two, since other machines' load moves single times by a fifth.
    rounds = [(measure(1), measure(2)) for _ in range(2)]
    rows = []
    for job, name in enumerate(JOBS):
        alone, shared = (min(pair[side][job][0] for pair in rounds) for side in (0, 1))
        same = len({repr(found[job][1]) for pair in rounds for found in pair}) == 1
        rows.append((name, f"{alone:.1f} s", f"{shared:.1f} s", f"{alone / shared:.2f}", same))
    print_table(("Job", "One worker", "Two workers", "Speed-up", "Same bounds"), rows)


if __name__ == "__main__":
    main()
