import math

import numpy as np
import pytest

import dlg
from dlg.nonlinear.combined.configurations import Configurations, cluster

BELL = [1, 2, 5, 15, 52, 203, 877, 4140, 21147, 115975, 678570, 4213597]


def partitions(items):
    if not items:
        yield []
        return
    for rest in partitions(items[1:]):
        yield [(items[0],), *rest]
        for i, block in enumerate(rest):
            yield [*rest[:i], (items[0], *block), *rest[i + 1 :]]


@pytest.mark.parametrize("size", range(1, 13))
def test_counts_are_the_bell_numbers(size):
    assert Configurations(np.ones(2**size), np.ones(2**size)).count == BELL[size - 1]


@pytest.mark.parametrize("size", range(1, 7))
def test_recursion_equals_enumeration(size):
    rng = np.random.default_rng(size)
    share, survival = rng.random((2, 2**size))
    share[rng.integers(2**size - 1, size=size)] = 0  # some clusters never occur
    listed = list(partitions(range(size)))
    masks = [[sum(1 << i for i in block) for block in blocks] for blocks in listed]
    weight = np.array([share[m].prod() / math.comb(size, len(m)) for m in masks])
    weight /= weight.sum()
    found = Configurations(share, survival)
    assert len(listed) == found.count
    assert [found.probability(blocks) for blocks in listed] == pytest.approx(weight, rel=1e-12)
    safe = weight @ [survival[m].prod() for m in masks]
    assert found.failure_probability == pytest.approx(1 - safe, rel=1e-12)


def test_twins_cluster_and_strangers_do_not():
    rng = np.random.default_rng(1)
    first, second = rng.random((2, 200_000))
    failed = (first > 0.999) | (second > 0.9995)
    found = cluster(np.column_stack([first, first, second]), failed, first * 0 + 5e-6, 500, rng)
    assert next(iter(found.frequencies)) == ((0, 1), (2,))
    assert found.frequencies[(0, 1, 2),] == pytest.approx(1 / 500, abs=0.004)
    assert found.probability([(2,), (1, 0)]) > 0.98
    assert found.probability([(0,), (1,), (2,)]) == 0
    assert found.failure_probability == pytest.approx(1 - (1 - failed.mean()) ** 500, abs=0.02)


@pytest.mark.parametrize(
    "clusters", [[(0,)], [(0, 1), (1,)], [(0, 1), ()], [(0,), (2,)], 3, [0, 1]]
)
def test_a_configuration_holds_each_surrogate_once(clusters):
    with pytest.raises(dlg.InputError, match="each surrogate from 0 to 1 once"):
        Configurations(np.ones(4), np.ones(4)).probability(clusters)
