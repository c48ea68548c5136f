"""Reading a clean file of a million rows, beside an earlier release.

    python -m benchmarks.reading PYTHON [ROWS]

PYTHON is the interpreter of an environment in which that release is installed. Needs Linux.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.lab import print_table

# Runs in both releases. The processor time includes that of the process that unpacks a workbook.
_READ = """
import json, os, re, resource, sys
from bearinglife.files import reading
content = open(sys.argv[1], "rb").read()
options = reading.ReadOptions(bearing_type="deep_groove_ball")
before = sum(os.times()[:4])
found = reading.read_campaigns(content, "lot", options)
seconds = sum(os.times()[:4]) - before
own = int(re.search(r"VmHWM:\\s+(\\d+)", open("/proc/self/status").read())[1])
peak = max(own, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
print(json.dumps([seconds, peak / 1024, sum(len(c.observations) for c in found.campaigns)]))
"""


def write_files(folder: Path, rows: int) -> dict[str, Path]:
    import xlsxwriter

    lives = (1000 * np.random.default_rng(rows).weibull(1.5, rows) + 0.01).round(2).tolist()
    units = [(number, life, "S" if number % 5 else "F") for number, life in enumerate(lives)]
    texts = {
        "One campaign": ["Life (h),status", *(f"{life},{status}" for _, life, status in units)],
        "Campaigns of 100 rows": [
            "campaign,specimen,Life (h),status",
            *(f"c{number // 100},b{number},{life},{status}" for number, life, status in units),
        ],
    }
    files = {name: folder / f"{number}.csv" for number, name in enumerate(texts)}
    for name, lines in texts.items():
        files[name].write_text("\n".join(lines))
    workbook = files["One campaign in xlsx, a fifth of the rows"] = folder / "lot.xlsx"
    with xlsxwriter.Workbook(workbook, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Life (h)", "status"], book.add_format({"bold": True}))
        for number, life, status in units[: rows // 5]:
            sheet.write_row(number + 1, 0, [life, status])
    return files


def measure(python: str, path: Path) -> list[float]:
    """Seconds of processor time, megabytes at the peak, and the rows read."""
    finished = subprocess.run([python, "-P", "-c", _READ, path], capture_output=True, check=True)
    return list(json.loads(finished.stdout))


def main() -> None:
    earlier, rows = sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 1_000_000
    table = []
    with tempfile.TemporaryDirectory() as folder:
        for name, path in write_files(Path(folder), rows).items():
            then, now = measure(earlier, path), measure(sys.executable, path)
            assert then[2] == now[2]
            costs = (
                f"{seconds:.1f} s, {megabytes:.0f} MB" for seconds, megabytes, _ in (then, now)
            )
            table.append((name, *costs, f"{now[0] / then[0]:.2f}", f"{now[1] / then[1]:.2f}"))
    print_table((f"{rows:,} rows", "Earlier", "This release", "Time ratio", "Memory ratio"), table)


if __name__ == "__main__":
    main()
