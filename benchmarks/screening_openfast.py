"""``dlg screen --deck`` on the VolturnUS-S semi, against random hours in OpenFAST itself.

    python benchmarks/screening_openfast.py DECK_FOLDER CACHE_FOLDER [--qtf]

The deck is the IEA 15 MW turbine on that semi, parked, with `rao_tension.csv` beside it.
`openfast` (5.0) must be on the PATH. The 60 runs take about 12 minutes of one core, and the 40
hours about an hour. Both are kept in the cache. With --qtf the indicator has the deck's slow drift.
"""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import volturnus_hours as case
from scipy import stats

HOURS = 40
# From one free decay in surge from 6 m, in still water.
MOORING = """--qtf-dof surge --qtf-length 1
    --stiffness 60e3 --natural-period 147 --damping 0.056 --gain 38.8e3"""


def main(deck, cache, with_qtf):
    words = f"""screen --hs {case.HS} --tp {case.TP} --gamma {case.GAMMA} --exposure {case.EXPOSURE}
        --channel {case.CHANNEL} --runs 60 --seed 1 --workers 1 --json""".split()
    words += ["--deck", case.copy_with_slow_drift(deck, cache / "deck")]
    words += ["--rao", deck / "rao_tension.csv", "-o", cache / f"storm{'-qtf' * with_qtf}"]
    if with_qtf:
        words += ["--qtf", deck / "semi.12d", *MOORING.split()]
    printed = subprocess.run(
        [sys.executable, "-m", "dlg", *words], stdout=subprocess.PIPE, check=True
    )
    found = json.loads(printed.stdout)
    print("Screening:", in_words(found["median"], *found["interval"]), flush=True)
    print(f"from {found['simulated_time'] / 3600:.1f} h; trusted: {found['trusted']}", flush=True)
    maxima = np.array(list(case.hourly_maxima(deck, cache / "hours", HOURS)))
    median, interval = np.median(maxima), stats.quantile_test(maxima).confidence_interval()
    print(f"{HOURS} random hours:", in_words(median, *interval))
    difference = (found["median"] - median) / (median - case.AT_REST)
    print(f"Difference: {difference:+.1%} of the dynamic part")


def in_words(median, low, high):
    return f"{median / 1e6:.3f} MN ({low / 1e6:.3f} to {high / 1e6:.3f})"


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:3]), with_qtf="--qtf" in sys.argv[3:])
