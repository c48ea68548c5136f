"""What the benchmarks of the running service share. They read /proc, so they need Linux."""

import re
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import psutil

from tests.support.service import Lab, Process, open_folder, serving, wait_for

_TYPES = ("deep_groove_ball", "angular_contact_ball", "cylindrical_roller")
# Fifty designs: 20 to 65 bearings, stopped at the 4th to 20th failure.
DESIGNS = [(tested, failures) for tested in range(20, 70, 5) for failures in (4, 6, 8, 12, 20)]


@dataclass
class Cost:
    seconds: float = 0
    megabytes: float = 0


@contextmanager
def new_lab(workers: int) -> Iterator[Lab]:
    with open_folder() as folder, serving(folder, workers=workers) as lab:
        yield lab


@contextmanager
def joined_worker(lab: Lab, processes: int) -> Iterator[Process]:
    with Process("worker", "--processes", processes, data_dir=lab.data_dir) as worker:
        wait_for(lambda: lab.http.get("/ready").json()["workers"] == processes, "the worker")
        yield worker


@contextmanager
def measuring(processes: Sequence[psutil.Process] = ()) -> Iterator[Cost]:
    """The wall time, and the most that one of the processes grew."""

    def kilobytes(process: psutil.Process, field: str) -> int:
        status = Path(f"/proc/{process.pid}/status").read_text()
        return int(re.findall(rf"{field}:\s+(\d+)", status)[0])

    before = [kilobytes(process, "VmRSS") for process in processes]
    cost, started = Cost(), time.perf_counter()
    yield cost
    cost.seconds = time.perf_counter() - started
    peaks = [kilobytes(process, "VmHWM") for process in processes]
    cost.megabytes = max((peak - rest for peak, rest in zip(peaks, before, strict=True)), default=0)
    cost.megabytes /= 1024


def campaigns_csv(count: int, prefix: str = "c") -> str:
    """Simulated campaigns with their observations, the designs in turn."""
    generator = np.random.default_rng(count)
    lines = ["campaign,bearing_type,load_ratio,life,status,count,life_unit,predicted_l10[own]"]
    for number in range(count):
        tested, failures = DESIGNS[number % len(DESIGNS)]
        ratio = round(generator.uniform(0.1, 0.4), 3)
        l10 = ratio**-3.5
        lives = np.sort(l10 * (generator.exponential(size=tested) / -np.log(0.9)) ** (1 / 1.5))
        rows = [f"{life:.6g},failure,1" for life in lives[:failures]]
        rows += [f"{lives[failures - 1]:.6g},suspension,{tested - failures}"] * (tested > failures)
        start = f"{prefix}{number:05d},{_TYPES[number % 3]},{ratio}"
        lines += [f"{start},{row},mrev,{l10:.5g}" for row in rows]
    return "\n".join(lines)


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (headers, ["---"] * len(headers), *rows):
        print(f"| {' | '.join(map(str, row))} |", flush=True)
