"""Two commits side by side in one run: python benchmarks/compare.py OLD [NEW].

Each is a commit, which is built once into build/commits/, or a folder that holds a built package.
Without NEW, the installed dlg is timed. Both run on this Python and its libraries.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from jobs import JOBS
from timing import Row, report

ROOT = Path(__file__).resolve().parents[1]
ROUNDS = 3


def built(commit):
    """The folder that holds that commit's package."""
    if Path(commit, "dlg").is_dir():
        return Path(commit).resolve()
    git = ["git", "-C", ROOT]
    name = [*git, "rev-parse", "-q", "--verify", f"{commit}^{{commit}}"]
    found = subprocess.run(name, capture_output=True, text=True)
    if found.returncode:
        sys.exit(f"{commit} is no folder with a built dlg, nor a commit of this clone")
    folder = ROOT / "build/commits" / found.stdout[:12]
    if not folder.exists():
        print(f"Building {commit}", file=sys.stderr)
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as room:
            source, package = Path(room, "source.tar"), Path(room, "package")
            subprocess.run([*git, "archive", "--prefix=dlg/", "-o", source, commit], check=True)
            pip = [sys.executable, "-m", "pip", "install", "-q", "--no-build-isolation"]
            tools = {
                "PATH": os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
            }
            pip += ["--no-deps", "--no-index", "--target", package, source]
            subprocess.run(pip, check=True, env=os.environ | tools)
            package.rename(folder)
    return folder


def run(job, folder):
    settings = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    settings |= {"PYTHONPATH": str(folder)} if folder else {}
    command = [sys.executable, Path(__file__).with_name("jobs.py"), job]
    return json.loads(subprocess.check_output(command, env=os.environ | settings))


def rows(old, new, jobs):
    """The builds take turns, so that a busy spell on the machine slows both."""
    for job in jobs:
        turns = [(run(job, old), run(job, new)) for _ in range(ROUNDS)]
        theirs, ours = (min(side, key=lambda r: r["seconds"]) for side in zip(*turns, strict=True))
        check = f"result {ours['figure']:.5g} against {theirs['figure']:.5g}"
        yield Row(ours["work"], old.name, theirs["seconds"], ours["seconds"], check)


if __name__ == "__main__":
    names = [job.__name__ for job in JOBS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("old", type=built)
    parser.add_argument("new", type=built, nargs="?")
    parser.add_argument("--jobs", nargs="+", choices=names, default=names)
    parser.add_argument("--json", type=Path, metavar="FILE", help="write the rows there too")
    asked = parser.parse_args()
    report(rows(asked.old, asked.new, asked.jobs), asked.json)
