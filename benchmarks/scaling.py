"""How time and memory grow with the size of the job."""

import ctypes
import platform
import subprocess
import sys

import numpy as np
from timing import Row, best_times, parts_parser, report, thesis_amplitudes

import dlg
from dlg.linear.synthesis import synthesize
from dlg.plot.style import finish, new_figure, save_figure

FACTORS = (1, 2, 5, 10)


def sampling(size=501, n=10_000):
    a = thesis_amplitudes(size)
    return lambda: dlg.sample_phases(a, tev=5, n=n, rng=1, threads=1)


def synthesis(size=501, n=2000, steps=2048, jitter=0.0):
    omega, a = np.linspace(0.5, 14, size), thesis_amplitudes(size)
    phase = np.random.default_rng(1).uniform(-np.pi, np.pi, (n, size))
    t = (np.arange(steps) + jitter * np.sin(np.arange(steps))) * 100 / 2048
    return lambda: synthesize(omega, a, phase, t, threads=1)


def fit(size):
    a = thesis_amplitudes(size)
    return lambda: dlg.fit_phases(a, tev=5)


GROWTH = {
    "sampling, N from 501": (lambda k: sampling(size=500 * k + 1), 12),
    "sampling, n from 10,000": (lambda k: sampling(n=10_000 * k), 12),
    "synthesis, N from 501": (lambda k: synthesis(size=500 * k + 1), 12),
    "synthesis, n from 2,000": (lambda k: synthesis(n=2000 * k), 12),
    "synthesis, steps from 2,048": (lambda k: synthesis(steps=2048 * k), 12),
    "synthesis, uneven times from 2,048": (lambda k: synthesis(steps=2048 * k, jitter=0.4), 12),
    "fit, N from 101": (lambda k: fit(100 * k + 1), 40),
}

# VmHWM, unlike getrusage, does not inherit the parent's peak.
MEMORY_SCRIPT = """
import numpy as np, dlg
def peak():
    return next(1024 * int(s.split()[1]) for s in open("/proc/self/status") if "VmHWM" in s)
case = dict(sea=dlg.jonswap(hs=5, tp=10), tev=5, components=501, rng=1)
t = np.linspace(-50, 50, 2048)
waves = dlg.generate(n=10_000, **case)
before = peak()
{}
print(size, peak() - before, peak())
"""
STREAM = """
blocks = dlg.generate_blocks(n=1_000_000, **case)
size = sum(block.phase.nbytes for block in blocks if block.extremes.min() > 0)
"""


def memory():
    def measure(code):
        command = [sys.executable, "-c", MEMORY_SCRIPT.format(code)]
        return [int(word) / 1e6 for word in subprocess.check_output(command).split()]

    if sys.platform != "linux":
        return
    for work, code in {
        "100,000 waves": "size = dlg.generate(n=100_000, **case).phase.nbytes",
        "10,000 series": "size = waves.response(t).nbytes",
        "10,000 series at uneven times": "size = waves.response(t**3 / 2500).nbytes",
        "100 series of 204,800 uneven times": (
            "size = waves[:100].response(np.linspace(-5, 5, 204_800) ** 3).nbytes"
        ),
    }.items():
        size, added, _ = measure(code)
        yield Row(f"memory for {work}", "the result", size, added, within=2, unit="MB")
    size, _, peak = measure(STREAM)
    work = "the whole process, for 1,000,000 waves in blocks"
    yield Row(work, "all the blocks", size, peak, within=0.125, unit="MB")


def seconds(name, factors):
    # glibc would hand the usual size the memory of its last call, and only the large one new pages.
    if platform.libc_ver()[0] == "glibc":
        mallopt, trim_threshold, mmap_threshold = ctypes.CDLL(None).mallopt, -1, -3
        mallopt(trim_threshold, 2**24)
        mallopt(mmap_threshold, 2**23)
    return best_times([GROWTH[name][0](k) for k in factors], 0.6, rounds=3)


def growth():
    for name, (_, goal) in GROWTH.items():
        yield Row(f"{name}, tenfold", "that size", *seconds(name, (1, 10)), within=goal)


def plot(file):
    figure, axes = new_figure(1, 1)
    ax = np.ravel(axes)[0]
    ax.plot(FACTORS, FACTORS, "k--", label="in proportion")
    for name in GROWTH:
        times = np.array(seconds(name, FACTORS))
        ax.plot(FACTORS, times / times[0], "s-" if name.startswith("fit") else "o-", label=name)
    finish(ax, x="size, over the usual size", y="time, over the usual time", title="Growth")
    save_figure(figure, file)


if __name__ == "__main__":
    parser = parts_parser(__doc__, [growth, memory])
    parser.add_argument("--plot", metavar="FILE", help="draw time against size there")
    asked = parser.parse_args()
    report((row for part in asked.parts for row in part()), asked.json)
    if asked.plot:
        plot(asked.plot)
