"""The compiled Runge-Kutta integrator against the same method in NumPy, on 1,000 realizations.

Both are given the forcing ready made, each in the layout that suits it. The last row adds the
synthesis of that forcing, which both would need.
"""

import time

import numpy as np

import dlg
from dlg import _systems
from dlg.nonlinear import Duffing
from dlg.nonlinear.integrate import DUFFING, NO_LIMIT
from dlg.nonlinear.records import Records

REALIZATIONS, STEPS, DT = 1000, 8000, 0.05
SYSTEM = Duffing(damping=0.02, stiffness=1, cubic=0.04, ramp=0)


def numpy_rk4(force, h):
    """`force` is (half steps, realizations)."""

    def acceleration(x, v, f):
        return f - SYSTEM.damping * v - x * (SYSTEM.stiffness + SYSTEM.cubic * x * x)

    response = np.zeros(((len(force) + 1) // 2, force.shape[1]))
    x, v = np.zeros((2, force.shape[1]))
    for i in range(1, len(response)):
        a1 = acceleration(x, v, force[2 * i - 2])
        v2 = v + h / 2 * a1
        a2 = acceleration(x + h / 2 * v, v2, force[2 * i - 1])
        v3 = v + h / 2 * a2
        a3 = acceleration(x + h / 2 * v2, v3, force[2 * i - 1])
        v4 = v + h * a3
        a4 = acceleration(x + h * v3, v4, force[2 * i])
        x = response[i] = x + h / 6 * (v + 2 * (v2 + v3) + v4)
        v = v + h / 6 * (a1 + 2 * (a2 + a3) + a4)
    return response.T


def fastest(run, prepare=lambda: None, repeats=5):
    """The least wall time and the least processor time, and the answer."""
    times = []
    for _ in range(repeats):
        given = prepare()
        wall, processor = time.perf_counter(), time.process_time()
        answer = run(given)
        times.append((time.perf_counter() - wall, time.process_time() - processor))
    return np.min(times, axis=0), answer


def main():
    sea, t = dlg.bretschneider(hs=3, tp=14), DT * np.arange(STEPS)
    waves = Records.of(sea, STEPS * DT).draw(1, range(REALIZATIONS))
    halves = np.ascontiguousarray(waves.elevation(DT / 2 * np.arange(2 * STEPS - 1)).T)
    padded = waves.elevation(DT * np.arange(-2, STEPS + 3))
    coefficients = (SYSTEM.damping, SYSTEM.stiffness, SYSTEM.cubic, NO_LIMIT)

    def compiled(threads):
        def run(force):
            _systems.integrate(DUFFING, coefficients, DT, 0, force, None, threads)
            return force[:, :STEPS]

        return fastest(run, padded.copy)

    base, expected = fastest(lambda _: numpy_rk4(halves, DT), repeats=3)
    rows = {
        "NumPy": (base, expected),
        "dlg, one thread": compiled(1),
        "dlg, all threads": compiled(0),
        "dlg, all threads, with synthesis": fastest(lambda _: SYSTEM(waves, t)),
    }
    print("| Integrator | ns a step | Speed-up | By processor time | Largest difference |")
    print("| --- | --- | --- | --- | --- |")
    for name, (times, answer) in rows.items():
        cost, (wall, processor) = 1e9 * times[0] / (REALIZATIONS * STEPS), base / times
        difference = np.abs(answer - expected).max()
        print(f"| {name} | {cost:.2f} | {wall:.1f} | {processor:.1f} | {difference:.0e} |")


if __name__ == "__main__":
    main()
