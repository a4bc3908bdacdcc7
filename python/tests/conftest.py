import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="session")
def examples():
    return ROOT / "examples"


@pytest.fixture(scope="session")
def data():
    if "DDN_DATA" not in os.environ:
        pytest.skip("needs DDN_DATA")
    return Path(os.environ["DDN_DATA"])


@pytest.fixture(scope="session")
def command():
    """Runs the command line that `cargo test` built."""
    program = os.environ.get("DDN_PROGRAM", ROOT / "target" / "debug" / "ddn")

    def run(*arguments, check=True):
        return subprocess.run([program, *arguments], capture_output=True, text=True, check=check)

    return run


@pytest.fixture
def room():
    return {
        "domain": "POLYGON((0 0,10 0,10 10,0 10)) LINESTRING(5 0,5 7)",
        "group": [{"name": "all", "count": 20, "exit": "LINESTRING(10 4,10 6)"}],
    }
