"""Three nonlinear loads, each within its own limit 99 times in 100, that fail together.

The system follows chapter 6 of Seyffert (2018). Her transfer functions and planes are not
reproduced: these are our own, in the shapes that she describes.

    python examples/three_loads.py [figure.png]
"""

import sys

import numpy as np

import dlg

SEA = dlg.bretschneider(hs=2.0, tp=12.0)
EXPOSURE = 24 * 3600
WAVES = 6000


def oscillator(name, frequency, damping):
    def response(waves):
        r = waves.omega / frequency
        return 1 / (1 - r**2 + 2j * damping * r)

    return dlg.FormulaRAO(response, np.linspace(0, 6, 301), name=name)


RAOS = [
    oscillator("static", frequency=3.0, damping=0.7),
    oscillator("resonant", frequency=0.52, damping=0.1),
    oscillator("bimodal", frequency=1.2, damping=0.12),
]


def load(linear):
    return linear * (1 + linear * (1 + linear))


LIMITS = [load(dlg.extremes.short_term(SEA, rao).maximum(EXPOSURE).quantile(0.99)) for rao in RAOS]


def margin(*linear):
    """The plane through the three limits. A negative load gives no relief."""
    return sum(np.maximum(load(x), 0) / limit for x, limit in zip(linear, LIMITS, strict=True)) - 1


def main(figure=None):
    def run(**options):
        return dlg.nonlinear.failure_probability(
            SEA, RAOS, margin, exposure=EXPOSURE, n=WAVES, rng=1, **options
        )

    print(f"If the loads failed one at a time: {1 - 0.99**3:.3f}")
    single = run(surrogates=np.eye(3))
    found = run()
    for title, result in ("One surrogate a load", single), ("Found from the surface", found):
        print(f"\n{title}: {result}")
        print(
            f"  from the surrogates' maxima alone: {result.configurations.failure_probability:.3f}"
        )
        for surrogate in result.surrogates:
            print(f"  {surrogate}")
    print("\nHow the maxima of the three loads cluster: as counted, and by Seyffert's weights")
    for clusters, frequency in single.configurations.frequencies.items():
        print(f"  {frequency:6.1%}  {single.configurations.probability(clusters):6.1%}  {clusters}")
    if figure:
        dlg.plot.save_figure(dlg.plot.failure_points(found), figure, dpi=90)
    return single, found


if __name__ == "__main__":
    main(*sys.argv[1:2])
