"""`showing()`, `repr`, and `release()` on a row that is no layer."""

import pytest

from ledchips_tools import models

RED, GREEN, BLUE, DARK = [255, 0, 0], [0, 255, 0], [0, 0, 255], [0, 0, 0]


@pytest.fixture
def b(bench):
    b = bench("SN3112-09", "gamma=None")
    b.run("from ledchips import Channels, Group, effects\nc.on('green'); p = c.pixels; left = p.segment(0, 1)")
    return b


def test_every_chip_shows_its_levels_through_all_that_lies_over_them(bench, chip):
    b = bench(chip, "gamma=None")
    for code in (
        "c.on(7)",
        "c.layer(2)[0] = 9",
        "c.flash(100, 9)",
        "c.stop(); c.crossfade(); c.off(); time.sleep(0.5)",
    ):
        b.run(code)
        assert b.value("c.showing()") == b.light, code


def test_a_view_shows_its_own_part_and_pixels_show_colours(b):
    b.run("left.layer(2).on('red'); p.select([2]).flash('blue', 9)")
    assert b.value("p.showing()") == [tuple(RED), tuple(GREEN), tuple(BLUE)]
    assert b.value("p.segment(0, 2, reverse=True).showing()") == [tuple(GREEN), tuple(RED)]
    assert b.value("Channels(c, [8, 0, 1]).showing(), Group(c).showing()") == ([255, 255, 0], b.light)
    assert b.value("c.layer(1).showing(), list(c.layer(1))") == (b.light, [0] * 9)


@pytest.mark.parametrize("setting", ["brightness = 0.1", "gamma = 3", "sleep()", "enabled = 0", "breathe()"])
def test_it_ignores_what_comes_after_the_levels(bench, setting):
    b = bench("IS31FL3193")
    b.run(f"c.on('teal'); c.{setting}")
    assert b.value("c.showing()") == [0, 128, 128]


def test_repr_says_what_shows_and_why(bench):
    b = bench("IS31FL3193")
    for code, said in [
        ("c.on('green')", "[0, 255, 0]"),
        ("c.layer(2).on('red'); c.layer(1).off()", "[0, 255, 0], showing [255, 0, 0], layer 1, layer 2"),
        ("c.release(); c.breathe()", "[0, 255, 0], breathing"),
        ("c.flash('blue'); c.sleep()", "[0, 255, 0], showing [0, 0, 255], flash, asleep, breathing"),
        ("c.wake(); c.stop(); c.crossfade(9); c.off()", "[0, 0, 0], showing [0, 255, 0], crossfade"),
        ("c.release(); c.on(9); c.ramp_down(0.13); time.sleep(1)", "[9, 9, 9], showing [0, 0, 0], ramped down"),
    ]:
        b.run(code)
        assert b.value("repr(c)") == f"<IS31FL3193 at 0x68 {said}>"
    b.run("c.off(); c.layer(3).on('red'); c.sleep()")
    assert b.value("repr(c.pixels)") == "<Pixels of 1 [(0, 0, 0)], showing [(255, 0, 0)], layer 3, asleep>"


@pytest.mark.parametrize("row", ["c", "p", "Group(c)"])
def test_release_lifts_every_layer_and_ends_every_flash_and_crossfade(b, row):
    b.run("""
own = c.blink('green', duty=1)
over = [c.layer(1).blink('red'), effects.Fire(p.layer(7)).start(), c.flash(count=None), left.layer(2).flash()]
over += [c.crossfade(9), left.layer(3).crossfade(9)]; c.layer(15)[4] = 9
""")
    seen = b.watch()
    before = b.light
    b.run(f"{row}.release(); time.sleep(0.3)")
    assert {tuple(light) for light in seen} <= {tuple(before), tuple(GREEN * 3)} and b.light == GREEN * 3
    assert b.value("own.running, any(e.running for e in over), list(c.layer(15))") == (True, False, [0] * 9)


def test_it_leaves_other_channels_and_other_chips_alone(b):
    chain = b.rig.add_chain(models.M13551(1), 2)
    b.run("d = M13551(Pin(2)); Group(c, d).layer(1).on('red'); e = p.select([2]).layer(2).blink('blue', 9)")
    b.run("left.release()")
    assert (b.light, chain.light(0), b.value("e.running")) == (GREEN + RED + BLUE, RED[::-1], True)


def test_a_forgotten_layer_need_not_hold_a_3193_solid(bench):
    b = bench("IS31FL3193")
    b.run("c.on('blue'); c.breathe(); c.layer(4).on('red'); c.release()")
    assert b.model.mode == "breathe" and not b.session.timer_running()
