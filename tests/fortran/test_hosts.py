"""Programs as they are really built: by other tools, with other flags, in single precision."""

import re

import numpy as np
import pytest
from cli_runner import run

import dlg
from dlg.errors import held_warnings

FLAGS = "$(dlg config --fflags --libs)"
FROM_SOURCE = '"$(dlg config --source)" prog.f90 $(dlg config --libs)'


@pytest.fixture
def manual(shell):
    """The manual's first block in a language. Its program is saved as prog.f90."""
    text = (shell.root / "docs/reference/fortran.md").read_text()

    def block(language):
        return re.search(f"```{language}\n(.*?)```", text, re.S)[1]

    (shell.folder / "prog.f90").write_text(block("fortran"))
    return block


@pytest.mark.parametrize(
    ("language", "file", "build"),
    [
        ("make", "Makefile", "make -s && ./prog"),
        ("meson", "meson.build", "(meson setup build && meson compile -C build) >&2; build/prog"),
        (
            "cmake",
            "CMakeLists.txt",
            '(cmake -B build -Ddlg_DIR="$(dlg config --cmakedir)" && cmake --build build) >&2\n'
            "build/prog",
        ),
        (
            "toml",
            "fpm.toml",
            "mkdir app && mv prog.f90 app/main.f90\n"
            ' fpm build --link-flag "$(dlg config --libs)" >&2\n'
            "build/*/app/prog",
        ),
    ],
)
def test_the_manuals_recipes(shell, manual, language, file, build):
    (shell.folder / file).write_text(manual(language).replace("../dlg", "dlg"))
    (shell.folder / "dlg").mkdir()
    shell(f"ln -s '{shell.root}/fpm.toml' '{shell.root}/src' dlg")
    shell.env["PKG_CONFIG_PATH"] = run("config --pkgconfigdir").out.strip()
    assert shell(build) == manual("text")


def test_cmake_builds_the_module_with_the_projects_flags(shell, manual):
    (shell.folder / "CMakeLists.txt").write_text(manual("cmake").replace("dlg::dlg", "dlg::module"))
    shell.env["FFLAGS"] = "-fdefault-integer-8"
    shell('cmake -B build -Ddlg_DIR="$(dlg config --cmakedir)" && cmake --build build')
    assert shell("build/prog") == manual("text")


def test_long_integers_are_refused_by_the_installed_module(shell, manual):
    done = shell.attempt(f"gfortran -fdefault-integer-8 prog.f90 {FLAGS}")
    assert done.returncode
    assert "passed INTEGER(8) to INTEGER(4)" in done.stderr


def test_long_integers_work_with_the_modules_source(shell):
    (shell.folder / "prog.f90").write_text("""
        use dlg
        type(dlg_ensemble) :: waves
        type(dlg_wave) :: wave
        real :: omega(200) = [(0.3 + 0.008*j, j=1, 200)], zero(9) = 0, eta(9)
        logical :: wet(9)
        integer :: status(4) = -1
        call dlg_generate(omega, 0.1/omega, 2, 1, waves, status(1), tev=4.0, first=2**40)
        call dlg_select_wave(waves, 2, dlg_frame_earth, wave, status(2))
        call dlg_flow(wave, zero, zero, zero + [0, 99, (0, j=1, 7)], 0.0, status(3), eta, wet=wet)
        call dlg_generate(omega, 0.1/omega, 2, 1, waves, status(4), tev=4.0, method=2**32 + 1)
        print *, status, count(wet), eta(1)
        end""")
    shell(f"gfortran -fdefault-integer-8 -fdefault-real-8 {FROM_SOURCE}")
    omega = 0.3 + 0.008 * np.arange(1, 201)
    sea = dlg.TabulatedSpectrum(omega, (0.1 / omega) ** 2 / 2 / 0.008)
    wave = dlg.generate(sea, None, tev=4, components=omega, n=1, first=2**40, rng=1)
    found = [float(word) for word in shell("./a.out").split()]
    np.testing.assert_allclose(found, [0, 0, 0, 2, 8, wave.extremes[0]], rtol=1e-6)


@pytest.mark.parametrize(
    ("flag", "message"),
    [("-fdefault-integer-8", "4_BYTE_INTEGERS"), ("-fdefault-real-8", "8_BYTE_DOUBLES")],
)
def test_fortran_77_refuses_flags_that_change_its_types(shell, flag, message):
    done = shell.attempt(f"gfortran {flag} '{shell.root}/examples/fortran/legacy.f' {FLAGS}")
    assert done.returncode
    assert f"DLG_NEEDS_{message}" in done.stderr.upper()


def test_a_program_in_single_precision(shell):
    waves = dlg.generate(dlg.jonswap(hs=6, tp=11), None, tev=4, n=1, depth=50, rng=1)
    dlg.export(waves, shell.folder / "out", format="dlg", time=100)
    program = """
        use dlg
        type(dlg_wave) :: wave
        real :: x(9) = [(10*j, j=1, 9)], p(9)
        call dlg_read_wave("out/wave_0000.dlg", wave, ierr)
        call dlg_flow(wave, x, 0*x, -x/10, 101.5, ierr, pressure=p)
        print *, p
        end"""
    (shell.folder / "prog.f90").write_text(program)
    found, x = shell(f"gfortran prog.f90 {FLAGS} && ./a.out").split(), 10.0 * np.arange(1, 10)
    expected = [waves.flow(1.5, at, 0, -at / 10).pressure.item() for at in x]
    np.testing.assert_allclose(np.array(found, float), expected, atol=0.1)
    single = program.replace("print *, p", "call dlg_jonswap(x, 6.0, 11.0, 3.3, p, ierr)")
    (shell.folder / "prog.f90").write_text(single)
    assert "passed REAL(4) to REAL(8)" in shell.attempt(f"gfortran prog.f90 {FLAGS}").stderr


def test_the_froude_krylov_example(shell):
    examples = shell.root / "examples"
    shell(f"gfortran -O1 '{examples}/fortran/froude_krylov.f90' {FLAGS}")
    lines = shell(f"./a.out '{examples}/fortran/sea.nml' '{examples}/heave.csv'").splitlines()
    panels, exact = (np.array(line.split()[-2:], float) for line in lines[1:3])
    np.testing.assert_allclose(panels, exact, rtol=1e-3)
    _, heave, surge, nonlinear_surge, lift, nonlinear_lift = np.loadtxt(lines[6:]).T
    sea, rao = dlg.jonswap(hs=5, tp=11), dlg.read_rao(examples / "heave.csv")
    with held_warnings():
        waves = dlg.generate(sea, rao, exposure="3h", n=3, rng=1)
    np.testing.assert_allclose(heave, waves.response(np.arange(-40, 41) / 4).max(axis=1), atol=1e-3)
    np.testing.assert_allclose(nonlinear_lift, lift, rtol=0.15)
    # The wetted height changes the surge force, and hardly the force on the bottom.
    assert 0.05 < np.abs(nonlinear_surge / surge - 1).max() < 0.5
