from dlg._types import Complex, Real

def kernels(
    omega: Real, direction: Real, depth: float, threads: int, k_sum: Real, k_difference: Real
) -> None: ...
def pair_series(
    omega_e: Real,
    coefficients: Complex,
    q_sum: Complex | None,
    q_difference: Complex | None,
    t: Real,
    threads: int,
    out: Real,
) -> None: ...
def bound_waves(
    omega: Real,
    direction: Real,
    speed: float,
    depth: float,
    cutoff: float,
    amplitude: Real,
    phase: Real,
    x: float,
    y: float,
    t: Real,
    threads: int,
    out: Real,
) -> None: ...
