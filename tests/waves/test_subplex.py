import os
import signal

import numpy as np
import pytest
from scipy import optimize

import dlg


def rosenbrock(x):
    return float(np.sum(100 * (x[1:] - x[:-1] ** 2) ** 2 + (1 - x[:-1]) ** 2))


def powell(x):
    a, b, c, d = x.reshape(-1, 4).T
    return float(
        np.sum((a + 10 * b) ** 2 + 5 * (c - d) ** 2 + (b - 2 * c) ** 4 + 10 * (a - d) ** 4)
    )


def kinked(x):
    return float(np.arange(1, x.size + 1) @ np.abs(x - 0.7))


def bowl(x):
    return float(np.arange(1, x.size + 1) @ (x - 0.7) ** 2)


PROBLEMS = [
    (rosenbrock, [-1.2, 1.0]),
    (rosenbrock, [2.0, -1.0]),
    (powell, [3.0, -1, 0, 1]),
    (powell, [3.0, -1, 0, 1] * 2),
    *((kinked, np.linspace(-2, 3, n)) for n in (1, 3, 10, 50)),
    *((bowl, np.linspace(-2, 3, n)) for n in (1, 2, 7, 25, 50)),
]
SOLVED = 1e-4


class Solved(Exception):
    pass


def evaluations_to_solve(run, function):
    calls = 0

    def counted(x, *_):
        nonlocal calls
        calls += 1
        if (value := function(x)) < SOLVED:
            raise Solved
        return value

    with pytest.raises(Solved):
        run(counted)
    return calls


def test_standard_problems_take_no_more_evaluations_than_nlopt():
    nlopt = pytest.importorskip("nlopt")

    def sbplx(function, x0):
        search = nlopt.opt(nlopt.LN_SBPLX, len(x0))
        search.set_min_objective(function)
        search.set_xtol_rel(1e-12)
        search.set_maxeval(200_000)
        search.optimize(x0)

    ratios = [
        evaluations_to_solve(lambda g, x0=x0: dlg.subplex(g, x0, tol=1e-12), f)
        / evaluations_to_solve(lambda g, x0=x0: sbplx(g, x0), f)
        for f, x0 in PROBLEMS
    ]
    mean = np.exp(np.log(ratios).mean())
    print(f"{mean:.2f} times NLopt's evaluations over {len(ratios)} problems")
    assert mean < 1.5


# NLopt stalls in these valleys, so they give no ratio.
VALLEYS = [(rosenbrock, [-1.2, 1.0] * 2), (rosenbrock, [0.0] * 5)]


@pytest.mark.parametrize(("function", "x0"), PROBLEMS + VALLEYS)
def test_the_defaults_converge(function, x0):
    result = dlg.subplex(function, x0)
    assert result.success
    assert result.fun == function(result.x) < 1e-5


@pytest.mark.parametrize("seed", range(12))
def test_bounded_quadratics_agree_with_least_squares(seed):
    rng = np.random.default_rng(seed)
    n = 1 + seed
    matrix, wanted = np.eye(n) + 0.2 * rng.normal(size=(n, n)), 2 * rng.normal(size=n)

    def misfit(x):
        assert np.abs(x).max() <= 1
        return np.sum((matrix @ x - wanted) ** 2)

    result = dlg.subplex(misfit, 2 * rng.normal(size=n), [(-1, 1)] * n)
    assert result.x == pytest.approx(
        optimize.lsq_linear(matrix, wanted, (-1, 1), "bvls").x, abs=1e-4
    )


def test_equal_bounds_fix_a_coordinate():
    result = dlg.subplex(bowl, [0, 0, 0], [(2, 2), (None, 0.5), (None, None)])
    assert result.x == pytest.approx([2, 0.5, 0.7], abs=1e-6)
    assert dlg.subplex(bowl, [0], [(2, 2)]).nfev == 1


def test_as_a_method_of_scipy():
    seen = []
    result = optimize.minimize(
        lambda x, shift: bowl(x - shift),
        [0.0, 0.0],
        args=(1.0,),
        method=dlg.subplex,
        bounds=optimize.Bounds(-5, [1.5, 5]),
        tol=1e-9,
        callback=seen.append,
        options={"maxfev": 5000},
    )
    assert result.x == pytest.approx([1.5, 1.7], abs=1e-6)
    assert np.array_equal(seen[-1], result.x)


@pytest.mark.parametrize("scale", [1e-9, 1e-15, np.array([1e-9, 1]), 1e9])
@pytest.mark.parametrize("given", ["start", "zero start", "step", "bounds"])
def test_the_scale_of_a_problem_does_not_matter(scale, given):
    unit = np.broadcast_to(scale, 2)
    options = {"step": {"step": 0.1 * unit}, "bounds": {"bounds": np.outer(unit, [-5, 5])}}
    start = unit * [-1.2, 2] * (given != "zero start")
    result = dlg.subplex(lambda x: bowl(x / unit), start, **options.get(given, {}))
    assert result.success
    assert result.x / unit == pytest.approx([0.7, 0.7], abs=1e-6)


def test_a_valley_at_a_scale_of_nanometres():
    result = dlg.subplex(lambda x: 1e-9 * rosenbrock(1e9 * x), [-1.2e-9, 1e-9])
    assert 1e9 * result.x == pytest.approx([1, 1], abs=1e-5)


def test_a_start_at_a_minimum_at_zero_is_a_success():
    result = dlg.subplex(lambda x: x @ x, np.zeros(3))
    assert (result.success, result.fun) == (True, 0)
    assert result.nfev < 2000


@pytest.mark.parametrize(("x0", "step"), [([3, 2], 1e-20), ([3, 2], [1, 1e-20]), ([0, 0], 1e-30)])
def test_a_step_too_small_to_tell_is_no_success(x0, step):
    result = dlg.subplex(bowl, x0, step=step)
    assert not result.success
    assert "too small" in result.message


def test_basinhopping_finds_the_deepest_of_many_wells():
    def wells(x):
        return np.cos(14.5 * x[0] - 0.3) + (x[0] + 0.2) * x[0]

    local = {"method": dlg.subplex, "options": {"step": 0.05}}
    found = optimize.basinhopping(wells, [1.0], niter=40, minimizer_kwargs=local, seed=1)
    grid = np.linspace(-2, 2, 400_001)
    assert found.x == pytest.approx([grid[wells([grid]).argmin()]], abs=1e-4)


def test_scipys_usual_options(capsys):
    options = {"maxiter": 3, "disp": True}
    result = optimize.minimize(rosenbrock, [-1.2, 1], method=dlg.subplex, options=options)
    assert isinstance(result, optimize.OptimizeResult)
    assert (result.nit, result["success"]) == (3, False)
    assert "maxiter" in capsys.readouterr().out


@pytest.mark.parametrize("sizes", [(1, 1), (3, 4), (7, 7), (9, 20)])
def test_the_subspaces_have_the_sizes_asked_for(sizes):
    points = []
    dlg.subplex(lambda x: points.append(x) or bowl(x), np.zeros(7), subspace=sizes, maxiter=1)
    moved_together = np.count_nonzero(np.diff(points, axis=0), axis=1)
    assert np.median(moved_together) in range(min(sizes[0], 7), sizes[1] + 1)
    assert dlg.subplex(bowl, np.zeros(7), subspace=sizes).x == pytest.approx([0.7] * 7, abs=1e-5)


def test_one_large_subspace_follows_a_long_valley():
    result = dlg.subplex(rosenbrock, np.zeros(8), subspace=(8, 8), maxfev=20_000)
    assert result.x == pytest.approx(np.ones(8), abs=1e-4)


def test_a_callback_can_end_the_search():
    def enough(intermediate_result):
        if intermediate_result.fun < 1:
            raise StopIteration

    result = dlg.subplex(rosenbrock, [-1.2, 1], callback=enough)
    assert not result.success
    assert 1e-3 < result.fun == rosenbrock(result.x) < 1


def test_the_budget_is_kept():
    values = []
    result = dlg.subplex(lambda x: values.append(rosenbrock(x)) or values[-1], [-1.2, 1], maxfev=37)
    assert (result.nfev, len(values), result.success) == (37, 37, False)
    assert result.fun == min(values) == rosenbrock(result.x)


def test_nan_counts_as_worst():
    result = dlg.subplex(lambda x: np.nan if x[0] < 0.3 else bowl(x), [0.2, 3.0])
    assert result.x == pytest.approx([0.7, 0.7], abs=1e-6)
    lost = dlg.subplex(lambda x: np.nan, [1.0, 2.0])
    assert not lost.success
    assert "no finite value" in lost.message


def test_a_runaway_is_no_success():
    result = dlg.subplex(lambda x: x.sum(), np.zeros(3))
    assert not result.success
    assert "without limit" in result.message


def test_an_exception_comes_back_at_once():
    calls = []

    def failing(x):
        calls.append(x)
        if len(calls) == 9:
            raise ZeroDivisionError("mine")
        return bowl(x)

    with pytest.raises(ZeroDivisionError, match="mine"):
        dlg.subplex(failing, np.zeros(7))
    assert len(calls) == 9


def test_ctrl_c_comes_back():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            dlg.subplex(lambda x: os.kill(os.getpid(), signal.SIGINT) or bowl(x), np.zeros(7))
    finally:
        signal.signal(signal.SIGINT, before)


def test_searches_nest():
    def outer(x):
        return dlg.subplex(lambda y: (y[0] - x[0]) ** 2 + (y[0] - 3) ** 2, [0.0]).fun

    assert dlg.subplex(outer, [0.0], tol=1e-5).x == pytest.approx([3], abs=1e-3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"x0": [np.nan]}, "x0 holds nan"),
        ({"x0": []}, "x0 must be one-dimensional"),
        ({"bounds": [(1, 0), (0, 1)]}, r"bounds\[0\] is \(1, 0\)"),
        ({"bounds": [(0, 1)] * 3}, "each of the 2 coordinates"),
        ({"step": 0}, "step must be finite and not zero"),
        ({"subspace": 3}, "the fewest and the most"),
        ({"subspace": (3, 2)}, r"subspace\[1\] must be at least 3"),
        ({"x0": np.zeros(7), "subspace": (4, 5)}, "7 free coordinates do not split"),
        ({"fun": lambda x: x}, "fun must return one number"),
        ({"constraints": [{"type": "eq"}]}, "no constraints"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(dlg.InputError, match=message):
        dlg.subplex(**{"fun": bowl, "x0": [0.0, 0.0]} | options)
