"""What the commands that handle an ensemble record about it, and print of it."""

import hashlib
from pathlib import Path

from numpy.typing import ArrayLike

from dlg._version import __version__
from dlg.cli.output import note, print_json, print_table
from dlg.errors import InputError, held_warnings
from dlg.linear.rao import RAO
from dlg.linear.spectrum import Spectrum
from dlg.quadratic.response import QuadraticResponse
from dlg.waves.ensemble import Ensemble
from dlg.waves.plain import plain
from dlg.waves.provenance import Provenance
from dlg.waves.sigma_map import sigma_map
from dlg.waves.summary import summarize


def print_summary(waves: Ensemble, file: Path, *, as_json: bool) -> None:
    """The summary on stdout, and a failed self-check on stderr too."""
    summary = summarize(waves)
    if summary.check.verdict == "fail":
        note("warning", f"the self-check of {file} failed: {summary.check.reason}")
    if as_json:
        print_json({"kind": "ensemble", "file": file, **plain(summary), "inputs": waves.inputs})
        return
    sections = summary.sections()
    origin = [(key, text) for key in ("sea", "rao") if (text := getattr(waves.provenance, key))]
    sections["Case"] = [("file", str(file)), *origin, *sections["Case"]]
    width = max(len(label) for rows in sections.values() for label, _ in rows)
    for title, rows in sections.items():
        print_table([(label.ljust(width), text) for label, text in rows], title=title)


def with_origin(
    waves: Ensemble, command: str, seed: int | None, warnings: list[str], *files: Path | None
) -> Ensemble:
    """The waves with what is needed to make them again. `seed` is the one that the user gave."""
    chosen = seed is None and waves.seed is not None
    origin = Provenance(
        command=f"{command} --seed {waves.seed}" if chosen else command,
        dlg_version=__version__,
        files=_fingerprints(*files),
        warnings=tuple(dict.fromkeys([*warnings, *(waves.provenance.warnings or ())])),
    )
    return waves.noting(origin)


def _fingerprints(*files: Path | None) -> dict[str, str]:
    """Each input file's SHA-256, so that a rerun can tell whether it has the same one."""
    found = {}
    for file in files:
        if file is not None and file.is_file():
            with file.open("rb") as stream:
                found[str(file)] = hashlib.file_digest(stream, "sha256").hexdigest()
    return found


def with_polar(
    waves: Ensemble,
    sea: Spectrum,
    rao: RAO | QuadraticResponse,
    depth: float | None,
    speeds: ArrayLike | None = None,
) -> Ensemble:
    """With sigma over heading and speed, so that a report needs no other file."""
    if isinstance(rao, QuadraticResponse):  # its QTF is for one heading
        return waves
    # Spreading makes sigma dear to compute, but smooth enough for a coarse grid.
    headings = range(0, 360, 30) if len(set(waves.components.direction)) > 1 else None
    with held_warnings():  # generate has given them already
        sigmas = sigma_map(sea, rao, headings=headings, speeds=speeds, depth=depth)
    return (
        waves.noting(Provenance(sigma_map=plain(sigmas))) if (sigmas.sigma > 0).sum() > 1 else waves
    )


def refuse_overwriting(output: Path, *inputs: Path | None) -> None:
    for file in inputs:
        if file is not None and file.exists() and output.exists() and output.samefile(file):
            raise InputError(f"writing {output} would replace an input; give --output another name")


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from error
