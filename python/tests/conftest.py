import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BROWSER_FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]


@pytest.fixture(scope="session")
def examples():
    return ROOT / "examples"


@pytest.fixture(scope="session")
def data():
    if "DDN_DATA" not in os.environ:
        pytest.skip("needs DDN_DATA")
    return Path(os.environ["DDN_DATA"])


@pytest.fixture(scope="session")
def program():
    """The command line that `cargo test` built."""
    return os.environ.get("DDN_PROGRAM", ROOT / "target" / "debug" / "ddn")


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    chromium = os.environ.get("DDN_CHROMIUM") or shutil.which("chromium")
    assert chromium, "needs chromium on the PATH, or in DDN_CHROMIUM"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=BROWSER_FLAGS)


@pytest.fixture(scope="session")
def command(program):
    def run(*arguments, check=True):
        return subprocess.run([program, *arguments], capture_output=True, text=True, check=check)

    return run


@pytest.fixture
def room():
    return {
        "domain": "POLYGON((0 0,10 0,10 10,0 10)) LINESTRING(5 0,5 7)",
        "group": [{"name": "all", "count": 20, "exit": "LINESTRING(10 4,10 6)"}],
    }
