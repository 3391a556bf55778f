"""NL-DLG against Monte Carlo and subset simulation.

python benchmarks/combined.py            the three loads and the stiffened panels
python benchmarks/combined.py --hard     awkward margins, and the honesty of the intervals
"""

import argparse
import runpy
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

import dlg
from dlg.nonlinear import failure_probability

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
WAVES = 6000


def example_cases():
    three = runpy.run_path(str(EXAMPLES / "three_loads.py"))
    ship = runpy.run_path(str(EXAMPLES / "stiffened_panel.py"))
    yield "Three loads", three["SEA"], three["RAOS"], three["margin"], three["EXPOSURE"]
    panels = {f"Panel {number}": panel for number, panel in ship["PANELS"].items()}
    panels["Panel 2, frames at 1.6 m"] = replace(panels["Panel 2"], frame_spacing=1.6)
    for name, panel in panels.items():
        yield name, ship["SEA"], ship["RAOS"], panel.margin, ship["EXPOSURE"]


def hard_cases():
    sea, omega, hour = dlg.bretschneider(hs=4, tp=10), np.linspace(0.05, 4, 1500), 3600

    def load(frequency, damping):
        r = omega / frequency
        rao = dlg.RAO(omega, 1 / (1 - r**2 + 2j * damping * r))
        return rao / dlg.extremes.short_term(sea, rao).sigma

    a, b, c = load(0.6, 0.2), load(1.2, 0.1), load(0.4, 0.3)
    cases = {
        "One load, both signs": ([a], lambda x: np.abs(x) - 3.8, hour),
        "Resonance with 1 % damping": ([load(0.6, 0.01)], lambda x: x - 3.2, hour),
        "Circle": ([a, b], lambda x, y: np.hypot(x, y) - 4.2, hour),
        "Corner": ([a, b], lambda x, y: np.minimum(x, y) - 2.35, hour),
        "Product": ([a, b], lambda x, y: x * y - 6.3, hour),
        "Two modes, units 1e11 apart": (
            [1e8 * a, 1e-3 * b],
            lambda x, y: np.maximum(x - 3.8e8, y - 3.9e-3),
            hour,
        ),
        "True or false": ([a, b, c], lambda x, y, z: (x + y > 5.5) | (z < -3.7), hour),
        "Sphere of four loads": (
            [a, b, c, load(0.9, 0.1)],
            lambda *x: sum(v**2 for v in x) - 26,
            hour,
        ),
        "One minute's exposure": ([a, b], lambda x, y: x + y - 3, 60),
    }
    for name, case in cases.items():
        yield name, sea, *case


def timed(sea, raos, margin, **options):
    start = time.process_time()
    result = failure_probability(sea, raos, margin, **options)
    return result, time.process_time() - start


def shown(result):
    return f"{result.probability:.3f} ± {(result.interval[1] - result.interval[0]) / 2:.3f}"


def table(header, rows):
    print(f"| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def compare(name, sea, raos, margin, exposure, exposures):
    case = {"sea": sea, "raos": raos, "margin": margin, "exposure": exposure, "rng": 1}
    truth, slow = timed(**case, method="monte-carlo", n=exposures)
    (short, fast), (subset, _) = timed(**case, n=WAVES), timed(**case, method="subset")
    return (
        name,
        shown(truth),
        shown(short),
        f"1/{truth.simulated_time / short.simulated_time:,.0f}",
        f"{short.configurations.failure_probability:.3f}",
        shown(subset),
        f"1/{truth.simulated_time / subset.simulated_time:,.0f}",
        f"{slow:.0f} s, {fast:.1f} s",
    )


def scatter(name, sea, raos, margin, exposure, exposures, seeds=10):
    case = {"sea": sea, "raos": raos, "margin": margin, "exposure": exposure}
    truth = failure_probability(**case, method="monte-carlo", n=exposures, rng=1)
    runs = (failure_probability(**case, rng=seed) for seed in range(seeds))
    estimate, low, high, thesis = np.transpose(
        [(r.probability, *r.interval, r.configurations.failure_probability) for r in runs]
    )
    return (
        name,
        shown(truth),
        f"{estimate.mean():.3f}",
        f"{np.abs(estimate - truth.probability).max():.3f}",
        f"± {1.96 * estimate.std(ddof=1):.3f}",
        f"± {np.mean(high - low) / 2:.3f}",
        f"{thesis.mean():.3f}",
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--hard", action="store_true", help="run the awkward margins")
    parser.add_argument("--exposures", type=int, help="for Monte Carlo (3,000; 20,000 if --hard)")
    options = parser.parse_args()
    if options.hard:
        header = "Margin", "Monte Carlo", "NL-DLG, mean", "Worst error", "Scatter", "Stated"
        header += ("Eq. 5.6",)
        table(header, (scatter(*case, options.exposures or 20_000) for case in hard_cases()))
    else:
        header = "Case", "Monte Carlo", "NL-DLG", "Time simulated", "Eq. 5.6", "Subset"
        header += "Time simulated", "CPU: Monte Carlo, NL-DLG"
        table(header, (compare(*case, options.exposures or 3000) for case in example_cases()))


if __name__ == "__main__":
    main()
