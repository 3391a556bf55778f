"""How the surrogates' exposure maxima cluster (Seyffert 2018, sections 5.7 and 5.8)."""

import math
import operator
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from dlg._types import Real
from dlg.errors import InputError

Partition: TypeAlias = tuple[tuple[int, ...], ...]

_EXPOSURES = 10_000
_CONTENDERS = 9.0  # windows per exposure and surrogate; its maximum is elsewhere once in e^9


@dataclass(frozen=True, eq=False, repr=False)
class Configurations:
    """The ways in which the maxima of NL-DLG's surrogates share waves, and the odds of each.

    A cluster is a set of surrogates, numbered from 0, whose largest values in an exposure come in
    one wave group. A configuration divides all the surrogates into clusters.

    Attributes
    ----------
    frequencies : mapping
        The share of 10,000 exposures in which each configuration came, with the commonest first.
    """

    _share: Real
    """For each cluster as a bit mask, the sum over its members of their chance to be in it."""
    _survival: Real
    """For each cluster, the chance that its wave causes no failure."""
    frequencies: Mapping[Partition, float] = field(default_factory=dict)

    @property
    def _size(self) -> int:
        return self._share.size.bit_length() - 1

    @property
    def count(self) -> int:
        """The number of possible configurations: the Bell number."""
        return int(partition_sums(np.ones_like(self._share)).sum())

    @cached_property
    def failure_probability(self) -> float:
        """Seyffert's Eq. 5.6, which counts only the failures at the surrogates' maxima."""
        return max(0.0, 1 - self._sum(self._share * self._survival) / self._total)

    def probability(self, clusters: Iterable[Iterable[int]]) -> float:
        """Give Seyffert's (2018) probability of one configuration.

        Parameters
        ----------
        clusters : list of list of int
            The surrogates of each cluster, such as ``[(0, 2), (1,)]``. Each surrogate must appear
            once.

        Returns
        -------
        float
            The probability that an exposure's maxima are clustered so.
        """
        try:
            blocks = [[operator.index(i) for i in cluster] for cluster in clusters]
        except TypeError:
            blocks = []
        if sorted(i for block in blocks for i in block) != [*range(self._size)] or not all(blocks):
            raise InputError(
                f"clusters must hold each surrogate from 0 to {self._size - 1} once, not {clusters}"
            )
        weight = math.prod(self._share[sum(1 << i for i in block)] for block in blocks)
        return float(weight / math.comb(self._size, len(blocks)) / self._total)

    @cached_property
    def _total(self) -> float:
        return self._sum(self._share)

    def _sum(self, weight: Real) -> float:
        sums = partition_sums(weight)
        return float(sum(s / math.comb(self._size, k) for k, s in enumerate(sums)))

    def __repr__(self) -> str:
        return (
            f"Configurations({self._size} surrogates, "
            f"failure_probability={self.failure_probability:.3g})"
        )


def partition_sums(weight: Real) -> Real:
    """For each k, the sum over partitions into k blocks of the product of the blocks' weights.

    `weight` is indexed by bit mask. Splitting off the block that holds a set's lowest member
    takes 3^n steps, where listing the partitions of 12 would take 4,213,597.
    """
    size = weight.size.bit_length() - 1
    blocks = np.flatnonzero(weight)
    sums = np.zeros((weight.size, size + 1))
    sums[0, 0] = 1
    for whole in range(1, weight.size):
        first = blocks[(blocks & ~whole == 0) & (blocks & (whole & -whole) != 0)]
        sums[whole, 1:] = weight[first] @ sums[whole ^ first, :-1]
    return np.asarray(sums[-1])


def cluster(
    maxima: Real, failed: NDArray[np.bool_], chance: Real, windows: int, rng: np.random.Generator
) -> Configurations:
    """Deal windows into exposures, and see which window holds each surrogate's maximum.

    `maxima` is (n, surrogates), `chance` the probability that each of the n windows stands for,
    and `windows` their number in an exposure.
    """
    contends = np.zeros(len(chance), bool)
    for order in np.argsort(-maxima, axis=0).T:
        contends[order[: np.searchsorted(np.cumsum(chance[order]), _CONTENDERS / windows) + 1]] = 1
    pool = np.flatnonzero(contends)
    odds = np.minimum(chance[pool], _CONTENDERS / windows)
    dealt = np.maximum(rng.binomial(windows, min(1.0, odds.sum()), _EXPOSURES), 1)
    hands = rng.choice(pool, (_EXPOSURES, dealt.max()), p=odds / odds.sum())
    hands = np.where(np.arange(dealt.max()) < dealt[:, None], hands, hands[:, :1])
    holder = np.column_stack([hands[np.arange(_EXPOSURES), z[hands].argmax(1)] for z in maxima.T])
    size = maxima.shape[1]
    masks = (holder[:, :, None] == holder[:, None, :]) @ (1 << np.arange(size))
    met = np.bincount(masks.ravel(), minlength=2**size)
    safe = np.bincount(masks.ravel(), ~failed[holder].ravel(), 2**size)
    kinds, counts = np.unique(masks, axis=0, return_counts=True)
    order = np.argsort(-counts, kind="stable")
    seen = {_partition(kinds[i].tolist(), size): int(counts[i]) / _EXPOSURES for i in order}
    return Configurations(met / _EXPOSURES, safe / np.maximum(met, 1), seen)


def _partition(masks: list[int], size: int) -> Partition:
    return tuple(tuple(i for i in range(size) if mask >> i & 1) for mask in dict.fromkeys(masks))
