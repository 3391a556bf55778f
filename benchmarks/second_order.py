"""Second-order series beside NumPy and Snoopy. speed.py runs these rows."""

import subprocess
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from scipy.signal import CZT
from timing import Row, best_time, best_times

import dlg
from dlg.linear.components import Components

SEA, DEPTH, CUTOFF = dlg.jonswap(hs=10, tp=12), 50.0, 1.5
T = np.arange(-1024, 1024) * 0.25


def random_waves(size, count, speed=0.0):
    omega = np.linspace(0.3, CUTOFF, size)
    amplitude = np.sqrt(2 * SEA(omega) * (omega[1] - omega[0]))
    return dlg.Ensemble(
        components=Components(omega, amplitude, np.full(size, 180.0), 180, speed, DEPTH, 512),
        amplitude=amplitude,
        phase=np.random.default_rng(1).uniform(-np.pi, np.pi, (count, size)),
        transfer=np.ones(size, complex),
        sigma=2.5,
        tev=0,
        method="random",
    )


def numpy_kernels(omega, k):
    """K+ and K- of long-crested waves: half of each, in blocks that fit the cache, with no tanh."""
    r, decay = omega**2 / 9.81, np.exp(-2 * k * DEPTH)
    table = np.array([r, np.sqrt(r), k**2 - r**2, k, decay])
    kernels = np.empty((2, omega.size, omega.size))
    for first in range(0, omega.size, 32):
        r1, root1, excess1, k1, decay1 = table[:, first : first + 32, None]
        r2, root2, excess2, k2, decay2 = table[:, first:]
        for sign, kernel in zip((1, -1), kernels, strict=True):
            q, b, own = root1 + sign * root2, k1 * k2 - sign * r1 * r2, decay1**-sign
            below = q * q - (k2 + sign * k1) * (own - decay2) / (own + decay2)
            with np.errstate(invalid="ignore"):
                d = q * (excess1 * root2 + sign * root1 * excess2 + 2 * q * b) / below
            block = (d - b) / (4 * root1 * root2) + (r1 / 4 + r2 / 4)
            kernel[first : first + 32, first:], kernel[first:, first : first + 32] = block, block.T
    np.fill_diagonal(kernels[1], 0)
    return kernels


def diagonal_sums(c, plus, minus):
    """The coefficients at the sums and at the differences, shaped (frequencies, waves)."""
    size, count = c.shape
    if count == 1:  # rows of one more element than the matrix has turn diagonals into columns
        padded = np.zeros((size, 2 * size), complex)
        sums = []
        for kernel, other in ((plus, c.T), (minus[:, ::-1], c.T[:, ::-1].conj())):
            np.multiply(kernel * other, c, out=padded[:, :size])
            sums.append(padded.ravel()[:-size].reshape(size, -1).sum(axis=0)[:, None])
        return sums[0], 2 * sums[1][size - 1 :]
    # With many waves, half of each diagonal is one product of a vector and a matrix.
    twice = (2 * plus - np.diag(plus.diagonal()))[::-1]
    sums, differences = np.empty((2 * size - 1, count), complex), np.empty_like(c)
    back, conjugate, work = c[::-1].copy(), c.conj(), np.empty_like(c)
    for m in range(2 * size - 1):
        low, high = max(0, m - size + 1), m // 2 + 1
        terms = np.multiply(c[low:high], back[size - 1 - m + low :][: high - low], work[low:high])
        weights = twice.diagonal(m - size + 1)[: high - low].copy()
        sums[m] = (weights @ terms.view(float)).view(complex)
    for m in range(size):
        terms = np.multiply(c[m:], conjugate[: size - m], work[m:])
        differences[m] = (2 * minus.diagonal(m) @ terms.view(float)).view(complex)
    return sums, differences


def by_numpy(waves, t):
    """Sums along the diagonals, and then chirp-z transforms. It needs even frequencies, at rest."""
    omega, size = waves.omega, waves.omega.size
    step, kernels = omega[1] - omega[0], numpy_kernels(omega, waves.components.k)
    turns = np.exp(1j * step * (t[1] - t[0])), np.exp(-1j * step * t[0])
    short, long = (CZT(n, t.size, *turns) for n in (size, 2 * size - 1))
    carrier, series = np.exp(1j * omega[0] * t), np.empty((len(waves), t.size))
    for first in range(0, len(waves), 64):
        c = waves.amplitude * np.exp(1j * waves.phase[first : first + 64])
        sums, differences = diagonal_sums(np.ascontiguousarray(c.T), *kernels)
        total = (short(c) + long(sums.T) * carrier) * carrier + short(differences.T)
        series[first : first + 64] = total.real
    return series


def by_snoopy(waves, t):
    from Snoopy import Spectral, WaveKinematic

    headings = np.radians(waves.components.direction)
    sea = Spectral.Wif(waves.omega, waves.amplitude, waves.phase[0], headings, DEPTH)
    return WaveKinematic.SecondOrderKinematic(sea).getElevation_SE(t, 0.0, 0.0).to_numpy()[None]


def by_dlg(waves, t):
    return waves.elevation(t, order=2, threads=1)


def label(waves):
    count, size = waves.phase.shape
    return f"second order, {count} wave{'s' * (count > 1)} of N = {size:,}, 2,048 steps"


def beside_numpy(waves, goal):
    error = np.abs(by_dlg(waves, T) - by_numpy(waves, T)).max()
    assert error < 1e-8, error
    times = best_times([lambda: by_numpy(waves, T), lambda: by_dlg(waves, T)], 0.5, rounds=3)
    baseline = "NumPy, by diagonals and chirp-z"
    return Row(label(waves), baseline, *times, f"within {error:.0e} m", faster=goal)


def beside_snoopy(waves):
    ours, found = best_time(lambda: by_dlg(waves, T), 0.2)
    if not find_spec("Snoopy"):
        return Row(label(waves), "Snoopy", None, ours)
    import_module("Snoopy.WaveKinematic")
    theirs, expected = best_time(lambda: by_snoopy(waves, T), 0, least=1)
    error = np.ptp(found - expected)  # Snoopy keeps the constant set-down of each wave by itself
    assert error < 1e-8, error
    return Row(label(waves), "Snoopy", theirs, ours, f"within {error:.0e} m", faster=10)


MEMORY_SCRIPT = """
import numpy as np
from second_order import T, random_waves
from dlg.quadratic.series import pair_series
from dlg.quadratic.kernels import elevation_kernels
for speed in (0, 5):
    waves = random_waves(2000, 100, speed)
    {}
print(next(s.split()[1] for s in open("/proc/self/status") if "VmHWM" in s))
"""
QTF = (
    "plus, minus = (1j * k for k in elevation_kernels(waves.omega, 0, 50)); "
    "pair_series(waves.omega_e, np.exp(1j * waves.phase), T, q_sum=plus, q_difference=minus)"
)


def second_order():
    for size, count, goal in ((200, 1, 10), (500, 1, 10), (500, 128, 3)):
        yield beside_numpy(random_waves(size, count), goal)
    for size in (200, 500):
        yield beside_snoopy(random_waves(size, 1))
    at_rest, moving = (random_waves(1000, 256, speed) for speed in (0, 5))
    still, under_way = (best_time(lambda w=w: by_dlg(w, T), 0, 2)[0] for w in (at_rest, moving))
    yield Row(f"{label(moving)}, at speed", "the same at rest", still, under_way)
    if sys.platform == "linux":
        for name, code in {"elevation": "waves.elevation(T, order=2)", "two QTFs": QTF}.items():
            command = [sys.executable, "-c", MEMORY_SCRIPT.format(code)]
            peak = int(subprocess.check_output(command, cwd=Path(__file__).parent)) / 1000
            work = f"the whole process, for 100 second-order series of N = 2,000: {name}"
            yield Row(work, "the limit", 1000, peak, within=1, unit="MB")
