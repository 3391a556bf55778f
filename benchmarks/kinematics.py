"""One call of dlg_kinematics from Fortran, against the loop that a host would write itself."""

import subprocess
import sys
import tempfile
from pathlib import Path

from timing import duration, hardware, print_table


def output(*command, **options):
    return subprocess.check_output(command, text=True, **options).split()


def main():
    flags = output(sys.executable, "-m", "dlg", "config", "--fflags", "--libs")
    source = Path(__file__).resolve().with_suffix(".f90")
    with tempfile.TemporaryDirectory() as folder:
        output("gfortran", "-O3", source, *flags, cwd=folder)
        times = [float(word) for word in output("./a.out", cwd=folder)]
    jobs = {"Elevation": times[:2], "Elevation, velocity and pressure": times[2:]}
    print(hardware(), end="\n\n")
    print_table(
        ["300 components, finite depth", "`dlg_kinematics`", "A plain loop at `-O3`", "Ratio"],
        [
            [job, duration(ours), duration(plain), f"{plain / ours:.1f}"]
            for job, (ours, plain) in jobs.items()
        ],
    )


if __name__ == "__main__":
    main()
