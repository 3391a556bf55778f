"""Processor variants, threads, fork and the cost of importing."""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
import thesis
import threadpoolctl
import yaml

import dlg
from dlg import _core
from dlg.quadratic.series import pair_series

SEA = dlg.jonswap(hs=4, tp=10)


def run_python(code, **environment):
    done = subprocess.run(
        [sys.executable, "-c", code],
        env=os.environ | environment,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def every_kernel():
    a, t = thesis.amplitudes(301), np.linspace(-50, 50, 700)
    crests = dlg.generate(SEA, tev=4, n=20, method="slepian", rng=1)
    lam = np.geomspace(10, 0.001, a.size)
    fitted = np.empty((20, a.size))
    _core.Sampler(a, 6.0, "subplex", lam).draw(1, 0, None, 0, fitted)
    return {
        "joint": np.exp(1j * dlg.sample_phases(a, tev=5, n=50, rng=1)),
        "fitted": np.exp(1j * fitted),
        "slepian": crests.amplitude * np.exp(1j * crests.phase),
        "fft": crests.response(t),
        "fft on its own steps": crests.response(t[::20]),
        "uneven": crests.response(t**3 / 2500),
        "direct": crests.response(t[:3]),
        "crests": np.exp(1j * dlg.generate(SEA, dlg.cort_bending(), tev=4, n=20, rng=1).phase),
        "jonswap": SEA(np.linspace(0, 5, 99)),
        "pairs": crests.elevation(t, order=2),
        "cells": pair_series(np.sqrt(a), a, t, q_difference=np.outer(a, 1j + a)),
        "q*": dlg.phase_cf(0.7, t),
        "cost": dlg.fit_phases(a, tev=5, maxfev=300).cost,
        "brute force": dlg.brute_force(a, tev=2, n=20, rng=1).extremes,
    }


@pytest.mark.parametrize("variant", ["avx2", "avx512"])
def test_each_processor_variant_agrees_with_the_plain_build(variant, monkeypatch):
    monkeypatch.setenv("DLG_CPU", variant)
    if _core.cpu_variant() != variant:
        pytest.skip(f"this processor has no {variant}")
    fast = every_kernel()
    monkeypatch.setenv("DLG_CPU", "plain")
    assert _core.cpu_variant() == "plain"
    for name, plain in every_kernel().items():
        assert np.abs(fast[name] - plain).max() < 1e-6, name


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc/cpuinfo")
def test_the_default_is_the_best_variant_that_the_processor_has(monkeypatch):
    monkeypatch.delenv("DLG_CPU", raising=False)
    flags = set(Path("/proc/cpuinfo").read_text().split())
    best = "avx512" if "avx512vl" in flags else "avx2" if "avx2" in flags else "plain"
    assert _core.cpu_variant() == best


@pytest.mark.skipif(sys.platform != "linux", reason="is about glibc")
def test_hot_loops_call_only_the_vector_functions_of_an_old_glibc():
    library = Path(dlg.__file__).parent / "libdlg/lib/libdlg.a"
    needed = subprocess.run(["nm", "-u", library], capture_output=True, text=True, check=True)
    wide = set(re.findall(r"_ZGV[de]N\w+?_(\w+)", needed.stdout))
    assert wide <= {"sin", "cos", "exp", "log", "pow"}


def test_the_citation_has_this_version():
    citation = yaml.safe_load((Path(__file__).parents[1] / "CITATION.cff").read_text())
    assert citation["version"] == dlg.__version__


def test_python_threads_run_side_by_side():
    def job(seed):
        waves = dlg.generate(SEA, tev=3 + seed % 3, n=200, method="subplex", rng=seed)
        return waves.response(np.linspace(-20, 20, 200))

    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(job, range(12)))
    assert np.array_equal(together, [job(seed) for seed in range(12)])


def test_a_forked_child_can_use_threads():
    code = """
import multiprocessing, dlg
def job(seed):
    return dlg.generate(dlg.jonswap(hs=4, tp=10), tev=4, rng=seed, threads=2).extremes.sum()
here = [job(1), job(2)]
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map_async(job, [1, 2]).get(60) == here == [job(1), job(2)])
"""
    assert run_python(code) == ["True"]


@pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")
def test_thread_limits_are_kept():
    code = """
import os, dlg, threadpoolctl
def started(**options):
    before = len(os.listdir("/proc/self/task"))
    dlg.sample_phases([1] * 500, tev=4, **options)
    return len(os.listdir("/proc/self/task")) - before
dlg.sample_phases([1] * 500, tev=4, n=1)
print(started(threads=1))
with threadpoolctl.threadpool_limits(1):
    print(started())
print(started())
"""
    assert run_python(code, OMP_NUM_THREADS="3") == ["0", "0", "2"]
    with threadpoolctl.threadpool_limits(1):
        assert _core.max_threads() == 1


def test_the_main_job_imports_no_heavy_library():
    code = """
import sys, dlg
dlg.generate(dlg.jonswap(hs=4, tp=10), tev=4, n=2).response([0, 1])
print(*{"scipy", "xarray", "matplotlib", "typer", "dask"} & set(sys.modules))
"""
    assert run_python(code) == []


def test_every_public_name_loads():
    for package in (dlg, dlg.extremes, dlg.nonlinear, dlg.plot, dlg.io):
        assert all(getattr(package, name) is not None for name in package.__all__)
