"""The frame rate of `ddn open` in headless Chromium, which draws without a graphics card.

python benches/live_page.py target/release/ddn
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

HALL = """
domain = "POLYGON((0 0, 100 0, 100 60, 0 60, 0 0))"
[[group]]
count = 5000
speed_sd = 0.26
exit = { west = "LINESTRING(0 25, 0 35)", east = "LINESTRING(100 25, 100 35)" }
"""
# Plays for ten seconds. Gives the gaps between new pictures, and the time that the run advanced.
WATCH = """async () => {
    const [times, start] = [[performance.now()], app.runner.clock];
    let clock = "";
    while (times.at(-1) - times[0] < 10000) {
        await new Promise(requestAnimationFrame);
        const now = document.getElementById("clock").textContent;
        if (now !== clock) times.push(performance.now());
        clock = now;
    }
    return [times.slice(1).map((time, at) => time - times[at]), app.runner.clock - start];
}"""


def measure(page: Page, name: str) -> None:
    page.click("#play")
    page.locator("#status", has_text="frames/s").wait_for()
    gaps, advanced = page.evaluate(WATCH)
    page.click("#play")
    seconds, slow = sum(gaps) / 1000, sorted(gaps)[int(0.95 * len(gaps))]
    print(f"| {name} | {len(gaps) / seconds:.0f} | {slow:.0f} ms | {advanced / seconds:.2f} |")


def main(program: str) -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        scenario = Path(folder) / "hall.toml"
        scenario.write_text(HALL)
        line = [program, "open", "--no-browser", str(scenario)]
        with subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout
                browser = playwright.chromium.launch(
                    executable_path=shutil.which("chromium"), args=["--disable-gpu"]
                )
                page = browser.new_page(viewport={"width": 1440, "height": 900})
                page.goto(server.stdout.readline())
                page.locator("#clock", has_text="5000").wait_for()
                print("| Shown | Frames a second | 95% of gaps under | Run over real time |")
                print("|---|---|---|---|")
                measure(page, "5,000 people")
                page.keyboard.press("j")
                measure(page, "With one of them chosen")
                page.keyboard.press("Escape")
                page.check("#cells")
                page.check("#network")
                measure(page, "With all cells and the network")
            finally:
                server.kill()


if __name__ == "__main__":
    main(sys.argv[1])
