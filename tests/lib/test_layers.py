"""Layers, and the flashes that lie on them. `test_random_commands` mixes them with everything else."""

import itertools

import pytest

from effect_support import IMPORTS
from ledchips_tools import models
from ledchips_tools.sim import GuestError
from support import AT_EACH_LINE, changes, raises

RED, GREEN, BLUE, WHITE, DARK = [255, 0, 0], [0, 255, 0], [0, 0, 255], [255] * 3, [0, 0, 0]
AMBER = [255, 191, 0]


@pytest.fixture
def b(bench):
    b = bench("SN3112-09", "gamma=None")
    b.run(f"{IMPORTS}from ledchips import Channels, Group\nlow, high = c.layer(1), c.layer(2); c.on('green')")
    return b


@pytest.mark.parametrize("row", ["c", "c.pixels", "Group(c)", "Channels(c, range(3))", "c.pixels.select([0])"])
def test_each_gives_the_light_back_on_every_chip_and_view(bench, chip, row):
    b = bench(chip)
    b.run(f"from ledchips import Channels, Group\nrow = {row}; row.on('green')")
    order = slice(2, None, -1) if chip == "M13551" else slice(3)
    for code, light in [
        ("row.layer(2).on('red')", RED),
        ("row.layer(1).on('blue')", RED),
        ("c.layer(2).release()", BLUE),
        ("row.on('white')", BLUE),
        ("row.layer(1).off()", DARK),
        ("row.layer(1).release()", WHITE),
    ]:
        b.run(code)
        assert b.light[order] == light, code


def test_what_lies_beneath_keeps_its_levels_and_its_time(b):
    b.run("c.off(); fade = c.fade(200, 2); blink = low.blink('amber'); high.on('red'); time.sleep(0.7)")
    assert b.light == RED * 3 and b.value("fade.running, blink.running") == (True, True)
    b.run("high.release()")
    assert b.light == DARK * 3
    b.idle(0.4)
    assert b.light == AMBER * 3
    b.run("low.release()")
    assert b.light == pytest.approx([110] * 9, abs=3) and b.value("blink.running") is False


@pytest.mark.parametrize(
    ("write", "light"),
    [
        ("low[0] = 9", [9, 255, 0] + GREEN * 2),
        ("low[1] = 0", DARK + GREEN * 2),
        ("low[3:5] = 1, 2", GREEN + [1, 2, 0] + GREEN),
        ("low.buf[8] = 5; low.show()", GREEN * 2 + [0, 255, 5]),
        ("low.fill(7)", [7] * 9),
        ("low.pixels[1] = 255, 0, 0", GREEN + RED + GREEN),
        ("low.pixels[1:] = 'blue'", GREEN + BLUE * 2),
        ("low.pixels[:1] = [(1, 2, 3)]", [1, 2, 3] + GREEN * 2),
        ("low.pixels.segment(0, 2).bar(0.5, 'red')", RED + DARK + GREEN),
        ("low.pixels.segment(0, 2).gradient('red', 'blue')", RED + BLUE + GREEN),
        ("low.pixels[0] = 'red'; low.pixels.segment(0, 2).rotate()", DARK + RED + GREEN),
        ("low.pixels.select([2]).paint(bytes(range(3)) * 256, bytes(1))", GREEN * 2 + [0, 1, 2]),
        ("Channels(low, [0, 8]).on()", [255, 255, 0] + GREEN + [0, 255, 255]),
        ("Blink(low, 9, channels=2).step()", [0, 255, 9] + GREEN * 2),
        ("Rainbow(low, spread=0).start()", RED * 3),
        ("low.toggle()", WHITE * 3),
        ("low.stop(); Blink(low); low.pixels; list(low)", GREEN * 3),
    ],
)
def test_a_layer_covers_just_the_channels_that_are_written(b, write, light):
    b.run(write)
    assert (b.light, b.value("list(c)")) == (light, GREEN * 3)
    b.run("low.release()")
    assert (b.light, b.value("list(low)")) == (GREEN * 3, [0] * 9)


@pytest.mark.parametrize("effect", ["Fire", "Twinkle", "Chase", "Breathe", "lambda row: Cycle(row, ['red', 'blue'])"])
def test_a_layer_is_a_target_for_effects(b, effect):
    b.run(f"e = ({effect})(low).start(); time.sleep(0.3); c.on(77)")
    assert b.light == b.value("list(low)") != [77] * 9 and b.value("e.running")
    b.run("low.release()")
    assert b.light == [77] * 9 and not b.value("e.running")


def test_one_number_is_one_layer_through_whichever_view(b):
    b.run("e = low.blink('red'); c.pixels.segment(1, 2).layer(1).release()")
    assert (b.light, b.value("e.running, c.layer(1) is low")) == (RED + GREEN + RED, (False, True))
    b.run("Group(c).layer(2).layer(1).pixels.release()")
    assert b.light == GREEN * 3


def test_a_layer_of_a_group_and_a_group_of_layers(b):
    chain = b.rig.add_chain(models.M13551(1), 2)
    b.run("d = M13551(Pin(2)); d.on('green'); Group(c, d).layer(3).on('red')")
    assert (b.light, chain.light(0)) == (RED * 3, RED[::-1])
    b.run("Group(c.layer(3), d.layer(3)).release()")
    assert (b.light, chain.light(0)) == (GREEN * 3, GREEN)


def test_a_products_layer_takes_the_products_colours(bench):
    b = bench("SN3218", made=False)
    b.run("from ledchips.products import *\nglow = PiGlow(i2c); glow.on(); glow.layer(1).on('red')")
    assert [i for i, duty in enumerate(b.light) if duty] == [0, 6, 17]
    b.run("dot = DisplayOTron3000(i2c); dot.on(); dot.layer(1).on('red')")
    assert b.light == RED * 3 + [255] * 9


@pytest.mark.parametrize("dark", ["'off'", "0"])
@pytest.mark.parametrize("count", [None, 1])
def test_a_pattern_of_colours_leaves_a_products_plain_leds_alone(bench, dark, count):
    b = bench("SN3218", made=False)
    b.run("from ledchips.products import DisplayOTron3000\ndot = DisplayOTron3000(i2c); dot.on()")
    seen = b.watch()
    b.run(f"dot.layer(1).pattern([('red', 0.1), ({dark}, 0.1)], count={count}); time.sleep(0.25)")
    assert changes(seen)[1:3] == [RED, DARK] and all(light[9:] == [255] * 9 for light in seen)


@pytest.mark.parametrize("runtime", ["cpython"])
def test_ctrl_c_at_any_line_of_a_frame_loses_no_layer(b):
    b.run(f"{AT_EACH_LINE}\nhigh.on('red')")
    for line in itertools.count():
        try:
            b.run(f"at_line({line}, ctrl_c, 'c.fill({line % 200})')")
            break
        except GuestError:
            b.run("c.show()")
        assert b.light == RED * 3, line
    assert line > 40


@pytest.mark.parametrize("runtime", ["micropython"])
def test_the_memory_of_a_fade_on_a_layer_or_of_a_verb_does_not_grow_with_the_chain(bench):
    def taken(chips):
        b = bench("M13551", model=models.M13551(chips))
        b.run("import gc; from ledchips import background; background.use_timer(None)")
        b.run("lights = [c.pixels.select([i]).layer(1) for i in range(9)]; lights[8].fade(9); c.sleep()")
        b.run("gc.collect(); gc.disable(); before = gc.mem_alloc()\nfor light in lights: light.fade('red')")
        return b.value("gc.mem_alloc() - before")

    assert taken(300) == pytest.approx(taken(10), abs=500)


def test_with_nothing_to_release_nothing_is_sent(b):
    assert b.traffic("low.release(); high.release(); low.release(); c.release(); c.pixels.release()") == []


def test_with_releases_a_layer_and_leaves_the_chip_alive(b):
    b.run("with c.layer(5) as notice: notice.on('red')\nc[0] = 9")
    assert b.light[:3] == [9, 255, 0]


@pytest.mark.parametrize("wait", [False, True])
@pytest.mark.parametrize(
    ("verb", "shown"),
    [
        ("blink('red', 0.1, count=2", [RED, DARK, RED, DARK]),
        ("pattern([('red', 0.1), ('blue', 0.1)], count=1", [RED, BLUE]),
        ("pulse((2, 0, 0), 0.2, count=1", [DARK, [1, 0, 0], [2, 0, 0], [1, 0, 0], DARK]),
    ],
)
def test_a_verb_with_a_count_releases_its_channels(b, verb, shown, wait):
    b.run("low.on('white')")
    seen = b.watch()
    b.run(f"low.{verb}, wait={wait}); time.sleep(1)")
    assert changes(seen) == [WHITE, *shown, GREEN]


@pytest.mark.parametrize(
    ("end", "light"),
    [
        ("e.stop()", GREEN * 3),
        ("effects.stop()", GREEN * 3),
        ("low.pixels.select([0]).on('blue')", BLUE + GREEN * 2),
        ("low.on('blue'); e.stop(); e.reset(); e.period = 2", BLUE * 3),
    ],
)
def test_however_it_ends_and_only_once(b, end, light):
    b.run(f"e = low.blink('red', count=9); {end}")
    assert b.light == light


@pytest.mark.parametrize(
    "whole", ["{}", "Sequence({}, Blink(c, 'green', duty=1))", "Together({}, Blink(c, 'green', duty=1))"]
)
def test_also_when_it_is_a_part_that_is_cut_short(b, whole):
    b.run(whole.format("Timed(Blink(low, 'red', 0.4, count=9), 0.5)") + ".start(); time.sleep(0.55)")
    assert b.light == GREEN * 3


def test_an_endless_verb_or_a_fade_leaves_its_light(b):
    b.run("low.blink('red').stop(); high.pixels.select([0]).fade('blue', 0.1); time.sleep(0.5)")
    assert b.light == BLUE + RED * 2


def test_a_fade_starts_from_the_light_beneath(b):
    b.run("high.pixels.select([2]).on('white'); low.fade('red'); time.sleep(0.5); high.release()")
    assert b.light == pytest.approx([128, 128, 0] * 3, abs=6)


def test_a_flash_lies_just_above_its_own_row(b):
    b.run("low.pixels.select([0]).on('red'); high.pixels.select([1]).on('red'); f = c.flash('blue', 9)")
    assert b.light == RED * 2 + BLUE
    b.run("g = low.flash('white', 9); high.off(); high.release(); c.on('green')")
    assert (b.light, b.value("f.running, g.running")) == (WHITE * 3, (False, True))
    b.run("g.stop()")
    assert b.light == RED + GREEN * 2


def test_the_current_limit_holds_for_whatever_shows(b):
    b.run("c.max_milliamps = 20")
    drawn = b.watch(lambda: b.model.milliamps(0))
    b.run("low.on(); high.flash(wait=True); high.on('red'); high.release(); low.release()")
    assert 19 < max(drawn) <= 20


@pytest.mark.parametrize("verb", ["pulse('blue')", "blink('blue', 9)", "fade('blue', 9)", "fade('blue', 0.1)"])
def test_a_verb_that_carries_on_leaves_a_flash_alone(b, verb):
    seen = b.watch()
    b.run(f"c.{verb}; time.sleep(0.2); c.flash('red', count=3)\nfor _ in range(80): time.sleep(0.02); c.{verb}")
    assert changes(seen).count(RED) == 3


def test_a_fade_with_nothing_to_do_still_ends_an_endless_flash(b):
    b.run("f = c.flash('red', count=None); c.fade('green')")
    assert b.light == GREEN * 3 and b.value("f.running") is False


def test_a_flash_that_is_given_again_carries_on_and_so_blinks(b):
    seen = b.watch()
    b.run("for _ in range(20): c.flash('red', 0.2); time.sleep(0.05)")
    assert 4 <= changes(seen).count(RED) == changes(seen).count(DARK) <= 5


@pytest.mark.parametrize("row", ["c", "Group(c)", "Channels(c, range(9))", "low"])
@pytest.mark.parametrize("colour", ["'red'", "(255, 0, 0)", "'#f00'"])
def test_fill_takes_a_colour_and_is_still_an_assignment(b, row, colour):
    b.run(f"c.auto_write = False; {row}.fill({colour})")
    assert b.light == GREEN * 3
    b.run("c.show()")
    assert b.light == RED * 3


@pytest.mark.parametrize("runtime", ["micropython"])
def test_frames_and_assignments_allocate_nothing(b):
    seen = b.watch()
    said = b.run("""
import micropython
running = c.pulse('green', 0.2), low.blink('red', 0.1, count=2), high.flash('blue', 0.1)
top = levels = c.layer(3).pixels
micropython.heap_lock()
time.sleep_ms(300)
levels = c.layer(3)
levels[4] = 9
top[2] = 0x010203
micropython.heap_unlock()
""")
    assert said == "" and b.value("[(e.running, e.error) for e in running]") == [(True, None), *[(False, None)] * 2]
    assert RED in changes(seen) and b.light[4] == 9 and b.light[6:] == [1, 2, 3]


def test_a_program_that_uses_none_loads_none_of_their_code(bench):
    b = bench("SN3218")
    b.run("import sys\nc.brightness = 0.5; c.on('red'); c.pulse(); c.blink()")
    assert "ledchips.layer" not in b.value("list(sys.modules)")


class TestA3193:
    @pytest.fixture
    def b(self, bench):
        return bench("IS31FL3193", "gamma=None")

    @pytest.mark.parametrize("cover", ["on('red')", "blink('red', 9)", "pixels[0] = 'red'"])
    def test_a_layer_suspends_a_breath(self, b, cover):
        b.run(f"c.on('blue'); c.breathe(); c.layer(1).{cover}; time.sleep(0.3)")
        assert (b.light, b.model.mode) == (RED, "steady")
        b.run("c.breathe(0.5); time.sleep(0.3)")
        assert (b.light, b.model.mode) == (RED, "steady")
        b.run("c.layer(1).release(); time.sleep(0.5)")
        assert b.model.mode == "breathe" and b.light == pytest.approx(BLUE, abs=15)

    @pytest.mark.parametrize(("ramp", "light"), [("ramp_up", BLUE), ("ramp_down", DARK)])
    @pytest.mark.parametrize("order", [1, -1])
    def test_a_ramp_beneath_a_layer_goes_to_its_end(self, b, ramp, light, order):
        b.run("c.on('blue'); " + "; ".join([f"c.{ramp}(4)", "c.layer(1).on('red')"][::order]))
        assert b.light == RED
        b.run("c.layer(1).release()")
        assert (b.light, b.model.mode, b.value("list(c)")) == (light, "steady", BLUE)

    def test_after_a_ramp_down_a_layer_lies_over_the_dark(self, b):
        b.run("c.on('white'); c.ramp_down(0.13); time.sleep(1)")
        seen = b.watch()
        b.run("c.layer(1)[2] = 9; c.layer(1).release(); c.layer(1).fade('blue', 0.2); time.sleep(0.3)")
        assert b.light == BLUE
        b.run("c.layer(1).release()")
        assert b.light == DARK and not any(light[0] for light in seen)
        b.run("c.ramp_up(0.13); time.sleep(1)")
        assert b.light == WHITE

    @pytest.mark.parametrize("verb", ["pulse('green')", "blink('green', 0.02)", "fade('green', 9)"])
    def test_a_breath_takes_the_colour_of_the_verb_that_it_replaces(self, b, verb):
        b.run(f"c.on('red'); c.{verb}; time.sleep(0.015); c.flash('blue'); c.breathe(0.13, 1); time.sleep(0.5)")
        assert b.light == GREEN

    @pytest.mark.parametrize("method", ["breathe", "ramp_up", "ramp_down"])
    @pytest.mark.parametrize("earlier", ["c.pulse('red')", "BreatheColors(c, ['red'], Pin(10)).start()"])
    def test_a_breath_or_a_ramp_replaces_an_earlier_verb_unless_it_is_refused(self, b, method, earlier):
        b.run(f"{IMPORTS}e = {earlier}; time.sleep(0.5)")
        with raises("ValueError"):
            b.run(f"c.{method}(99)")
        assert b.value("e.running")
        b.run(f"c.{method}()")
        assert (b.value("e.running"), b.model.mode, b.traffic("time.sleep(1)")) == (False, method, [])
