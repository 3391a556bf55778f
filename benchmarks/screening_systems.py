"""Reference systems for screening, and their brute force.

A model is a function of `linear`, which gives the series of any transfer function H(w), and of
the time step. dlg's waves feed it in a study. In the brute force NumPy's own records do.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from scipy import fft, signal

import dlg
from dlg.linear.synthesis import synthesize
from dlg.nonlinear import Duffing, ImpactOscillator, exposure_maximum

HS, TP, CUTOFF, EXPOSURE = 8.0, 12.0, 3.0, 10_800
SEA = dlg.bretschneider(hs=HS, tp=TP)


def resonance(w, natural, damping):
    return 1 / (1 - (w / natural) ** 2 + 2j * damping * w / natural)


def slope(w):
    return 1j * w**2 / 9.81 * np.exp(-0.6 * w**2)


def relative_motion(w):
    ship = resonance(w, 0.65, 0.25) * np.exp(-((w / 0.9) ** 2) - 1.2j * w)
    return (1 - ship) * np.exp(-((w / 1.6) ** 4))


def relative_velocity(w):
    return 1j * w * relative_motion(w)


def bending(w):
    return (w / 0.55) ** 4 * np.exp(1 - (w / 0.55) ** 4 - 0.8j * w) + 0.15 * w**2 * np.exp(-(w**2))


def surge(w):
    return -1j * np.exp(-((w / 0.6) ** 2)) * (1 - np.exp(-((w / 0.25) ** 4)))


def drift(w):
    return np.exp(-((0.45 / w) ** 4) - (w / 1.5) ** 4)


def oscillator(force, damping, stiffness, dt):
    """y'' + damping y' + stiffness y = force from rest, by the sampled impulse response."""
    w, decay = math.sqrt(stiffness - damping**2 / 4), math.exp(-damping * dt / 2)
    top = [0, dt * decay * math.sin(w * dt) / w]
    return signal.lfilter(top, [1, -2 * decay * math.cos(w * dt), decay**2], force)


def runge_kutta(acceleration, force, dt):
    """x'' = acceleration(x, x', force) from rest, in steps of 2 dt with a cubic between them."""
    f = np.pad(force, ((0, 0), (0, 2)), "edge").T.copy()
    out, h = np.zeros_like(f), 2 * dt
    x, v = np.zeros((2, len(force)))
    for i in range(0, len(f) - 2, 2):
        a = acceleration(x, v, f[i])
        b = acceleration(x + dt * v, v + dt * a, f[i + 1])
        c = acceleration(x + dt * (v + dt * a), v + dt * b, f[i + 1])
        d = acceleration(x + h * (v + dt * b), v + h * c, f[i + 2])
        x2, v2 = x + h * (v + h / 6 * (a + b + c)), v + h / 6 * (a + 2 * (b + c) + d)
        out[i + 1], out[i + 2] = (x + x2) / 2 + h / 8 * (v - v2), x2
        x, v = x2, v2
    return out[:-2].T


def roll(linear, dt):
    def acceleration(x, v, s):
        return 0.25 * (s - x * (1 - 0.5 * x * x)) - v * (0.02 + 0.5 * np.abs(v))

    return runge_kutta(acceleration, linear(slope), dt)


def slamming(linear, dt):
    depth = np.minimum((linear(relative_motion) - 5) ** 2, 50)
    return np.minimum(linear(relative_velocity), 0) ** 2 * np.exp(-depth)


def whipping(linear, dt):
    depth = np.minimum(((linear(relative_motion) + 2) / 1.5) ** 2, 50)
    slam = 0.9 * np.minimum(linear(relative_velocity), 0) ** 2 * np.exp(-depth)
    m = linear(bending)
    return m + 0.03 * m**2 + oscillator(slam, 0.14, 12.25, dt)


def mooring(linear, dt):
    force = 0.00126 * (linear(drift) ** 2 + linear(lambda w: 1j * drift(w)) ** 2)
    x = linear(surge) + oscillator(force, 0.018, 0.0036, dt)
    return x + 0.004 * x * x * x


def particle_velocity(w):
    return w * np.exp(-3 * w**2 / 9.81)


def pile(linear, dt):
    """Morison's load up to the surface, on a monopile whose first mode is at 1.7 rad/s."""
    u, rate = linear(particle_velocity), linear(lambda w: 1j * w * particle_velocity(w))
    load = (rate + 0.25 * u * np.abs(u)) * (1 + linear(np.ones_like) / 25) ** 2
    return oscillator(2.89 * load, 0.17, 2.89, dt)


def hawser(linear, dt):
    """The snatch load in a line that comes taut when a moored body has moved 5 m."""

    def acceleration(x, v, force):
        return 0.2 * force - 0.25 * v - 0.2 * x - 1.5 * np.maximum(x - 5, 0)

    return 1.5 * np.maximum(runge_kutta(acceleration, linear(np.ones_like), dt) - 5, 0)


@dataclass(frozen=True)
class Model:
    """A model as a plain system: it tells dlg neither its time step nor its memory."""

    respond: Callable
    step: float
    """That the model needs inside, in seconds."""
    together: int = 10
    """Exposures that the brute force makes at once."""

    def __call__(self, waves, t):
        parts = math.ceil((t[1] - t[0]) / self.step - 1e-9)
        fine = np.linspace(t[0], t[-1], (len(t) - 1) * parts + 1)

        def linear(transfer):
            h = transfer(waves.omega) * (waves.omega <= CUTOFF)
            return synthesize(waves.omega, waves.amplitude, waves.phase, fine, h)

        return self.respond(linear, fine[1] - fine[0])[:, ::parts]

    def brute_force(self, exposures, start_up=1200):
        """The maxima of whole exposures, with none of dlg's code."""
        steps = round((EXPOSURE + start_up) / self.step)
        dw = 2 * math.pi / (steps * self.step)
        w = dw * np.arange(1, int(CUTOFF / dw) + 1)
        x = 2 * math.pi / TP / w
        size = steps / 2 * np.sqrt(5 / 16 * HS**2 * x**4 / w * np.exp(-1.25 * x**4) * dw)
        rng, maxima = np.random.default_rng(2025), []
        for _ in range(exposures // self.together):
            sea = size * rng.standard_normal((self.together, 2 * w.size)).view(complex)

            def linear(transfer, sea=sea):
                spectrum = np.pad(sea * transfer(w), ((0, 0), (1, 0)))
                return fft.irfft(spectrum.astype(np.complex64), steps)

            maxima.append(peaks(self.respond(linear, self.step)[:, round(start_up / self.step) :]))
        return np.concatenate(maxima)


def peaks(series):
    """Each row's top, by a parabola through the logarithms, which suits a narrow pulse too."""
    at = 1 + series[:, 1:-1].argmax(axis=1)
    a, b, c = (np.log(series[np.arange(len(series)), at + i].astype(float)) for i in (-1, 0, 1))
    inside = (b >= a) & (b >= c)
    return np.exp(b + np.where(inside, (c - a) ** 2 / (8 * (2 * b - a - c)), 0))


@dataclass(frozen=True)
class Case:
    system: Callable
    transfer: Callable
    """Of the indicator."""
    exposures: int
    """In the brute force."""
    sea: dlg.Spectrum = SEA
    subset: dict = field(default_factory=dict)
    """What subset simulation must be told."""
    quadratic: Callable | None = None
    """From the linear indicator to one with a second order."""

    @property
    def indicator(self):
        omega = np.linspace(0.02, 12, 6000)
        return dlg.RAO(omega, self.transfer(omega))

    def maxima(self):
        if isinstance(self.system, Model):
            return self.system.brute_force(self.exposures)
        options = {"method": "monte-carlo", "n": self.exposures, "rng": 2025, "keep": 1}
        return exposure_maximum(self.system, self.sea, exposure=EXPOSURE, **options).levels[1:]


def with_slow_drift(rao):
    """The mooring is known roughly: its period is 15 % long, and its damping a third low."""
    w = np.linspace(0.2, CUTOFF, 57)
    qtf = dlg.QTF(w, 0.00126 * np.outer(drift(w), drift(w)))
    return dlg.QuadraticResponse.moored(qtf, stiffness=0.0036, period=120, damping=0.1, rao=rao)


def with_sum_frequencies(rao):
    """The inertia load between still water and the surface. It leaves out the drag."""
    w = np.linspace(0.2, CUTOFF, 57)
    rate = 1j * w * particle_velocity(w)
    qtf = dlg.QTF(w, (rate[:, None] + rate) / 4 * 2 / 25, kind="sum")
    return dlg.QuadraticResponse(qtf=qtf, rao=rao, transfer=lambda w: resonance(w, 1.7, 0.05))


CASES = {
    "roll": Case(Model(roll, 0.3, 500), lambda w: slope(w) * resonance(w, 0.5, 0.1), 4000),
    "whipping": Case(Model(whipping, 0.1), bending, 4000, subset={"dt": 0.1, "warm_up": 60}),
    "slamming": Case(
        Model(slamming, 0.1), relative_motion, 6000, subset={"dt": 0.05, "warm_up": 0}
    ),
    "mooring": Case(
        Model(mooring, 0.3), surge, 6000, subset={"warm_up": 480}, quadratic=with_slow_drift
    ),
    "duffing": Case(
        Duffing(damping=0.024, stiffness=0.36, cubic=0.0036, gain=0.1),
        lambda w: resonance(w, 0.6, 0.02),
        2000,
        dlg.jonswap(hs=6, tp=11),
    ),
    "impact": Case(
        ImpactOscillator(),
        lambda w: -(w**2) * resonance(w, 0.99, 0.35),
        2000,
        dlg.bretschneider(hs=6, tp=12),
    ),
    # These two had no part in choosing the method's settings.
    "pile": Case(
        Model(pile, 0.15),
        lambda w: 1j * w * particle_velocity(w) * resonance(w, 1.7, 0.05),
        3000,
        subset={"warm_up": 60},
        quadratic=with_sum_frequencies,
    ),
    "hawser": Case(
        Model(hawser, 0.15, 250),
        lambda w: resonance(w, 0.447, 0.28),
        2000,
        subset={"warm_up": 60, "dt": 0.15},
    ),
}
