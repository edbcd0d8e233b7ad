"""`on`, `off`, `fade`, `blink` and `pulse`: a new command replaces the last."""

import pytest

from ledchips_tools import models
from support import raises


@pytest.fixture
def b(bench):
    b = bench("SN3112-09", "gamma=None, auto_write=False")
    b.run("from ledchips import Channels, Group")
    return b


@pytest.mark.parametrize("row", ["c", "c.pixels", "Group(c)", "Channels(c, range(9))", "c.pixels.segment(0, 3)"])
def test_on_and_off_fill_and_show(b, row):
    for value, light in {
        "": [255] * 3,
        "'teal'": [0, 128, 128],
        "(1, 2, 3)": [1, 2, 3],
        "[4, 5, 6]": [4, 5, 6],
    }.items():
        b.run(f"{row}.on({value})")
        assert b.light == light * 3
    b.run(f"{row}.on(9)")
    assert b.light == ([0, 0, 9] if "pixels" in row else [9] * 3) * 3
    b.run(f"{row}.off()")
    assert not any(b.light)
    b.run(f"{row}.pixels = 'red'; c.show()")
    assert b.light == [255, 0, 0] * 3


def test_each_chip_has_them(bench, chip):
    b = bench(chip)
    b.run("c.fade('white', 0.1)")
    b.idle(0.2)
    assert b.light == [255] * b.size


def test_the_three_effects_run_in_the_background_and_are_returned(b):
    for call, name, levels in [
        ("fade(200, 0.8)", "Fade", [25, 75, 125, 175, 200]),
        ("blink(9, 0.6, duty=0.3, count=2)", "Blink", [9, 0, 0, 9, 0]),
        ("pulse(200, 0.8, count=1)", "Breathe", [50, 150, 150, 50, 0]),
    ]:
        assert b.value(f"c.off(), type(c.{call}).__name__") == (None, name)
        seen = [(b.idle(seconds), b.light[0])[1] for seconds in (0.11, 0.2, 0.2, 0.2, 0.2)]
        assert seen == pytest.approx(levels, abs=8), call


def test_wait_blocks(b):
    start = b.rig.now
    assert b.value("c.fade('blue', 0.5, wait=True).running") is False
    assert b.light == [0, 0, 255] * 3 and 0.5e9 <= b.rig.now - start < 0.55e9


@pytest.mark.parametrize("verb", ["on(5)", "off()", "fade(5)", "blink()", "pulse()", "fade(5, 0, wait=True)"])
def test_a_verb_stops_the_effects_on_its_channels_and_no_others(b, verb):
    b.rig.add_chain(models.M13551(3), 2)
    b.run("""
from ledchips.effects import *
class Own(Effect):
    def draw(self, ms): pass
chain = M13551(Pin(2), 3)
touching = [
    Blink(c), Blink(c, channels=4), Rainbow(c, channels=2), Own(Group(chain, c)),
    Together(Blink(chain), Blink(c, channels=0)), Sequence(Blink(c, channels=1, count=9), Blink(c, channels=8)),
]
apart = [Blink(c, channels=(1, 3, 5, 7)), Blink(chain), Own(Channels(Group(c, chain), (7, 9)))]
for e in touching + apart: e.start()
""")
    assert b.run(f"Channels(c, range(8, -1, -2)).{verb}; time.sleep(0.1)") == ""
    assert b.value("[e.running for e in touching + apart]") == [False] * 6 + [True] * 3


def test_start_still_stacks_and_a_mistake_stops_nothing(b):
    b.run("from ledchips.effects import Blink\none = c.pulse(); two = Blink(c).start()")
    for mistake in ("c.on(256)", "c.on('mauve')", "c.fade(9, -1)", "c.blink(count=0)"):
        with raises("ValueError"):
            b.run(mistake)
    assert b.value("one.running, two.running") == (True, True)


def test_a_colour_for_a_single_light_says_what_to_give(b):
    with raises("ValueError", "give it a level"):
        b.run("Channels(c, [0]).on('red')")


def test_a_verb_ends_breathe_colors_and_the_chips_own_breath_with_it(bench):
    b = bench("IS31FL3193")
    b.run("from ledchips.effects import BreatheColors\ne = BreatheColors(c, ('red', 'green'), Pin(10)).start()")
    b.run("time.sleep(1.5); c.on('blue'); time.sleep(3)")
    assert (b.value("e.running"), b.light, b.model.live[0x02]) == (False, [0, 0, 255], 0)


def test_on_and_off_load_no_effect(b):
    b.run("import sys; c.on(); c.off()")
    assert not [name for name in b.value("list(sys.modules)") if "effects" in name]
