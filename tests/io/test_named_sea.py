import pytest

import dlg
from dlg.io.named_sea import SPECTRA, named_sea


@pytest.mark.parametrize("name", SPECTRA)
def test_every_name_builds_a_sea_of_that_height(name):
    period = {} if name == "ochi-hubble" else {"tp": 10}
    sea = named_sea(name.upper().replace("-", "_"), hs=4, depth=30, tz=None, **period)
    assert 4 * sea.moment(0) ** 0.5 == pytest.approx(4, rel=0.01)


def test_gamma_implies_jonswap():
    assert named_sea(hs=4, tp=9) == dlg.bretschneider(hs=4, tp=9)
    assert named_sea(hs=4, tp=9, gamma=2) == dlg.jonswap(hs=4, tp=9, gamma=2)


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(dlg.InputError, match="did you mean torsethaugen"):
        named_sea("torsethagen", hs=4, tp=9)
