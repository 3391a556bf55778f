"""libdlg as the Python package carries it."""

import re
import shutil
from importlib import resources

import numpy as np
import pytest
from cli_runner import run

import dlg

HOME = resources.files("dlg") / "libdlg"
BUOY = "fortran/design_waves.f90"


@pytest.fixture(scope="module")
def flags():
    return run("config --fflags --libs").out.strip()


@pytest.mark.parametrize(
    ("name", "options"),
    [
        (BUOY, "--fflags --libs"),
        ("fortran/legacy.f", "--fflags --libs"),
        ("c/design_waves.c", "--cflags --libs"),
        ("c/design_waves.c", "--cflags --libs --shared"),
    ],
)
def test_examples_give_pythons_numbers(shell, name, options):
    shell.example(name, f"$(dlg config {options})")
    needed = shell("readelf -d a.out")
    assert "libpython" not in needed
    assert ("libdlg.so" in needed) == ("--shared" in options)


def test_the_optimized_library_raises_no_floating_point_trap(shell, flags):
    shell(f"gfortran -ffpe-trap=invalid,zero,overflow -fopenmp {shell.unit_tests} {flags}")
    for cpu in ("plain", "avx2", "best"):
        assert "held, 0 failed" in shell(f"DLG_CPU={cpu} ./a.out")


def test_fortran_and_python_give_the_same_phases(shell, flags):
    amplitudes, seed = np.exp(-(np.linspace(-1.5, 2, 80) ** 2)), 2**62 + 12345
    amplitudes.tofile(shell.folder / "amplitudes")
    (shell.folder / "draw.f90").write_text(f"""
        use dlg
        double precision :: a(80), phase(80, 5)
        open (1, file="amplitudes", access="stream"); read (1) a
        open (2, file="phases", access="stream")
        do method = dlg_method_joint, dlg_method_raw
           call dlg_sample_phases(a, 4d0, {seed}_8, phase, ierr, method, first=11)
           write (2) phase
        end do
        end""")
    shell(f"gfortran draw.f90 {flags} && ./a.out")
    methods = [{"method": "joint"}, {"method": "subplex"}, {"method": "subplex", "raw": True}]
    expected = [dlg.sample_phases(amplitudes, tev=4, n=15, rng=seed, **m)[10:] for m in methods]
    np.testing.assert_array_equal(np.fromfile(shell.folder / "phases").reshape(3, 5, 80), expected)


def test_the_module_compiles_from_its_source(shell):
    """The recipe for other compilers, with flang where it is installed."""
    names = ("flang", "flang-new", "flang-new-19", "ifx", "gfortran")
    compiler = next(filter(shutil.which, names))
    shell(f'{compiler} -c "$(dlg config --source)"')
    shell(f"{compiler} '{shell.root}/examples/{BUOY}' dlg.o $(dlg config --libs --shared)")
    shell.check_example(BUOY, "./a.out")


def test_only_dlg_symbols_are_exported(shell):
    exported = set(shell(f"nm -Dj --defined-only '{HOME}/lib/shared/libdlg.so'").split())
    declared = set(re.findall(r"^\w+ (dlg_\w+)\(", (HOME / "include/dlg.h").read_text(), re.M))
    assert declared <= exported
    others = r"dlg_f77_\w+_|__dlg_(facade_[a-z]+_)?MOD_\w+"
    assert [name for name in exported - declared if not re.fullmatch(others, name)] == []
    archived = shell(f"nm -gj --defined-only '{HOME}/lib/libdlg.a'").split()
    assert [name for name in archived if not re.match(r"(__)?dlg_", name)] == []


def test_the_library_never_stops_prints_or_keeps_state(shell):
    needed = shell(f"nm -Dju '{HOME}/lib/shared/libdlg.so'")
    assert "GOMP_parallel" in needed
    assert not re.findall(r"_gfortran_(?:st_|stop|error_stop)\w*|(?<!sn)printf|puts|exit", needed)
    # gfortran puts the constant tables of its types among the writable data.
    writable = re.findall(r" [bBdDC] (\S+)", shell(f"nm '{HOME}/lib/libdlg.a'"))
    assert [name for name in writable if not re.search(r"__vtab_|__def_init_", name)] == []


def test_a_step_of_the_flow_allocates_nothing(shell, flags):
    (shell.folder / "count.c").write_text("""
        #include <stddef.h>
        int allocations;
        void *__libc_malloc(size_t);
        void *malloc(size_t size) { allocations++; return __libc_malloc(size); }
        int count_(void) { return allocations; }""")
    (shell.folder / "step.f90").write_text("""
        use dlg
        type(dlg_wave) :: wave
        double precision :: at(3, 300) = -1, u(3, 300), p(2, 300)
        real :: x(300) = -1, eta(300)
        logical :: wet(300)
        integer, external :: count
        before = count()
        call dlg_make_wave([0.5d0, 1d0], [1d0, 1d0], [0d0, 0d0], wave, ierr, depth=9d0)
        made = count()
        call dlg_flow(wave, at(1, :), at(2, :), at(3, :), 0d0, ierr, velocity=u, wet=wet, &
                      total_pressure=p(1, :), stretching=dlg_stretching_wheeler)
        call dlg_flow(wave, x, x, x, 0.0, ierr, eta)
        call dlg_flow(wave, 0.0, 0.0, 0.0, 0.0, ierr, eta(1))
        after = count()
        print *, made > before, after == made, ierr == 0
        end""")
    assert shell(f"gfortran count.c step.f90 {flags} && ./a.out").split() == ["T"] * 3


def test_no_stack_is_executable(shell, flags):
    shell(f"gfortran '{shell.root}/examples/{BUOY}' {flags}")
    for binary in (
        "a.out",
        f"'{HOME}/lib/shared/libdlg.so'",
        "$(which optlambda)",
        dlg._core.__file__,
    ):
        assert re.search(r"GNU_STACK.* RW ", shell(f"readelf -lW {binary}"))


def test_every_language_has_the_same_constants(shell):
    def constants(path):
        pairs = re.findall(r"\b(dlg_\w+) = (-?\d+)\b(?!\.)", path.read_text().lower())
        return {name: int(value) for name, value in pairs}

    header = constants(HOME / "include/dlg.h")
    assert constants(HOME / "include/dlg.inc") == header
    # Module dlg has optional arguments in place of the DLG_WANT numbers.
    assert constants(HOME / "include/dlg.f90") == {k: header[k] for k in header if "want" not in k}
    statuses = {
        k: header[k]
        for k in header
        if not re.search("method|side|frame|symmetry|omega|stretching|want", k)
    }
    assert constants(shell.root / "src/fortran/base/base.f90") == statuses


def test_the_manual_lists_every_routine(shell):
    manual = (shell.root / "docs/reference/fortran.md").read_text().lower()
    names = re.findall(r"\bdlg_\w+", " ".join(re.findall("public ::.*", module_source())))
    names += re.findall(
        r"(dlg_\w+?)_?\n", shell(f"nm -Dj '{HOME}/lib/shared/libdlg.so' | grep ^dlg_")
    )
    assert len(names) > 80
    assert [name for name in names if not re.search(rf"\b{name}\b", manual)] == []


def module_source():
    return (HOME / "include/dlg.f90").read_text()


def test_config_says_what_it_needs():
    assert "--fflags --libs" in run("config").error
    assert "give both" in run("config --shared").error
