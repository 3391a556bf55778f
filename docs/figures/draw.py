"""Draws the figures of the user guide, by running its pages.

    python docs/figures/draw.py [PAGE...]

A page is a name such as case-ship. The page case-floater needs `openfast` on the PATH.
"""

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


# Each figure is a file that its page writes, or a function of the folder that the page ran in.
FIGURES = {
    "sea": {"contour": "contour.png"},
    "waves": {"waves": "waves.png"},
    "second-order": {"drift": "drift.png"},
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
