"""One worker against two, on long Monte Carlo jobs."""

import argparse

import numpy as np

from benchmarks.lab import joined_worker, measuring, new_lab, print_table
from tests.support.campaigns import campaign, failures

JOBS = {
    "Weibull, 100 failures, 10,000,000 runs": {"runs": 10_000_000},
    "Rosemann, 100 failures, 20,000 runs": {"method": "rosemann", "runs": 20_000},
}


def measure(workers: int, jobs: list[str]) -> list[tuple[float, float, object]]:
    """For each job: its seconds, the largest worker's peak memory in MB, and its bounds."""
    # Rosemann's distribution with η 10, β 1.2, L0 2 and c 4.
    plain = 10 * np.random.default_rng(0).weibull(1.2, 100)
    lives = ((plain + 2) ** 4 - 2**4) ** (1 / 4)
    found = []
    with new_lab(0) as lab, joined_worker(lab, workers) as worker:
        lab.post("/campaigns", campaign("long", observations=failures(lives.tolist())))
        lab.settle()
        processes = worker.descendants()
        for name in jobs:
            resting = max(process.memory_info().rss for process in processes) / 2**20
            with measuring(processes) as cost:
                fit = lab.run("/campaigns/long/fits", JOBS[name])
            found.append((cost.seconds, resting + cost.megabytes, (fit["shape"], fit["l10"])))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="only the Weibull job, once")
    quick = parser.parse_args().quick
    jobs = list(JOBS)[:1] if quick else list(JOBS)
    # In turns, and the better of two, since other machines' load moves single times by a fifth.
    rounds = [(measure(1, jobs), measure(2, jobs)) for _ in range(1 if quick else 2)]
    rows = []
    for job, name in enumerate(jobs):
        alone, shared = (min(pair[side][job][0] for pair in rounds) for side in (0, 1))
        memory = max(found[job][1] for pair in rounds for found in pair)
        same = len({repr(found[job][2]) for pair in rounds for found in pair}) == 1
        times = f"{alone:.1f} s", f"{shared:.1f} s", f"{alone / shared:.2f}"
        rows.append((name, *times, f"{memory:.0f} MB", same))
    headers = ("Job", "One worker", "Two workers", "Speed-up", "Largest worker", "Same bounds")
    print_table(headers, rows)


if __name__ == "__main__":
    main()
