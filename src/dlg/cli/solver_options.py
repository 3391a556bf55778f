"""The options of the commands that run a solver."""

import os
import shlex
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from dlg.cli.options import duration_option, option
from dlg.cli.output import note
from dlg.errors import InputError

if TYPE_CHECKING:
    from dlg.solvers.solver import Solver

RUNS = "runs"
"""The store's name in a study's folder."""
_SOLVER, _OWN = "Solver", "With --command"
_COMMAND_HELP = "Or your own solver, such as 'python3 solve.py {wave} {output}'. No shell runs it."


@dataclass(frozen=True)
class SolverOptions:
    deck: Annotated[Path | None, option(_SOLVER, "FILE", "OpenFAST's main input file.")] = None
    command: Annotated[str | None, option(_SOLVER, "TEXT", _COMMAND_HELP)] = None
    channel: Annotated[
        list[str] | None, option(_SOLVER, "NAME", "The response, such as FAIRTEN1.")
    ] = None
    timeout: Annotated[
        float | None, duration_option(_SOLVER, "The longest that one run may take.", "--timeout")
    ] = None
    lead_in: Annotated[
        float | None,
        duration_option(
            _SOLVER,
            "The time before peaks count; by default from a deck's slowest mode.",
            "--lead-in",
        ),
    ] = None
    workers: Annotated[
        int | None,
        option(_SOLVER, "N", "The number of runs at once; one for each core by default.", min=1),
    ] = None
    openfast: Annotated[
        str | None, option(_SOLVER, "PROGRAM", "OpenFAST, if it is not on the PATH.")
    ] = None
    inputs: Annotated[
        list[Path] | None, option(_OWN, "PATH", "A file or folder that it reads; repeat for more.")
    ] = None
    solver_format: Annotated[
        str | None, option(_OWN, "NAME", "The format of {wave}, as in dlg export; csv by default.")
    ] = None
    solver_output: Annotated[
        str | None, option(_OWN, "FILE", "The table that it writes; response.csv by default.")
    ] = None

    @property
    def channels(self) -> list[str]:
        return [name.strip() for names in self.channel or () for name in names.split(",")]

    def solver(self, store: Path) -> "Solver | None":
        """That of the first channel, with its runs in `store`; None if none is given."""
        if self.deck and self.command:
            raise InputError("give --deck or --command, not both")
        if not self.command:
            self._refuse("--command", "inputs", "solver_format", "solver_output")
        if not self.deck:
            self._refuse("--deck", "openfast")
        channel = next(iter(self.channels), None)
        if self.deck:
            from dlg.solvers.openfast.system import OpenFast

            if channel is None:
                raise InputError("give the response, as in --channel PtfmPitch")
            solver = OpenFast(
                self.deck,
                channel=channel,
                store=store,
                lead_in=self.lead_in,
                program=self.openfast,
                timeout=self.timeout,
            )
            solver.require(self.channels, tell_cost)
            return solver
        return self._own(self.command, channel, store) if self.command else None

    def _own(self, command: str, channel: str | None, store: Path) -> "Solver":
        from dlg.solvers.external import ExternalSolver

        if self.timeout is None:
            raise InputError("give the solver a timeout for one run, as in --timeout 2h")
        try:
            words = shlex.split(command.replace("\\", "\\\\") if os.sep == "\\" else command)
        except ValueError as error:
            raise InputError(f"--command cannot be split into words: {error}") from None
        number = int(channel) if channel and channel.isdecimal() else None
        return ExternalSolver(
            words,
            timeout=self.timeout,
            format=self.solver_format or ExternalSolver.format,
            output=self.solver_output or ExternalSolver.output,
            column=ExternalSolver.column if number is None else number,
            channel=channel if number is None else None,
            store=store,
            inputs=self.inputs or (),
            home=Path.cwd(),
            lead_in=self.lead_in,
        )

    def _refuse(self, needed: str, *names: str) -> None:
        for name in names:
            if getattr(self, name):
                raise InputError(f"--{name.replace('_', '-')} goes with {needed}; leave it out")


def tell_cost(text: str) -> None:
    note("cost", text)
