"""Numerical wave tanks: OpenFOAM, olaFlow, waves2Foam and REEF3D."""

import math

import numpy as np

from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.solvers.scene import Scene, Wave, wrapped
from dlg.solvers.writer import Writer, number, rows

_LARGEST_KH = 700  # cosh(k h) overflows beyond it
_SPREAD_LOSS = 0.02
_OWN_THEORY = (
    "The file is of first order, and the inlet adds the second by the solver's own formulas, which "
    "have not been compared with dlg's. Check the event in an empty tank."
)
_PADDLES = 50  # across an inlet that the waves cross at an angle


class _Tank(Writer):
    tank = True

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        k = float(np.hypot(*scene.wave_vectors[-1]))
        if k * scene.finite_depth > _LARGEST_KH:
            warn(
                f"the shortest wave has k h = {k * scene.finite_depth:.0f}, at which the solver's "
                f"cosh may overflow; export with a depth of {_LARGEST_KH / k:.3g} m or less"
            )

    def notes(self) -> list[str]:
        return [
            "The tank must have the depth above, with g = 9.81 m/s^2. If its depth is another, "
            "export again with that depth.",
            "The time of the event was checked for waves that start at x = y = 0. They arrive "
            "later from an inlet further away.",
            "The phases follow linear theory. Steep waves travel faster, so check the event in an "
            "empty tank.",
            *[_OWN_THEORY] * bool(self.scene.cutoff),
        ]


class _Inlet(_Tank):
    """A boundary that takes heights, periods, directions and the p of cos(k.x - omega t + p)."""

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        away = np.cos(np.radians(scene.directions - scene.direction)) < 0
        share = float(scene.sea.shares[away].sum())
        if share > 0.01:
            warn(
                f"{share:.0%} of the sea's energy travels against the mean direction, and one "
                "inlet cannot make it; use a narrower spreading"
            )
        self.paddles = _PADDLES if (scene.directions % 90).any() else 1

    def _lists(self, wave: Wave, axis: float = 0.0) -> dict[str, Real]:
        """With the directions counted from `axis`."""
        return {
            "wavePeriods": 2 * math.pi / self.scene.omega,
            "waveHeights": 2 * wave.amplitude,
            "wavePhases": self.scene.phase(wave, -1),
            "waveDirs": wrapped(self.scene.directions - axis),
        }

    def settings(self, file: str) -> dict[str, str]:
        return {"endTime": number(self.scene.duration), "g": "(0 0 -9.81)"}

    def notes(self) -> list[str]:
        more = "Use several paddles to the shortest wave's length across the inlet."
        return super().notes() + ([more] if self.paddles > 1 else [])


class OpenFoam(_Inlet):
    title = "OpenFOAM (openfoam.com), irregularMultiDirectional"
    suffix = "/constant/waveProperties"

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        # OpenFOAM turns its axes about the mesh's origin, to put x along the inlet's inward normal.
        self._normal = 180.0 if abs(scene.direction) > 90 else 0.0
        if abs(scene.direction) == 90:
            warn(
                "these waves would run along an inlet at either end of x, and OpenFOAM counts "
                "directions from the inlet's normal; turn the mesh so that they enter along x"
            )

    def content(self, wave: Wave) -> str:
        lists = "".join(
            f"\n    {name}\n    1\n    (\n{_list(values)}\n    );\n"
            for name, values in self._lists(wave, self._normal).items()
        )
        return _foam_header("waveProperties") + (
            "inlet\n{\n"
            "    alpha alpha.water;\n"
            "    waveModel irregularMultiDirectional;\n"
            f"    nPaddle {self.paddles};\n"
            f"    waveAngle {number(float(wrapped(self.scene.direction - self._normal)))};\n"
            f"    rampTime {number(max(self.scene.ramp, 1e-9))};\n"  # the solver divides by it
            f"    activeAbsorption yes;\n{lists}}}\n\n"
            "outlet\n{\n"
            "    alpha alpha.water;\n"
            "    waveModel shallowWaterAbsorption;\n"
            "    nPaddle 1;\n}\n"
        )

    def notes(self) -> list[str]:
        end = "largest" if self._normal else "smallest"
        return [
            *super().notes(),
            f"The patches are named inlet and outlet. The inlet must be at the mesh's {end} x, "
            "since the file's directions count from its normal. x and y are the mesh's own.",
            "The time scheme rules the crest's height: Euler damps it, and Crank-Nicolson needs "
            "some 300 steps to a period.",
        ]


class OlaFlow(_Inlet):
    title = "olaFlow, irregular waves"
    suffix = "/constant/waveDict"
    second_order = "solver"

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        off = np.cos(np.radians(scene.directions - scene.direction)).clip(0)
        if (loss := 1 - float(scene.sea.shares @ off**2)) > _SPREAD_LOSS:
            warn(
                "olaFlow scales each wave's velocity by the squared cosine of its angle to the "
                f"mean direction, which takes {loss:.0%} from this short-crested sea; check the "
                "event in an empty tank"
            )

    def content(self, wave: Wave) -> str:
        columns = self._lists(wave)
        if wave.amplitude.size == 1:  # olaFlow stops at a single component, so add one of no height
            columns = {name: np.repeat(values, 2) for name, values in columns.items()}
            columns["waveHeights"][1] = 0
        lists = "".join(f"\n{name}\n{_list(values)};\n" for name, values in columns.items())
        return _foam_header("waveDict") + (
            "waveType irregular;\n"
            "genAbs 1;\n"
            f"absDir {number(self.scene.direction % 360)};\n"
            f"nPaddles {self.paddles};\n"
            f"secondOrder {int(bool(self.scene.cutoff))};\n"
            f"tSmooth {number(self.scene.ramp)};\n{lists}"
        )


class Waves2Foam(_Tank):
    title = "waves2Foam, irregular waves"
    suffix = "/constant/designWave"

    def content(self, wave: Wave) -> str:
        scene = self.scene
        scalars = {
            "amplitude": wave.amplitude,
            "frequency": scene.omega / (2 * math.pi),
            "phaselag": scene.phase(wave),  # a lead, despite its name
        }
        vectors = rows([*scene.wave_vectors.T, np.zeros(scene.omega.size)]).splitlines()
        return (
            "// A design wave from dlg, to be included in the inlet's coefficients.\n"
            "waveType irregular;\n"
            f"N {scene.omega.size};\n"
            f"depth {number(scene.finite_depth)};\n"
            f"Tsoft {number(scene.ramp)};\n"
            + "".join(f"\n{k} nonuniform List<scalar>\n{_list(v)};\n" for k, v in scalars.items())
            + f"\nwaveNumber nonuniform List<vector>\n{len(vectors)}\n(\n"
            + "".join(f"({vector})\n" for vector in vectors)
            + ");\n"
        )

    def settings(self, file: str) -> dict[str, str]:
        return {
            "inletCoeffs": '{ #include "designWave" relaxationZone { ... } }',
            "endTime": number(self.scene.duration),
            "g": "(0 0 -9.81)",
        }

    def notes(self) -> list[str]:
        return [
            *super().notes(),
            "Include the file in constant/waveProperties beside your relaxation zone, on a line of "
            "its own. Running setWaveParameters afterwards would overwrite that line.",
        ]


class Reef3d(_Tank):
    title = "REEF3D, wave reconstruction"
    suffix = "/waverecon.dat"
    directional = False
    second_order = "solver"

    def __init__(self, scene: Scene) -> None:
        if scene.direction != 0:
            raise InputError("REEF3D's waves travel along x; leave direction= out")
        if scene.x < 0:
            warn(
                f"REEF3D takes the distance from its generation line without its sign, so there is "
                f"no event at x = {scene.x:g} m; give the distance from that line (B 105)"
            )
        super().__init__(scene)

    def content(self, wave: Wave) -> str:
        return rows([wave.amplitude, self.scene.omega, self.scene.phase(wave)])

    def settings(self, file: str) -> dict[str, str]:
        ramp = {"B 101": "2", "B 102": number(self.scene.ramp)} if self.scene.ramp else {}
        theory, end = "52" if self.scene.cutoff else "51", number(self.scene.duration)
        return {"B 90": "1", "B 92": theory, "B 98": "2", **ramp, "N 41": end}

    def notes(self) -> list[str]:
        return [
            *super().notes(),
            "The settings go in ctrl.txt, with no equals sign. x is the distance from the wave "
            "generation line (B 105), which must lie at the upstream end of the generation zone: "
            "what lies behind it is mirrored.",
            "B 98 2 makes the waves in a relaxation zone, whose length is in B 96. Another method "
            "of generation will do, but with none there are no waves.",
        ]


def _list(values: Real) -> str:
    return f"{values.size}\n(\n{rows([values])})"


def _foam_header(name: str) -> str:
    return (
        "// A design wave from dlg.\n"
        "FoamFile\n{\n    version 2.0;\n    format ascii;\n    class dictionary;\n"
        f'    location "constant";\n    object {name};\n}}\n\n'
    )
