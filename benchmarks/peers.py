"""Series by other tools. They get dlg's phases, so they skip the sampling."""

import numpy as np

TOLERANCE = 1e-11
PAIRS = 16  # transforms at a time, so that their coefficients stay in the cache


def paired(omega, amplitude, phase, t, kind, make_plan):
    """Two real series to each complex transform, as its real and imaginary parts.

    The pairs are left packed, which spares the peer a copy.
    """
    both, batch = np.concatenate([omega, -omega]), min(PAIRS, len(phase) // 2)
    if kind == 1:
        amplitude = amplitude * np.exp(1j * omega * t[t.size // 2])
        both = both * ((t[-1] - t[0]) / (t.size - 1))
    transform = make_plan(both, batch)
    result = np.empty((len(phase) // 2, t.size), complex)
    c, z = np.empty((2, batch, omega.size), complex), np.empty((batch, both.size), complex)
    for first in range(0, len(result), batch):
        first = min(first, len(result) - batch)
        angle = phase[2 * first : 2 * (first + batch)].reshape(batch, 2, -1).swapaxes(0, 1)
        np.cos(angle, out=c.real)
        np.sin(angle, out=c.imag)
        c[0] *= amplitude / 2
        c[1] *= amplitude * 0.5j
        np.add(c[0], c[1], out=z[:, : omega.size])
        np.conjugate(c[0] - c[1], out=z[:, omega.size :])
        transform(z, result[first : first + batch])
    return result


def finufft(omega, amplitude, phase, t, kind):
    from finufft import Plan

    def make_plan(points, batch):
        plan = Plan(kind, (t.size,) if kind == 1 else 1, batch, TOLERANCE, 1, nthreads=1)
        plan.setpts(points, s=None if kind == 1 else t)
        return plan.execute

    return paired(omega, amplitude, phase, t, kind, make_plan)


def ducc0(omega, amplitude, phase, t, kind):
    from ducc0 import nufft

    def make_plan(points, batch):
        points, options = points[:, None], {"epsilon": TOLERANCE, "nthreads": 1}
        if kind == 3:
            plan = nufft.experimental.plan3(coord_in=points, coord_out=t[:, None], **options)
            return lambda z, out: plan.exec(forward=False, points_in=z, points_out=out)
        plan = nufft.plan(nu2u=True, coord=points, grid_shape=[t.size], **options)
        return lambda z, out: plan.nu2u(forward=False, points=z, out=out)

    return paired(omega, amplitude, phase, t, kind, make_plan)


def snoopy(waves, t, threads):
    from Snoopy import Spectral, TimeDomain

    headings = np.radians(waves.components.direction)
    sea = (Spectral.Wif(waves.omega, waves.amplitude, phase, headings) for phase in waves.phase)
    speed = waves.components.speed
    return np.array([TimeDomain.ReconstructionWifLocal(wif, speed, threads)(t) for wif in sea])


def mhkit(waves, t, threads):
    """It has no forward speed, so it gets the encounter frequencies as its own."""
    import pandas as pd
    from mhkit.wave.resource import surface_elevation

    hertz = pd.Index(waves.omega_e / (2 * np.pi), name="Frequency")
    widths = pd.Series(np.gradient(hertz), hertz)
    spectrum = (waves.amplitude**2 / (2 * widths)).rename("S")
    options = {"frequency_bins": widths, "method": "sum_of_sines"}
    phases = (pd.Series(phase, hertz, name="S") for phase in waves.phase)
    return np.array([np.ravel(surface_elevation(spectrum, t, phases=p, **options)) for p in phases])


PEERS = {"Snoopy": snoopy, "MHKiT": mhkit}
TRANSFORMS = {"finufft": finufft, "ducc0": ducc0}
