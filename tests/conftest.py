import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parents[1] / "examples"))  # for buoy_deck


@pytest.fixture(scope="session")
def public_data():
    """Other people's files, which are not part of the project. Tests skip without them."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the folder of public data files is absent")
    return folder
