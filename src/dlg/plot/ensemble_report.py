"""The report on one ensemble."""

import json
import os
from pathlib import Path
from typing import Any

from dlg.linear.units import quantity
from dlg.plot.figures import CAPTIONS, FIGURES, figure_names
from dlg.plot.page import Picture, Section, Tone, counted, write_page
from dlg.waves.ensemble import Ensemble
from dlg.waves.plain import plain
from dlg.waves.provenance import Provenance
from dlg.waves.sigma_map import SigmaMap
from dlg.waves.summary import Summary, lacks_raw, rerun_command, summarize

_ORDER = ("series", "extremes", "spectra", "lambda", "characteristic")
_SHOWN_ELSEWHERE = (
    "warnings", "command", "files", "sigma_map", "scores", "start", "weight", "lifetime", "event",
    "sea_hs", "dlg_version", "exposure", "risk", "side", "raw", "crest", "quadratic",
)  # fmt: skip


def ensemble_report(
    waves: Ensemble, path: str | os.PathLike[str], title: str | None, sigmas: SigmaMap | None
) -> Path:
    summary = summarize(waves)
    if sigmas is not None:
        waves = waves.noting(Provenance(sigma_map=plain(sigmas)))
    facts, names = summary.sections(), figure_names(waves)
    sections = [
        Section("Design values", facts=[*facts["Design values"], *_lifetime_rows(waves)]),
        Section("Self-check", facts=facts["Self-check"]),
        Section("Warnings", "" if summary.warnings else "None.", bullets=summary.warnings),
        Section("Inputs", facts=[*facts["Case"], *_input_rows(waves)]),
        Section("Figures", pictures=[_picture(waves, name) for name in _ORDER if name in names]),
        _polar(waves, "polar" in names),
        _rerun(waves),
    ]
    tone, status = _status(summary)
    heading = title or f"Design waves for {waves.name}"
    return write_page(
        path, title=heading, lead=_lead(summary), tone=tone, status=status, sections=sections
    )


def _picture(waves: Ensemble, name: str) -> Picture:
    return Picture.of(FIGURES[name](waves), CAPTIONS[name])


def _lead(summary: Summary) -> str:
    made = f"{counted(summary.n, 'wave')} by the {summary.method} method"
    if summary.event is not None:
        return f"{made}, in which at t = 0 {summary.event.description}."
    if summary.design_value is None:
        return f"{made}."
    value = quantity(summary.design_value, summary.unit)
    return f"{made}, for a design value of {value} ({summary.tev:.3g} sigma)."


def _status(summary: Summary) -> tuple[Tone, str]:
    check = summary.check
    words = {"pass": "passed", "fail": "failed", "not tested": "does not apply"}[check.verdict]
    text = f"The self-check {words}: {check.reason}."
    if summary.warnings:
        text += f" See the {counted(len(summary.warnings), 'warning')} below."
    if check.verdict == "fail":
        return "bad", text
    return ("good" if check.verdict == "pass" and not summary.warnings else "doubt"), text


def _lifetime_rows(waves: Ensemble) -> list[tuple[str, str]]:
    match waves.provenance.lifetime:
        case {"years": float(years), "share": float(share), **rest}:
            part = f"{share:.1%} of the upcrossings of the {years:.4g}-year level"
            named = [("climate", str(rest["climate"]))] if "climate" in rest else []
            return [*named, ("this sea and course", part)]
    return []


def _input_rows(waves: Ensemble) -> list[tuple[str, str]]:
    return [
        (key, _text(value) + " s" * (key == "duration"))
        for key, value in plain(waves.inputs).items()
        if value and key not in _SHOWN_ELSEWHERE
    ]


def _text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.6g}"
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def _polar(waves: Ensemble, known: bool) -> Section:
    title = "Heading and speed"
    if known:
        return Section(title, pictures=[_picture(waves, "polar")])
    sea = waves.components
    return Section(
        title,
        f"Sigma is known here only at heading {sea.heading:g} degrees and {sea.speed:g} m/s, so "
        "another course may govern. A polar plot needs an RAO with several headings or speeds, "
        "given to dlg generate or dlg.sigma_map.",
    )


def _rerun(waves: Ensemble) -> Section:
    origin = waves.provenance
    facts = [("made with", f"dlg {origin.dlg_version}")] if origin.dlg_version else []
    if waves.seed is not None:
        facts.append(("seed", str(waves.seed)))
    facts += [
        ("input file", f"{name}, SHA-256 {sha}") for name, sha in (origin.files or {}).items()
    ]
    if origin.command:
        text = "This command makes the same waves from the same files."
        return Section("Rerun", text, facts, code=rerun_command(waves))
    seed = "" if waves.seed is None else f", with rng={waves.seed}"
    seed += " and raw=True" * lacks_raw(waves)
    text = f"Repeat the Python call on the inputs above{seed}, or the campaign that made the waves."
    return Section("Rerun", text, facts)
