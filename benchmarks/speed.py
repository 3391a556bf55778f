"""Each piece of work beside its baseline, in one run, with a check that the answers agree."""

import itertools
import os
import subprocess
import sys
from dataclasses import replace
from functools import partial
from importlib.util import find_spec

import baselines
import compare
import numpy as np
from peers import PEERS, TRANSFORMS
from scipy import stats
from screening import estimate
from screening_systems import CASES
from second_order import second_order
from threadpoolctl import threadpool_limits
from timing import (
    Row,
    best_time,
    best_times,
    duration,
    parts_parser,
    report,
    run_fortran,
    thesis_amplitudes,
)

import dlg
from dlg import _core

SEA = dlg.bretschneider(hs=5.58, tp=8.8)
SHIP = dlg.cort_bending()
T = np.linspace(-50, 50, 2048)
CASE = {"tev": 5, "components": 501}
UNEVEN = np.sort(np.random.default_rng(1).uniform(-50, 50, T.size))
RELEASE = "22bcb54"


def fit():
    a = thesis_amplitudes(101)
    theirs, lam = best_time(lambda: baselines.fit(a, 5), least=2)
    ours, found = best_time(lambda: dlg.fit_phases(a, tev=5))
    cost = baselines.fit_cost(a, 5)
    assert cost(found.lam) < 1.1 * cost(lam)
    check = f"cost {cost(found.lam):.2f} against {cost(lam):.2f}"
    yield Row("fit, N = 101, TEV 5", "NLopt Sbplx", theirs, ours, check, faster=100)


def sampling():
    a, rng, work = thesis_amplitudes(501), np.random.default_rng(1), "10,000 joint samples, N = 501"
    theirs, reference = best_time(lambda: baselines.joint_phases(a, 5, 10_000, rng), 0, least=2)
    floor, _ = best_time(lambda: baselines.uniform_phases(a, 10_000, rng))
    ours, phase = best_time(lambda: dlg.sample_phases(a, tev=5, n=10_000, rng=1, threads=1))
    p = stats.ks_2samp(np.cos(phase) @ a, np.cos(reference) @ a).pvalue
    assert p > 1e-3
    yield Row(work, "NumPy `vonmises`", theirs, ours, f"same law of X, p = {p:.2f}", faster=40)
    yield Row("the same", "uniform phases and their cosines", floor, ours, within=1)

    # The baseline has less to do here, since it leaves the slope as it falls.
    omega, phase = np.linspace(0.451, 4.005, a.size), np.empty_like(phase)
    ours, _ = best_time(
        lambda: _core.Sampler(a, 5, "joint", None, omega).draw(1, 0, None, 1, phase)
    )
    p = stats.kstest(np.cos(phase) @ a, lambda u: np.exp(-np.exp((25 - u * u) / 2))).pvalue
    assert p > 1e-3
    assert np.abs(np.sin(phase) @ (a * omega)).max() < 1e-5
    check = f"law of the largest crest, p = {p:.2f}"
    yield Row("the same at true crests", "NumPy `vonmises`", theirs, ours, check, faster=40)


def series():
    """On one thread, beside the quicker of the two non-uniform FFTs and a bare fill of memory."""
    waves = dlg.generate(SEA, SHIP, n=2000, rng=1, **CASE)
    for work, some, t, kind, goal in [
        ("2,000 series, N = 501, 2,048 even steps", waves, T, 1, 10),
        ("2,000 series, N = 501, 2,048 uneven times", waves, UNEVEN, 3, 3),
        ("2 series, N = 501, 2,048 even steps", waves[:2], T, 1, 4),
    ]:
        given = some.omega_e, some.amplitude * some.transfer, some.phase, t
        wanted = baselines.series(*given)
        work_of = {"dlg": partial(some.response, t, threads=1)}
        error = share_of_peak(work_of["dlg"](), wanted)
        assert error < 1e-9
        peers = list(filter(find_spec, TRANSFORMS))
        for name in peers:
            work_of[name] = partial(TRANSFORMS[name], *given, kind)
            assert share_of_peak(work_of[name](), wanted[0::2] + 1j * wanted[1::2]) < 1e-9
        work_of["fill"] = partial(np.full, wanted.shape, 1.0)
        times = dict(zip(work_of, best_times(work_of.values()), strict=True))
        peer, *slower = sorted(peers, key=times.get) or ["finufft"]
        check = f"error {error:.0e} of the peak"
        check += "".join(f"; {name} takes {duration(times[name])}" for name in slower)
        yield Row(work, f"{peer}, type {kind}", times.get(peer), times["dlg"], check, goal)
        yield Row("the same", "filling a new array of that size", times["fill"], times["dlg"])


def share_of_peak(found, wanted):
    return np.abs(found - wanted).max() / np.abs(wanted).max()


def design_loops():
    """DLG_RELEASE may name a folder that holds the release's package, already built."""
    goals = {"one_wave": 3, "raw_wave": None, "lifetime": 3, "command": 2}
    release = compare.built(os.environ.get("DLG_RELEASE", RELEASE))
    for row, goal in zip(compare.rows(release, None, goals), goals.values(), strict=True):
        yield replace(row, baseline=f"commit {RELEASE}", faster=goal)


def new_seas():
    return (dlg.bretschneider(hs=5.58, tp=8.8 + 1e-6 * i) for i in itertools.count(1))


def peers():
    seas = new_seas()
    ours, _ = best_time(lambda: dlg.generate(next(seas), SHIP, n=2000, **CASE).elevation(T))
    waves = dlg.generate(SEA, SHIP, n=20, rng=1, **CASE)
    work = "2,000 design waves with series, per wave"
    for name, peer in PEERS.items():
        try:
            theirs, found = best_time(lambda peer=peer: peer(waves, T, _core.max_threads()))
        except ImportError:
            yield Row(work, name, None, ours / 2000, faster=100)
            continue
        error = share_of_peak(waves.elevation(T), found)
        assert error < 1e-6
        yield Row(
            work, name, theirs / 20, ours / 2000, f"error {error:.0e} of the peak", faster=100
        )


def flow():
    seas = ["deep, long-crested", "50 m deep, short-crested"]
    figures = np.reshape(run_fortran("flow.f90"), (2, 3))
    for sea, (theirs, ours, error) in zip(seas, figures, strict=True):
        assert error < 1e-6
        work, check = (
            f"`dlg_flow` at 2,000 points, N = 300, {sea}",
            f"error {error:.0e} of the peak",
        )
        yield Row(work, "a loop over `dlg_kinematics`", theirs, ours, check, faster=5)


def overhead():
    waves = dlg.generate(SEA, SHIP, n=100, rng=1, **CASE)
    a, lead = waves.amplitude * np.abs(waves.transfer), np.angle(waves.transfer)
    phase, sampler = np.empty((100, 501)), _core.Sampler(a, 5, "joint", None, waves.omega_e)
    draw = partial(sampler.draw, 1, 0, lead, 1, phase)
    generate = partial(dlg.generate, SEA, SHIP, n=100, rng=1, threads=1, **CASE)
    compiled, whole = best_times([draw, generate])
    assert np.abs(np.sin((phase - waves.phase) / 2)).max() < 1e-9
    work = "`generate`, n = 100, N = 501, looped over seeds"
    yield Row(work, "its sampler in compiled code", compiled, whole, "same phases", within=1.3)


def screening():
    """The system is built in, and so cheap that the time is nearly all dlg's own."""
    case = CASES["duffing"]
    with threadpool_limits(1):
        study = partial(estimate, case, 1)
        ours, found = best_time(partial(study, method="screening", indicator=case.indicator), 0, 2)
        theirs, truth = best_time(partial(study, method="monte-carlo", n=300), 0, 2)
    median, wanted = found["median"][0], truth["median"][0]
    assert abs(median / wanted - 1) < 0.05
    check = f"median {median:.3g} against {wanted:.3g}, from {found['hours']:.0f} h simulated"
    work = "screening a Duffing oscillator for 3 hours"
    yield Row(work, "Monte Carlo of 300 exposures, 900 h", theirs, ours, check)


def importing():
    def seconds(code):
        script = f"import time; t = time.perf_counter(); {code}; print(time.perf_counter() - t)"
        return min(float(subprocess.check_output([sys.executable, "-c", script])) for _ in range(9))

    ours = seconds("import dlg; dlg.generate, dlg.jonswap")
    yield Row(
        "`import dlg`, with `generate`", "`import numpy`", seconds("import numpy"), ours, within=2
    )


def threads():
    a, waves = thesis_amplitudes(501), dlg.generate(SEA, SHIP, n=2000, rng=1, **CASE)
    jobs = {
        "sampling": lambda k: dlg.sample_phases(a, tev=5, n=10_000, rng=1, threads=k),
        "synthesis": lambda k: waves.elevation(T, threads=k),
        "synthesis at uneven times": lambda k: waves.elevation(UNEVEN, threads=k),
        "a batch of 16 fits": lambda k: [f.lam for f in dlg.fit_batch([(a, 5)] * 16, threads=k)],
    }
    for name, job in jobs.items():
        one, two = best_times([partial(job, 1), partial(job, 2)], 1.5)
        assert np.array_equal(job(1), job(2))
        yield Row(f"{name} on two threads", "one thread", one, two, "same bits", faster=1.7)


PARTS = [
    series,
    second_order,
    design_loops,
    fit,
    sampling,
    flow,
    screening,
    peers,
    overhead,
    importing,
    threads,
]

if __name__ == "__main__":
    asked = parts_parser(__doc__, PARTS).parse_args()
    report((row for part in asked.parts for row in part()), asked.json)
