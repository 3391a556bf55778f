"""Random hours of the manual's moored buoy in OpenFAST: the reference for that worked case.

    python benchmarks/buoy_hours.py [HOURS]

`openfast` (5.0) must be on the PATH. OpenFAST draws these seas itself. An hour takes about 15 s.
"""

import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy import stats

import dlg

write_deck = runpy.run_path(str(Path(__file__).parents[1] / "examples/buoy_deck.py"))["write_deck"]
START_UP, END = 200, 3800
SEA = {"WaveHs": 6, "WaveTp": 10, "WavePkShp": 3.3, "WaveTMax": END, "TMax": END}


def largest_tension(hour):
    """In kilonewtons."""
    seed = {"WaveSeed(1)": np.random.default_rng(hour).integers(1, 2**31 - 1)}
    with tempfile.TemporaryDirectory() as scratch:
        deck = write_deck(Path(scratch), moored=True, **SEA, **seed)
        subprocess.run(["openfast", deck], check=True, capture_output=True)
        tension = dlg.read_elevation(deck.with_suffix(".outb"), column="FAIRTEN1")
    return tension.between(START_UP, END).values.max() / 1e3


if __name__ == "__main__":
    maxima = []
    for hour in range(int(sys.argv[1]) if len(sys.argv) > 1 else 40):
        maxima.append(largest_tension(hour))
        print(f"hour {hour}: {maxima[-1]:.0f} kN", flush=True)
    low, high = stats.quantile_test(maxima).confidence_interval()
    print(f"median {np.median(maxima):.0f} kN, with a 95 % interval of {low:.0f} to {high:.0f}")
