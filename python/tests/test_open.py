"""`ddn open` in headless Chromium. Screenshots go to the folder that DDN_SHOTS names."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
import shapely

import ddn

HOSTILE = "</script><img src=x onerror=\"document.title='run'\">"
ROOM = """# A room with a partition.
domain = "POLYGON((0 0, 12 0, 12 8, 0 8, 0 0)) LINESTRING(6 0, 6 5)"

[[group]]  # the only one
count = 40
exit = { east = "LINESTRING(12 3, 12 5)" }  # in the far wall
"""


class Tab:
    """A page, and the user's hands on it. Points are on the plan."""

    def __init__(self, page):
        self.page = page

    def settle(self):
        """Waits until no request is under way, and none follows from the last."""
        self.page.evaluate("""async () => {
            for (let seen; seen !== lastAnswer; ) {
                await (seen = lastAnswer);
                await app.editor.turn;
                await new Promise((done) => setTimeout(done));
            }
        }""")

    def pixel(self, point):
        left, top = self.page.evaluate("(at) => app.viewer.camera.projection()(at)", list(point))
        box = self.page.locator("#stage").bounding_box()
        return box["x"] + left, box["y"] + top

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()
        self.settle()

    def key(self, key):
        self.page.keyboard.press(key)
        self.settle()

    def click(self, *points):
        for point in points:
            self.page.mouse.click(*self.pixel(point))
        self.settle()

    def draw(self, tool, *points):
        self.press(tool)
        self.click(*points)
        self.key("Enter")

    def drag(self, start, end):
        self.page.mouse.move(*self.pixel(start))
        self.page.mouse.down()
        self.page.mouse.move(*self.pixel(end), steps=3)
        self.page.mouse.up()
        self.settle()

    def fill(self, within, label, text):
        self.page.locator(within).get_by_label(label, exact=True).fill(text)
        self.key("Tab")

    def text(self):
        return self.page.evaluate("ask(() => 'text')")

    def fault(self):
        return self.page.text_content("#fault")

    def shoot(self, name):
        if folder := os.environ.get("DDN_SHOTS"):
            self.page.screenshot(path=Path(folder) / f"open-{name}.png")


@pytest.fixture
def open_tab(browser, program, tmp_path):
    """Starts `ddn open`, and gives its page. An error or a request to elsewhere fails the test."""
    servers, problems = [], []
    context = browser.new_context(viewport={"width": 1360, "height": 760})

    def start(*arguments):
        if arguments or not servers:
            line = [program, "open", "--no-browser", *filter(None, arguments)]
            server = subprocess.Popen(line, cwd=tmp_path, stdout=subprocess.PIPE, text=True)
            servers.append((server, server.stdout.readline().strip()))
        page, address = context.new_page(), servers[-1][1]
        home = address.split("?")[0]
        page.on("pageerror", lambda error: problems.append(error))
        page.on("request", lambda sent: home[:-1] in sent.url or problems.append(sent.url))
        page.goto(address)
        page.locator("#file:not(:empty)").wait_for()
        page.evaluate("async () => { while (!app) await new Promise((go) => setTimeout(go, 9)) }")
        return Tab(page)

    yield start
    context.close()
    for server, _ in servers:
        server.kill()
        server.communicate()
    assert not problems


@pytest.fixture
def room(open_tab, tmp_path):
    (tmp_path / "room.toml").write_text(ROOM)
    return open_tab("room.toml")


def test_from_a_drawing_to_a_saved_scenario_that_runs(open_tab, examples, command, tmp_path):
    shutil.copy(examples / "office.dxf", tmp_path)
    tab = open_tab("office.dxf")
    page, first = tab.page, tab.text()
    assert page.inner_text("#saved") == "not saved"
    assert not tab.fault()
    tab.shoot("drawing")

    outlines = page.evaluate("app.scene.setting.outlines")
    page.locator("#layers").get_by_label("A-FURN", exact=True).select_option("walls")
    tab.settle()
    assert page.evaluate("app.scene.setting.outlines") != outlines
    assert "A-FURN" in tab.text()
    tab.key("Control+z")
    assert tab.text() == first

    tab.draw("Exit", (2.02, 0.2), (3.5, 0.1))
    tab.fill("#picked", "Name", "garden")
    tab.draw("Start region", (1, 1), (4, 4))
    tab.fill("#picked", "People", "12")
    tab.draw("Counting line", (1, 0.8), (4.5, 0.8))
    assert not tab.fault()
    tab.shoot("drawn")
    tab.press("Save")
    page.close()

    saved = (tmp_path / "office.toml").read_text()
    assert all(line in saved for line in first.splitlines() if line.startswith("#"))
    command("run", tmp_path / "office.toml", "-o", tmp_path / "out")
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert {it["name"]: it["count"] for it in summary["exits"]}["garden"] > 6
    assert summary["lines"][0]["count"] > 0
    assert summary["exited"] == 12
    assert open_tab().page.inner_text("#saved") == "saved"


def test_things_snap_move_and_go_and_comments_stay(room):
    room.click((12, 4))
    room.drag((12, 5), (11.93, 6.5))
    assert 'east = "LINESTRING(12 3, 12 6.5)" }  # in the far wall' in room.text()
    room.draw("Door", (6.04, 5.05), (6, 7.95))
    assert 'geometry = "LINESTRING(6 5, 6 8)"' in room.text()
    room.draw("Waiting area", (1, 1), (4, 1), (4, 4))
    room.draw("Queue", (9, 1), (9, 4))
    room.draw("Waypoint", (10, 7))
    room.drag((10, 7), (10, 6))
    assert "POINT(10 6)" in room.text()
    assert not room.fault()
    room.shoot("things")
    for place in [(10, 6), (9, 2.5), (2.5, 1), (6, 6.5)]:
        room.click(place)
        room.key("Delete")
    assert room.text() == ROOM.replace("12 5)", "12 6.5)")


def test_a_fault_shows_where_it_is_made(room):
    room.draw("Start region", (1, 1), (5, 7))
    room.draw("Wall", (6, 5), (6, 8))
    assert "exit" in room.fault()
    assert room.page.is_disabled("#play")
    assert room.page.evaluate("app.scene.fault.at")[0] < 6
    room.shoot("fault")
    room.press("Undo")
    assert not room.fault()
    assert room.page.is_enabled("#play")


def test_a_stair_joins_a_new_level(room, command, tmp_path):
    room.press("Add a level")
    shift = room.page.evaluate("app.scene.setting.captions[1].at")
    room.draw("Stair", (1, 1), (1, 3), (5, 2))
    room.draw("Start region", (shift[0] + 7, shift[1] - 7), (shift[0] + 11, shift[1] - 1))
    room.fill("#groups div >> nth=0", "Number", "15")
    assert not room.fault()
    room.shoot("levels")
    room.press("Save")
    assert (tmp_path / "room.toml").read_text().startswith("# A room")
    assert "15 of 15" in command("run", tmp_path / "room.toml", "-o", tmp_path / "out").stderr


def test_a_file_that_changed_meanwhile_is_kept(room, tmp_path):
    room.fill("#groups", "Seed", "5")
    (tmp_path / "room.toml").write_text(ROOM + "# theirs\n")
    room.press("Save")
    assert "changed by something else" in room.page.inner_text("#refusal")
    assert (tmp_path / "room.toml").read_text().endswith("# theirs\n")
    with room.page.expect_download() as download:
        room.press("Download")
    assert "seed = 5" in Path(download.value.path()).read_text()
    room.press("Load the file again")
    assert room.text().endswith("# theirs\n")


def test_it_steps_as_ddn_run_does_and_shows_one_person(room, tmp_path):
    simulation = ddn.Simulation(tmp_path / "room.toml")
    simulation.step(3)
    for _ in range(3):
        room.press("Step")
    assert room.page.inner_text("#clock") == "time 0.15 s, 40 people"
    index = int(simulation.positions[:, 0].argmin())
    room.click(simulation.positions[index])
    room.shoot("person")
    network = ddn.network(ROOM.split('"')[1], simulation.positions)
    view = room.page.evaluate(f"app.runner.latest.views.get({index})")
    assert sorted(view["neighbors"]) == sorted(network.out_neighbors(index))
    for kind, name in [("cell", "cell"), ("visibility", "sight")]:
        area = network.cells(kind)[index].area
        assert shapely.Polygon(view[name]).area == pytest.approx(area, rel=2e-3)
    way = shapely.LineString(room.page.evaluate("app.runner.latest.way[0]"))
    assert way.coords[-1][0] > 11.7
    assert not way.intersects(shapely.LineString([(6, 0), (6, 5)]))


def test_a_slider_changes_the_run_as_it_plays(room):
    room.press("Model")
    room.page.click("#play")
    room.page.locator("input[name=speed]").fill("0.3")
    room.page.locator("#clock", has_text="time 1.").wait_for()
    room.press("Pause")
    assert room.page.evaluate("Math.max(...app.runner.latest.agents.map((it) => it.speed))") < 0.5
    assert room.text() == ROOM + "\n[model]\nspeed = 0.3\n"
    room.shoot("model")


def test_each_space_has_regimes_a_click_away(open_tab):
    tab = open_tab()
    for name in ["plane/ring", "torus/cog", "sphere/flow", "hallway/1-queues"]:
        tab.page.click(f"button[name='{name}']")
        tab.page.locator("#file", has_text=name).wait_for()
        tab.page.locator("#status", has_text="frames/s").wait_for()
        assert tab.page.evaluate("app.runner.latest.time") > 0
        tab.shoot(name.split("/")[0])
    assert tab.page.is_disabled("#save")


def test_the_network_follows_a_dragged_point(room):
    room.press("Points")
    start = room.page.evaluate("app.explorer.points[3]")
    room.drag(start, (5.5, 6))
    room.click((5.5, 6))
    points = room.page.evaluate("app.explorer.points")
    assert points[3] == pytest.approx([5.5, 6], abs=0.05)
    network = ddn.network(ROOM.split('"')[1], points)
    views = room.page.evaluate("[...app.explorer.moment.views.values()]")
    assert [sorted(it["neighbors"]) for it in views] == [
        sorted(network.out_neighbors(index)) for index in range(len(points))
    ]
    coteries = len(set(ddn.coteries(ROOM.split('"')[1], points)))
    assert f"Coteries: {coteries}\n" in room.page.inner_text("#counts")
    room.shoot("points")
    room.drag(points[3], (12.3, 6))
    assert "off the floor" in room.page.inner_text("#legend")


def test_names_stay_text(open_tab, tmp_path):
    name = json.dumps(HOSTILE)
    (tmp_path / "<b>.toml").write_text(ROOM.replace("east", name) + f"name = {name}\nunknown = 1\n")
    tab = open_tab("<b>.toml")
    tab.click((12, 4))
    assert tab.page.input_value("#picked input") == HOSTILE
    assert "unknown" in tab.fault()
    assert (tab.page.title(), tab.page.locator("img").count()) == ("ddn: <b>.toml", 0)
