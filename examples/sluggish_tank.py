"""A stand-in for the tank of the manual, whose paddle loses and delays the short waves.

Run it as ``python examples/sluggish_tank.py PADDLE_FILE... FOLDER``. For each file it writes the
record of a probe 15 m from the flap, and the heave of a 1:50 model of heave.csv beside that probe.
"""

import sys
from pathlib import Path

import numpy as np

import dlg

DEPTH, PLACE, SCALE = 3.0, 15.0, 50
FLAP = dlg.Tank(paddle="flap", hinge=1)
HEAVE = dlg.read_rao(Path(__file__).with_name("heave.csv"))


def run(paddle: Path, folder: Path) -> None:
    t, stroke = np.loadtxt(paddle, delimiter=",", skiprows=1, usecols=(0, 1)).T
    size = 4 * t.size  # so that the waves have left before the record would repeat
    omega = 2 * np.pi * np.fft.rfftfreq(size, t[1]).clip(1e-4)
    made = FLAP.transfer(omega, DEPTH) * 0.92 / (1 + 0.04j * omega) ** 2
    way = np.exp(-1j * dlg.wave_number(omega, depth=DEPTH) * PLACE)
    waves = np.fft.rfft(stroke, size) * made * way
    heave = HEAVE((omega / SCALE**0.5).clip(*HEAVE.omega[[0, -1]]))
    millimetres = 1000 * np.fft.irfft([waves, waves * heave], size)[:, : t.size]
    millimetres[0] += np.random.default_rng(list(stroke[::97].view("u8"))).normal(0, 0.3, t.size)
    folder.mkdir(exist_ok=True)
    table, header = np.vstack([t, millimetres]).T, "time [s],probe [mm],heave [mm]"
    np.savetxt(folder / paddle.name, table, "%.3f", ",", header=header, comments="")


if __name__ == "__main__":
    for name in sys.argv[1:-1]:
        run(Path(name), Path(sys.argv[-1]))
