"""Screening against brute force, and its cost beside Monte Carlo's and subset simulation's.

    python benchmarks/screening.py [CASE ...] [--seeds 40] [--cache FOLDER] [--no-indicator]

All the cases take about 25 minutes of one core. With --cache, finished work is kept in a folder
and is not done twice; empty it after a change to the code.
"""

import argparse
import json
import resource
import time
import warnings
from pathlib import Path

import numpy as np
from screening_systems import CASES, EXPOSURE
from timing import print_table

from dlg.nonlinear import exposure_maximum

FIRST_SEED = 2001  # the method's settings were chosen on lower seeds
SUBSET_SEEDS = 3


def cached(folder, name, work):
    file = folder and folder / f"{name}.json"
    if file and file.exists():
        return json.loads(file.read_text())
    found = work()
    if file:
        file.write_text(json.dumps(found))
    return found


class Timed:
    """A system, with the processor time spent inside it."""

    def __init__(self, system):
        self.system, self.seconds = system, 0.0

    def __getattr__(self, name):
        return getattr(self.system, name)

    def __call__(self, waves, t):
        start = time.process_time()
        response = self.system(waves, t)
        self.seconds += time.process_time() - start
        return response


def estimate(case, seed, **options):
    system, start = Timed(case.system), time.process_time()
    with warnings.catch_warnings(action="ignore"):
        result = exposure_maximum(system, case.sea, exposure=EXPOSURE, rng=seed, keep=1, **options)
    return {
        "median": [result.median, *result.interval(0.5)],
        "90 %": [result.quantile(0.9), *result.interval(0.9)],
        "trusted": getattr(result.details, "trusted", True),
        "hours": result.simulated_time / 3600,
        "seconds": time.process_time() - start - system.seconds,
        "memory": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6,
    }


def errors(results, key, truth):
    """In per cent of the truth: the estimates, and the two ends of their intervals."""
    return 100 * (np.array([result[key] for result in results]).T / truth - 1)


def rms(values):
    return float(np.sqrt(np.mean(np.square(values))))


def compare(name, arguments):
    """A row of accuracy, a row of cost, and the studies."""
    case, cache, bare = CASES[name], arguments.cache, arguments.no_indicator
    maxima = np.array(cached(cache, f"{name} truth", lambda: case.maxima().tolist()))
    median, rare = np.quantile(maxima, [0.5, 0.9])
    options = {"method": "screening", "indicator": None if bare else case.indicator}
    label = name + " bare" * bare
    if arguments.quadratic:
        options["indicator"], label = case.quadratic(case.indicator), f"{name} quadratic"
    studies = [
        cached(cache, f"{label} {seed}", lambda s=seed: estimate(case, s, **options))
        for seed in range(FIRST_SEED, FIRST_SEED + arguments.seeds)
    ]
    error, low, high = errors(studies, "median", median)
    rare_error, rare_low, rare_high = errors(studies, "90 %", rare)
    # The median of n maxima has this error over the root of n.
    spread = 100 * np.ptp(np.quantile(maxima, [0.4, 0.6])) / 0.4 / median
    accuracy = [
        name,
        f"{median:.4g} ± {spread / len(maxima) ** 0.5:.1f} %",
        f"{error.mean():+.1f} %",
        f"{rms(error):.1f} %",
        np.sum((low <= 0) & (high >= 0)),
        f"{np.mean(high - low):.1f} %, {np.max(high - low):.1f} %",
        sum(not study["trusted"] for study in studies),
        f"{rms(rare_error):.1f} %, {np.sum((rare_low <= 0) & (rare_high >= 0))}",
    ]
    cost = [name, f"{np.mean([study['hours'] for study in studies]):.1f}"]
    cost.append(f"{(spread / rms(error)) ** 2 * EXPOSURE / 3600:,.0f}")
    if not arguments.no_subset:
        subsets = [
            cached(cache, f"{name} subset {seed}", lambda s=seed: estimate(case, s, **case.subset))
            for seed in range(FIRST_SEED, FIRST_SEED + SUBSET_SEEDS)
        ]
        cost.append(f"{np.mean([subset['hours'] for subset in subsets]):,.0f}")
        cost.append(f"{rms(errors(subsets, 'median', median)[0]):.1f} %")
    return accuracy, cost, studies


def draw(file):
    from PIL import Image

    from dlg import plot

    case = CASES["whipping"]
    options = {"method": "screening", "indicator": case.indicator, "rng": FIRST_SEED}
    result = exposure_maximum(case.system, case.sea, exposure=EXPOSURE, **options)
    plot.save_figure(plot.screening_study(result), file, dpi=80)
    Image.open(file).convert("RGB").quantize(128).save(file, optimize=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"any of {', '.join(CASES)}")
    parser.add_argument("--seeds", type=int, default=40)
    parser.add_argument("--cache", type=Path, help="a folder to keep finished work in")
    parser.add_argument("--no-indicator", action="store_true", help="start from the wave alone")
    parser.add_argument("--quadratic", action="store_true", help="start from a QTF, where one is")
    parser.add_argument("--no-subset", action="store_true", help="leave subset simulation out")
    parser.add_argument("--figure", type=Path, help="only draw the manual's figure in this file")
    arguments = parser.parse_args()
    if arguments.figure:
        return draw(arguments.figure)
    if unknown := set(arguments.cases) - set(CASES):
        parser.error(f"there is no case {unknown.pop()}; choose from {', '.join(CASES)}")
    if arguments.cache:
        arguments.cache.mkdir(parents=True, exist_ok=True)
    names = [n for n in arguments.cases or CASES if CASES[n].quadratic or not arguments.quadratic]
    found = [compare(name, arguments) for name in names]
    accuracy, cost, studies = zip(*found, strict=True)
    header = ["System", "True median", "Bias", "RMS error", f"Covered, of {arguments.seeds}"]
    print_table([*header, "Mean and largest width", "Not trusted", "90 %: RMS, covered"], accuracy)
    header = ["System", "Screening (h)", "Monte Carlo, same error (h)", "Subset (h)", "Its error"]
    print_table(header[: len(cost[0])], cost)
    seconds, memory = ([s[key] for part in studies for s in part] for key in ("seconds", "memory"))
    print(
        f"dlg's own processor time for a study: {np.mean(seconds):.1f} s on average, and at most "
        f"{max(seconds):.1f} s. Peak memory of the process: {max(memory):.2f} GB."
    )


if __name__ == "__main__":
    main()
