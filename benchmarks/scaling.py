"""How time and memory grow with the size of the job. Give a file name to get the plot."""

import subprocess
import sys

import numpy as np
from timing import best_time, duration, print_table, thesis_amplitudes

import dlg
from dlg.linear.synthesis import synthesize
from dlg.plot.style import finish, new_figure, save_figure

FACTORS = (1, 2, 5, 10)


def sampling(size=501, n=10_000):
    a = thesis_amplitudes(size)
    return lambda: dlg.sample_phases(a, tev=5, n=n, rng=1)


def synthesis(size=501, n=2000, steps=2048):
    omega, a = np.linspace(0.5, 14, size), thesis_amplitudes(size)
    phase = np.random.default_rng(1).uniform(-np.pi, np.pi, (n, size))
    t = np.arange(steps) * 100 / 2048
    return lambda: synthesize(omega, a, phase, t)


def fit(size):
    a = thesis_amplitudes(size)
    return lambda: dlg.fit_phases(a, tev=5)


GROWTH = {
    "sampling, N from 501": (lambda k: sampling(size=500 * k + 1), 12),
    "sampling, n from 10,000": (lambda k: sampling(n=10_000 * k), 12),
    "synthesis, N from 501": (lambda k: synthesis(size=500 * k + 1), 12),
    "synthesis, n from 2,000": (lambda k: synthesis(n=2000 * k), 12),
    "synthesis, steps from 2,048": (lambda k: synthesis(steps=2048 * k), 12),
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

    for work, code in {
        "100,000 waves": "size = dlg.generate(n=100_000, **case).phase.nbytes",
        "10,000 series": "size = waves.response(t).nbytes",
    }.items():
        size, added, _ = measure(code)
        yield work, f"{size:.0f} MB", f"{added / size:.2f} times the result", "under 2"
    size, _, peak = measure(STREAM)
    yield "1,000,000 waves in blocks", f"{size:,.0f} MB", f"{peak:.0f} MB in all", "under 500 MB"


def main():
    times = {
        name: np.array([best_time(job(k), 0.7)[0] for k in FACTORS])
        for name, (job, _) in GROWTH.items()
    }
    rows = (
        (name, duration(t[0]), duration(t[-1]), f"{t[-1] / t[0]:.1f}", f"at most {GROWTH[name][1]}")
        for name, t in times.items()
    )
    print_table(["work", "usual size", "ten times", "ratio", "goal"], rows)
    if sys.platform == "linux":
        print_table(["work", "result", "peak memory", "goal"], memory())
    if sys.argv[1:]:
        figure, axes = new_figure(1, 1)
        ax = np.ravel(axes)[0]
        ax.plot(FACTORS, FACTORS, "k--", label="in proportion")
        for name, t in times.items():
            ax.plot(FACTORS, t / t[0], "o-", label=name)
        finish(ax, x="size, over the usual size", y="time, over the usual time", title="Growth")
        save_figure(figure, sys.argv[1])


if __name__ == "__main__":
    main()
