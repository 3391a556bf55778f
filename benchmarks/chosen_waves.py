"""Ten chosen waves against ten random ones, on nonlinear systems.

Run it as ``python benchmarks/chosen_waves.py [SEEDS] [SYSTEM ...]``. Each seed makes 500 design
waves for the system's linear indicator, and runs them all. The table has the rms error of the
median and of the 90 % peak from ten chosen waves, over that from ten random ones. The cheap model
is the same system with each of its linear transfer functions tilted and turned, or each of its
coefficients moved, by some 10 %. It takes about six minutes for 50 seeds.
"""

import sys
import warnings
from dataclasses import replace

import numpy as np
from screening_systems import CASES, CUTOFF, TP, Model

import dlg
from dlg.waves.choice import weighted_quantile

WAVES, CHOSEN, DRAWS, LEVELS = 500, 10, 400, (0.5, 0.9)
# The lead-in and the step, in seconds. The last two had no part in choosing the settings.
RUNS = {
    "slamming": (60, 0.1),
    "impact": (60, 0.05),
    "roll": (150, 0.3),
    "whipping": (60, 0.1),
    "mooring": (400, 0.3),
    "duffing": (400, 0.3),
    "pile": (60, 0.15),
    "hawser": (60, 0.15),
}


def cheap_model(system):
    if isinstance(system, Model):

        def respond(linear, dt):
            def wrong(transfer):
                return linear(lambda w: 0.9 * transfer(w) * (w / 0.6) ** 0.1 * np.exp(0.2j * w))

            return system.respond(wrong, dt)

        return replace(system, respond=respond)
    return replace(system, damping=1.1 * system.damping, stiffness=0.9 * system.stiffness)


def errors(name: str, seed: int) -> np.ndarray:
    """The squared errors of random waves, chosen ones, and those chosen by the cheap model."""
    case, (lead_in, dt) = CASES[name], RUNS[name]
    options = {"exposure": "3h", "n": WAVES, "rng": 100 + seed, "duration": 2 * lead_in + 100}
    waves = dlg.generate(case.sea.cut(CUTOFF), case.indicator, **options)
    t = np.arange(-lead_in - 2 * TP, 2 * TP, dt)
    true, cheap = (
        f(waves, t)[:, t > -2 * TP].max(axis=1) for f in (case.system, cheap_model(case.system))
    )
    whole, rng = np.quantile(true, LEVELS), np.random.default_rng(seed)
    draws = np.array([rng.choice(true, CHOSEN, replace=False) for _ in range(DRAWS)])
    # Of NumPy's rules for ten values, the better one is the peer.
    random = [np.quantile(draws, LEVELS, axis=1, method=m).T - whole for m in ("hazen", "linear")]
    found = [np.square(gaps).mean(axis=0) for gaps in random]
    for by in (None, cheap):
        few = waves.choose(CHOSEN, by=by)
        values = [weighted_quantile(true[few.number], few.weight, q) for q in LEVELS]
        found.append((values - whole) ** 2)
    return np.array(found) / whole**2


def main(seeds: int, names: list[str]) -> None:
    print("| System | Error of ten random waves | Chosen | Chosen by a cheap model |")
    print("|---|---|---|---|")
    for name in names:
        rms = np.sqrt(np.mean([errors(name, seed) for seed in range(seeds)], axis=0))
        random = rms[:2].min(axis=0)
        ratios = " | ".join("{:.2f}, {:.2f}".format(*(each / random)) for each in rms[2:])
        print(f"| {name} | {random[0]:.1%}, {random[1]:.1%} | {ratios} |", flush=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore", dlg.DesignWarning)
    main(int(sys.argv[1]) if sys.argv[1:] else 50, sys.argv[2:] or list(RUNS))
