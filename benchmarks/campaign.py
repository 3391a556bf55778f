"""Time and memory of `dlg run` on 100 and 1,000 cases, and of resuming the finished runs.

Run it as ``python benchmarks/campaign.py``. The target is a ratio of times of at most 12.
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

from dlg.campaign import read_campaign

# Ten courses in each sea. Both sizes span the same seas, so their cases cost the same on average.
CASE_FILE = """
[waves]
exposure = "3h"
headings = [0, 45, 120, 150, 180]
speeds = [0, 6]
n = 50

[[sea]]
hs = 4
tp = {periods}

[[response]]
name = "bending"
model = "cort"
"""


def measure(case_file: Path, out: Path) -> tuple[float, ...]:
    """Seconds, CPU seconds, and the peak megabytes of the main process and its largest worker."""
    words = [sys.executable, "-m", "dlg", "run", case_file, "--out", out]
    start, used, own, worker = time.perf_counter(), sum(os.times()[2:4]), 0, 0
    process = psutil.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    while process.poll() is None:
        with suppress(psutil.NoSuchProcess):
            own = max(own, process.memory_info().rss)
            worker = max([worker, *(child.memory_info().rss for child in process.children())])
        time.sleep(0.05)
    seconds = time.perf_counter() - start
    if process.returncode:
        sys.exit(process.stderr.read().decode())
    return seconds, sum(os.times()[2:4]) - used, own / 1e6, worker / 1e6


def row(cases: int) -> tuple[float, ...]:
    seas = cases // 10
    periods = 8 + 4 * (np.arange(seas) + 0.5) / seas
    with tempfile.TemporaryDirectory() as home:
        case_file, out = Path(home, "case.toml"), Path(home, "out")
        case_file.write_text(CASE_FILE.format(periods=periods.round(6).tolist()))
        figures = measure(case_file, out)
        if sum(case.status == "done" for case in read_campaign(out)) != cases:
            sys.exit(f"the campaign did not finish {cases} cases")
        return (*figures, measure(case_file, out)[0])


def main() -> None:
    small, large = row(100), row(1000)
    print("| Cases | Time (s) | CPU (s) | Main process (MB) | Worker (MB) | Second run (s) |")
    print("|---|---|---|---|---|---|")
    for label, (seconds, cpu, own, worker, again) in (("100", small), ("1,000", large)):
        print(f"| {label} | {seconds:.1f} | {cpu:.1f} | {own:.0f} | {worker:.0f} | {again:.1f} |")
    ratios = (f"{b / a:.2f}" if a else "" for a, b in zip(small, large, strict=True))
    print(f"| Ratio | {' | '.join(ratios)} |")


if __name__ == "__main__":
    main()
