import os
import subprocess
import sysconfig
from pathlib import Path

import numpy as np
import pytest

import dlg

ROOT = Path(__file__).resolve().parents[2]
UNIT_TESTS = (
    "checks linear phases minimizer waves designs kinematics flow externals events pairs main"
)


class Shell:
    """A user's shell in an empty folder, with the installed commands and no library path."""

    root = ROOT
    unit_tests = " ".join(f"'{ROOT}/tests/fortran/unit/{name}.f90'" for name in UNIT_TESTS.split())

    def __init__(self, folder):
        self.folder = folder
        self.env = {k: v for k, v in os.environ.items() if k != "LD_LIBRARY_PATH"}
        self.env["PATH"] = sysconfig.get_path("scripts") + os.pathsep + self.env["PATH"]

    def attempt(self, command):
        return subprocess.run(
            ["bash", "-ec", command],
            cwd=self.folder,
            env=self.env,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=900,
        )

    def __call__(self, command):
        done = self.attempt(command)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def example(self, name, flags):
        """Build and run an example, and check its numbers."""
        compiler = "gcc -std=c11 -pedantic -Wall -Werror" if name.endswith(".c") else "gfortran"
        self(f"cp '{ROOT}/examples/{name}' . && {compiler} {Path(name).name} {flags}")
        self.check_example(name, "./a.out")

    def check_example(self, name, command):
        words = self(command).split()
        found = np.array([float(word) for word in words if word[-1].isdigit() and "." in word])
        (check_buoy if name.endswith(".f90") else check_ship)(found)


def check_buoy(found):
    omega, depth, mass = 0.3 + 0.006 * np.arange(1, 301), 60, 1.2 * 12
    k = dlg.wave_number(omega, depth=depth)
    force = 9.81 * np.cosh(k * (depth - 12)) / np.cosh(k * depth)
    rao = dlg.RAO(omega, force / (9.81 - mass * omega**2 + 0.25j * mass * omega), depth=depth)
    sea = dlg.jonswap(hs=4, tp=9, gamma=3.3)
    waves = dlg.generate(sea, rao, exposure=10800, components=omega, rng=1)
    summary = [waves.sigma, waves.tev, waves.level, waves.extremes.mean()]
    np.testing.assert_allclose(found[:4], summary, atol=1e-4)
    by_rao, linear_model, with_drag = found[4:].reshape(8, 3).T
    np.testing.assert_allclose(by_rao, waves.extremes[:8], atol=1e-4)
    np.testing.assert_allclose(linear_model, by_rao, atol=1e-3)
    assert np.all((with_drag > 0.5 * by_rao) & (with_drag < 0.95 * by_rao))


def check_ship(found):
    omega, t = 0.3 + 0.008 * np.arange(1, 201), np.arange(-4.0, 5, 2)
    k = omega**2 / 9.81
    omega_e = omega + 5 * k
    rao = dlg.RAO(omega, 1 / (1 - omega_e**2 + 0.4j * omega_e), heading=180, speed=5)
    sea = dlg.bretschneider(hs=5, tp=10)
    wave = dlg.generate(sea, rao, exposure=10800, components=omega, n=7, rng=1)[6]
    below = wave.amplitude * np.exp(-3 * k) * np.cos(np.outer(t, omega_e) + wave.phase[0])
    flow = [-below @ omega, 1.025 * 9.81 * below.sum(axis=1)]
    table = np.column_stack([t, wave.response(t)[0], wave.elevation(t)[0], *flow])
    np.testing.assert_allclose(found, [wave.sigma, wave.tev, *table.ravel()], atol=1e-4)


@pytest.fixture
def shell(tmp_path):
    return Shell(tmp_path)


@pytest.fixture(scope="session")
def checked_install(tmp_path_factory):
    """The prefix of an install by meson alone, with every run-time check and the sanitizers."""
    shell = Shell(tmp_path_factory.mktemp("meson"))
    shell(
        f"meson setup build '{ROOT}' -Dpython=false --prefix=$PWD/prefix --libdir=lib"
        " --buildtype=plain -Db_sanitize=address,undefined"
        # gfortran passes on an absent array in a way that the check for null takes for a load.
        " -Dfortran_args='-fcheck=all,no-array-temps -fno-sanitize=null"
        # A trap stops at the same faults as a message does, and compiles a quarter faster.
        " -fsanitize-undefined-trap-on-error'\n"
        "meson install -C build\n"
        "rm -r build"
    )
    return shell.folder / "prefix"


@pytest.fixture
def case_7(shell):
    """Writes optlambda's inputs for Alford's case 7, and returns their four columns."""
    omega = np.linspace(0.451, 4.005, 101)
    # Her "7.5 s" spectrum peaks at 8.106 s.
    density = dlg.bretschneider(hs=0.88, tp=8.106)(omega)
    columns = omega, np.sqrt(2 * density * (omega[1] - omega[0])), 0 * omega + 2, np.sin(omega)
    np.savetxt(shell.folder / "InputSpectrum.dat", np.column_stack(columns[:2]))
    np.savetxt(shell.folder / "TransferFunction.dat", np.column_stack(columns[2:]))
    return columns
