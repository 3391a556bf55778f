"""From SciPy's `rng` argument to the one integer that keys the core's generator."""

import os

import numpy as np

from dlg._types import Rng
from dlg.errors import InputError

_LIMIT = 2**63


def seed_from(rng: Rng) -> int:
    """An integer stands for itself, so Fortran and C get the same phases from the same seed."""
    if isinstance(rng, int | np.integer) and 0 <= rng < _LIMIT:
        return int(rng)
    if rng is None:  # which spares the import of numpy.random
        return int.from_bytes(os.urandom(8)) % _LIMIT
    try:
        generator = np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise InputError(
            f"rng must be a whole number from 0 up, a numpy Generator or None, not {rng!r}"
        ) from None
    bits = generator.bit_generator
    # As in SciPy, rng=1 and rng=default_rng(1) agree.
    origin = getattr(bits.seed_seq, "entropy", None)
    unused = (
        isinstance(origin, int | np.integer)
        and origin < _LIMIT
        and isinstance(bits, np.random.PCG64)
        and bits.state == np.random.PCG64(origin).state
    )
    drawn = int(generator.integers(_LIMIT))
    return int(origin) if unused and origin is not None else drawn
