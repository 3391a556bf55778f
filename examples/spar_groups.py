"""Parametric pitch of a spar in the largest groups of 1 to 15 waves that half an hour brings.

The spar is that of Seyffert (2018), chapter 4, whose pitch period is twice its heave period. A
JONSWAP spectrum stands in for her buoy records.

    python examples/spar_groups.py [figure.png]
"""

import sys

import numpy as np

import dlg
from dlg.plot.style import finish, new_figure

SEA = dlg.jonswap(hs=7.09, tp=14.88, gamma=1.5)
SPAR = dlg.nonlinear.Spar()
EXPOSURE = 1800
COUNTS = range(1, 16)
TIMES = np.arange(-SPAR.warm_up, 25 * SEA.tp, 1.0)


def pitch_after_groups(k, n=500):
    """Each wave's mean crest in m, its largest pitch in degrees, and the periods until then."""
    duration = 2 * SPAR.warm_up
    waves = dlg.group_waves(SEA, k, exposure=EXPOSURE, n=n, duration=duration, rng=k)
    pitch = np.nan_to_num(np.degrees(np.abs(SPAR(waves, TIMES))), nan=90)  # NaN is a capsize
    after = pitch[:, TIMES >= 0]
    return waves.extremes / k, after.max(axis=1), TIMES[TIMES >= 0][after.argmax(axis=1)] / SEA.tp


def main(figure=None):
    print("waves  mean crest, m  median pitch, deg  periods to its peak  over 30 deg  capsized")
    pitches = []
    for k in COUNTS:
        crest, pitch, delay = pitch_after_groups(k)
        print(
            f"{k:5}{crest.mean():15.2f}{np.median(pitch):19.1f}{np.median(delay):21.1f}"
            f"{np.mean(pitch > 30):13.0%}{np.mean(pitch >= 90):10.0%}"
        )
        pitches.append(pitch)
    if figure:
        drawing, (ax,) = new_figure()
        low, median, high = np.quantile(pitches, [0.25, 0.5, 0.75], axis=1)
        ax.fill_between(COUNTS, low, high, alpha=0.25, label="Middle half of the waves")
        ax.plot(COUNTS, median, ".-", label="Median")
        ax.set(ylim=(0, 92), xticks=COUNTS)
        finish(ax, x="Waves in the group", y="Largest pitch (deg; 90 is a capsize)")
        dlg.plot.save_figure(drawing, figure, dpi=90)
    return np.array(pitches)


if __name__ == "__main__":
    main(*sys.argv[1:2])
