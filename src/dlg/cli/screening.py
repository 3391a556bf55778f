"""What ``dlg screen`` and ``dlg collect`` share: the budget's options, and what they print."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any

from dlg.cli.options import option
from dlg.cli.output import print_json, print_table

if TYPE_CHECKING:
    from dlg.nonlinear.result import SystemMaximum
    from dlg.nonlinear.screening.folder import StudyFolder
    from dlg.nonlinear.screening.trials import Trial

Runs = Annotated[
    int | None,
    option("Study", "N", "The most runs in all; 60 unless you have said otherwise.", "--runs"),
]
Tolerance = Annotated[
    float | None,
    option(
        "Study", "X", "Stop once the median is known to this share, such as 0.03.", "--tolerance"
    ),
]


def print_state(
    folder: "StudyFolder", pending: "Sequence[Trial]", more: Mapping[str, Any], *, as_json: bool
) -> None:
    """The waves that are still to be run, or the answer if there are none."""
    from dlg.nonlinear.screening.handed import wave_name
    from dlg.nonlinear.screening.words import with_interval

    study, missing = folder.study, [wave_name(trial.number) for trial in pending]
    result = None if pending else folder.finish()
    so_far = study.history[max(study.history)].turned(study.setup.side) if study.history else None
    facts = {
        "done": result is not None,
        "runs": len(study.outcomes),
        "median": so_far and so_far.value,
        "interval": [so_far and so_far.low, so_far and so_far.high],
        "missing": missing,
        "seed": study.setup.seed,
        **more,
    }
    if result is not None:
        _print_answer(folder, result, facts, as_json)
    elif as_json:
        print_json(facts)
    else:
        rows = [("to run", ", ".join(missing)), ("their times", str(folder.path / "index.csv"))]
        rows += [("median so far", with_interval(so_far, ""))] if so_far else []
        channel = folder.orders.channel or "NAME"
        rows.append(("then", f"dlg collect {folder.path} RESULTS... --channel {channel}"))
        title = f"Round {pending[0].round + 1}: {facts['runs']} of {folder.orders.runs} runs are in"
        print_table(rows, title=title)


def _print_answer(
    folder: "StudyFolder", result: "SystemMaximum", facts: Mapping[str, Any], as_json: bool
) -> None:
    from dlg.nonlinear.screening import words
    from dlg.nonlinear.screening.folder import WAVES

    details = result.screened
    if as_json:
        names = ("side", "unit", "trusted", "values", "channels", "units")
        print_json(
            {
                **facts,
                "channel": details.name,
                **{name: getattr(details, name) for name in names},
                "failure_probability": result.failure_probability,
                "simulated_time": result.simulated_time,
                "waves": folder.path / WAVES,
                "peaks": result.maxima,
                "warnings": result.warnings,
            }
        )
        return
    print_table(words.value_rows(result, details), title=words.heading(result, details))
    waves = f"{folder.path / WAVES}, {len(result.waves)} from the nearest to the median"
    print_table([*words.study_rows(result, details), ("design waves", waves)], title="Study")
    header, rows = words.event_table(result, details)
    print_table(rows, header=header, title="At the design events")
