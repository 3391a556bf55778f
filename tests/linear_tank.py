"""A wave tank by linear theory, with none of dlg's code: a paddle's file in, and waves out.

The paddle's velocity is projected on the progressive mode by quadrature, so neither the closed
transfer functions nor their sign are taken for granted.
"""

import numpy as np

G = 9.81


def wave_number(omega, depth):
    k = omega**2 / G / np.sqrt(np.tanh(omega**2 * depth / G))
    for _ in range(20):
        tanh = np.tanh(k * depth)
        k -= (G * k * tanh - omega**2) / (G * tanh + G * k * depth * (1 - tanh**2))
    return k


def wave_per_stroke(k, depth, hinge=None):
    """u = i omega X f(z) at the paddle, and u = omega A cosh(k z) / sinh(k h) in the wave."""
    nodes, weights = np.polynomial.legendre.leggauss(60)
    k = np.asarray(k)[:, None]

    def integral(function, foot):
        low = np.maximum(foot, depth - 20 / k)
        z = low + (depth - low) * (nodes + 1) / 2
        return (function(z) * weights * (depth - low) / 2).sum(axis=1)

    def mode(z):
        return (np.exp(k * (z - depth)) + np.exp(-k * (z + depth))) / (1 - np.exp(-2 * k * depth))

    def pushed(z):
        return mode(z) * (1 if hinge is None else (z - hinge) / (depth - hinge))

    return 1j * integral(pushed, max(hinge or 0, 0)) / integral(lambda z: mode(z) ** 2, 0)


def run_paddle(file, depth, x, hinge=None, transfer=None):
    """The times, and the elevation at x. `transfer(omega)` makes it a response, or is a fault."""
    t, stroke = np.loadtxt(file, delimiter=",", skiprows=1, usecols=(0, 1)).T
    size = 4 * t.size
    omega = 2 * np.pi * np.fft.rfftfreq(size, t[1])[1:]
    band = omega[omega < 40]
    k = wave_number(band, depth)
    gain = wave_per_stroke(k, depth, hinge) * np.exp(-1j * k * x)
    spectrum = np.fft.rfft(stroke, size)[1 : band.size + 1] * gain
    spectrum *= 1 if transfer is None else transfer(band)
    return t, np.fft.irfft(np.insert(spectrum, 0, 0, axis=-1), size)[..., : t.size]


def write_table(file, columns):
    file.parent.mkdir(exist_ok=True)
    table = np.column_stack(list(columns.values()))
    np.savetxt(file, table, "%.8g", ",", header=",".join(columns), comments="")
    return file
