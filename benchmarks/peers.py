"""Other tools' time for one wave's series. They get dlg's phases, so they skip the sampling."""

import numpy as np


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
