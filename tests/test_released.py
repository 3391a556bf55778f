"""Programs written for release 0.1.0 keep working, and what it stored still opens.

The files in released/ were written by that release.
"""

import importlib
import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
import released_interface as now

import dlg

STORED = Path(__file__).parent / "released"
THEN = json.loads((STORED / "interface-0.1.0.json").read_text())
BREAK = ", &\n"


def test_every_module_imports_and_holds_the_public_names_that_it_did():
    for module in THEN["modules"]:
        importlib.import_module(module)
    for home, public in THEN["homes"].items():
        assert now.find(home) is now.find(public), home
    assert now.find("dlg.io.export.FORMATS") == now.find("dlg.solvers.export.FORMATS")


def broken(old, new):
    """The old parameters that a call can no longer use, and the new ones that it must give."""
    kept = {text.split()[0]: text for text in new}
    lost = [
        text
        for text in old
        if "VAR_" not in text and not f"{kept.get(text.split()[0])} ".startswith(f"{text} ")
    ]
    by_place = [[t.split()[0] for t in texts if " POSITIONAL" in t] for texts in (old, new)]
    moved = [name for i, name in enumerate(by_place[0]) if by_place[1][i : i + 1] != [name]]
    required = [t for t in new if len(t.split()) == 2 and "VAR_" not in t and t not in old]
    return lost + moved + required


def test_the_comparison_of_signatures_can_fail():
    def old(a, b=1, *, c=2): ...

    for new, fine in [
        (lambda a, b=1, d=0, *, c=2, e=3: 0, True),
        (lambda a, d=0, b=1, *, c=2: 0, False),
        (lambda a, b=1, *, c=3: 0, False),
        (lambda a, b=1: 0, False),
        (lambda a, b=1, *, c=2, e: 0, False),
    ]:
        assert (broken(now.parameters(old), now.parameters(new)) == []) == fine


def test_every_name_takes_the_arguments_that_it_did():
    faults = {}
    for path, members in THEN["names"].items():
        thing = now.find(path)
        offered = now.offered(thing) if members else {}
        for member, old in members.items():
            faults[path, member] = broken(old, offered[member]) if member in offered else ["gone"]
    assert {where: what for where, what in faults.items() if what} == {}


def test_every_command_takes_the_flags_that_it_did():
    flags = now.flags()
    assert [(c, f) for c, old in THEN["flags"].items() for f in old if f not in flags[c]] == []


def compiles(compiler, source):
    command = [compiler, "-fsyntax-only", f"-I{now.LIBRARY / 'include'}", source]
    done = subprocess.run(command, capture_output=True, text=True, cwd=source.parent)
    assert done.returncode == 0, done.stderr


def test_the_c_and_fortran_77_interfaces_stand(tmp_path):
    assert set(THEN["symbols"]) <= set(now.symbols())
    assert THEN["fortran 77"].items() <= now.fortran_77(STORED.parents[1]).items()
    # A declaration that differs from the header's is an error.
    lines = ['#include "dlg.h"', *THEN["c"]["declarations"]]
    lines += [f'_Static_assert({k} == {v}, "{k}");' for k, v in THEN["c"]["constants"].items()]
    (tmp_path / "old.c").write_text("\n".join(lines))
    compiles("gcc", tmp_path / "old.c")


def test_the_fortran_calls_and_types_stand(tmp_path):
    lines = ["program old", "use iso_c_binding, only: dp => c_double, c_int, c_int64_t"]
    lines += ["use dlg", "implicit none"]
    for name, listed in THEN["fortran"]["calls"]:
        arguments = [text.split(" | ") for text in listed]
        lines.append("block")
        for a, kind, shape, _ in arguments:
            lines.append(f"{kind}, pointer :: {a}{shape}")
        for chosen in (arguments, [a for a in arguments if not a[3]]):
            lines.append(f"call {name}({BREAK.join(f'{a[0]}={a[0]}' for a in chosen)})")
        lines += [f"call {name}({BREAK.join(a[0] for a in arguments)})", "end block"]
    for name, listed in THEN["fortran"]["types"].items():
        for member, kind, shape, _ in (text.split(" | ") for text in listed):
            lines += ["block", f"class({name}), pointer :: it", f"{kind}, allocatable :: v{shape}"]
            lines += [f"v = it%{member}", "end block"]
    for name, value in THEN["c"]["constants"].items():
        lines.append(f"print *, 1/merge(1, 0, {name} == {value})")
    (tmp_path / "old.f90").write_text("\n".join([*lines, "end program", ""]))
    compiles("gfortran", tmp_path / "old.f90")


def test_waves_picked_by_a_nonlinear_system_open_with_their_scores():
    waves = dlg.load(STORED / "nonlinear.nc")
    assert (waves.method, len(waves), waves.provenance.exposure) == ("monte-carlo", 3, 60)
    assert waves.inputs["scores"] == waves.score.tolist()
    # Each run is repeated from its own start, and peaks at t = 0 with its own score.
    for wave in waves:
        t = np.arange(wave.start[0], 1e-9, waves.provenance.dt)
        system = dlg.nonlinear.Duffing(damping=0.5)
        assert system(wave, t)[0, -1] == pytest.approx(wave.score[0], rel=0.01)


@pytest.mark.filterwarnings("ignore:.*come in groups")
def test_a_campaign_folder_opens_whole_and_its_case_file_resumes_it(tmp_path):
    folder = shutil.copytree(STORED / "campaign", tmp_path / "campaign")
    old = dlg.read_campaign(folder)
    assert [(case.response, case.side, case.status) for case in old] == [
        ("wave", "min", "done"),
        ("bending", "max", "done"),
    ]
    assert old.cases[0].exported == 1
    assert old.cases[1].nonlinear_runs == 2
    for case in old:
        waves = dlg.load(old.waves_path(case))
        assert waves.level == pytest.approx(case.design_value)
        assert waves.extremes.mean() == pytest.approx(case.mean_extreme)
        assert dlg.summarize(waves).check.verdict == case.check == "pass"
        assert waves.number.tolist() == [0, 1]

    before = old.waves_path(old.cases[0]).read_bytes()
    new = dlg.run_campaign(STORED / "case.toml", folder, workers=1)
    assert [(c.case, c.seed, c.status) for c in new] == [(c.case, c.seed, c.status) for c in old]
    assert new.waves_path(new.cases[0]).read_bytes() == before


@pytest.mark.parametrize(
    ("options", "elevation"),
    [
        ({"raw": True}, -4.7780195),
        ({"method": "slepian"}, -0.34466267),
    ],
)
def test_a_seed_gives_the_waves_that_it_gave(options, elevation):
    # The numbers are the release's. This RAO ends in zeros, where only a sign sets the phase.
    rao = dlg.read_rao(Path(__file__).parents[1] / "examples/heave.csv")
    waves = dlg.generate(dlg.jonswap(hs=6, tp=11), rao, exposure=10800, n=3, rng=1, **options)
    assert waves.elevation(7.0).sum() == pytest.approx(elevation, abs=1e-6)
