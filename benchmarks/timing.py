"""What the benchmarks share: a clock, the thesis's spectrum, and rows as Markdown and JSON."""

import argparse
import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

import dlg
from dlg import _core


def best_time(work, seconds=1.0, least=3, rest=0.3):
    """The shortest of several runs, and the last result."""
    # Idle BLAS and OpenMP threads spin for a while, and would slow whatever is timed next.
    time.sleep(rest)
    times, end = [], time.perf_counter() + seconds
    while len(times) < least or time.perf_counter() < end:
        result = None  # frees the last one, so that memory is as on a first call
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def best_times(works, seconds=1.0, rounds=5):
    """The best time of each. They take turns, so that a busy spell slows them all."""
    turns = [
        [best_time(work, seconds / rounds, 2, 0.05)[0] for work in works] for _ in range(rounds)
    ]
    return np.min(turns, axis=0).tolist()


def run_fortran(name):
    """The numbers that a program in this folder prints."""

    def output(*command, **options):
        return subprocess.check_output(command, text=True, **options).split()

    flags = output(sys.executable, "-m", "dlg", "config", "--fflags", "--libs")
    with tempfile.TemporaryDirectory() as folder:
        output("gfortran", "-O3", Path(__file__).resolve().with_name(name), *flags, cwd=folder)
        return [float(word) for word in output("./a.out", cwd=folder)]


def thesis_amplitudes(size, tp=8.106, band=(0.451, 4.005)):
    """Alford's "ITTC, Tp = 7.5 s" spectrum, which really peaks at 8.106 s, in sigmas."""
    a = np.sqrt(dlg.bretschneider(hs=1, tp=tp)(np.linspace(*band, size)))
    return a / np.sqrt(a @ a / 2)


def duration(seconds):
    if seconds >= 1:
        return f"{seconds:.3g} s"
    return f"{seconds * 1e3:.3g} ms" if seconds >= 1e-3 else f"{seconds * 1e6:.3g} µs"


def hardware():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    return (
        f"{names[0] if names else platform.processor()}, {os.cpu_count()} cores, "
        f"{_core.cpu_variant()} kernels, Python {platform.python_version()}, NumPy {np.__version__}"
    )


def print_table(header, rows):
    print("| " + " | ".join(header) + " |\n|" + "---|" * len(header), flush=True)
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()


@dataclass(frozen=True)
class Row:
    """Some work beside its baseline, both in `unit`. It has one goal, or none."""

    work: str
    baseline: str
    theirs: float | None
    """None if the baseline is not installed."""
    ours: float
    check: str = ""
    faster: float | None = None
    """The goal: at least so many times faster."""
    within: float | None = None
    """The goal: at most so many times the baseline."""
    unit: str = "s"

    @property
    def met(self):
        if self.theirs is None or not (self.faster or self.within):
            return None
        return bool(self.ours <= self.theirs * (self.within or 1 / self.faster))

    def cells(self):
        show = duration if self.unit == "s" else lambda size: f"{size:,.0f} {self.unit}"
        goal = f"{self.faster} times" if self.faster else ""
        goal = (f"at most {self.within}" if self.within else goal) + ", missed" * (
            self.met is False
        )
        if self.theirs is None:
            return self.work, self.baseline, "not installed", show(self.ours), "", goal, ""
        gain = self.theirs / self.ours
        ratio = f"{gain:,.{0 if gain > 20 else 1}f} times faster"
        ratio = (
            ratio
            if self.faster or (gain > 1 and not self.within)
            else f"{1 / gain:.2f} times as much"
        )
        return self.work, self.baseline, show(self.theirs), show(self.ours), ratio, goal, self.check


def parts_parser(description, parts):
    """The options of a benchmark made of parts, each a function that yields rows."""
    named = {part.__name__: part for part in parts}

    def part(name):
        if name not in named:
            raise argparse.ArgumentTypeError(f"choose from {', '.join(named)}")
        return named[name]

    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("parts", nargs="*", type=part, default=parts, help=", ".join(named))
    parser.add_argument("--json", type=Path, metavar="FILE", help="write the rows there too")
    return parser


def report(rows, file=None):
    """Print the rows as they come, and then write them to a JSON file."""
    kept = []

    def cells():
        for row in rows:
            kept.append(asdict(row) | {"met": row.met})
            yield row.cells()

    print(hardware(), end="\n\n")
    print_table(["work", "beside", "that takes", "dlg takes", "ratio", "goal", "check"], cells())
    if file:
        file.parent.mkdir(parents=True, exist_ok=True)
        found = {"version": dlg.__version__, "hardware": hardware(), "rows": kept}
        file.write_text(json.dumps(found, indent=1) + "\n")
