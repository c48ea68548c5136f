"""32 clients read and write without pause, while the workers fit and rank."""

import random
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

import numpy as np

from benchmarks.lab import campaigns_csv, new_lab, print_table
from tests.support.campaigns import campaign
from tests.support.service import Api

SIZES = (1_000, 10_000)
CLIENTS = 32
SECONDS = 40
SHARE_OF_WRITES = 0.1


@dataclass
class Tally:
    reads: list[float] = field(default_factory=list)
    statuses: list[int] = field(default_factory=list)
    created: list[str] = field(default_factory=list)
    appended: list[str] = field(default_factory=list)


def client(url: str, number: int, count: int, deadline: float) -> Tally:
    api, tally, chance = Api(url), Tally(), random.Random(number)
    while (started := time.monotonic()) < deadline:
        key, mark = f"c{chance.randrange(count):05d}", f"w{number}-{len(tally.statuses)}"
        if chance.random() > SHARE_OF_WRITES:
            own = f"/campaigns/{key}"
            lists = [f"/campaigns?limit=50&cursor={key}", "/jobs?limit=20&kind=scoring", "/history"]
            answer = api.send("GET", chance.choice([own, f"{own}/scores", f"{own}/fits", *lists]))
            tally.reads.append(time.monotonic() - started)
        elif chance.random() < 0.5:
            answer = api.send("POST", "/campaigns", campaign(mark))
            tally.created += [mark] * answer.is_success
        else:
            row = {"life": 1, "status": "suspension", "specimen": mark}
            answer = api.send("POST", f"/campaigns/{key}/observations", [row])
            tally.appended += [mark] * answer.is_success
        tally.statuses.append(answer.status_code)
    return tally


def measure(count: int) -> dict[str, float]:
    with new_lab(workers=2) as lab, ThreadPoolExecutor(CLIENTS) as pool:
        lab.post("/imports", content=campaigns_csv(count))
        lab.run("/rankings")
        deadline = time.monotonic() + SECONDS
        running = [pool.submit(client, lab.url, n, count, deadline) for n in range(CLIENTS)]
        while time.monotonic() < deadline:
            lab.post("/rankings", {})
            time.sleep(10)
        tallies = [future.result() for future in running]
        lab.settle()
        newest = (
            "SELECT specimen FROM observations o, revisions r, campaigns c WHERE o.revision_id = "
            "r.id AND r.campaign_id = c.id AND r.revision = c.revision AND specimen IS NOT NULL"
        )
        stored = {row[0] for row in lab.sql(f"SELECT key FROM campaigns UNION {newest}")}
        [[unsuccessful]] = lab.sql("SELECT count(*) FROM jobs WHERE state <> 'succeeded'")
    statuses = [status for tally in tallies for status in tally.statuses]
    written = {mark for tally in tallies for mark in tally.created + tally.appended}
    median, slow = 1000 * np.percentile([t for tally in tallies for t in tally.reads], [50, 95])
    return {
        "Requests a second": len(statuses) / SECONDS,
        "Answers of 400 or above": sum(status >= 400 for status in statuses),
        "Acknowledged writes": len(written),
        "Of those, missing": len(written - stored),
        "Jobs that did not succeed": unsuccessful,
        "Read, median, ms": median,
        "Read, 95th percentile, ms": slow,
    }


def main() -> None:
    small, large = (measure(count) for count in SIZES)
    rows = [
        (name, f"{few:,.0f}", f"{large[name]:,.0f}", f"{large[name] / few:.2f}" if few else "")
        for name, few in small.items()
    ]
    print_table(("", *(f"{count:,} campaigns" for count in SIZES), "Ratio"), rows)


if __name__ == "__main__":
    main()
