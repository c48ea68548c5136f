"""What the models from the geometry add to a ranking's time. Usage: [number of campaigns].

Every campaign is a ball bearing of its own size under a combined load, so that each needs its own
Hertz contacts and its own balance of the balls, and all six models give it a life.
"""

import sys

import numpy as np
import psutil

from benchmarks.lab import DESIGNS, joined_worker, measuring, new_lab, print_table
from tests.support.service import Lab, Process

EARLIER = ["iso281-basic", "iso281-modified", "lundberg-palmgren"]
ADDED = ["zaretsky", "iso281-geometry", "iso16281-reference"]
# What is deleted before the ranking.
CASES = {
    "First ranking": "TRUNCATE fits, scores CASCADE",
    "With the fits stored": "TRUNCATE scores CASCADE",
    "With the scores stored too": None,
}
_HEADER = (
    "campaign,bearing_type,life_unit,rolling_elements,element_diameter_mm,pitch_diameter_mm,"
    "radial_clearance_mm,dynamic_load_rating_n,static_load_rating_n,f0,fatigue_load_limit_n,"
    "radial_load_n,axial_load_n,viscosity_ratio,contamination_factor,stle_a2,life,status,count"
)


def campaigns_csv(count: int) -> str:
    generator, lines = np.random.default_rng(count), [_HEADER]
    for number in range(count):
        tested, failures = DESIGNS[number % len(DESIGNS)]
        balls, size = int(generator.integers(7, 17)), generator.uniform(5, 20)
        rating, ratio = 75 * balls ** (2 / 3) * size**1.8, generator.uniform(0.1, 0.3)
        static = 14 * balls * size**2
        sizes = (balls, size, size * balls * generator.uniform(0.5, 0.6), size / 1000)
        loads = (ratio * rating, ratio * rating * generator.uniform(0.1, 0.6))
        values = (*sizes, rating, static, 14, static / 22, *loads, 2, 0.6, 3)
        start = f"c{number:05d},deep_groove_ball,mrev," + ",".join(
            f"{v:.4f}".rstrip("0").rstrip(".") for v in values
        )
        lives = ratio**-3.5 * (np.sort(generator.exponential(size=tested)) / -np.log(0.9)) ** (
            2 / 3
        )
        lines += [f"{start},{life:.6g},failure,1" for life in lives[:failures]]
        if tested > failures:
            lines.append(f"{start},{lives[failures - 1]:.6g},suspension,{tested - failures}")
    return "\n".join(lines)


def rank(lab: Lab, worker: Process, models: list[str], count: int) -> tuple[float, float]:
    """The wall time, and the processor time of the workers."""

    def used(processes: list[psutil.Process]) -> float:
        return sum(sum(process.cpu_times()[:2]) for process in processes)

    before = used(worker.descendants())
    with measuring() as cost:
        ranking = lab.run("/rankings", {"models": models})
    assert (ranking["campaigns"], len(ranking["models"])) == (count, len(models))
    return cost.seconds, used(worker.descendants()) - before


def measure(lab: Lab, models: list[str], count: int) -> list[tuple[float, float]]:
    """With new workers, which remember no simulated design and no contact."""
    times = []
    with joined_worker(lab, 2) as worker:
        for deletion in CASES.values():
            if deletion:
                lab.sql(deletion)
            times.append(rank(lab, worker, models, count))
    return times


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 10_000
    with new_lab(workers=0) as lab:
        lab.post("/imports", content=campaigns_csv(count))
        # Otherwise these jobs would make the fits, and the ranking would look quick.
        for job in lab.items("/jobs"):
            lab.post(f"/jobs/{job['id']}/cancel")
        three, six = (measure(lab, models, count) for models in (EARLIER, EARLIER + ADDED))
    rows = [
        (
            name,
            f"{few[0]:.3g}",
            f"{many[0]:.3g}",
            f"{many[0] / few[0]:.2f}",
            f"{many[1] / few[1]:.2f}",
        )
        for name, few, many in zip(CASES, three, six, strict=True)
    ]
    headers = (f"{count:,} campaigns", "3 models, s", "6 models, s", "Ratio", "In processor time")
    print_table(headers, rows)


if __name__ == "__main__":
    main()
