"""Statistics and ensembles of quadratic responses, beside storms that are made by brute force.

    python benchmarks/second_order_extremes.py [marin_semi.12d]

The file is WAMIT's difference QTF of the OC4 semi, from OpenFAST's regression tests. Without it
the slow drift is left out. The storms are plain NumPy, and take a few minutes.
"""

import math
import sys
import time
from pathlib import Path

import numpy as np

import dlg

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from second_order_storms import Storms, jonswap, mooring, wave_kernels

STORMS, WAVES, TOGETHER = 4000, 4000, 100


def compare(name, storms, density, parts, response, t, records=1):
    """An exposure is so many `records`. The waves are compared at times `t`."""
    heights, waves = [], []
    for block in range(STORMS * records // TOGETHER):
        c = storms.draw(density, TOGETHER, block)
        height, times = storms.largest(storms.series(c, *parts))
        heights.append(height)
        waves.append(storms.about(c, times, t).real)
    heights, waves = np.concatenate(heights).reshape(-1, records), np.concatenate(waves)
    waves = waves[records * np.arange(STORMS) + heights.argmax(axis=1)]
    sea, exposure = dlg.TabulatedSpectrum(storms.w, density), records * storms.period
    start = time.process_time()
    statistics = dlg.extremes.short_term(sea, response)
    law, middle = statistics.maximum(exposure), time.process_time()
    made = dlg.generate(sea, response, exposure=exposure, n=WAVES, rng=1, threads=1)
    seconds = middle - start, (time.process_time() - middle) * 1000 / WAVES
    truth, q = np.quantile(heights.max(axis=1), [0.5, 0.9]), [0.5, 0.9]
    print(f"{name}: median and 90 % level")
    for label, levels in {
        f"{STORMS} storms": truth,
        "statistics": law.quantile(q),
        "without clumping": statistics.maximum(exposure, clumping=False).quantile(q),
        f"{WAVES} waves": np.quantile(made.peaks, q),
    }.items():
        cells = (f"{x:7.3f} m ({x / true - 1:+.1%})" for x, true in zip(levels, truth, strict=True))
        print(f"  {label:18}", *cells)
    ours = made.elevation(t)
    noise = waves.std(axis=0).max() * math.sqrt(1 / STORMS + 1 / WAVES)
    gap, top = abs(ours.mean(axis=0) - waves.mean(axis=0)).max(), abs(waves.mean(axis=0)).max()
    print(f"  mean wave: up to {top:.2f} m; largest gap {gap:.3f} m, standard error {noise:.3f} m")
    ours, true = (np.sqrt((x**2).mean(axis=0)) for x in (ours, waves))
    print(f"  its root mean square: up to {true.max():.2f} m; gap {abs(ours / true - 1).max():.1%}")
    print(
        "  processor time: statistics {:.1f} s, 1,000 waves {:.1f} s".format(*seconds), flush=True
    )


def main(qtf_file=None):
    storms = Storms(3600, 0.3, 1.5, 0.25)
    density = jonswap(storms.w, 10, 12, 3.3)
    for depth in (math.inf, 30):
        parts, crest = (1, *wave_kernels(storms.w, depth)), dlg.second_order_elevation(depth=depth)
        compare(f"Crest, depth {depth:g} m", storms, density, parts, crest, np.arange(-40, 41.0))
    if qtf_file:
        storms, qtf = Storms(3600, 0.3, 2.0, 0.5), dlg.read_qtf(qtf_file, dof="surge", length=1)
        w = storms.w
        parts = 0, None, qtf(w[:, None], w) * mooring(w[:, None] - w)
        surge, t = dlg.QuadraticResponse(qtf=qtf, transfer=mooring), np.arange(-300, 101.0, 4)
        compare("Slow drift", storms, jonswap(w, 7.1, 12.1, 2.2), parts, surge, t, records=3)


if __name__ == "__main__":
    main(*sys.argv[1:2])
