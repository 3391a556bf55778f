"""Alford's test spectrum, and her target law written with SciPy alone."""

import numpy as np
from scipy import special, stats


def amplitudes(size, tp=8.106, band=(0.451, 4.005)):
    """Her "ITTC, Tp = 7.5 s" spectrum, which really peaks at 8.106 s, in sigmas."""
    omega = np.linspace(*band, size)
    a = np.sqrt(omega**-5 * np.exp(-1.25 * (2 * np.pi / tp / omega) ** 4))
    return a / np.sqrt(a @ a / 2)


def target_cdf(x, tev):
    return np.exp(special.log_ndtr(x) / special.ndtr(-tev))


def target_p_value(x, tev):
    return stats.kstest(x, target_cdf, args=(tev,)).pvalue


def cosine_harmonics(lam, n):
    """E[cos(n e)] of the modified Gaussian law for n > 0, in closed form."""
    cut = special.wofz((n * lam + 1j * np.pi / lam) / np.sqrt(2)).real
    return np.exp(-((n * lam) ** 2) / 2) - (-1.0) ** n * np.exp(-(np.pi**2) / (2 * lam**2)) * cut


def bessel_series(lam, u):
    """E[exp(i u cos e)] of that law."""
    n = np.arange(1, 50)
    terms = 1j**n * special.jv(n, np.asarray(u)[..., None]) * cosine_harmonics(lam, n)
    return special.j0(u) + 2 * terms.sum(axis=-1)


def draw_modified_gaussian(lam, n, rng):
    phase = lam * rng.standard_normal((n, np.size(lam)))
    return np.where(np.abs(phase) > np.pi, rng.uniform(-np.pi, np.pi, phase.shape), phase)
