"""What a daily update costs with its verdict, against a default fit of the same test.

    python -m benchmarks.daily_update

The two take turns on a service with two workers. The wait lasts from the request until the answer
can be read. Processor time is that of the whole service until it is idle, so for an update it
includes the fit and the scores of the new revision.
"""

import statistics
import time
from collections.abc import Callable
from contextlib import suppress

import psutil

from benchmarks.lab import new_lab, print_table
from tests.support.running import running_test
from tests.support.service import Lab

ROUNDS = 30
_POLL_SECONDS = 0.01
_IDLE = "SELECT count(*) = 0 FROM jobs WHERE state IN ('queued', 'running')"


def update(lab: Lab, _: int) -> None:
    lab.post("/campaigns/lot-7/progress", {"add_life": 24})
    time.sleep(_POLL_SECONDS)
    while lab.send("GET", "/campaigns/lot-7/verdict").status_code == 202:
        time.sleep(_POLL_SECONDS)


def fit(lab: Lab, number: int) -> None:
    # With a seed of its own, so that no stored fit is reused.
    job = lab.post("/campaigns/lot-7/fits", {"seed": number + 1})
    while job["state"] != "succeeded":
        time.sleep(_POLL_SECONDS)
        job = lab.get(f"/jobs/{job['id']}")


def processor_seconds(processes: list[psutil.Process]) -> float:
    total = 0.0
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            total += sum(process.cpu_times()[:2])
    return total


def measure(lab: Lab, task: Callable[[Lab, int], None], number: int) -> tuple[float, float]:
    processes = lab.process.descendants()
    before, started = processor_seconds(processes), time.perf_counter()
    task(lab, number)
    waited = time.perf_counter() - started
    while not lab.sql(_IDLE)[0][0]:
        time.sleep(5 * _POLL_SECONDS)
    return waited, processor_seconds(processes) - before


def main() -> None:
    with new_lab(workers=2) as lab:
        lab.post("/campaigns", running_test())
        for number in range(4):
            measure(lab, fit, ROUNDS + number)
        # It stays undecided, so each verdict also works out the life still needed.
        started = time.perf_counter()
        lab.call("PATCH", "/campaigns/lot-7", {"requirement": {"l10": 700, "stop_at_failures": 6}})
        lab.settle()
        print(f"The first verdict, with its simulation: {time.perf_counter() - started:.1f} s\n")
        rounds = [[measure(lab, task, n) for task in (fit, update)] for n in range(ROUNDS)]
    rows = []
    for title, column, average in (
        ("Wait", 0, statistics.median),
        ("Processor", 1, statistics.mean),
    ):
        fitting, updating = (average(pair[task][column] for pair in rounds) for task in (0, 1))
        rows.append(
            [title, f"{1000 * fitting:.0f}", f"{1000 * updating:.0f}", f"{updating / fitting:.1f}"]
        )
    print_table(["", "Default fit (ms)", "Update and verdict (ms)", "Ratio"], rows)


if __name__ == "__main__":
    main()
