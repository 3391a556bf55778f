"""Second-order waves from their formulas, term by term."""

import numpy as np

import dlg


def kernels(omega, direction, depth):
    """K+ and K- as Sharma and Dean give them."""
    k, r = dlg.wave_number(omega, depth=depth), omega**2 / 9.81
    vector = k * np.exp(1j * np.radians(direction))
    dot, root, excess = np.outer(vector, vector.conj()).real, np.sqrt(r), k**2 - r**2
    for sign in (1, -1):
        q, size = np.add.outer(root, sign * root), abs(np.add.outer(vector, sign * vector))
        b = dot - sign * np.outer(r, r)
        above = q * (np.outer(excess, root) + sign * np.outer(root, excess)) + 2 * q**2 * b
        with np.errstate(invalid="ignore"):
            d = above / (q**2 - size * np.tanh(size * depth))
        yield np.nan_to_num(((d - b) / np.outer(root, root) + np.add.outer(r, r)) / 4)


def double_sum(omega_e, c, t, q_sum, q_difference):
    z = c[:, None, :] * np.exp(1j * np.outer(t, omega_e))
    return (((z @ q_sum) * z).sum(axis=-1) + ((z @ q_difference) * z.conj()).sum(axis=-1)).real
