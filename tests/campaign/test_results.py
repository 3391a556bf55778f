import csv
import re

import numpy as np
import pytest
from cli_runner import run

import dlg
from dlg.campaign import read_campaign, run_campaign

RESPONSE = 'model = "elevation"'


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.filterwarnings("ignore:.*come in groups")
def test_each_case_is_what_generate_gives_and_the_worst_governs(study):
    study.edit(RESPONSE, 'model = "cort"\nheadings = [180, 120, 240]\nsides = ["max", "min"]')
    campaign = study.run()
    assert len(campaign) == campaign.computed == 12
    levels = {}
    for case in campaign:
        sea = dlg.bretschneider(hs=case.hs, tp=10)
        rao = dlg.cort_bending(heading=case.heading, speed=0)
        direct = dlg.generate(sea, rao, exposure=3600, n=3, side=case.side, rng=case.seed)
        stored = dlg.load(campaign.waves_path(case))
        np.testing.assert_allclose(stored.phase, direct.phase, atol=1e-9)
        assert (case.sigma, case.design_value) == pytest.approx((direct.sigma, direct.level))
        assert case.mean_extreme == pytest.approx(direct.extremes.mean())
        levels[case.hs, case.heading] = abs(direct.level)
    assert levels[4, 120] == pytest.approx(max(levels.values())) == levels[4, 240]
    marked = [(case.hs, case.heading, case.side) for case in campaign.governing]
    assert marked == [(4, 120, "max"), (4, 120, "min")]


def test_the_layout_and_the_seeds_of_format_1(study):
    """Users' folders and scripts depend on these names and seeds, so they must never change."""
    study.write(study.small + '[export]\nformat = "csv"\ncases = "governing"\nn = 2')
    campaign = study.run()
    low, high = (
        "cases/wave_sea-hs3_h180_u0_max_32e7630ebe",
        "cases/wave_sea-hs4_h180_u0_max_b709bb6540",
    )
    export = ["done.json", "index.csv", "settings.txt", "wave_0000.csv", "wave_0001.csv"]
    assert {p.relative_to(study.out).as_posix() for p in study.out.rglob("*") if p.is_file()} == {
        ".lock",
        "campaign.json",
        "summary.csv",
        *(f"{case}/{name}" for case in (low, high) for name in ("waves.nc", "done.json")),
        *(f"{high}/export/{name}" for name in export),
    }
    assert [(case.seed, case.exported) for case in campaign] == [
        (602283206284, None),
        (909047076897, 2),
    ]
    assert read_campaign(study.out) == campaign
    assert campaign.case_text == study.file.read_text()


def test_an_export_to_second_order(study):
    study.write(study.small + '[export]\nformat = "openfast"\norder = 2\nn = 1')
    study.run()
    texts = [path.read_text() for path in study.out.glob("cases/*/export/settings.txt")]
    assert ["WvSumQTF = True" in text for text in texts] == [True, True]


@pytest.mark.parametrize("name", ["=1+1", "../../up", '@a,"b";=c', "'q", "波浪 <b>", "-rf *"])
def test_names_stay_plain_text(study, name):
    quoted = name.replace('"', '\\"')
    study.edit('"sea"\nhs = [3, 4]', f'"{quoted}"\nhs = 3')
    study.edit('"wave"', f'"{quoted}"')
    campaign = study.run()
    ((case,), (row,)) = campaign.cases, rows_of(campaign.summary)
    assert case.response == case.sea == dlg.load(campaign.waves_path(case)).name == name
    assert row["response"] == row["sea"] == ("'" if name[0] in "=@-'" else "") + name
    assert [path.name for path in (study.out / "cases").iterdir()] == [case.case]
    assert re.fullmatch(r"[a-z0-9][a-z0-9_-]*", case.case)


def test_a_failed_case_is_reported_and_the_others_finish(study):
    study.edit('exposure = "1h"', "level = 3")
    study.edit("[3, 4]", "[0.01, 3, 4]")
    result = run("run", study.file, "--out", study.out, "--workers 1")
    assert result.status == 1
    assert re.search(r"dlg: failed: wave_sea-hs0.01\S+: level asks for", result.err)
    assert "1 failed" in result.out
    campaign = read_campaign(study.out)
    assert [case.status for case in campaign] == ["failed", "done", "done"]
    assert [case.hs for case in campaign.governing] == [4]
    with pytest.warns(dlg.DesignWarning, match="1 of 3 cases failed"):
        assert run_campaign(study.file, study.out, workers=1).computed == 1


def test_a_response_that_vanishes_at_a_heading_is_no_failure(study):
    rows = [f"{b},{w},{int(b == 90)},0" for b in (90, 180) for w in (0.1, 6)]
    text = "\n".join(["heading,omega,amplitude,phase lead (rad)", *rows])
    (study.home / "rao.csv").write_text(text)
    study.edit(RESPONSE, 'file = "rao.csv"\nheadings = [180, 90]')
    study.edit("[3, 4]", "3")
    still, moving = study.run()
    assert (still.status, still.sigma, still.governing) == ("no response", 0, False)
    assert (moving.status, moving.governing) == ("done", True)


def test_warnings_reach_the_summary_and_the_caller(study):
    study.edit("[3, 4]", "[3, 30]")
    with pytest.warns(dlg.DesignWarning, match="1 of 2 cases have warnings.*too steep"):
        calm, steep = run_campaign(study.file, study.out, workers=1)
    assert not calm.warnings
    assert "too steep" in steep.warnings[0]


def test_a_built_in_system_that_is_linear_gives_the_linear_peak(study):
    system = '{ system = "duffing", parameters = { damping = 0.5, cubic = 0 }, window = 8 }'
    study.edit(RESPONSE, f'{RESPONSE}\nsides = "min"\nnonlinear = {system}')
    study.edit("n = 3", "n = 130")
    campaign = study.run()
    case = campaign.cases[1]
    waves = dlg.load(campaign.waves_path(case))
    w = np.linspace(0.01, 30, 6000)
    exact = waves.response(np.linspace(-4, 4, 401), dlg.RAO(w, 1 / (1 - w**2 + 0.5j * w)))
    peaks = [
        float(row["peak"]) for row in rows_of(study.out / "cases" / case.case / "nonlinear.csv")
    ]
    np.testing.assert_allclose(peaks, exact.min(axis=1), rtol=0.01)
    assert (case.nonlinear_runs, case.nonlinear_extreme) == (130, min(peaks))
    assert case.nonlinear_median == pytest.approx(np.median(peaks))
    assert [case.nonlinear_governing for case in campaign] == [False, True]


def test_a_solver_runs_on_each_wave_and_only_its_failures_run_again(study):
    study.with_solver(study.small.replace("[3, 4]", "3"))
    (study.home / "fail-1").touch()
    (case,) = study.run()
    assert study.solver_calls() == [0, 1, 2]
    assert (case.status, case.nonlinear_runs) == ("failed", 2)
    assert case.error == (
        "1 of 3 nonlinear runs failed: "
        "the solver exited with status 1: no licence for wave_0000.csv"
    )
    folder = study.out / "cases" / case.case
    assert "no licence" in (folder / "runs/000001/solver/solver.log").read_text()

    (study.home / "fail-1").unlink()
    (case,) = study.run()
    assert (case.status, study.solver_calls()) == ("done", [1])
    crests = dlg.load(folder / "waves.nc").elevation(np.linspace(-10, 10, 2001)).max(axis=1)
    peaks = [float(row["peak"]) for row in rows_of(folder / "nonlinear.csv")]
    np.testing.assert_allclose(peaks, 2 * crests, rtol=0.01)


def test_a_run_that_stops_early_counts_as_beyond_every_level(study):
    study.with_solver(study.small.replace("[3, 4]", "3"))
    (study.home / "capsize-2").touch()
    (case,) = study.run()
    assert (case.nonlinear_diverged, case.nonlinear_extreme) == (1, np.inf)
    assert "stopped early" in case.warnings[-1]


def test_json_and_progress(study):
    calls = []
    study.run(workers=1, progress=lambda *call: calls.append(call))
    assert calls == [(0, 2), (1, 2), (2, 2)]
    result = run("run", study.file, "--out", study.out, "--json")
    assert (result.json["cases"], result.json["computed"], result.err) == (2, 0, "")
    assert result.json["governing"][0]["sea"] == "sea hs=4"


def test_folders_that_are_not_a_campaigns_are_left_alone(study):
    study.out.mkdir()
    (study.out / "summary.csv").write_text("mine")
    assert "not from a campaign" in run("run", study.file, "--out", study.out).error
    assert [path.read_text() for path in study.out.iterdir()] == ["mine"]
    assert "it is a file" in run("run", study.file, "--out", study.file).error
    assert "--out" in run("run", study.file).error
    with pytest.raises(dlg.InputError, match="holds no campaign"):
        read_campaign(study.out)


def test_an_edited_summary_and_a_newer_format_are_refused(study):
    campaign = study.run()
    campaign.summary.write_bytes(campaign.summary.read_bytes().replace(b"\nwave_", b"\n../wave_"))
    with pytest.raises(dlg.InputError, match="edited"):
        list(campaign)
    (study.out / "campaign.json").write_text('{"kind": "dlg campaign", "format": 2}')
    with pytest.raises(dlg.InputError, match="upgrade dlg"):
        study.run()


def test_the_nonlinear_median_says_that_it_leans_low_and_has_its_unit(study):
    study.write(study.small + '[nonlinear]\nsystem = "spar"\nwarm_up = 600\nn = 1\n')
    result = run("run", study.file, "--out", study.out, "--workers 1")
    case = read_campaign(study.out).cases[1]
    assert (case.unit, case.nonlinear_unit) == ("m", "rad")
    assert run("report", study.out, "-o", study.home / "report.html").status == 0
    report = (study.home / "report.html").read_text().replace("\N{NO-BREAK SPACE}", " ")
    for text in (result.out, report):
        assert f"{case.nonlinear_median:.4g} {case.nonlinear_unit}" in text
    for text in (result.out, report, (study.out / "summary.csv").read_text()):
        assert "leans low" in text


def test_a_response_may_have_a_mean(study):
    (study.home / "rao.csv").write_text(
        "omega,amplitude (deg/m),phase lead (rad)\n0.1,1,0\n9,1,0\n"
    )
    study.edit('model = "elevation"', 'file = "rao.csv"\nsides = ["max", "min"]')
    plain = study.run().cases
    study.write(study.file.read_text() + 'mean = "-30 deg"\n')
    moved = study.run()
    assert moved.computed == 0
    for before, case in zip(plain, moved, strict=True):
        assert case.design_value == pytest.approx(before.design_value - np.pi / 6)
        assert case.mean_extreme == pytest.approx(before.mean_extreme - np.pi / 6)
        assert (case.governing, case.sigma) == (before.governing, before.sigma)
    for old, new, words in [
        ('"-30 deg"', "-30", "or in deg"),
        ("-30", '"3 kN"', "the RAO is in rad"),
        ('"3 kN"', '"1 rad"\nlevel = 2', "from the mean or from zero"),
    ]:
        study.edit(old, new)
        with pytest.raises(dlg.InputError, match=words):
            study.run()
