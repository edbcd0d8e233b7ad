"""`crossfade`. `test_random_commands` mixes it with everything else."""

from itertools import pairwise

import pytest

from effect_support import IMPORTS
from ledchips_tools import models
from support import raises

RED, GREEN, BLUE, WHITE, DARK = [255, 0, 0], [0, 255, 0], [0, 0, 255], [255] * 3, [0, 0, 0]


@pytest.fixture
def b(bench):
    b = bench("SN3112-09", "gamma=None")
    b.run(f"{IMPORTS}from ledchips import Channels, Group\nc.on('red'); left = c.pixels.segment(0, 1)")
    return b


def about(light):
    return pytest.approx(light, abs=7)


def largest_jump(seen):
    return max(abs(one - other) for lights in pairwise(seen) for one, other in zip(*lights, strict=True))


@pytest.mark.parametrize("row", ["c", "c.pixels", "Group(c)", "Channels(c, range(3))", "c.pixels.select([0])"])
def test_the_next_levels_melt_in_on_every_chip_and_view(bench, chip, row):
    b = bench(chip, "gamma=None")
    b.run(f"from ledchips import Channels, Group\nc.on(200); e = {row}.crossfade(2); c.fill(0)")
    assert b.light[:3] == [200] * 3 and b.value("list(c)") == [0] * b.size
    b.idle(0.5)
    assert b.light[:3] == about([150] * 3)
    b.idle(1.55)
    assert not any(b.light) and b.value("e.running") is False and not b.session.timer_running()


def test_its_time_starts_at_the_next_show_and_it_sends_nothing_before(b):
    assert b.traffic("c.auto_write = False; c.crossfade(1); c[:] = [0, 0, 255] * 3; time.sleep(3)") == []
    b.run("c.show(); time.sleep(0.25)")
    assert b.light == about([191, 0, 64] * 3)


@pytest.mark.parametrize(
    ("then", "end"),
    [
        ("c.pixels[:] = ['blue'] * 3", BLUE),
        ("c.off()", DARK),
        ("c.blink('green', 9)", GREEN),
        ("c.fade('white', 0.5)", WHITE),
        ("Rainbow(c, 86400, spread=0).start(); c.stop(); c.on('blue')", BLUE),
    ],
)
def test_it_fades_to_a_scene_a_verb_or_an_effect_and_no_verb_ends_it(b, then, end):
    seen = b.watch()
    b.run(f"e = c.crossfade(); {then}; time.sleep(0.5)")
    assert b.value("e.running")
    b.idle(0.55)
    assert b.light == end * 3 and largest_jump([RED * 3, *seen]) <= 16


def test_what_lies_beneath_goes_on_as_usual(b):
    b.run("c.off(); f = c.fade(200, 2); time.sleep(0.5); c.crossfade(1); time.sleep(0.52)")
    assert b.light == about([75] * 9) and b.value("f.running")


@pytest.mark.parametrize(("first", "second"), [("c", "c"), ("c", "c.pixels"), ("c", "left"), ("left", "c")])
@pytest.mark.parametrize("seconds", [0.3, 3])
def test_a_second_starts_from_the_mixture_so_the_light_never_jumps(b, first, second, seconds):
    b.run(f"one = {first}.crossfade(1); {first}.on('blue'); time.sleep(0.5)")
    seen = b.watch()
    seen.append(b.light)
    b.run(f"{second}.crossfade({seconds}); {second}.on('green')")
    assert b.value("one.running") == (second == "left")
    b.idle(3.1)
    assert largest_jump(seen) <= 20 and b.light == GREEN + (BLUE if second == "left" else GREEN) * 2


def test_stop_ends_it_at_once(b):
    b.run("e = c.crossfade(9); c.on('blue'); e.stop()")
    assert b.light == BLUE * 3


def test_a_layer_melts_in_and_out_by_its_own(b):
    b.run("fault = c.layer(1); fault.crossfade(1); fault.on('blue'); time.sleep(0.5)")
    assert b.light == about([128, 0, 128] * 3)
    b.run("time.sleep(0.6); fault.crossfade(1); fault.release(); c.on('green'); time.sleep(0.5)")
    assert b.light == about([0, 128, 128] * 3)
    b.idle(0.6)
    assert b.light == GREEN * 3


def test_it_holds_no_flash_or_higher_layer_and_they_show_over_it(b):
    b.run("left.layer(1).on('white'); f = c.pixels.select([1]).flash('green', 9); c.crossfade(9); c.show()")
    assert b.light == WHITE + GREEN + RED
    b.run("c.layer(1).release(); f.stop()")
    assert b.light == RED * 3


def test_only_levels_melt(b):
    b.run("c.crossfade(9); c.brightness = 0.5")
    assert b.light == about([128, 0, 0] * 3)
    b.run("c.sleep()")
    assert not any(b.light)


def test_its_time_runs_in_sleep(b):
    b.run("c.sleep(); e = c.crossfade(0.2); c.on('blue'); time.sleep(0.3); c.wake()")
    assert b.light == BLUE * 3 and b.value("e.running") is False


def test_the_current_limit_holds(b):
    b.run("c.max_milliamps = 20")
    drawn = b.watch(lambda: b.model.milliamps(0))
    b.run("c.crossfade(0.3); c.on('white'); time.sleep(0.4)")
    assert 19 < max(drawn) <= 20


def test_across_chips_the_first_show_starts_them_all(b):
    chain = b.rig.add_chain(models.M13551(1), 2)
    b.run("d = M13551(Pin(2), gamma=None); d.on(200); Group(c, d).crossfade(1); d.off(); time.sleep(0.5)")
    assert chain.light(0) == about([100] * 3) and b.light == RED * 3


def test_it_can_be_awaited_and_run_from_update(b):
    b.run("import asyncio\neffects.use_timer(None)\nasync def main():\n e = c.crossfade(0.5); c.on('blue'); await e")
    b.run("asyncio.run(main())")
    assert b.light == BLUE * 3 and b.rig.now == pytest.approx(0.55e9, abs=0.1e9)


@pytest.mark.parametrize("seconds", ["-1", "'red'", "None"])
def test_a_bad_time_is_refused_and_holds_nothing(b, seconds):
    with raises("ValueError TypeError", "seconds must be"):
        b.run(f"c.crossfade({seconds})")
    b.run("c.on('blue')")
    assert b.light == BLUE * 3


@pytest.mark.parametrize("runtime", ["micropython"])
def test_no_frame_allocates_not_even_the_last(b):
    b.run("import micropython; r = Rainbow(c, 86400, spread=0).start(); e = c.crossfade(0.1); top = left.layer(1)")
    b.run("f = top.crossfade(0.1); pixels = top.pixels")
    assert b.run("micropython.heap_lock(); top[0] = 255; time.sleep_ms(200); micropython.heap_unlock()") == ""
    assert b.light == BLUE + RED * 2 and b.value("e.running, e.error, f.running, f.error") == (False, None) * 2


class TestA3193:
    @pytest.fixture
    def b(self, bench):
        return bench("IS31FL3193", "gamma=None")

    def test_a_breath_counts_as_its_peak_and_comes_back_after_it(self, b):
        b.run("c.on('red'); c.breathe(); c.crossfade(1); c.on('blue'); time.sleep(0.5)")
        assert (b.light, b.model.mode) == (about([128, 0, 128]), "steady")
        b.idle(0.6)
        assert b.model.mode == "breathe"

    @pytest.mark.parametrize(("ramp", "held"), [("ramp_up(4)", RED), ("ramp_down(4)", RED), ("ramp_down(0.13)", DARK)])
    def test_so_does_a_ramp_until_it_has_ended(self, b, ramp, held):
        b.run(f"c.on('red'); c.{ramp}; time.sleep(0.5); c.crossfade(9); c.on('blue')")
        assert b.light == held
