from pathlib import Path

import numpy as np
import pytest
from cli_runner import run

import dlg
from dlg.campaign.plan import read_plan

EXAMPLE = Path(__file__).parents[2] / "examples" / "campaign.toml"
RESPONSE = 'model = "elevation"'
SOLVER = f'{RESPONSE}\n[nonlinear]\ncommand = ["sh"]\n'
RAO = "omega,amplitude,phase lead (rad)\n0.1,1,0\n1,1,0\n6,1,0\n"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("exposure", "exposur", "line 3, [waves]: there is no key 'exposur'; did you mean"),
        ("hs =", "Hs =", "[[sea]] 1: there is no key 'Hs'; did you mean 'hs'?"),
        ("n = 3", "heading = 90", "did you mean 'headings'?"),
        ("[[response]]", "[[responses]]", "line 11: there is no key 'responses'; did you mean"),
        ("[waves]", "", "exposure belongs under [waves]"),
        ("n = 3", "seed = 3", "seed belongs at the top"),
        ("[waves]", "format = 2\nnew = 1\n[waves]", "upgrade dlg"),
        ("n = 3", "n = ", "is not valid TOML"),
        ("n = 3", "n = 2.5", "n must be a whole number"),
        ("n = 3", "n = true", "n must be a whole number"),
        ("n = 3", 'method = "jiont"', "did you mean 'joint'?"),
        ("n = 3", "tev = 4", "exactly one of"),
        ("n = 3", 'raw = true\nmethod = "slepian"', "raw is"),
        ("n = 3", "headings = [90, 90.0]", "twice"),
        ("n = 3", "speeds = [1, -1]", "zero or more"),
        ("n = 3", "headings = [0, 360]", "two of its courses come to heading 0"),
        ("n = 3", "speeds = []", "empty list"),
        ('"1h"', '"1 fortnight"', "length of time"),
        ('"1h"', "3", "a bare number is in seconds"),
        ("[3, 4]", "[3, nan]", "hs must be a finite number"),
        ("[3, 4]", "[3, 3]", "2 seas are called 'sea hs=3'"),
        ("tp = 10", "", "[[sea]] 1: "),
        ("tp = 10", "tp = [8, 9, 10]\npaired = true", "hs has 2, tp has 3"),
        ("tp = 10", 'tp = 10\nspectrum = "jonswop"', "did you mean jonswap?"),
        ("tp = 10", 'file = "sea.csv"', "hs does not apply to a sea from file"),
        ("tp = 10", f"tp = {[*range(1, 999)]}\ngamma = {[*range(1, 999)]}", "1,992,008 sea states"),
        ('name = "wave"', "", "give the response a name"),
        ('name = "wave"', 'name = "a\\u001b[2J"', "printable"),
        (RESPONSE, "", "either"),
        (RESPONSE, 'model = "closed-form"\nlength = 100', "needs length, beam"),
        (RESPONSE, 'model = "cort"\ndof = 3', "dof does not apply to the cort model"),
        (RESPONSE, 'file = "absent.csv"', "no such file"),
        (RESPONSE, f"{RESPONSE}\n[export]\nn = 2", "give the format"),
        (RESPONSE, f'{RESPONSE}\n[export]\nformat = "openfats"', "did you mean 'openfast'?"),
        (RESPONSE, f'{RESPONSE}\n[export]\nformat = "wecsim"\norder = 2', "cannot hold order 2"),
        (RESPONSE, f'{RESPONSE}\nnonlinear = {{ system = "spar", parameters.gn = 1 }}', "'gm'?"),
        (RESPONSE, f'{RESPONSE}\nduration = 60\nnonlinear.system = "spar"', "would repeat"),
        (RESPONSE, f'{RESPONSE}\nnonlinear = {{ system = "spar", dt = 999 }}', "does not suit"),
        ("tp = 10", 'tp = 10\nspreading = 4\n[export]\nformat = "wecsim-elev"', "short-crested"),
        (RESPONSE, SOLVER + 'timeout = 1\ninputs = "."', "whole study"),
        (RESPONSE, 'file = "~absent/rao.csv"', "no such file"),
        (RESPONSE, SOLVER, "timeout"),
        (RESPONSE, SOLVER.replace('["sh"]', '"sh run"'), "must be a list"),
        (RESPONSE, SOLVER.replace("sh", "no-such-solver") + "timeout = 1", "no program"),
        (RESPONSE, SOLVER + 'timeout = 1\ninputs = ["hull.stl"]', "no such file"),
    ],
    ids=lambda value: value[-20:],
)  # fmt: skip
def test_a_mistake_is_refused_before_any_work(study, old, new, message):
    study.edit(old, new)
    line = run("run", study.file, "--out", study.out).error
    assert message in line
    assert "case.toml" in line
    assert not study.out.exists()


def test_a_course_or_a_spreading_that_the_rao_lacks_is_refused(study):
    (study.home / "rao.csv").write_text(
        "heading,omega,amplitude,phase lead (rad)\n180,0.1,1,0\n180,6,1,0\n"
    )
    study.edit(RESPONSE, 'file = "rao.csv"\nheadings = [180, 90]')
    with pytest.raises(dlg.InputError, match=r"\[\[response\]\] 1: .*heading"):
        read_plan(study.file)
    study.edit("[180, 90]", "180")
    assert len(read_plan(study.file)) == 2
    study.edit("tp = 10", "tp = 10\nspreading = 4")
    with pytest.raises(dlg.InputError, match=r"in \[\[sea\]\] 1: .*heading"):
        read_plan(study.file)


def test_a_curve_that_names_no_heading_serves_one_course_only(study):
    (study.home / "rao.csv").write_text(RAO)
    study.edit(RESPONSE, 'file = "rao.csv"\nheadings = 150\nspeeds = 4')
    assert {(c.rao.heading, c.rao.speed) for c in read_plan(study.file)} == {(150, 4)}
    study.edit("headings = 150", "headings = [150, 180]")
    with pytest.raises(dlg.InputError, match="same curve"):
        read_plan(study.file)


def test_lists_give_every_combination_unless_they_are_paired(study):
    study.edit("tp = 10", "tp = [9, 11]\ngamma = 2")
    study.edit("n = 3", 'headings = [0, 90, 180]\nspeeds = [0, 5]\nsides = ["max", "min"]')
    plan = read_plan(study.file)
    assert len(plan) == len({case.name for case in plan}) == len({case.seed for case in plan}) == 48
    study.edit("gamma = 2", "gamma = 2\npaired = true")
    seas = {case.state.name: case.sea for case in read_plan(study.file)}
    assert list(seas) == ["sea hs=3 tp=9", "sea hs=4 tp=11"]
    assert seas["sea hs=4 tp=11"](0.6) == dlg.jonswap(hs=4, tp=11, gamma=2)(0.6)


def test_a_response_overrides_a_sea_and_a_sea_the_campaign(study):
    study.edit("n = 3", "n = 3\nrisk = 0.1\nspeeds = 1\nheadings = 10")
    study.edit("tp = 10", "tp = 10\nspeeds = 2\nheadings = 20")
    study.edit(RESPONSE, f"{RESPONSE}\nheadings = 30\ntev = 4")
    case = next(iter(read_plan(study.file)))
    assert (case.rao.heading, case.rao.speed) == (30, 2)
    assert case.options == {"n": 3, "tev": 4, "method": "joint", "raw": False}


def test_seas_from_a_scatter_diagram_and_a_file(study):
    (study.home / "site.csv").write_text("hs,tz,count\n1,6,5\n3,6,3\n3,8,2\n")
    (study.home / "buoy.csv").write_text(
        "omega (rad/s),density (m2s/rad)\n0.4,0\n0.5,2.5\n0.9,2.5\n1.0,0\n"
    )
    study.edit('name = "sea"\nhs = [3, 4]\ntp = 10', 'scatter = "site.csv"\nmin_hs = 2')
    study.edit("[[response]]", '[[sea]]\nfile = "buoy.csv"\n[[response]]')
    campaign = study.run()
    assert [(case.sea, case.probability) for case in campaign] == [
        ("site hs=3 tz=6", 0.3),
        ("site hs=3 tz=8", 0.2),
        ("buoy", None),
    ]
    sigmas = [case.sigma for case in campaign]
    assert sigmas == pytest.approx([0.75, 0.75, 1.25**0.5], rel=0.01)
    assert set(campaign.inputs) == {"site.csv", "buoy.csv"}


def test_the_acceleration_of_a_point(study):
    rows = [f"{dof},{w},{a},0" for dof, a in (("heave", 1), ("pitch", 0.01)) for w in (0.1, 6)]
    (study.home / "rao.csv").write_text("\n".join(["dof,omega,amplitude,phase lead (rad)", *rows]))
    study.edit(RESPONSE, 'file = "rao.csv"\npoint = [40, 0, 5]\nderivative = "acceleration"')
    rao = next(iter(read_plan(study.file))).rao
    omega = np.array([0.5, 2.0])
    np.testing.assert_allclose(rao(omega), -(omega**2) * (1 - 40 * 0.01), atol=1e-12)


def test_the_example_is_in_order():
    checked = run("run", EXAMPLE, "--check --json").json
    assert checked["cases"] > 100
    assert checked["inputs"] == {}


def test_a_name_may_hold_a_joined_emoji(study):
    study.edit('name = "wave"', 'name = "wave \\U0001F469\\u200D\\U0001F527"')
    assert read_plan(study.file)
