"""A NewWave from `dlg export`, run in real OpenFOAM from each end of a flume.

Run it as ``python benchmarks/openfoam.py PREFIX``, where PREFIX is conda-forge's OpenFOAM, as
``sh tools/conda-install.sh build/openfoam openfoam`` installs it. It takes about two minutes.
The crest must come within 0.1 s and 0.3 m of where it was asked for, and within 15 % of its height.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import dlg
from dlg.solvers.output import read_output

DEPTH, CREST, EVENT, END = 0.8, 0.05, 10.0, 11.0
INLET, PLACE = 2.0, 1.5  # metres upstream and downstream of the origin, which differ on purpose
DX, FINE, BEACH = 0.075, 6.0, 24.0
BAND, ROWS = 0.09, 12  # the cells around the surface
GAUGES = np.arange(-8, 9) * DX  # from the event

HEADER = "FoamFile {{ version 2.0; format ascii; class dictionary; object {}; }}\n"
SOLUTION = """
solvers {
    "alpha.water.*" { nAlphaCorr 1; nAlphaSubCycles 1; cAlpha 1; }
    "(pcorr|p_rgh).*" { solver PCG; preconditioner DIC; tolerance 1e-7; relTol 0; }
    p_rgh { solver PCG; preconditioner DIC; tolerance 1e-7; relTol 0.05; }
    "U.*" { solver PBiCG; preconditioner DILU; tolerance 1e-6; relTol 0; }
}
PIMPLE { momentumPredictor no; nCorrectors 2; nNonOrthogonalCorrectors 0; }
"""


def mesh(sign: int, start: float, dx: float = DX, rows: int = ROWS) -> str:
    """Even cells from the inlet to past the event, then ever longer ones that damp the waves."""
    parts = [(FINE, round(FINE / dx), 1), (BEACH, 26, 40.0**sign)][::sign]
    low, high = sorted(sign * x for x in (start, start + FINE + BEACH))
    layers = [(DEPTH - BAND, 9, 0.12), (2 * BAND, rows, 1), (0.15, 3, 3)]
    top = DEPTH + BAND + 0.15
    corners = [(x, y, z) for z in (0, top) for x, y in ((low, 0), (high, 0), (high, 1), (low, 1))]
    inlet, outlet = ("(0 4 7 3)", "(1 5 6 2)")[::sign]

    def listed(rows: list[tuple[float, ...]]) -> str:
        return "(" + " ".join(f"({' '.join(map(str, row))})" for row in rows) + ")"

    counts = f"({sum(part[1] for part in parts)} 1 {sum(layer[1] for layer in layers)})"
    return f"""
vertices {listed(corners)};
blocks (hex (0 1 2 3 4 5 6 7) {counts} simpleGrading ({listed(parts)} 1 {listed(layers)}));
boundary (
    inlet {{ type patch; faces ({inlet}); }}
    outlet {{ type patch; faces ({outlet}); }}
    ground {{ type wall; faces ((0 1 2 3)); }}
    top {{ type patch; faces ((4 5 6 7)); }}
    sides {{ type empty; faces ((0 1 5 4) (3 2 6 7)); }}
);
"""


def control(end: float, step: float, function: str) -> str:
    return f"""
application interFoam; startFrom startTime; startTime 0; stopAt endTime; endTime {end};
deltaT {step}; maxCo 1; maxAlphaCo 1; writeControl runTime; writeInterval 1000;
functions {{ gauges {{ writeControl timeStep; writeInterval 2; {function} }} }}
"""


def gauges(sign: int) -> str:
    heights = DEPTH - BAND + (np.arange(ROWS) + 0.5) * 2 * BAND / ROWS
    points = " ".join(f"({sign * (PLACE + x):.6f} 0.5 {z:.6f})" for x in GAUGES for z in heights)
    return f"type probes; libs (sampling); fields (alpha.water); probeLocations ({points});"


def solve(prefix: Path, case: Path, wave: Path, blocks: str, controls: str, scheme: str) -> None:
    """Build the flume in `case` with these dictionaries and that time scheme, and run it."""
    shutil.copytree(prefix / "tutorials/multiphase/interFoam/laminar/waves/stokesI", case)
    (case / "0.orig").rename(case / "0")
    shutil.copyfile(wave, case / "constant/waveProperties")
    water = f"box (-99 -9 -9) (99 9 {DEPTH}); fieldValues (volScalarFieldValue alpha.water 1);"
    for name, text in {
        "blockMeshDict": blocks,
        "controlDict": controls,
        "fvSolution": SOLUTION,
        "setFieldsDict": "defaultFieldValues (volScalarFieldValue alpha.water 0);\n"
        f"regions (boxToCell {{ {water} }});",
    }.items():
        (case / "system" / name).write_text(HEADER.format(name) + text)
    schemes = case / "system/fvSchemes"
    schemes.write_text(schemes.read_text().replace("Euler", scheme))
    steps = ". $CONDA_PREFIX/etc/conda/activate.d/openfoam_activate.sh; blockMesh && setFields"
    paths = {"CONDA_PREFIX": str(prefix), "PATH": f"{prefix / 'bin'}:{os.environ['PATH']}"}
    ended = subprocess.run(
        ["bash", "-c", f"{steps} && interFoam"],
        cwd=case,
        env=os.environ | paths,
        capture_output=True,
    )
    if ended.returncode:
        sys.exit((ended.stdout[-1000:] + ended.stderr[-2000:]).decode())


def run(prefix: Path, case: Path, waves: dlg.Ensemble, sign: int) -> tuple[np.ndarray, np.ndarray]:
    """The times, and the elevation at each gauge. `sign` is that of the waves' travel along x."""
    place = {"x": sign * PLACE, "direction": 90 - 90 * sign, "time": EVENT, "duration": END}
    done = dlg.export(waves, case.parent / "export", format="openfoam", ramp=1, **place)
    start = PLACE - (round((PLACE + INLET) / DX) + 0.5) * DX  # a cell's centre is at the event
    dictionaries = mesh(sign, start), control(END, 0.004, gauges(sign))
    solve(prefix, case, done.files[0], *dictionaries, "CrankNicolson 0.9")
    values = read_output(case / "postProcessing/gauges/0/alpha.water").values
    return values[0], values[1:].reshape(GAUGES.size, ROWS, -1).mean(axis=1) * 2 * BAND - BAND


def main(prefix: Path) -> bool:
    sea = dlg.jonswap(hs=0.06, tp=1.5)
    waves = dlg.newwave(sea, level=CREST, depth=DEPTH, components=np.arange(2.4, 10.5, 0.14))
    print("| Inlet | Asked for | Highest crest | Its time (s) | Its x (m) |\n|---|---|---|---|---|")
    good = True
    for sign, end in ((1, "smallest x"), (-1, "largest x")):
        with tempfile.TemporaryDirectory() as folder:
            t, elevation = run(prefix, Path(folder, "flume"), waves, sign)
        gauge, step = np.unravel_index(np.argmax(elevation), elevation.shape)
        crest, asked = elevation.max(), waves.extremes[0]
        print(
            f"| {end} | {asked:.4f} m at {EVENT:g} s, x = {sign * PLACE:g} m | {crest:.4f} m | "
            f"{t[step]:.2f} | {sign * (PLACE + GAUGES[gauge]):.2f} |"
        )
        good &= abs(t[step] - EVENT) < 0.1 and abs(GAUGES[gauge]) < 0.3
        good &= abs(crest / asked - 1) < 0.15
    return bool(good)


if __name__ == "__main__":
    sys.exit(not main(Path(sys.argv[1]).absolute()))
