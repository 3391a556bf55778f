"""Design waves corrected from a probe in real OpenFOAM, by dlg's commands alone.

Run it as ``python benchmarks/openfoam_correction.py PREFIX [FOLDER]``, with PREFIX as for
`openfoam.py`. It takes some five minutes, and keeps its runs if it is given a folder. The script
builds the flume and starts the solver. All else is the `dlg` command, which reads OpenFOAM's own
height.dat. After two corrections each crest must be within 5 %.
"""

import json
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from openfoam import BAND, DEPTH, DX, ROWS, control, mesh, solve

SEA = "--hs 3 --tp 10.6 --gamma 3.3 --depth 40"  # Hs 0.06 m and Tp 1.5 s in 0.8 m, at 1:50
WAVES = {
    "NewWave": "--method newwave --level 2.5 --components 150",
    "random": "--exposure 3h -n 1 --seed 1 --components 150",
}
PLACE, CORRECTIONS = 4.0, 2
PROBE = "type interfaceHeight; libs (fieldFunctionObjects); alpha alpha.water; "
PROBE += f"locations (({PLACE} 0.5 {DEPTH}));"


def dlg(folder: Path, words: str) -> dict:
    command = [sys.executable, "-m", "dlg", *shlex.split(words), "--json"]
    return json.loads(
        subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, check=True).stdout
    )


def measure(prefix: Path, folder: Path, run: str, export: dict, fine: bool, last: bool) -> dict:
    """Run the wave's present file, on dlg's suggested mesh or on a coarse and damping one."""
    dx, rows, step, scheme = DX, ROWS, 0.01, "Euler"
    if fine:
        dx, height, step = (export["runs"][k] for k in ("cell_length", "cell_height", "time_step"))
        rows, scheme = 2 * round(BAND / height), "CrankNicolson 0.9"
    dictionaries = mesh(1, 0.0, dx, rows), control(export["duration"], step, PROBE)
    solve(prefix, folder / run, folder / export["files"][0], *dictionaries, scheme)
    record = f"{run}/postProcessing/gauges/0/height.dat --channel 1 --unit m"
    (errors,) = dlg(folder, f"correct flume {record}" + " --check" * last)["corrections"]
    figures = " | ".join(f"{errors[name]:+.1%}" for name in ("crest", "event", "window"))
    print(f"| {folder.name} | {run} | {figures} |", flush=True)
    return errors


def main(prefix: Path, home: Path) -> bool:
    print("| Wave | Run | Crest | At the event | Window (rms) |\n|---|---|---|---|---|")
    good = True
    for name, wave in WAVES.items():
        folder = home / name
        folder.mkdir(parents=True)
        dlg(folder, f"generate {SEA} {wave} -o waves.nc")
        cheap = f"--x {PLACE} --cell {DX} --tolerance 0.01"
        export = dlg(folder, f"export waves.nc --format openfoam --scale 50 {cheap} -o flume")
        measure(prefix, folder, "suggested", export, fine=True, last=True)
        for done in range(CORRECTIONS + 1):
            errors = measure(prefix, folder, f"coarse-{done}", export, False, done == CORRECTIONS)
        good &= abs(errors["crest"]) < 0.05
    return good


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(sys.argv[2] if sys.argv[2:] else scratch).absolute()
        sys.exit(not main(Path(sys.argv[1]).absolute(), home))
