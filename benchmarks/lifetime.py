"""A lifetime sum by dlg and by waveresponse: 200 sea states, 36 headings, 500 frequencies.

Both start from the same arrays and end with the 25-year level. The seas are short-crested, and the
ship is at rest because waveresponse has no forward speed. It takes about four minutes.

    python benchmarks/lifetime.py
"""

import numpy as np
import waveresponse as wr
from scipy import optimize, special
from timing import best_time, duration, hardware, print_table

import dlg
from dlg.extremes import YEAR, Climate, long_term

OMEGA = np.linspace(0.1, 3.0, 500)
HEADINGS = np.arange(0.0, 360.0, 10.0)
HS, TP = np.arange(0.5, 20), np.linspace(6, 19.5, 10)
SPREADING, YEARS = 4, 25


def occurrences():
    """A Weibull law of Hs, with a lognormal period."""
    hs, tp = np.meshgrid(HS, TP, indexing="ij")
    table = hs**0.5 * np.exp(-((hs / 3) ** 1.5) - np.log(tp / (7 + 0.7 * hs)) ** 2 / 0.08)
    return table / table.sum()


def with_dlg(table):
    rao = dlg.DirectionalRAO(OMEGA, HEADINGS, table)
    seas = [dlg.bretschneider(hs=hs, tp=tp).spread(s=SPREADING) for hs in HS for tp in TP]
    life = long_term(Climate(seas, occurrences().ravel()), rao, headings=HEADINGS)
    return life.return_level(YEARS)


def with_waveresponse(table, *, scale_by_hs=False):
    """`scale_by_hs` is a shortcut that dlg does not take: one Hs for each period, then scaling."""
    rao = wr.RAO(OMEGA, HEADINGS, table, degrees=True)
    shape = wr.ModifiedPiersonMoskowitz(OMEGA)
    # An outer product is far quicker than its own WaveSpectrum.from_spectrum1d.
    fan = [wr.CosineFullSpreading(SPREADING, degrees=True)(1.0, angle) for angle in HEADINGS]

    def moments(hs, tp):
        sea = wr.WaveSpectrum(OMEGA, HEADINGS, np.outer(shape(hs, tp)[1], fan), degrees=True)
        responses = (wr.calculate_response(rao, sea, b, heading_degrees=True) for b in HEADINGS)
        return [(response.moment(0), response.moment(2)) for response in responses]

    if scale_by_hs:
        found = np.multiply.outer(HS**2, [moments(1.0, tp) for tp in TP])
    else:
        found = np.array([[moments(hs, tp) for tp in TP] for hs in HS])
    m0, m2 = found[..., 0], found[..., 1]
    cycles = occurrences()[..., None] / HEADINGS.size * np.sqrt(m2 / m0) / (2 * np.pi)

    def log_count(level):
        return special.logsumexp(-(level**2) / (2 * m0), b=cycles * YEARS * YEAR)

    return optimize.brentq(log_count, 0, 10 * np.sqrt(m0.max()))


def main():
    table = dlg.cort_bending(speed=0)(OMEGA[:, None], HEADINGS)
    runs = {
        "dlg": best_time(lambda: with_dlg(table)),
        f"waveresponse {wr.__version__}": best_time(lambda: with_waveresponse(table), least=1),
        "waveresponse, 10 spectra scaled by Hs": best_time(
            lambda: with_waveresponse(table, scale_by_hs=True), least=1
        ),
    }
    print(hardware(), end="\n\n")
    print_table(
        ["tool", "25-year level (N m)", "time", "times dlg's"],
        [
            [name, f"{level:.4e}", duration(seconds), f"{seconds / runs['dlg'][0]:,.0f}"]
            for name, (seconds, level) in runs.items()
        ],
    )


if __name__ == "__main__":
    main()
