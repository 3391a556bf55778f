import numpy as np
import pytest
from scipy import special, stats

OUTPUTS = {
    *("a.dat", "a_excitation.dat", "CharFuncs_subplex.dat", "lambda_subplex.dat"),
    *("OchiEVPDF.dat", "omega.dat", "SubplexOut.dat", "TransferPhase.dat"),
}
SEA, RAO, SETTINGS = "InputSpectrum.dat", "TransferFunction.dat", "SubplexParam.dat"


def written(shell):
    return {path.name for path in shell.folder.iterdir()} - {SEA, RAO, SETTINGS}


def record(shell):
    lines = (shell.folder / "SubplexOut.dat").read_text().splitlines()
    return dict(map(str.strip, line.split("=")) for line in lines)


def refusal(shell, command="optlambda --tev 5"):
    done = shell.attempt(command)
    assert (done.returncode, len(done.stderr.splitlines()), written(shell)) == (2, 1, set())
    return done.stderr


def phase_nodes(lam):
    """Phases, and their weights under Alford's Eq. 3.7: a cut Gaussian on a uniform floor."""
    unit = (np.arange(2000) + 0.5) / 2000
    reach = min(np.pi, 8 * lam)
    bump = 2 * reach * stats.norm.pdf(reach * unit, scale=lam)
    floor = np.full(unit.size, special.erfc(np.pi / (lam * np.sqrt(2))))
    return np.r_[reach * unit, np.pi * unit], np.r_[bump, floor] / unit.size


def test_case_7_of_the_thesis(shell, case_7):
    omega, amplitude, modulus, phase = case_7
    shell("echo 5.0 | optlambda")
    assert written(shell) == OUTPUTS
    table = {name: np.loadtxt(shell.folder / name) for name in OUTPUTS - {"SubplexOut.dat"}}
    a, lam = table["a.dat"], table["lambda_subplex.dat"]
    np.testing.assert_array_equal(table["omega.dat"], omega)
    np.testing.assert_array_equal(table["a_excitation.dat"], amplitude)
    np.testing.assert_array_equal(table["TransferPhase.dat"], phase)
    np.testing.assert_array_equal(a, amplitude * modulus)

    figures, sigma = record(shell), np.sqrt(a @ a / 2)
    assert float(figures["sigma"]) == pytest.approx(2 * 0.220, abs=1e-3)
    assert float(figures["x_max / sigma"]) == pytest.approx(9.61, abs=0.005)
    assert float(figures["m"]) == pytest.approx(3_488_555, abs=2)

    nodes = [phase_nodes(value) for value in lam]
    first, second = (np.array([w @ np.cos(e) ** p for e, w in nodes]) for p in (1, 2))
    mean, std = a @ first / sigma, np.sqrt(a**2 @ (second - first**2)) / sigma
    assert mean == pytest.approx(5.09, abs=0.025)
    assert 0.24 < std < 0.74  # between the target's and that of her fit
    assert float(figures["fitted mean / sigma"]) == pytest.approx(mean, abs=1e-4)
    assert float(figures["fitted std / sigma"]) == pytest.approx(std, abs=1e-4)

    x, density = table["OchiEVPDF.dat"].T
    m = 1 / stats.norm.sf(5)
    exact = m * stats.norm.pdf(x) * np.exp((m - 1) * special.log_ndtr(x)) / sigma
    np.testing.assert_allclose(density, exact, atol=1e-9)
    assert np.trapezoid(density, x * sigma) == pytest.approx(1, abs=1e-6)

    s, *parts = table["CharFuncs_subplex.dat"].T
    wanted, fitted = parts[0] + 1j * parts[1], parts[2] + 1j * parts[3]
    np.testing.assert_allclose(s, np.linspace(-4, 4, 101) * np.pi / a.sum(), atol=1e-12)
    transform = np.trapezoid(exact * np.exp(1j * np.outer(s, x * sigma)), x * sigma)
    np.testing.assert_allclose(wanted, transform, atol=1e-6)
    factors = [w @ np.exp(1j * s[70] * a[j] * np.cos(e)) for j, (e, w) in enumerate(nodes)]
    assert fitted[70] == pytest.approx(np.prod(factors), abs=2e-3)
    assert np.abs(wanted - fitted).sum() == pytest.approx(float(figures["cost"]), abs=1e-3)


def test_files_from_other_programs(shell, case_7):
    omega, amplitude, _, _ = case_7
    rows = [f"{w:.17e},\t{a:.17e}".replace("e", "D") for w, a in zip(omega, amplitude, strict=True)]
    (shell.folder / SEA).write_bytes("\r\n".join(["\ufeff# omega, A", "", *rows]).encode())
    (shell.folder / RAO).write_text("1 -90. ! a lag\n" * 101)
    assert "--degrees" in shell.attempt("optlambda --tev=4").stderr
    assert shell.attempt("optlambda --degrees --tev 4").stderr == ""
    np.testing.assert_array_equal(np.loadtxt(shell.folder / "a.dat"), amplitude)
    np.testing.assert_allclose(np.loadtxt(shell.folder / "TransferPhase.dat"), -np.pi / 2)


def test_settings_reach_the_search(shell, case_7):
    (shell.folder / SETTINGS).write_text("points = 21\nmax_evaluations 30\nstart = 9\n")
    done = shell.attempt("optlambda --tev 5")
    assert (done.returncode, record(shell)["evaluations"]) == (0, "30")
    assert "budget" in done.stderr
    assert "the fit is poor" in done.stderr
    assert np.loadtxt(shell.folder / "CharFuncs_subplex.dat").shape == (21, 5)


@pytest.mark.parametrize(
    ("name", "line", "complaint"),
    [
        (SEA, "0.5 abc", "'abc' is not a number"),
        (SEA, "0.5 nan", "'nan' is not a number"),
        (SEA, "0.5 2*3", "'2*3' is not a number"),
        (SEA, "0.5 1-2", "'1-2' is not a number"),
        (SEA, "0.5 1e999", "'1e999' is too large"),
        (SEA, "0.5", "expected a frequency and a wave amplitude"),
        (SEA, "0.5 -1", "the wave amplitude -1 is negative"),
        (SEA, "\x00\x1b" * 3000, "cannot read it as text"),
        (RAO, "0.5 1 0", "expected a modulus and a phase"),
        (RAO, "-1 0", "the modulus -1 is negative"),
        (SETTINGS, "1e-4", "expected 'name = value'"),
        (SETTINGS, "tol = 1e-4", "'tol' is not one of"),
        (SETTINGS, "points = 100", "points must be odd"),
        (SETTINGS, "max_evaluations = 2.5", "max_evaluations must be a whole number"),
        (SETTINGS, "start = 0", "start must be from 0.001 to 10"),
    ],
    ids=lambda value: ascii(value[:16]),
)
def test_a_bad_line_is_named(shell, case_7, name, line, complaint):
    path = shell.folder / name
    lines = path.read_text().splitlines() if path.exists() else ["", "# settings", ""]
    lines[2] = line
    path.write_text("\n".join(lines))
    assert f"{name}, line 3: {complaint}" in refusal(shell)


@pytest.mark.parametrize(
    ("command", "complaint"),
    [
        (f"rm {SEA}; optlambda --tev 5", f"{SEA}: cannot open"),
        (f": > {RAO}; optlambda --tev 5", f"{RAO}, line 1: the file holds no numbers"),
        (f"echo 1 0 >> {RAO}; optlambda --tev 5", f"{RAO}, line 102: the file has 102 rows"),
        (f"sed -i 1d {RAO}; optlambda --tev 5", f"{RAO}, line 100: the file has 100 rows"),
        (f"sed -i 's/^2/0/' {RAO}; optlambda --tev 5", "the response is zero"),
        ("optlambda", "give --tev"),
        ("echo five | optlambda", "standard input: 'five' is not a number"),
        ("optlambda --tev", "needs a value"),
        ("optlambda --tev -1", "must be above 0"),
        ("optlambda --tev 12", "reach 9.61"),
        ("optlambda 5", "no option '5'"),
        ("trap '' XFSZ; ulimit -f 20; optlambda --tev 5", "OchiEVPDF.dat: cannot write"),
    ],
)
def test_other_refusals(shell, case_7, command, complaint):
    assert complaint in refusal(shell, command)


def test_help_names_every_file(shell):
    text = shell("optlambda --help")
    assert all(name in text for name in (*OUTPUTS, SEA, RAO, SETTINGS))
