import numpy as np
import pytest
from cli_runner import run

import dlg
from dlg.nonlinear import load_combination

CASE = "combine --hs 4 --tp 10 --exposure 1h -n 300 --seed 1"


@pytest.fixture
def files(tmp_path):
    omega = np.linspace(0.05, 3, 120)
    for name, centre, lead in ("bending", 0.6, 0.0), ("torsion", 0.8, 0.7):
        table = np.column_stack([omega, np.exp(-16 * (omega - centre) ** 2), 0 * omega + lead])
        header = "omega (rad/s),amplitude,phase lead (rad)"
        np.savetxt(tmp_path / f"{name}.csv", table, delimiter=",", header=header, comments="")
    return "--rao", tmp_path / "bending.csv", "--rao", tmp_path / "torsion.csv"


def test_json_is_what_the_library_gives(files):
    printed = run(CASE, *files, "--rule 1.3,0.5 --json").json
    raos = [dlg.read_rao(path) for path in files[1::2]]
    found = load_combination(dlg.bretschneider(hs=4, tp=10), raos, exposure=3600, n=300, rng=1)
    assert printed["names"] == ["bending", "torsion"]
    assert printed["mean"] == found.mean.tolist()
    assert printed["design_wave"] == found.design_wave.tolist()
    assert printed["rules"][0]["probability"] == found.exceedance([1.3, 0.5], rng=1).probability


def test_table_and_figure(files, tmp_path):
    result = run(CASE, *files, "--rule 1.2,0.5 --reversible torsion -o", tmp_path / "factors.svg")
    assert (result.status, result.err) == (0, "")
    assert "Design wave" in result.out
    assert "1.2, 0.5" in result.out
    assert "At the maximum of torsion" in (tmp_path / "factors.svg").read_text()


def test_several_responses_of_one_file(public_data):
    file = public_data / "rao_veres" / "s175.re1"
    printed = run(CASE, "--rao", file, "--dof heave --dof pitch --json").json
    assert printed["names"] == ["heave", "pitch"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--rule 1,x", "--rule must be numbers"),
        ("--rule 1", "give one each for bending, torsion"),
        ("--reversible torsion", "add --rule"),
        ("--dof a --dof b --dof c", "got 2 --rao and 3 --dof"),
        ("--design-values 1,-1", "must all be positive"),
    ],
)
def test_refusals(files, words, message):
    assert message in run(CASE, *files, words).error


def test_one_load_or_no_exposure_is_refused(files):
    assert "two or more loads" in run(CASE, *files[:2]).error
    assert "--exposure 3h" in run("combine --hs 4 --tp 10", *files).error
