"""dlg's methods as a competent user would write them with NumPy, SciPy and NLopt."""

import nlopt
import numpy as np
from scipy import optimize, special


def target(tev):
    """A grid, and the density of the largest of m normal samples on it."""
    x = np.linspace(tev - 1.5, tev + 3, 901)
    m = 1 / special.ndtr(-tev)
    return x, m * np.exp((m - 1) * special.log_ndtr(x) - x**2 / 2) / np.sqrt(2 * np.pi)


def mean_cosine(kappa):
    return special.i1e(kappa) / special.i0e(kappa)


def tilt(a, tev):
    """The theta at which von Mises phases give X the target's mean."""
    x, f = target(tev)
    return optimize.brentq(lambda theta: a @ mean_cosine(theta * a) - x @ f / f.sum(), 0, 1e3)


def harmonics(lam, n):
    """E[cos(n e)] of the modified Gaussian law, for n > 0."""
    cut = special.wofz((n * lam + 1j * np.pi / lam) / np.sqrt(2)).real
    return np.exp(-((n * lam) ** 2) / 2) - (-1.0) ** n * np.exp(-(np.pi**2) / (2 * lam**2)) * cut


def fit_cost(a, tev):
    """Alford's cost by the Bessel series: tabulated once, on the positive half of s."""
    s = 4 * np.pi / a.sum() * np.arange(1, 51) / 50
    x, f = target(tev)
    wanted = np.exp(1j * np.outer(s, x)) @ f / f.sum()
    n, u = np.arange(1, 7), np.outer(a, s)
    uniform, bessel = special.j0(u), 2 * 1j**n * special.jv(n, u[..., None])

    def cost(lam, _gradient=None):
        factors = uniform + (bessel @ harmonics(lam[:, None], n)[..., None])[..., 0]
        return 2 * float(np.abs(factors.prod(axis=0) - wanted).sum())

    return cost


def fit(a, tev):
    """NLopt's Sbplx, from the same start, steps and bounds as dlg."""
    lams = np.geomspace(10, 0.001, 2000)
    start = np.interp(mean_cosine(tilt(a, tev) * a), harmonics(lams, 1), lams)
    search = nlopt.opt(nlopt.LN_SBPLX, a.size)
    search.set_min_objective(fit_cost(a, tev))
    search.set_lower_bounds(0.001)
    search.set_upper_bounds(10)
    search.set_initial_step(0.3 * start)
    search.set_xtol_rel(1e-6)
    search.set_maxeval(20_000)
    return search.optimize(start)


def joint_phases(a, tev, n, rng):
    """Von Mises phases, accepted on their sum."""
    theta = tilt(a, tev)
    x, f = target(tev)
    s = np.linspace(0, 10, 81)
    psi = (special.ive(0, np.outer(theta + 1j * s, a)) / special.i0e(theta * a)).prod(axis=1)
    g = np.trapezoid((psi * np.exp(-1j * np.outer(x, s))).real, s) / np.pi
    accept = f / g / (f / g).max()
    kept = []
    while sum(map(len, kept)) < n:
        phase = rng.vonmises(0, theta * a, (1000, a.size))
        kept.append(phase[rng.random(1000) < np.interp(np.cos(phase) @ a, x, accept, 0, 0)])
    return np.concatenate(kept)[:n]


def uniform_phases(a, n, rng):
    """What any sampler in NumPy must at least do."""
    return np.cos(rng.uniform(-np.pi, np.pi, (n, a.size)))


def series(omega, amplitude, phase, t):
    """The plain sum, as one matrix product. A complex amplitude holds a phase lead."""
    return (amplitude * np.exp(1j * phase) @ np.exp(1j * np.outer(omega, t))).real
