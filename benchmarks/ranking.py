"""Ten models over 1,000 and 10,000 campaigns, through the service with two workers."""

from benchmarks.lab import campaigns_csv, joined_worker, measuring, new_lab, print_table

SIZES = (1_000, 10_000)


def measure(count: int) -> list[float]:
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
            with measuring(worker.descendants()) as first:
                assert lab.run("/rankings", {"models": models})["campaigns"] == count
            tasks = sum(line["message"] == "step" for line in worker.log())
            with measuring() as again:
                lab.post("/imports", content=campaigns_csv(1, "new"))
                assert lab.run("/rankings", {"models": models})["campaigns"] == count + 1
        assert lab.sql("SELECT count(*) FROM fits") == [(count + 1,)]
    return [first.seconds, first.megabytes, tasks, again.seconds, first.seconds / again.seconds]


def main() -> None:
    small, large = (measure(count) for count in SIZES)
    names = (
        "First ranking, s",
        "Growth of a worker's memory, MB",
        "Tasks",
        "After one new campaign, s",
        "First over second ranking",
    )
    rows = [
        (name, f"{few:.3g}", f"{many:.3g}", f"{many / few:.1f}")
        for name, few, many in zip(names, small, large, strict=True)
    ]
    print_table(("", *(f"{count:,} campaigns" for count in SIZES), "Ratio"), rows)


if __name__ == "__main__":
    main()
