"""`replay.html` in headless Chromium. Screenshots go to the folder that DDN_SHOTS names."""

import os
from pathlib import Path

import pytest
import shapely

import ddn

HOSTILE = "</script><img src=x onerror=\"document.title='run'\">"


@pytest.fixture
def show(browser, request):
    """Opens a run's replay offline. Any error or request fails the test."""
    page, problems = browser.new_page(offline=True, viewport={"width": 1280, "height": 720}), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("request", lambda sent: sent.url.endswith("replay.html") or problems.append(sent.url))

    def open_run(run):
        page.goto((run.folder / "replay.html").as_uri())
        page.wait_for_function("state.isLoaded")
        return page

    yield open_run
    if folder := os.environ.get("DDN_SHOTS"):
        page.screenshot(path=Path(folder) / f"{request.node.name.replace('/', '-')}.png")
    page.close()
    assert not problems


def picture(page):
    return page.evaluate("stage.toDataURL()")


def test_it_plays_pauses_and_scrubs(show, room):
    page = show(ddn.run(room))
    assert page.inner_text("#clock") == "time 0.00 s, 20 people"
    assert page.is_hidden("#notice")
    page.keyboard.press("Space")
    page.wait_for_function("state.time > 0.2")
    page.click("#play")
    assert page.inner_text("#play") == "Play"
    page.fill("#scrub", "40")
    page.keyboard.press("ArrowRight")
    assert page.inner_text("#clock").startswith("time 2.05")
    page.keyboard.press("]")
    assert page.input_value("#speed") == "2"
    page.keyboard.press("End")
    assert page.inner_text("#charts output >> nth=0") == "0 people"
    page.click("#charts canvas >> nth=0", position={"x": 0, "y": 9})
    assert page.inner_text("#charts output >> nth=0") == "20 people"


def test_every_control_changes_the_picture(show, examples):
    page = show(ddn.run(examples / "school.toml"))
    page.fill("#scrub", "150")
    pictures = [picture(page)]
    for key in "+-wad0ccnvj":
        page.keyboard.press(key)
        pictures.append(picture(page))
        assert pictures[-1] != pictures[-2], key
    page.mouse.move(400, 300)
    page.mouse.wheel(0, -100)
    page.wait_for_function("viewer.camera.zoom > 1")
    page.mouse.down()
    page.mouse.move(440, 320)
    page.mouse.up()
    assert picture(page) not in pictures


def test_a_click_shows_what_the_library_computed(show, room):
    room["steps"] = 0
    points = ddn.Simulation(room).positions
    network, page = ddn.network(room["domain"], points), show(ddn.run(room))
    page.mouse.click(*page.evaluate("viewer.camera.projection()(motionAt(0)[7].at)"))
    said = page.inner_text("#agent")
    assert said.startswith("Person 7, group")
    assert sorted(map(int, said.split("Neighbours")[1].split(","))) == sorted(
        network.out_neighbors(7)
    )
    for kind, name in [("cell", "cell"), ("visibility", "sight")]:
        shown = shapely.Polygon(page.evaluate(f"geometryAt(0).get(7).{name}"))
        assert shown.area == pytest.approx(network.cells(kind)[7].area, rel=1e-3)


def test_the_school_is_small_whole_and_labelled(show, examples):
    run = ddn.run(examples / "school.toml")
    assert (run.folder / "replay.html").stat().st_size < 4e6
    page = show(run)
    assert page.is_hidden("#notice")
    titles = page.locator("#charts b:visible").all_inner_texts()
    assert titles == ["People inside", "Flow at each exit, last 5 s", "Mean speed", "Mean density"]
    assert "pressure" not in page.text_content("#charts")
    assert all(word in page.inner_text("#legend") for word in ["hall", "wall", "exit"])


def test_late_frames_of_a_reel_still_have_the_librarys_geometry(show, examples):
    simulation = ddn.Simulation(examples / "school.toml")
    simulation.step(140)
    network = ddn.network(examples / "school.wkt", simulation.positions)
    page = show(ddn.run(examples / "school.toml", set={"steps": 150}))
    views = page.evaluate("[...geometryAt(140).values()].map((view) => ({ ...view }))")
    ids, cells, sights = simulation.ids, network.cells("cell"), network.cells("visibility")
    assert len(views) == len(ids) > 200
    for index, view in enumerate(views):
        assert sorted(view["neighbors"]) == sorted(ids[network.out_neighbors(index)])
        assert view["area"] == pytest.approx(cells[index].area, rel=3e-3)
        assert shapely.Polygon(view["cell"]).hausdorff_distance(cells[index]) < 0.005
        assert shapely.Polygon(view["sight"]).area == pytest.approx(sights[index].area, rel=0.03)


@pytest.mark.parametrize("name", ["plane/ring", "torus/clustering", "sphere/flow"])
def test_every_space_is_drawn(show, examples, name):
    page = show(ddn.run(examples / f"{name}.toml", set={"steps": 150}))
    assert "polarization" in page.locator("#charts b:visible").all_inner_texts()
    page.keyboard.press("End")
    for key in "vnjd":
        before = picture(page)
        page.keyboard.press(key)
        assert picture(page) != before, key


def test_names_stay_text(show, room):
    room["group"].append({"name": HOSTILE, "count": 1, "exit": {HOSTILE: "LINESTRING(0 0,0 2)"}})
    page = show(ddn.run(room))
    assert HOSTILE in page.inner_text("#legend")
    assert (page.title(), page.locator("img").count()) == ("ddn replay", 0)


def test_a_long_run_stays_under_25_megabytes(show, data):
    scenario = {"domain": data / "plans" / "roundabout.wkt", "steps": 350}
    run = ddn.run({**scenario, "group": {"count": 9000, "target": "POINT(-1820 -592)"}})
    assert (run.folder / "replay.html").stat().st_size < 25e6
    page = show(run)
    page.keyboard.press("j")
    assert "thinned" in page.inner_text("#notice")
    assert "of the 351 frames" in page.inner_text("#notice")
