"""A screening study on disk, from which any later command can go on."""

import json
import zipfile
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any

import numpy as np

from dlg._files import whole_file
from dlg._version import __version__
from dlg.errors import InputError, noted_warnings
from dlg.io.store import save
from dlg.linear.components import Components
from dlg.nonlinear.result import SystemMaximum
from dlg.nonlinear.screening.answer import answer
from dlg.nonlinear.screening.state import Screening
from dlg.nonlinear.screening.trials import Estimate, Logbook, Outcome, Setup, Trial
from dlg.quadratic.pairs import PairTerms
from dlg.waves.provenance import Provenance

STUDY, WAVES = "screening.json", "design_waves.nc"
_SEA, _TAKEN = "sea.npz", "taken"
_FORMAT = 1
_ARRAYS = ("sea", "transfer", "pairs", "stand_in")
_KEEP = 20


@dataclass(kw_only=True)
class Orders:
    """What the user has asked of a study, beyond what decides its waves."""

    runs: int
    tolerance: float | None
    channel: str | None = None
    export: Mapping[str, Any] | None = None
    """The arguments of `export` for a study by hand; None if dlg runs the solver."""
    command: str = ""
    solver: str = ""
    notes: list[str] = field(default_factory=list)
    """Warnings about the inputs or the solver, which the answer must keep."""


@dataclass(eq=False)
class StudyFolder:
    """The state is `screening.json`, which is written last and whole, and the arrays beside it."""

    path: Path
    study: Screening
    orders: Orders
    _stored: dict[int, Outcome] = field(default_factory=dict)

    @classmethod
    def start(cls, path: Path, setup: Setup, orders: Orders) -> "StudyFolder":
        """A new study, or the same one again with new orders."""
        if not (path / STUDY).exists():
            if taken := [name for name in ("index.csv", _SEA, WAVES) if (path / name).exists()]:
                raise InputError(f"{path} already holds {taken[0]}; give another folder")
            return cls(path, Screening(Logbook(setup)), orders)
        folder = cls.open(path)
        old = folder.orders
        changed = setup.differences(folder.study.setup)
        changed += ["channel"] * (orders.channel not in (None, old.channel) and bool(old.channel))
        changed += ["solver or format"] * (orders.export != old.export)
        if changed:
            raise InputError(
                f"{path} holds a study with another {changed[0].replace('_', '-')}; give the same "
                "options to go on with it, or another folder"
            )
        orders.channel, folder.orders = orders.channel or old.channel, orders
        return folder

    @classmethod
    def open(cls, path: Path) -> "StudyFolder":
        if not (path / STUDY).is_file():
            raise InputError(f"{path} holds no screening study; start one with dlg screen")
        try:
            state = json.loads((path / STUDY).read_text("utf-8"))
            if state["format"] > _FORMAT:
                raise InputError(f"{path} was written by dlg {state['dlg']}; upgrade to open it")
            with np.load(path / _SEA) as stored:
                arrays = dict(stored)
            transfer, pairs = arrays.pop("transfer"), None
            if "first" in arrays:
                tables = arrays.pop("sums", None), arrays.pop("differences", None)
                pairs = PairTerms(int(arrays.pop("first")), *tables)
            sea = Components(**{name: values[()] for name, values in arrays.items()})
            book = Logbook(Setup(sea=sea, transfer=transfer, pairs=pairs, **state["setup"]))
            book.trials += [Trial(**trial) for trial in state["trials"]]
            book.history |= {int(n): Estimate(*map(float, e)) for n, e in state["history"].items()}
            taken = {n: _read_outcome(_result_file(path, n)) for n in state["taken"]}
            book.outcomes |= {int(n): str(why) for n, why in state["lost"].items()} | taken
            folder = cls(path, Screening(book), Orders(**state["orders"]), taken)
            same = np.allclose(folder._mark(), state["mark"])
        except InputError:
            raise
        except (OSError, ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile) as error:
            raise InputError(
                f"the study in {path} is damaged ({type(error).__name__}: {error}); restore it, or "
                "start again in another folder"
            ) from error
        if not same:
            raise InputError(
                f"this NumPy draws other random waves than {state['numpy']}, which began the study "
                f"in {path}; go on with that version"
            )
        return folder

    def _mark(self) -> list[float]:
        """A few of the pool's random numbers, which are drawn again and never stored."""
        return list(self.study.analyst.pool.block(0)[-1, :3].real.tolist())

    def save(self) -> None:
        study, setup = self.study, self.study.setup
        try:
            (self.path / _TAKEN).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the folder {self.path}: {error.strerror}") from error
        taken = {trial.number: outcome for trial, outcome in study.finished()}
        for number, outcome in taken.items():
            if self._stored.get(number) is not outcome:
                _write_outcome(_result_file(self.path, number), outcome)
        self._stored = taken
        state = {
            "format": _FORMAT,
            "dlg": __version__,
            "numpy": np.__version__,
            "mark": self._mark(),
            "orders": asdict(self.orders),
            "setup": {k: v for k, v in vars(setup).items() if k not in _ARRAYS},
            "trials": [asdict(trial) for trial in study.trials],
            "taken": list(taken),
            "lost": {n: why for n, why in study.outcomes.items() if isinstance(why, str)},
            "history": {n: list(map(repr, vars(e).values())) for n, e in study.history.items()},
        }
        if not (self.path / STUDY).exists():
            sea = {each.name: getattr(setup.sea, each.name) for each in fields(Components)}
            if setup.pairs:
                sea |= {name: part for name, part in vars(setup.pairs).items() if part is not None}
            with whole_file(self.path / _SEA) as scratch:
                np.savez(scratch, transfer=setup.transfer, **sea)
        with whole_file(self.path / STUDY) as scratch:
            scratch.write_text(json.dumps(state, indent=1), "utf-8")

    def result(self) -> SystemMaximum:
        """The answer from the runs so far."""
        with noted_warnings() as doubts:
            result = answer(self.study, _KEEP, self.orders.solver or "run by hand")
        origin = Provenance(
            command=self.orders.command,
            dlg_version=__version__,
            warnings=tuple(dict.fromkeys([*doubts, *self.orders.notes])),
        )
        return result.noting(origin)

    def finish(self) -> SystemMaximum:
        """The answer, with its waves stored in the folder."""
        self.save()  # the results are kept even if they give no answer
        result = self.result()
        save(result.waves, self.path / WAVES)
        self.save()
        return result


def _result_file(folder: Path, number: int) -> Path:
    return folder / _TAKEN / f"wave_{number:04d}.npz"


def _write_outcome(file: Path, outcome: Outcome) -> None:
    names = [outcome.name, *outcome.channels]
    with whole_file(file) as scratch:
        np.savez(
            scratch,
            t=outcome.t,
            values=[outcome.response, *outcome.channels.values()],
            names=names,
            units=[outcome.units.get(name, "") for name in names],
        )


def _read_outcome(file: Path) -> Outcome:
    with np.load(file) as stored:
        names, units = stored["names"].tolist(), stored["units"].tolist()
        channels = dict(zip(names, stored["values"], strict=True))
        response = channels.pop(names[0])
        return Outcome(
            stored["t"], response, channels, dict(zip(names, units, strict=True)), names[0]
        )
