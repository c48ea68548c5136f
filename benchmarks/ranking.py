"""Ten models over 1,000 and 10,000 campaigns, through the service with two workers.

With --against, the same run also measures another installation, such as the first release.
"""

import argparse
import resource
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psutil

from benchmarks.lab import campaigns_csv, joined_worker, measuring, new_lab, print_table
from tests.support.commands import COMMAND, run_command


@contextmanager
def installation(python: str) -> Iterator[None]:
    """Every service and command that is started meanwhile is that of this interpreter."""
    own, COMMAND[0] = COMMAND[0], python
    try:
        yield
    finally:
        COMMAND[0] = own


def processor_seconds(lab, worker) -> float:
    """Of the workers and PostgreSQL. The web server only answers our polling."""
    total = 0.0
    database = [each for each in lab.process.descendants() if each.name() == "postgres"]
    for process in (*worker.descendants(), *database):
        with suppress(psutil.NoSuchProcess):
            total += sum(process.cpu_times()[:4])
    return total


def measure(count: int) -> dict[str, float]:
    with new_lab(workers=0) as lab:
        lab.post("/imports", content=campaigns_csv(count))
        models = ["own", "iso281-basic"]
        for number in range(8):
            exponents = {"ball_exponent": 3 + number / 5, "roller_exponent": 3.4 + number / 5}
            model = {"key": f"variant-{number}", "base": models[number % 2], **exponents}
            models.append(lab.post("/models", model)["key"])
        # Otherwise these jobs would make the fits, and the ranking would look quick.
        for job in lab.items("/jobs"):
            lab.post(f"/jobs/{job['id']}/cancel")

        with joined_worker(lab, 2) as worker:
            spent = [processor_seconds(lab, worker)]
            with measuring(worker.descendants()) as first:
                assert lab.run("/rankings", {"models": models})["campaigns"] == count
            spent.append(processor_seconds(lab, worker))
            with measuring() as again:
                lab.post("/imports", content=campaigns_csv(1, "new"))
                assert lab.run("/rankings", {"models": models})["campaigns"] == count + 1
            spent.append(processor_seconds(lab, worker))
        assert lab.sql("SELECT count(*) FROM fits") == [(count + 1,)]
    return {
        "First ranking, s": first.seconds,
        "First ranking, processor s": spent[1] - spent[0],
        "Growth of a worker's memory, MB": first.megabytes,
        "After one new campaign, s": again.seconds,
        "After one new campaign, processor s": spent[2] - spent[1],
    }


def measure_demo() -> dict[str, float]:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    with measuring() as cost:
        ran = run_command("demo")
    assert ran.returncode == 0, ran.stderr
    spent = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    return {"Demo, s": cost.seconds, "Demo, processor s": spent}


def compare(titles: tuple[str, str], first: dict[str, float], second: dict[str, float]) -> None:
    rows = [
        (name, f"{first[name]:.3g}", f"{value:.3g}", f"{value / first[name]:.2f}")
        for name, value in second.items()
    ]
    print_table(("", *titles, "Ratio"), rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", metavar="PYTHON", help="The other installation's interpreter.")
    parser.add_argument("--campaigns", type=int, default=10_000)
    parser.add_argument("--demo", action="store_true", help="Time only the demo; needs --against.")
    options = parser.parse_args()
    count = options.campaigns
    if options.demo and not options.against:
        sys.exit("--demo needs --against.")
    own = measure_demo() if options.demo else measure(count)
    if not options.demo:
        compare((f"{count // 10:,} campaigns", f"{count:,} campaigns"), measure(count // 10), own)
    if options.against:
        with installation(options.against):
            other = measure_demo() if options.demo else measure(count)
        compare(("The other", "This one"), other, own)


if __name__ == "__main__":
    main()
