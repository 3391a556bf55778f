"""Draws the figures of the user guide, by running its pages.

    python docs/figures/draw.py [PAGE...]

A page is a name such as case-ship. The page case-floater needs `openfast` on the PATH.
"""

import runpy
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

import dlg
from dlg.nonlinear.screening.folder import StudyFolder
from dlg.plot.style import finish, new_figure

HERE = Path(__file__).resolve().parent
WIDTH = 1100  # pixels


def host_beside_rao(folder):
    t, _, heave = np.loadtxt(folder / "response.csv", delimiter=",", skiprows=1).T
    waves = dlg.load(folder / "waves.nc")
    event = waves.components.duration / 2
    figure, (ax,) = new_figure(size=(9, 3.2))
    ax.plot(t, heave, label="the host")
    ax.plot(t, waves[0].response(t - event)[0], "--", linewidth=1.1, label="the RAO")
    ax.set_xlim(event - 90, event + 60)
    finish(ax, x="time (s)", y="heave (m)")
    return figure


def study(folder):
    return dlg.plot.screening_study(StudyFolder.open(folder / "storm").result())


def paddle_and_probe(folder):
    tank, first = folder / "tank", folder / "tank/targets/wave_0000_run_1.csv"
    runpy.run_path(folder / "examples/sluggish_tank.py")["run"](first, folder / "runs")
    before, after = (
        dlg.correct(tank, folder / "runs" / name, channel="probe", write=False)
        for name in (first.name, "wave_0000.csv")
    )
    t, stroke = np.loadtxt(first, delimiter=",", skiprows=1, usecols=(0, 1)).T
    figure, (paddle, probe) = new_figure(2, size=(9, 5.2))
    paddle.plot(t, 1000 * stroke, linewidth=1.1)
    finish(paddle, x="time (s)", y="displacement (mm)", title="The paddle's first signal")
    probe.plot(after.t, 1000 * after.asked, color="#cccccc", linewidth=5, label="asked for")
    probe.plot(before.t, 1000 * before.measured, "C1", linewidth=1.1, label="first run")
    probe.plot(after.t, 1000 * after.measured, "C0", linewidth=1.1, label="after one correction")
    probe.set_ylim(top=1.5 * probe.get_ylim()[1])
    finish(
        probe,
        x="time from the event (s)",
        y="elevation (mm)",
        title="At the probe",
        legend_columns=3,
    )
    return figure


# Each figure is a file that its page writes, or a function of the folder that the page ran in.
FIGURES = {
    "sea": {"contour": "contour.png"},
    "waves": {"waves": "waves.png"},
    "second-order": {"drift": "drift.png"},
    "tank": {"tank": paddle_and_probe},
    "case-ship": {"case-ship-lifetime": "lifetime.png", "case-ship-waves": "hogging.png"},
    "case-floater": {"case-floater": study},
    "case-fortran": {"case-fortran": host_beside_rao},
}


def keep_small(source, target):
    image = Image.open(source).convert("RGB")
    image.thumbnail((WIDTH, WIDTH), Image.Resampling.LANCZOS)
    image.quantize(128).save(target, optimize=True)


def main(pages):
    sys.path.append(str(HERE.parents[1] / "tests"))
    from manual_pages import run_page

    for page in pages:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            run_page(HERE.parent / f"guide/{page}.md", folder)
            for name, source in FIGURES[page].items():
                if callable(source):
                    source = dlg.plot.save_figure(source(folder), folder / "drawn.png")
                keep_small(folder / source, HERE / f"{name}.png")


if __name__ == "__main__":
    main(sys.argv[1:] or FIGURES)
