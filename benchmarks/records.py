"""What searching and reading campaigns costs the service: python -m benchmarks.records

Processor time of the web processes and PostgreSQL together, for each request.
"""

import argparse
import statistics
from contextlib import suppress

import psutil

from benchmarks.lab import campaigns_csv, joined_worker, new_lab, print_table
from tests.support.service import Lab

_ROUNDS = 5
_SEARCHES = {
    "One word, many matches": "search=100cr6",
    "Three words, few matches": "search=6206+100Cr6+lot-17",
    "A word of the stored bearing": "search=maker-3",
    "No match": "search=absent",
    "Three words, the last without a match": "search=ball+made+absent",
    "Filtered by lot": "lot=lot-17",
    "Sorted by date": "sort=-tested_on",
    "Sorted by load": "sort=load",
}


def made_up(number: int) -> dict[str, object]:
    return {
        "key": f"m{number:05}",
        "name": f"Made-up test {number}",
        "bearing": f"62{number % 20:02}",
        "bearing_type": "deep_groove_ball",
        "life_unit": "hours",
        "material": ("100Cr6", "M50", "440C")[number % 3],
        "lubricant": "ISO VG 68",
        "lot": f"lot-{number % 401}",
        "rig": f"rig-{number % 7}",
        "customer": f"Customer {number % 53}",
        "tested_on": f"{2000 + number % 25}-{1 + number % 12:02}-15",
        "attributes": {"Cage": ("PA66", "brass")[number % 2], "Order": str(number)},
        "conditions": {"radial_load_n": 3000 + number % 999, "speed_rpm": 6000},
        "observations": [{"life": 100 + number, "status": "failure", "specimen": f"S{number}"}],
    }


def milliseconds(lab: Lab, addresses: list[str], requests: int) -> list[float]:
    """The addresses take turns, so that a busy machine slows them alike."""

    def used() -> float:
        total = 0.0
        for process in lab.process.descendants():
            with suppress(psutil.NoSuchProcess):
                total += sum(process.cpu_times()[:2])
        return total

    rounds: dict[str, list[float]] = {address: [] for address in addresses}
    for _ in range(_ROUNDS):
        for address in addresses:
            before = used()
            for _ in range(requests):
                lab.http.get(address).raise_for_status()
            rounds[address].append(1000 * (used() - before) / requests)
    return [statistics.median(costs) for costs in rounds.values()]


def report(lab: Lab, named: dict[str, str], requests: int) -> None:
    costs = milliseconds(lab, list(named.values()), requests)
    rows = (
        (name, f"{cost:.1f}", f"{cost / costs[0]:.1f}")
        for name, cost in zip(named, costs, strict=True)
    )
    print_table(("Request", "ms", "Over the first"), rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--campaigns", type=int, default=10_000, help="How many are searched.")
    total = parser.parse_args().campaigns
    with new_lab(workers=0) as lab:
        for number in range(20):
            rated = {"dynamic_load_rating_n": 20_000}
            bearing = {"key": f"62{number:02}", "manufacturer": f"maker-{number}"}
            lab.post(
                "/bearings", bearing | {"bearing_type": "deep_groove_ball", "conditions": rated}
            )
        lab.post("/imports", content=campaigns_csv(1))
        with joined_worker(lab, 1):
            lab.settle()
        lab.post("/imports", [made_up(number) for number in range(1, 1000)])
        lab.sql("ANALYZE")
        one = {"A campaign": "/api/v1/campaigns/c00000", "Its page": "/campaigns/c00000"}
        report(lab, {"/health": "/health"} | one, 60)
        lab.post("/imports", [made_up(number) for number in range(1000, total)])
        lab.sql("ANALYZE")
        listed = {name: f"/api/v1/campaigns?{query}" for name, query in _SEARCHES.items()}
        report(lab, {"The plain list": "/api/v1/campaigns"} | listed, 15)
        pages = {"The list's page": "/campaigns", "No match": "/campaigns?search=absent"}
        report(lab, pages, 4)


if __name__ == "__main__":
    main()
