"""The processor time that a request costs the server, over that of /health.

It counts the web processes, PostgreSQL and Valkey. The requests take turns, so that a change in
the machine's speed meets them all alike.
"""

import time
from collections.abc import Sequence
from pathlib import Path
from statistics import median

import psutil

from benchmarks.lab import campaigns_csv, joined_worker, new_lab, print_table
from tests.support.service import API, Lab

CAMPAIGNS = 1_000
ROUNDS = 7
SECONDS_A_ROUND = 0.5


def processor_seconds(processes: Sequence[psutil.Process]) -> float:
    """From the scheduler, which counts nanoseconds where psutil counts hundredths."""
    threads = (
        file for one in processes for file in Path(f"/proc/{one.pid}/task").glob("*/schedstat")
    )
    return sum(int(file.read_text().split()[0]) for file in threads) / 1e9


def cost(lab: Lab, path: str) -> float:
    lab.http.get(path).raise_for_status()
    servers = [
        one for one in lab.process.descendants() if "autovacuum" not in "".join(one.cmdline())
    ]
    before, deadline, requests = processor_seconds(servers), time.monotonic() + SECONDS_A_ROUND, 0
    while time.monotonic() < deadline:
        lab.http.get(path).raise_for_status()
        requests += 1
    return (processor_seconds(servers) - before) / requests


def fill(lab: Lab) -> dict[str, str]:
    """Returns the address of each request."""
    with joined_worker(lab, 2):
        lab.post("/imports", content=campaigns_csv(CAMPAIGNS))
        ranking = lab.run("/rankings")
        lab.settle()
    lab.sql("ANALYZE")
    key = "c00011"
    [fit] = lab.items(f"/campaigns/{key}/fits")
    return {
        "/health": "/health",
        "A campaign": f"{API}/campaigns/{key}",
        "A ranking": f"{API}/rankings/{ranking['id']}",
        "A campaign's page": f"/campaigns/{key}",
        "The same plot again": f"/campaigns/{key}/fits/{fit['id']}/weibull.svg",
    }


def report(lab: Lab, paths: dict[str, str]) -> None:
    rounds = [{name: cost(lab, path) for name, path in paths.items()} for _ in range(ROUNDS)]
    rows = [
        (
            name,
            f"{1000 * median(one[name] for one in rounds):.2f}",
            f"{median(one[name] / one['/health'] for one in rounds):.1f}",
        )
        for name in paths
    ]
    print_table(("Request", "Processor time, ms", "Over /health"), rows)


def main() -> None:
    with new_lab(workers=0) as lab:
        report(lab, fill(lab))


if __name__ == "__main__":
    main()
