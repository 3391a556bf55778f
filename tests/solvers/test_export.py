"""The choice of waves, the index, and the folder as a whole."""

import csv
import errno
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import solver_formulas
from probe_waves import probe_waves

import dlg
from dlg.linear.components import Components
from dlg.solvers.export import FORMATS, export

WAVES = probe_waves(n=5)
SOLVERS = [name for name in FORMATS if name != "paddle"]


def contents(folder):
    paths = folder.rglob("*")
    return {str(p.relative_to(folder)): p.is_file() and p.read_bytes() for p in paths}


def index(folder):
    with (folder / "index.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_index_lists_files_and_extremes(tmp_path):
    done = export(WAVES, tmp_path / "a" / "b", format="reef3d", realizations=[3, 1], time=99, x=7)
    rows = index(done.folder)
    assert [row["file"] for row in rows] == ["wave_0003/waverecon.dat", "wave_0001/waverecon.dat"]
    assert tuple(done.folder / row["file"] for row in rows) == done.files
    for row, i in zip(rows, (3, 1), strict=True):
        extreme = WAVES.amplitude[i] @ (WAVES.transfer * np.exp(1j * WAVES.phase[i])).real
        assert (row["realization"], row["time [s]"], row["x [m]"]) == (str(i), "99", "7")
        assert float(row["extreme [m]"]) == pytest.approx(extreme)
    assert "2 reef3d files" in repr(done)


@pytest.mark.parametrize(
    ("given", "chosen"),
    [
        (None, (0, 1, 2, 3, 4)),
        (0, (0,)),
        (-1, (4,)),
        (slice(1, 3), (1, 2)),
        (range(2), (0, 1)),
        ([4, 2, 4], (4, 2)),
        (np.arange(5) > 2, (3, 4)),
    ],
)
def test_realizations(tmp_path, given, chosen):
    assert export(WAVES, tmp_path, format="wecsim", realizations=given).realizations == chosen


@pytest.mark.parametrize("format", SOLVERS)
def test_the_same_export_gives_the_same_bytes(tmp_path, format):
    for name in "ab":
        export(WAVES[:1], tmp_path / name, format=format)
    assert contents(tmp_path / "a") == contents(tmp_path / "b")


@pytest.mark.parametrize("format", SOLVERS)
def test_a_regular_wave(tmp_path, format):
    one = Components([0.7], [2.0], [180.0], 180, 0, np.inf, 100)
    shapes = {"amplitude": np.array([2.0]), "phase": np.zeros((1, 1)), "transfer": np.ones(1) + 0j}
    done = export(replace(WAVES, components=one, **shapes), tmp_path, format=format)
    assert float(index(done.folder)[0]["elevation [m]"]) == 2
    if format not in ("csv", "wecsim-elev"):
        formula = getattr(solver_formulas, format.replace("-", "_"))
        eta = formula(done.files[0], {**done.settings, "depth": 100})
        t = done.time + np.arange(10.0)
        np.testing.assert_allclose(eta(0, 0, t[:, None]), 2 * np.cos(0.7 * (t - t[0])), atol=5e-3)


def test_format_names_forgive_case_and_hyphens(tmp_path):
    assert export(WAVES[0], tmp_path, format="WEC-Sim").format == "wecsim"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"format": "star"}, "format must be one of 'csv'"),
        ({"realizations": [5]}, "holds 5, but the waves are 0 to 4"),
        ({"realizations": []}, "picks no wave"),
        ({"realizations": [0.5]}, "whole numbers"),
        ({"realizations": [[0], [1, 2]]}, "whole numbers"),
        ({"time": 10, "ramp": 20}, "inside the solver's ramp"),
        ({"time": 0}, "inside the solver's ramp"),
        ({"time": np.nan}, "time must be a finite"),
        ({"time": 1e300}, "time"),
        ({"ramp": -1}, "ramp must be zero or more"),
        ({"x": np.inf}, "x must be a finite"),
        ({"x": 1e300}, "x"),
        ({"time": 100, "duration": 50}, "ends the run before the event"),
        ({"dt": 0}, "dt must be positive"),
        ({"depth": -4}, "depth must be positive"),
        ({"format": "csv", "dt": 1e-12}, "memory"),
        ({"format": "openfast-elev", "dt": 1e-12}, "memory"),
        ({"format": "reef3d", "direction": 20}, "travel along x"),
    ],
)
def test_bad_input_leaves_nothing(tmp_path, options, message):
    with pytest.raises(dlg.InputError, match=message):
        export(WAVES, tmp_path / "out", **{"format": "olaflow", **options})
    assert not contents(tmp_path)


def test_bad_waves_and_folders(tmp_path):
    with pytest.raises(dlg.InputError, match=r"must be a dlg\.Ensemble"):
        export("waves.nc", tmp_path, format="csv")
    (tmp_path / "file").write_text("mine")
    for folder in (tmp_path / "file", tmp_path / "file" / "below"):
        with pytest.raises(dlg.InputError, match="is a file"):
            export(WAVES, folder, format="csv")
    assert contents(tmp_path) == {"file": b"mine"}


def test_a_run_longer_than_the_record_warns(tmp_path):
    with pytest.warns(dlg.DesignWarning, match="lasts 900 s, but the record repeats after 300 s"):
        export(WAVES[0], tmp_path / "a", format="openfast", duration=900)
    moving = probe_waves(speed=10, n=1)  # meets the same group sooner than a fixed point does
    with pytest.warns(dlg.DesignWarning, match="record repeats"):
        export(moving, tmp_path / "b", format="csv", duration=moving.components.repeat_period - 1)


def test_an_earlier_export_is_replaced_only_on_request(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    export(WAVES, tmp_path, format="openfoam")
    (tmp_path / "wave_0004" / "log").write_text("my run")
    before = contents(tmp_path)
    with pytest.raises(dlg.InputError, match=r"already holds index\.csv.*overwrite"):
        export(WAVES, tmp_path, format="openfast")
    assert contents(tmp_path) == before
    export(WAVES, tmp_path, format="openfast", realizations=1, overwrite=True)
    kept = {"notes.txt", "wave_0004", "wave_0004/log"}
    assert set(contents(tmp_path)) == kept | {"index.csv", "settings.txt", "wave_0001.Comp"}


@pytest.mark.parametrize(
    ("step", "earlier"), [("write_bytes", 0), ("write_bytes", 1), ("rename", 1)]
)
@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "No space left"), KeyboardInterrupt()])
def test_a_failure_leaves_what_was_there(tmp_path, monkeypatch, step, earlier, failure):
    folder = tmp_path / "deep" / "out"
    if earlier:
        export(WAVES[:1], folder, format="openfast")
    before, real, calls = contents(tmp_path), getattr(Path, step), []

    def fifth_fails(*args):
        calls.append(args)
        if len(calls) == 5:
            raise failure
        return real(*args)

    monkeypatch.setattr(Path, step, fifth_fails)
    with pytest.raises(dlg.InputError if isinstance(failure, OSError) else KeyboardInterrupt):
        export(WAVES, folder, format="olaflow", overwrite=True)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("format", ["csv", "csv-components"])
def test_names_from_files_stay_plain_text(tmp_path, format):
    text = '=SUM(A1),"../x";@cmd\n+1'
    done = export(replace(WAVES[0], name=text, unit=text), tmp_path, format=format)
    assert set(contents(tmp_path)) == {"index.csv", "settings.txt", "wave_0000.csv"}
    for path in (done.files[0], tmp_path / "index.csv"):
        header, first, *_ = csv.reader(path.read_text().splitlines())
        assert len(header) == len(first)
        assert all(cell[0].isalpha() for cell in header)
    assert "\n+1" not in (tmp_path / "settings.txt").read_text()
