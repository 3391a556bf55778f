import os
import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parents[1] / "examples"))  # for buoy_deck

# Idle threads would spin on the core that the other worker needs.
os.environ.setdefault("OMP_WAIT_POLICY", "passive")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

LONGEST = ("test_meson_install.py", "test_manual.py", "test_engines.py")


def pytest_collection_modifyitems(items):
    """Workers take whole files, and end together only if the longest go first."""
    items.sort(key=lambda item: item.path.name not in LONGEST)


@pytest.fixture(scope="session")
def public_data():
    """Other people's files, which are not part of the project. Tests skip without them."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the folder of public data files is absent")
    return folder
