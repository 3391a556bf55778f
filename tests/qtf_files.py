"""One known second-order load, written as WAMIT, Nemoh and HydroStar would write it."""

import itertools

import numpy as np

OMEGA = np.array([0.4, 0.5, 0.6, 0.7, 0.8])
HEADINGS = (0, 30)
RHO_G = 1025 * 9.81


def load(w1, w2, kind="difference", mode=1, heading=0, at=0.0):
    """The QTF of a drift force that acts where the waves reach x = `at`, in deep water."""
    size = 1e4 * mode * (1 + heading / 100)
    k1, k2 = (w**2 / 9.81 * at * np.cos(np.radians(heading)) for w in (w1, w2))
    if kind == "sum":
        return size * (w1 + w2) * (1 + 2j) * np.exp(-1j * (k1 + k2))
    return size * (w1 + w2 + 3j * (w1 - w2)) * np.exp(-1j * (k1 - k2))


def _row(first, mode, value):
    parts = (abs(value), np.angle(value, deg=True), value.real, value.imag)
    return " ".join([*first, f"{mode:4d}", *(f"{part:14.5E}" for part in parts)]) + "\n"


def wamit(kind="difference", length=1.0, title="", first=lambda w: 2 * np.pi / w, apart=9.0):
    """One triangle, which is another for sum frequencies, and the modes in WAMIT's order."""
    text = f" WAMIT Numeric Output -- Filename  {title}   1-Jan-2020\n" if title else ""
    for low, high in itertools.combinations_with_replacement(OMEGA, 2):
        w1, w2 = (low, high) if kind == "sum" else (high, low)
        for heading, mode in itertools.product(HEADINGS, (1, 3, 5) if high - low < apart else ()):
            value = load(w1, w2, kind, mode, heading) / RHO_G / length ** (1 + (mode > 3))
            text += _row(
                [f"{x:14.5E}" for x in (first(w1), first(w2), heading, heading)], mode, value
            )
    return text


def wamit_drift():
    return "".join(
        _row(
            [f"{x:14.5E}" for x in (2 * np.pi / w, b1, b2)],
            mode,
            load(w, w, mode=mode) / RHO_G * (1 if b1 == b2 else 5j),
        )
        for w, b1, b2, mode in itertools.product(OMEGA, HEADINGS, HEADINGS, (1, 2, 6, -6))
    )


def nemoh(kind="difference", modes=6, abscissa=("w{}[rad/s]", lambda w: w)):
    label, first = abscissa
    text = (
        f"  {label.format(1)}  {label.format(2)} beta1[deg] beta2[deg] DOF MOD(QTF)/rho/g "
        "PHASE(QTF)[deg] Re(QTF)/rho/g Im(QTF)/rho/g\n"
    )
    for mode, heading in itertools.product(range(1, modes + 1), HEADINGS):
        for w2, w1 in itertools.combinations_with_replacement(OMEGA, 2):
            value = np.conj(load(w1, w2, kind, mode, heading)) / RHO_G
            text += _row(
                [f"{x:10.3f}" for x in (first(w1), first(w2), heading, heading)], mode, value
            )
    return text


def hydrostar(kind="difference", mode=1, steps=(0, 0.1, 0.2, 0.3, 0.4), wave=0.0, about=0.0):
    """With crossing waves, and with zeros past the last frequency."""
    text = f"""# File : MQTFFx.rao
#     Reference length     :     1.0000
#     Waterdepth           :  Inf.
#     Ref.pt incident wave : (    {wave:.4f}    0.0000)
#            Forward speed :   0.0000  m/s
#QTFTYPE "2NDLOAD"
#CPLXTYPE 0
#QTFMODE {"Sum" if kind == "sum" else "Diff"}
#DIRECTION  "           {mode}
#COORD       {about:.3f}    0.000    0.000
#NBHEADING   2
#HEADING        0.00       30.00
#DIFF   {"   ".join(f"{step:.5f}" for step in steps)}
#---w(r/s)------------------------
"""
    for first in HEADINGS:
        text += f"##Heading1 = {first:.2f}\n"
        for second in HEADINGS:
            text += f"#Heading2 = {second:.2f}\n"
            for w in OMEGA:
                other = w + np.array(steps)
                values = load(w, other, kind, mode, first, -wave) * (other < OMEGA[-1] + 1e-9)
                row = [w, *(values * (1 if first == second else 5j)).view(float)]
                text += " ".join(f"{x:13.5E}" for x in row) + "\n"
    return text
