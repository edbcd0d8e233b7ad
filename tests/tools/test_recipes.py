"""Each recipe, taken from its page, gives the light that the page says."""

import itertools
import re
import subprocess
import sys

import pytest
from tests.tools.test_cli import ledchips  # noqa: F401 - a fixture

from ledchips_tools import models
from support import GAMMA, ROOT

PAGE = (ROOT / "docs/recipes.md").read_text()
RECIPES = dict(re.findall(r"^## ([^\n]*)\n.*?^```python\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE))
SCENES = re.findall(r"^```json\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)[0]
DARK, RED, GREEN, BLUE = [0, 0, 0], [255, 0, 0], [0, 255, 0], [0, 0, 255]


def recipe(words):
    (code,) = [code for title, code in RECIPES.items() if words in title]
    return code


def threes(light):
    return [light[i : i + 3] for i in range(0, len(light), 3)]


@pytest.fixture
def film(led_board):
    """Runs a recipe, and returns a chip's light at each 10 ms. `inputs` has a pin and its level for some of those."""

    def film(words, chip, seconds, inputs=None):
        from machine import Timer

        frames = []

        def look(_):
            if len(frames) in (inputs or {}):
                led_board._rig.levels.update([inputs[len(frames)]])
            frames.append(led_board.light(chip))

        def main():
            camera = Timer(period=10, callback=look)
            try:
                exec(recipe(words), {"__name__": "main"})
                led_board.sleep(seconds)
            finally:
                camera.deinit()

        led_board.run(main, seconds)
        return frames

    return film


def spells(frames):
    """Each light, and the seconds for which it stayed."""
    return [(light, len(list(same)) / 100) for light, same in itertools.groupby(frames)]


def about(*spells):
    return [(light, pytest.approx(seconds, abs=0.015)) for light, seconds in spells]


BEAT = (GREEN, 0.05), (DARK, 0.1), (GREEN, 0.05)


def test_the_page_has_one_block_for_each_of_these_tests():
    assert len(RECIPES) == PAGE.count("```python") == 13


def test_a_heartbeat(film):
    assert spells(film("A heartbeat", "IS31FL3193", 4)) == about(*BEAT, (DARK, 1.8), *BEAT, (DARK, 1.8))


def test_an_error_code(film):
    """The fault is seen at 3 s. Its last dark hides the beat at 4 s, and the next comes on time."""
    frames = film("error code", "IS31FL3193", 7, {250: (15, 0), 350: (15, 1)})
    code = (RED, 0.2), (DARK, 0.2), (RED, 0.2), (DARK, 0.2), (RED, 0.2)
    assert spells(frames) == about(*BEAT, (DARK, 1.8), *BEAT, (DARK, 0.8), *code, (DARK, 2), *BEAT, (DARK, 0.8))


AMBER, WHITE = [255, GAMMA[191], 0], [255] * 3


def test_three_priorities_and_a_notice(film):
    frames = film("priorities", "IS31FL3193", 8, {405: (14, 0), 525: (15, 0), 615: (15, 1), 685: (14, 1)})
    assert frames[100] == pytest.approx(BLUE, abs=12)
    lights = [light for light, _ in spells(frames[301:])]
    assert lights == [WHITE, DARK, WHITE, DARK, GREEN, AMBER, DARK, AMBER, RED, AMBER, DARK, GREEN]


def test_that_notice_does_not_hide_a_fault(film):
    assert spells(film("priorities", "IS31FL3193", 5, {250: (15, 0)})[270:]) == about((RED, 2.3))


def test_a_button(led_board):
    def press():
        for level in (0, 1, 0, 1):  # it bounces
            led_board.drive(14, level)
            led_board.sleep(0.005)
        led_board.sleep(0.98)
        return threes(led_board.light("SN3218"))

    exec(recipe("button"), {})
    led_board.sleep(1)
    assert threes(led_board.light("SN3218")) == [RED] * 6
    assert press() == [pytest.approx(BLUE, abs=12)] * 6
    assert len({tuple(pixel) for pixel in press()}) == 6
    assert press() == [DARK] * 6
    assert press() == [RED] * 6


def test_a_bar_graph(film):
    frames = film("bar graph", "SN3218", 0.6, {0: (26, 0), 20: (26, 0.25), 40: (26, 1)})
    half = pytest.approx([0, GAMMA[128], 0], abs=1)
    assert [threes(frames[i]) for i in (15, 35, 55)] == [[DARK] * 6, [GREEN, half] + [DARK] * 4, [RED] * 6]


def test_a_serpentine_panel(led_board):
    def drawn():
        letters = "".join("b" if b else "r" if r else "." for b, _, r in threes(led_board.light("M13551")))
        return [letters[8 * y : 8 * y + 8][:: -1 if y % 2 else 1] for y in range(4)]

    exec(recipe("serpentine"), {})
    assert drawn() == ["b......r", ".b.....r", "..b....r", "...b...r"]
    led_board.sleep(0.75)
    assert drawn() == ["b.......", ".b......", "..b.....", "...b...."]


def test_a_battery_product(led_board, film, monkeypatch):
    import machine

    naps, lightsleep = [], machine.lightsleep
    monkeypatch.setattr(machine, "lightsleep", lambda ms: naps.append(ms) or lightsleep(ms))
    assert spells(film("battery", "IS31FL3193", 9)) == about((GREEN, 0.05), (DARK, 4.95), (GREEN, 0.05), (DARK, 3.95))
    assert len(naps) <= 12 and max(naps) == 1000


def test_an_unattended_product(led_board, capsys, monkeypatch):
    import machine

    def at(seconds, event):
        machine.Timer(mode=machine.Timer.ONE_SHOT, period=round(1000 * seconds), callback=lambda _: event())

    model, lights = led_board._rig.add(models.IS31FL3193()), []
    led_board.unplug("IS31FL3193")
    at(1.2, lambda: led_board.plug("IS31FL3193"))
    at(3.6, model.power_cycle)
    at(5.5, lambda: led_board.drive(15, 0))
    for seconds in (3.2, 3.7, 5.2, 9.7):
        at(seconds, lambda: lights.append(led_board.light("IS31FL3193")))
    monkeypatch.setattr(machine, "deepsleep", lambda ms: led_board.sleep(1.04))
    exec(recipe("unattended"), {})
    assert lights == [GREEN, DARK, GREEN, RED] and capsys.readouterr().out.count("status light:") == 1
    assert model.mode == "breathe" and led_board.light("IS31FL3193") == pytest.approx(GREEN, abs=10)
    led_board._rig.buses[0].log.clear()
    led_board.sleep(5)
    assert not led_board._rig.buses[0].log


def test_scenes(film, tmp_path, monkeypatch):
    (tmp_path / "scenes.json").write_text(SCENES)
    monkeypatch.setattr("builtins.open", lambda name, real=open: real(tmp_path / name))
    frames = [[pixel[::-1] for pixel in threes(frame)] for frame in film("Scenes", "M13551", 5.9)]
    half = pytest.approx(GAMMA[128], abs=8)
    assert (frames[50], frames[200]) == ([[half, 0, 0]] * 4, [RED] * 4)
    assert frames[400] == [[half, 0, half], [half, half, 0], [half, 0, half], [half, 0, 0]]
    assert frames[550] == [BLUE, GREEN, BLUE, DARK]


@pytest.mark.led_board(platform="circuitpython")
def test_circuitpythons_loop(film):
    frames = [frame[:3] for frame in film("CircuitPython", "SN3218", 3, {200: (14, 0)})]
    assert frames[100] == pytest.approx(BLUE, abs=12) and frames[50] == pytest.approx([0, 0, GAMMA[128]], abs=6)
    assert spells(frames[205:])[1:9] == about((DARK, 0.1), (RED, 0.1)) * 4


def test_a_service(ledchips, tmp_path):  # noqa: F811
    (tmp_path / "service.py").write_text(recipe("service"))
    status, output, errors = ledchips("run", "service.py", "--seconds", "1")
    *_, before, after = ([int(duty) for duty in line.split(": ")[1].split()] for line in output.splitlines())
    assert (status, errors) == (0, "")
    assert [channel for channel, duty in enumerate(before) if duty > 150] == [3, 5, 13]  # the green ring
    assert after == [0] * 18


def test_a_port_from_neopixel(led_board):
    seen = []
    led_board._rig.on_change.append(lambda: seen.extend(model.light(0) for model in led_board._rig.chains.values()))
    exec(recipe("neopixel"), {})
    walk = [[[0, 128, 255] if chip == i else [32, 0, 0] for chip in range(8)] for i in range(8)]
    assert [threes(light) for light, _ in itertools.groupby(seen) if any(light)] == walk


def test_a_firmwares_tests(tmp_path):
    (tmp_path / "main.py").write_text(recipe("error code"))
    (tmp_path / "test_main.py").write_text(recipe("tests"))
    (block,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/simulator.md").read_text(), re.DOTALL)
    (tmp_path / "test_simulators_page.py").write_text(block)
    done = subprocess.run([sys.executable, "-m", "pytest"], cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0 and "4 passed" in done.stdout, done.stdout


@pytest.mark.parametrize("title", [title for title in RECIPES if not re.search("service|tests", title)])
def test_a_boards_recipe_runs_on_micropython_itself(ledchips, tmp_path, title):  # noqa: F811
    """`led_board` is CPython, which takes much that a board does not."""
    (tmp_path / "main.py").write_text(RECIPES[title])
    (tmp_path / "scenes.json").write_text(SCENES)
    status, output, errors = ledchips("run", "main.py", "--runtime", "micropython", "--seconds", "5.03")
    assert (status, errors) == (0, "") and re.search(r": .*[1-9a-f]", output)
