import shutil
from pathlib import Path

import numpy as np
import pytest
from cli_runner import run
from sea_state_files import write_buoy, write_ship

import dlg
from dlg.extremes import Climate, contour, long_term


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("site")
    write_buoy(path / "buoy.txt", years=3)
    write_ship(path / "ship.csv")
    shutil.copy(Path(__file__).parents[2] / "examples/heave.csv", path)
    return path


@pytest.fixture(autouse=True)
def inside(folder, monkeypatch):
    monkeypatch.chdir(folder)


def seas_of(table):
    """Hs and probability of each sea that a case file's table gives."""
    from dlg.campaign.keys import CaseFile, TomlTable
    from dlg.campaign.seas import read_seas

    states = read_seas(TomlTable(CaseFile(Path("case.toml"), ""), "[[sea]]", table)).states
    return [state.spectrum(None).hs for state in states], [state.probability for state in states]


def test_the_contours_seas_go_on_to_other_commands_and_to_a_case_file():
    found = run(
        "contour buoy.txt --years 10 --rao heave.csv --gamma 2 --cutoff 1 -o seas.csv --sea sea.csv"
        " --json"
    ).json
    line = contour(dlg.read_sea_states("buoy.txt"), years=10)
    assert (found["top_hs"], found["outside"]) == (line.hs[0], line.outside().sum())
    storm = run("stats --spectrum sea.csv --rao heave.csv --exposure 3h --risk 0.1 --json").json
    level = storm["extremes"]["gaussian"]["at_risk"]
    assert level == pytest.approx(found["governing"]["level"], rel=2e-3)
    heights = [sea.hs for sea in line.seas()]
    assert sorted(seas_of({"states": "seas.csv"})[0]) == pytest.approx(sorted(heights), rel=1e-5)
    assert seas_of({"states": "buoy.txt", "years": 10})[0] == pytest.approx(heights, abs=1e-3)


def test_a_series_is_the_climate_of_a_lifetime_and_of_a_case_file():
    states = dlg.read_sea_states("buoy.txt")
    found = run("stats --rao heave.csv --climate buoy.txt --years 2 --storm 3h --json").json
    life = long_term(states, dlg.read_rao("heave.csv"), storm=10800)
    assert found["return_levels"][0]["level"] == pytest.approx(life.return_level(2))
    shares = seas_of({"states": ["buoy.txt"], "min_hs": 6, "hs_step": 1})[1]
    assert sum(shares) == pytest.approx(np.mean(states.hs >= 6))


def test_a_rule_and_a_probability_for_each_cycle():
    found = run("stats --rao ship.csv --climate iacs-rec34-rev2 --per-cycle 1e-8 --json").json
    life = long_term(Climate.iacs_rec34(), dlg.read_rao("ship.csv", heading=180))
    assert life.exceedance(found["return_levels"][0]["level"]) == pytest.approx(1e-8, rel=1e-4)
    assert len(found["headings"]) == 24
    changed = run(
        "stats --climate iacs-rec34-rev2 --gamma 3 --heading 0 --crests forristall-2d --json"
    )
    assert changed.json["conditions"][0]["sea"].endswith("gamma=3.0).spread(n=3.0)")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("stats --climate iacs", "the rules are iacs-rec34-rev1"),
        ("stats --climate buoy.txt --climate dnv-world-wide", "one rule's name"),
        ("stats --climate buoy.txt --weibull 2,1.5", "give the climate once"),
        ("stats --climate iacs-rec34-rev1 --years 25 --per-cycle 1e-8", "return period once"),
        ("stats --climate iacs-rec34-rev1 --states-period tz", "describes a file of sea states"),
        ("stats --climate iacs-rec34-rev1 --rao heave.csv", "a rule's seas come from all"),
        ("stats --climate buoy.txt -o buoy.txt", "would replace an input"),
        ("stats --hs 3 --tp 9 --per-cycle 1e-8", "is for a lifetime"),
        ("contour buoy.txt -o buoy.txt", "would replace an input"),
        ("contour buoy.txt --quantile 0.8", "add --rao"),
        ("contour buoy.txt --period tp", "holds no tp"),
        ("contour buoy.txt -o left.csv --plot figure.bmp", "must end in .png"),
    ],
)
def test_mistakes(command, message):
    done = run(command)
    assert (done.status, message in done.err) == (2, True), done.err
    assert not Path("left.csv").exists()


def test_forristalls_crests_in_one_storm():
    found = run("stats --hs 10 --tp 12 --depth 40 --crests forristall-3d --json").json["extremes"]
    storm = dlg.extremes.short_term(
        dlg.bretschneider(hs=10, tp=12), crests="forristall-3d", depth=40
    )
    assert found["forristall"]["median"] == pytest.approx(storm.maximum("3h").median)
    assert found["forristall"]["median"] > 1.1 * found["gaussian"]["median"]
