"""Storms to second order by brute force, with none of dlg's code: long-crested, and at rest."""

import math

import numpy as np
from scipy import fft, optimize

G = 9.81


def jonswap(w, hs, tp, gamma):
    """The density on evenly spaced frequencies, scaled to Hs on those alone."""
    peak = 2 * math.pi / tp
    bump = np.exp(-((w / peak - 1) ** 2) / (2 * np.where(w < peak, 0.07, 0.09) ** 2))
    shape = w**-5.0 * np.exp(-1.25 * (peak / w) ** 4) * gamma**bump
    return shape * (hs / 4) ** 2 / (shape.sum() * (w[1] - w[0]))


def wave_kernels(w, depth):
    """K+ and K- of Sharma and Dean (1981), with a mean level of zero."""
    r = w**2 / G
    if math.isinf(depth):
        return (r[:, None] + r) / 4, -abs(r[:, None] - r) / 4
    k = optimize.newton(lambda k: k * np.tanh(k * depth) - r, r / np.sqrt(np.tanh(r * depth)))
    root, lift = np.sqrt(r), k**2 - r**2
    kernels = []
    for sign in (1, -1):
        q, size = root[:, None] + sign * root, abs(k[:, None] + sign * k)
        dot = np.outer(k, k) - sign * np.outer(r, r)
        top = q * (np.outer(lift, root) + sign * np.outer(root, lift)) + 2 * q**2 * dot
        d = top / np.where(q == 0, 1, q**2 - size * np.tanh(size * depth))
        kernels.append(((d - dot) / np.outer(root, root) + r[:, None] + r) / 4)
    np.fill_diagonal(kernels[1], 0)
    return kernels


def mooring(w, stiffness=70.8e3, period=107.0, damping=0.1):
    ratio = w * period / (2 * math.pi)
    return 1 / (stiffness * (1 - ratio**2 + 2j * damping * ratio))


class Storms:
    """Periodic records of so many seconds, on the frequencies between `low` and `high`."""

    def __init__(self, period, low, high, step):
        self.period, self.samples = period, round(period / step)
        self.dw = 2 * math.pi / period
        self.bins = np.arange(math.ceil(low / self.dw), math.floor(high / self.dw) + 1)
        self.w = self.dw * self.bins

    def draw(self, density, count, seed):
        normal = np.random.default_rng(seed).standard_normal((count, 2 * self.w.size))
        return normal.view(complex) * np.sqrt(density * self.dw)

    def series(self, c, linear=0, sums=None, differences=None):
        spectrum, n = np.zeros((len(c), self.samples // 2 + 1), complex), self.w.size
        spectrum[:, self.bins] = c * linear
        for d in range(n) if differences is not None else ():
            spectrum[:, d] += 2 * (c[:, d:] * c[:, : n - d].conj()) @ np.diagonal(differences, -d)
        for d in range(n) if sums is not None else ():
            pairs = c[:, d:] * c[:, : n - d] * np.diagonal(sums, -d) * (2 if d else 1)
            spectrum[:, 2 * self.bins[0] + d : 2 * self.bins[-1] - d + 1 : 2] += pairs
        return fft.irfft(spectrum / 2, self.samples, norm="forward")

    def largest(self, x):
        """Each record's largest value and its time, by a parabola."""
        at = x.argmax(axis=1)
        a, b, c = (x[np.arange(len(x)), (at + i) % self.samples] for i in (-1, 0, 1))
        shift = (c - a) / (2 * (2 * b - a - c))
        return b + shift * (c - a) / 4, (at + shift) * self.period / self.samples

    def about(self, c, times, t):
        """The linear wave at times `t` from each record's own time, as a complex signal."""
        return (c * np.exp(1j * np.outer(times, self.w))) @ np.exp(1j * np.outer(self.w, t))
