"""Collapse of a destroyer's bottom panel under slamming and hogging, against frame spacing.

The ship, the sea, the scantlings and the in-plane stress are those of Seyffert (2018), chapter 7.
Four parts are stand-ins of our own, so the probabilities are not hers and are not for design: the
ship's motion, its bending moment, the slamming pressure and the collapse lines. The exposure is a
day, where hers is 1,000 hours.

    python examples/stiffened_panel.py [figure.png]
"""

import sys
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

import dlg

SEA = dlg.bretschneider(hs=12.2, tp=13.4)
EXPOSURE = 24 * 3600
LENGTH, BEAM, DRAUGHT, SPEED = 142.0, 19.06, 6.15, 2.57
PANEL_X, SECTION_MODULUS = 13.96, 3.34
YIELD, YOUNG = 320e6, 190e9
STAND_IN_SLAM_PRESSURE = 15e3  # Pa per (m/s)^2 of entry speed


def stand_in_relative_motion(waves):
    """The panel's rise above the water: a box that heaves and pitches in the wave's pressure."""
    u = np.maximum(waves.k * LENGTH / 2, 1e-3)
    r = waves.omega_e / np.sqrt(9.81 / (2 * DRAUGHT))
    heave = np.sin(u) / u
    slope = 6j * (np.sin(u) - u * np.cos(u)) / (u**2 * LENGTH)
    body = (heave + PANEL_X * slope) * (1 - r**2 / 2 + 0.5j * r) / (1 - r**2 + 0.5j * r)
    return np.exp(-waves.k * DRAUGHT) * (body - np.exp(1j * waves.k * PANEL_X))


RISE = dlg.FormulaRAO(stand_in_relative_motion, np.linspace(0, 4, 201), speed=SPEED, name="rise")
BENDING = dlg.closed_form_bending(
    length=LENGTH, beam=BEAM, draught=DRAUGHT, block=0.507, speed=SPEED
)
RAOS = [
    (-RISE.velocity()).named("entry speed", "m/s"),
    BENDING.named("hogging", "N m"),
    RISE.named("rise", "m"),
]


@dataclass(frozen=True)
class Panel:
    """A stiffener with its plating. Each part is (breadth or height, thickness), in metres."""

    plate: tuple[float, float]
    web: tuple[float, float]
    flange: tuple[float, float]
    frame_spacing: float = 1.905

    @cached_property
    def section(self):
        """Area, height of the neutral axis, second moment and plastic modulus."""
        widths = np.array([self.plate[0], self.web[1], self.flange[0]])
        heights = np.array([self.plate[1], self.web[0], self.flange[1]])
        areas, tops = widths * heights, np.cumsum(heights)
        axis = areas @ (tops - heights / 2) / areas.sum()
        inertia = areas @ (heights**2 / 12 + (tops - heights / 2 - axis) ** 2)
        edges = np.append(0, tops)
        lever = edges - np.interp(areas.sum() / 2, np.append(0, np.cumsum(areas)), edges)
        return areas.sum(), axis, inertia, widths @ np.diff(lever * np.abs(lever)) / 2

    def margin(self, entry_speed, hogging, rise):
        area, axis, inertia, plastic_modulus = self.section
        span, breadth = self.frame_spacing, self.plate[0]
        slamming = (entry_speed > 0) & (rise > 0)
        pressure = STAND_IN_SLAM_PRESSURE * entry_speed**2 * slamming
        lateral = pressure * breadth * span**2 / 8 / (YIELD * plastic_modulus)

        # The compression is magnified by an initial bow of span / 750 (her Eq. 7.6).
        stress = np.maximum(hogging, 0) / SECTION_MODULUS
        euler = np.pi**2 * YOUNG * inertia / (area * span**2)
        bow = span / 750 / np.maximum(1 - stress / euler, 1e-6)
        in_plane = stress * (1 + area * bow * axis / inertia) / YIELD

        slenderness = breadth / self.plate[1] * np.sqrt(YIELD / YOUNG)
        zeta = 1 + 2.75 / slenderness**2
        plate_strength = (2 + zeta - np.sqrt(zeta**2 - 10.4 / slenderness**2)) / 4
        stand_in_plate_collapse = in_plane / plate_strength + 0.35 * lateral
        stand_in_flange_yield = lateral + 0.2 * in_plane
        return np.maximum(stand_in_plate_collapse, stand_in_flange_yield) - 1


# Three of the six designs in her Table 7.1, by their numbers there.
PANELS = {
    1: Panel(plate=(0.672, 0.009), web=(0.160, 0.0062), flange=(0.120, 0.0098)),
    2: Panel(plate=(0.700, 0.011), web=(0.150, 0.009), flange=(0.090, 0.014)),
    5: Panel(plate=(0.600, 0.008), web=(0.2469, 0.0058), flange=(0.1016, 0.0069)),
}
WAVES = 5000
SPACINGS = (1.5, 1.6, 1.7, 1.8, 1.905, 2.0)


def main(figure=None):
    print(__doc__.split("\n\n")[1], end="\n\n")
    first = dlg.nonlinear.failure_probability(
        SEA, RAOS, PANELS[2].margin, exposure=EXPOSURE, n=WAVES, rng=1
    )
    print(f"Panel 2: {first}", *first.surrogates, sep="\n  ")
    print(f"\nOn the same waves, probability of collapse in {EXPOSURE / 3600:g} hours")
    print("frame spacing, m" + "".join(f"{spacing:8.3f}" for spacing in SPACINGS))
    sweep = {}
    for number, panel in PANELS.items():
        results = [first.with_margin(replace(panel, frame_spacing=a).margin) for a in SPACINGS]
        sweep[f"panel {number}"] = results
        print(f"panel {number:<10}" + "".join(f"{r.probability:8.3f}" for r in results))
    if figure:
        drawing = dlg.plot.failure_sweep(SPACINGS, sweep, label="Frame spacing (m)")
        dlg.plot.save_figure(drawing, figure, dpi=90)
    return sweep


if __name__ == "__main__":
    main(*sys.argv[1:2])
