"""The Kolmogorov-Smirnov test. SciPy has it, but takes longer to import than the waves to make."""

import math

import numpy as np

from dlg._types import Real


def kolmogorov_smirnov(cdf: Real, slack: float) -> tuple[float, float]:
    """D, and the p-value of its excess over `slack`, from the law's CDF at the sorted sample."""
    n = cdf.size
    steps = np.arange(n + 1) / n
    distance = float(max((steps[1:] - cdf).max(), (cdf - steps[:-1]).max()))
    root, excess = math.sqrt(n), max(distance - slack, 0.0)
    p = _two_sided_limit(root * excess + 1 / (6 * root))
    # In the tail, where the verdict falls, twice the exact one-sided law is all but exact.
    if n == 1 or (p < 0.2 and n <= 10_000):
        p = min(1.0, 2 * _one_sided(n, excess))
    return distance, p


def _two_sided_limit(x: float) -> float:
    """Kolmogorov's series, which is 1 to within rounding below 0.17."""
    if x < 0.17:
        return 1.0
    return min(2 * sum((-1.0) ** (k + 1) * math.exp(-2 * (k * x) ** 2) for k in range(1, 30)), 1.0)


def _one_sided(n: int, d: float) -> float:
    """The sum of Birnbaum and Tingey (1951)."""
    if d == 0:
        return 1.0
    j = np.flatnonzero(d + np.arange(n) / n < 1)
    log_factorial = np.append(0, np.log(np.arange(1, n + 1)).cumsum())
    ways, share = log_factorial[n] - log_factorial[j] - log_factorial[n - j], d + j / n
    return d * float(np.exp(ways + (n - j) * np.log1p(-share) + (j - 1) * np.log(share)).sum())
