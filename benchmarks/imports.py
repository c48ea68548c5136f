"""100,000 and 1,000,000 rows of CSV, from the request to the commit."""

import numpy as np

from benchmarks.lab import Cost, measuring, new_lab, print_table

SIZES = (100_000, 1_000_000)


def measure(rows: int, per_campaign: int) -> Cost:
    lives = 1000 * np.random.default_rng(rows).weibull(1.5, rows) + 0.01
    lines = [
        f"c{number // per_campaign},{life:.2f},{'S' if number % 5 else 'F'}"
        for number, life in enumerate(lives)
    ]
    content = "\n".join(["campaign,Life (h),status", *lines]).encode()
    with new_lab(workers=0) as lab:
        python = [process for process in lab.process.descendants() if "api" in process.cmdline()]
        with measuring(python) as cost:
            lab.post("/imports", content=content, params={"bearing_type": "deep_groove_ball"})
        assert lab.sql("SELECT count(*) FROM observations") == [(rows,)]
    return cost


def main() -> None:
    rows = []
    for name, per_campaign in (("Campaigns of 100 rows", 100), ("One campaign", max(SIZES))):
        small, large = (measure(count, per_campaign) for count in SIZES)
        cells = [f"{cost.seconds:.1f} s, {cost.megabytes:.0f} MB" for cost in (small, large)]
        ratios = (large.seconds / small.seconds, large.megabytes / small.megabytes)
        rows.append((name, *cells, *(f"{ratio:.1f}" for ratio in ratios)))
    print_table(("", *(f"{count:,} rows" for count in SIZES), "Time ratio", "Memory ratio"), rows)


if __name__ == "__main__":
    main()
