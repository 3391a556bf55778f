"""Lifetimes of second-order wave crests, by Forristall's laws."""

from dataclasses import dataclass
from functools import cached_property

from dlg._types import Real
from dlg.errors import InputError
from dlg.extremes.lifetimes.lifetime import LongTerm
from dlg.extremes.storms.forristall import NO_TROUGHS, gaussian_level, weibull_laws


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ForristallCrests(LongTerm):
    law: str

    @cached_property
    def _weibull(self) -> Real:
        """alpha Hs and beta for each case."""
        return weibull_laws(self.law, self.climate.seas, self.depth)[:, self.state]

    def _gaussian(self, level: float) -> Real:
        return gaussian_level(level - self.mean, *self._weibull)

    def mirrored(self) -> LongTerm:
        raise InputError(NO_TROUGHS)
