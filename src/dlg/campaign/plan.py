"""A case file, checked whole and expanded into cases."""

import itertools
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from dlg._types import Side
from dlg.campaign import keys, responses, seas, settings
from dlg.campaign.followups import Followup, Nonlinear, read_export, read_nonlinear
from dlg.campaign.keys import CaseFile, TomlTable, pick
from dlg.campaign.results import FORMAT
from dlg.errors import InputError, held_warnings
from dlg.linear.discretize import DEFAULT_PERIODS
from dlg.linear.rao import RAO
from dlg.linear.spectrum import Spectrum, spreading
from dlg.nonlinear.schedule import schedule
from dlg.quadratic.resolve import course_of
from dlg.quadratic.response import QuadraticResponse
from dlg.solvers.solver import Tell
from dlg.solvers.store import fingerprint
from dlg.waves.generator import make_waves, method_name
from dlg.waves.request import OPTIONS, Request

_Step = TypeVar("_Step", bound=Followup)
_KEYS_OF = "0.1.0"  # for good, so that an upgrade redoes nothing
_TOP: keys.Keys = {
    "format": keys.whole(),
    "title": keys.name,
    "seed": keys.whole(0, 2**63 - 1),
    "waves": keys.table,
    "sea": keys.tables,
    "response": keys.tables,
    "export": keys.table,
    "nonlinear": keys.table,
}
_ELSEWHERE = {
    **dict.fromkeys(responses.KEYS, "belongs under [[response]]"),
    **dict.fromkeys(seas.KEYS, "belongs under [[sea]]"),
    **dict.fromkeys(settings.KEYS, "belongs under [waves]"),
    **dict.fromkeys(("format", "title", "seed"), "belongs at the top of the file"),
    "name": "belongs under [[sea]] or [[response]]; the campaign has a title",
}


@dataclass(frozen=True, kw_only=True)
class Case:
    """One response in one sea, on one course and side. It holds all that a worker needs."""

    state: seas.SeaState
    response: RAO | QuadraticResponse
    rao_recipe: Mapping[str, Any]
    also: tuple[RAO | QuadraticResponse, ...]
    """Other responses that the components must resolve. Their recipes are in `rao_recipe`."""
    mean: float | None
    side: Side
    options: Mapping[str, Any]
    """Keywords of `generate`."""
    campaign_seed: int
    export: Followup | None
    nonlinear: Nonlinear | None
    warnings: tuple[str, ...]
    """From reading the input files."""

    @cached_property
    def rao(self) -> RAO:
        """The response's linear part, which has its name, unit and course."""
        return course_of(self.response)

    @cached_property
    def _identity(self) -> str:
        """Owes nothing to the other cases, so that adding some leaves this one as it is."""
        course = f"{self.rao.heading:.10g}", f"{self.rao.speed:.10g}"
        return fingerprint(self.rao.name, self.state.name, *course, self.side)

    @cached_property
    def name(self) -> str:
        course = f"h{self.rao.heading:.4g}_u{self.rao.speed:.4g}".replace("+", "")
        words = _slug(self.rao.name), _slug(self.state.name), course, self.side
        return "_".join([*filter(None, words), self._identity[:10]])

    @property
    def seed(self) -> int:
        """Of 40 bits, so that a spreadsheet keeps every digit."""
        return int(fingerprint(self.campaign_seed, self._identity)[:10], 16)

    @cached_property
    def sea(self) -> Spectrum:
        return self.state.spectrum(self.options.get("depth", self.rao.depth))

    @cached_property
    def arguments(self) -> dict[str, Any]:
        """Those of the request, with a record that is long and wide enough for what follows."""
        export = self.export.recipe if self.export else {}
        needs = [export.get("duration", 0.0) * export.get("scale", 1) ** 0.5]
        extra = {}
        if self.nonlinear:
            with held_warnings():
                run, window = self.nonlinear.timing(self.sea, self.rao)
            needs.append(run.warm_up + window + 2 * run.dt)
            if run.dt < schedule(None, self.sea).dt:  # else the sea's own band serves
                extra["band"] = run.band
        if max(needs) > DEFAULT_PERIODS * self.sea.tp:
            extra["duration"] = float(math.ceil(max(needs)))
        return {**extra, **self.options, "side": self.side, "rng": self.seed}

    @property
    def n(self) -> int:
        return int(self.options["n"])

    @cached_property
    def key(self) -> str:
        """Stands for all that decides each wave. The number of waves is no part of that."""
        return self._key(self.arguments)

    @property
    def keys(self) -> set[str]:
        """With that of release 0.1.0, which did not widen the band for a fine time step."""
        return {self.key, self._key({k: v for k, v in self.arguments.items() if k != "band"})}

    def _key(self, arguments: Mapping[str, Any]) -> str:
        return fingerprint(_KEYS_OF, self.state.recipe, self.rao_recipe, {**arguments, "n": None})


@dataclass(frozen=True)
class _Block:
    """One response in the seas of one table."""

    response: responses.Response
    seas: seas.Seas
    settings: Mapping[str, Any]
    export: Followup | None
    nonlinear: Nonlinear | None
    also: tuple[responses.Response, ...]

    @property
    def courses(self) -> Iterator[tuple[float | None, float | None, float | None]]:
        headings, speeds = (self.settings.get(key, [None]) for key in ("headings", "speeds"))
        return itertools.product(headings, speeds, [self.settings.get("depth")])

    @cached_property
    def request(self) -> Request:
        return Request.of(pick(self.settings, OPTIONS))

    def others(self, rao: RAO) -> tuple[RAO | QuadraticResponse, ...]:
        """The responses of `also`, on that RAO's course."""
        course = rao.heading, rao.speed, self.settings.get("depth")
        return tuple(other.whole(*course) for other in self.also)

    def __len__(self) -> int:
        sizes = (len(self.settings.get(axis, [None])) for axis in settings.AXES)
        return len(self.seas.states) * math.prod(sizes)

    def cases(self, seed: int) -> Iterator[Case]:
        options = {key: value for key, value in self.settings.items() if key not in settings.AXES}
        recipe = dict(self.response.recipe)
        if self.also:
            recipe["also"] = [other.recipe for other in self.also]
        for state in self.seas.states:
            for course, side in itertools.product(self.courses, self.settings["sides"]):
                rao = self.response.rao(*course)
                yield Case(
                    state=state,
                    response=self.response.whole(*course),
                    mean=self.response.mean(rao.unit),
                    rao_recipe=recipe,
                    also=self.others(rao),
                    side=side,
                    options=options,
                    campaign_seed=seed,
                    export=self.export,
                    nonlinear=self.nonlinear,
                    warnings=state.warnings + self.response.warnings(*course),
                )


@dataclass(frozen=True)
class Plan:
    """Iterating makes the cases one at a time, in the order of summary.csv."""

    file: CaseFile
    title: str
    seed: int
    blocks: tuple[_Block, ...]

    def __iter__(self) -> Iterator[Case]:
        return itertools.chain.from_iterable(block.cases(self.seed) for block in self.blocks)

    def __len__(self) -> int:
        return sum(map(len, self.blocks))

    def in_store(self, store: Path, tell: Tell | None) -> "Plan":
        """With its solvers' runs kept there."""
        steps = {id(block.nonlinear): block.nonlinear for block in self.blocks if block.nonlinear}
        ready = {key: step.in_store(store, tell) for key, step in steps.items()}
        blocks = (replace(block, nonlinear=ready.get(id(block.nonlinear))) for block in self.blocks)
        return replace(self, blocks=tuple(blocks))


def read_plan(path: Path) -> Plan:
    """Read a case file and all that it names. Any mistake is an InputError that says where."""
    file = CaseFile.read(path)
    root = file.root()
    if root.given.get("format", FORMAT) != FORMAT:
        raise root.error(
            f"format is {root.given['format']!r}, and this dlg reads format {FORMAT}; correct it, "
            "or upgrade dlg"
        )
    top = root.checked(_TOP, _ELSEWHERE)
    common = root.inner("waves").checked(settings.KEYS, _ELSEWHERE)
    every_sea = [seas.read_seas(table) for table in root.each("sea")]
    every_response = [responses.read_response(table) for table in root.each("response")]
    for kind, found in (("sea", every_sea), ("response", every_response)):
        if not found:
            raise root.error(f"there is no [[{kind}]]; add at least one")
    _refuse_twins(root, "seas", [state.name for group in every_sea for state in group.states])
    _refuse_twins(root, "responses", [response.name for response in every_response])

    export = read_export(root.inner("export")) if "export" in top else None
    nonlinear = read_nonlinear(root.inner("nonlinear")) if "nonlinear" in top else None
    blocks = []
    for response in every_response:
        own_export = _own(response.table, "export", read_export, export)
        own_nonlinear = _own(response.table, "nonlinear", read_nonlinear, nonlinear)
        also = _also(response, every_response)
        for group in every_sea:
            with _pair(response, group).named():
                chosen = settings.merged(
                    common, group.settings, pick(response.values, settings.KEYS)
                )
            if own_nonlinear and own_nonlinear.solver and (depth := own_nonlinear.solver.depth):
                chosen.setdefault("depth", depth)
            blocks.append(_Block(response, group, chosen, own_export, own_nonlinear, also))
    plan = Plan(file, top.get("title", path.stem), top.get("seed", 0), tuple(blocks))
    if len(plan) > seas.MOST_CASES:
        raise root.error(
            f"it makes {len(plan):,} cases; split it into parts of {seas.MOST_CASES:,}"
        )
    for block in blocks:
        _check(block)
    return plan


def _own(
    table: TomlTable, key: str, read: Callable[[TomlTable], _Step], common: _Step | None
) -> _Step | None:
    """A response's own table replaces the campaign's, and false turns it off."""
    if key not in table.given:
        return common
    return None if table.given[key] is False else read(table.inner(key))


def _also(
    response: responses.Response, every: list[responses.Response]
) -> tuple[responses.Response, ...]:
    others = {other.name: other for other in every if other is not response}
    names = response.values.get("also", ())
    for name in names:
        if name not in others:
            advice = keys.suggestion(name, others) if others else "add it"
            raise response.table.error(f"there is no other response {name!r}; {advice}", "also")
    return tuple(others[name] for name in names)


def _pair(response: responses.Response, group: seas.Seas) -> TomlTable:
    return TomlTable(group.table.file, f"{response.table.place} in {group.table.place}", {})


def _refuse_twins(root: TomlTable, kind: str, names: list[str]) -> None:
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise root.error(f"{count} {kind} are called {name!r}; give each its own name")


def _check(block: _Block) -> None:
    """Build every RAO and every sea, and see that they suit each other."""
    raos = [block.response.rao(*course) for course in block.courses]
    pair = _pair(block.response, block.seas)
    if block.response.mean(raos[0].unit) and "level" in block.settings:
        raise pair.error("a level may count from the mean or from zero; give exposure or tev")
    courses = Counter(f"heading {rao.heading % 360:.10g} at {rao.speed:.10g} m/s" for rao in raos)
    if len(courses) < len(raos):
        raise pair.error(f"two of its courses come to {courses.most_common(1)[0][0]}; remove one")
    with held_warnings():
        for state in block.seas.states:
            with block.seas.table.named():
                sea = state.spectrum(block.settings.get("depth", raos[0].depth))
            with pair.named():
                _check_record(block, sea, raos[0])
        with pair.named():
            for rao, course in zip(raos, block.courses, strict=True):
                middle = rao.omega[[rao.omega.size // 2]]
                directions = spreading(sea, middle, rao.heading)[0]
                rao(middle, directions)
                if others := block.others(rao):
                    Request.of(pick(block.settings, OPTIONS) | {"also": others})
                method_name(block.response.whole(*course), block.request)
            for step in filter(None, (block.export, block.nonlinear)):
                step.check_crests(long_crested=directions.size == 1)


def _check_record(block: _Block, sea: Spectrum, rao: RAO) -> None:
    if block.settings.get("exposure", math.inf) < sea.tp:  # most likely hours with no unit
        make_waves(sea, rao, replace(block.request, n=1))
    if block.nonlinear is not None:
        if block.nonlinear.runs and "exposure" not in block.settings:
            raise InputError("screening finds the extreme in an exposure; give one as the target")
        run, window = block.nonlinear.timing(sea, rao)
        if block.settings.get("duration", math.inf) < run.warm_up + window:
            raise InputError(
                f"duration is shorter than the nonlinear run of {run.warm_up + window:.0f} s, so "
                "the waves would repeat; lengthen it or leave it out"
            )


def _slug(name: str) -> str:
    """Plain lower-case words, which mean the same to every shell and file system."""
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    words = re.findall(r"[a-z0-9]+(?:\.[0-9]+)?", letters.replace("=", ""))
    return "-".join(words)[:40].rstrip(".-")
