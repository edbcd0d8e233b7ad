"""Pixels, Group, Channels and PWMChannel."""

import pytest

from ledchips_tools import models
from ledchips_tools.sim.bus import Fault
from support import raises


@pytest.mark.parametrize(
    "color", ["(255, 136, 0)", "[255, 136.2, 0]", "(254.9, 136, 0)", "0xFF8800", "'#FF8800'", "b'\\xff\\x88\\0'"]
)
def test_every_way_to_write_a_colour(bench, color):
    b = bench("SN3112-09", "gamma=None")
    b.run(f"c.pixels[1] = {color}")
    assert b.light == [0, 0, 0, 255, 136, 0, 0, 0, 0]
    b.run(f"c.pixels.fill({color})")
    assert b.light == [255, 136, 0] * 3
    assert b.value("c.pixels[-1], list(c.pixels), c.pixels[1:]") == (
        (255, 136, 0),
        [(255, 136, 0)] * 3,
        [(255, 136, 0)] * 2,
    )


@pytest.mark.parametrize(
    ("layout", "filled", "last"),
    [
        ("'GRB'", [2, 1, 3] * 3, [2, 1, 3] * 2 + [5, 4, 6]),
        ("'brg'", [3, 1, 2] * 3, [3, 1, 2] * 2 + [6, 4, 5]),
        ("[(8, 0, 4), (1, 2, 3)]", [2, 1, 2, 3, 3, 0, 0, 0, 1], [2, 4, 5, 6, 3, 0, 0, 0, 1]),
    ],
)
@pytest.mark.parametrize("index", ["-1", "len(p) - 1"])
def test_layouts(bench, layout, filled, last, index):
    b = bench("SN3112-09", "gamma=None")
    b.run(f"p = Pixels(c, {layout}); p.fill((1, 2, 3))")
    assert b.light == filled
    b.run(f"p[{index}] = 4, 5, 6")
    assert (b.light, b.value("p[-1]")) == (last, (4, 5, 6))


def test_pixels_pass_settings_to_the_chip(bench):
    b = bench("M13551", "gamma=None")
    b.run("p = c.pixels; p.auto_write = False; p.brightness = 0.5; p[::2] = 0xC80000, (0, 0, 100); p[2:2] = []")
    assert b.value("p is c.pixels, len(p), p.n, c.auto_write, p.brightness") == (True, 4, 4, False, 0.5)
    assert not any(b.light)
    b.run("p.write()")
    assert b.light == [0, 0, 100, 0, 0, 0, 50, 0, 0, 0, 0, 0]
    assert b.run("print(p)") == "<Pixels of 4 [(200, 0, 0), (0, 0, 0), (0, 0, 100), (0, 0, 0)]>\n"
    b.run("with p: pass")
    assert not any(b.light)


@pytest.fixture
def group(bench):
    b = bench("IS31FL3193", "gamma=None")
    b.chain = b.rig.add_chain(models.M13551(2), 2)
    b.both = lambda: b.light + b.chain.light(0)
    b.run("from ledchips import Group, Channels\nchain = M13551(Pin(2), 2, gamma=None); g = Group(c, chain)")
    return b


def test_a_group_is_one_row(group):
    b = group
    b.run("g[:] = range(1, 10); g[-1] = 99; g[3] = 44")
    assert b.both() == b.value("list(g)") == [1, 2, 3, 44, 5, 6, 7, 8, 99]
    b.run("g.fill(200); g.brightness = 0.5; g.buf[2] = 0; g.show()")
    assert b.both() == [100, 100, 0] + [100] * 6
    assert b.value("g.milliamps") == pytest.approx(b.model.milliamps(0) + b.chain.milliamps(0))
    b.run("g.sleep()")
    assert not any(b.both())
    b.model.power_cycle()
    b.run("g.wake(); g.refresh()")
    assert b.both()[:4] == [100, 100, 0, 100]
    for view in ("g", "c.pixels"):
        with raises("AttributeError", "each chip"):
            b.run(f"{view}.max_milliamps = 100")
    assert b.value("g.pixels.chips == (c, chain)")


def test_a_groups_pixels_keep_each_chips_order_and_may_straddle_chips(group):
    group.run("g.pixels.fill((1, 2, 3))")
    assert group.both() == [1, 2, 3, 3, 2, 1, 3, 2, 1]
    group.run("Pixels(Group(g), [(2, 3, 8)])[0] = 7, 8, 9")
    assert group.both() == [1, 2, 7, 8, 2, 1, 3, 2, 9]


def test_one_failing_chip_does_not_stop_the_rest_of_a_group(group):
    group.bus.fault = Fault(0)
    with raises("OSError", "IS31FL3193"):
        group.run("g.fill(9)")
    assert group.both() == [0] * 3 + [9] * 6


def test_channels_and_bar_graphs(group):
    b = group
    b.run("some = Channels(g, (8, 0, 4, 1)); some[:2] = 10, 20")
    assert b.both() == [20, 0, 0, 0, 0, 0, 0, 0, 10]
    for fraction, levels in {0: [0] * 4, 0.625: [200, 200, 100, 0], 1: [200] * 4}.items():
        b.run(f"some.bar({fraction}, 200)")
        assert [b.both()[i] for i in (8, 0, 4, 1)] == levels


def test_a_channel_as_a_pwm_pin(bench):
    b = bench("IS31FL3193", "gamma=None")
    b.run("from ledchips import PWMChannel\npwm = PWMChannel(c, 1); c[0] = 5")
    for duty, level in {65535: 255, 32768: 128, 128: 0, 129: 1, 65406: 254}.items():
        b.run(f"pwm.duty_u16({duty})")
        assert (b.light, b.value("pwm.duty_u16(), pwm.duty_cycle")) == ([5, level, 0], (257 * level,) * 2)
    b.run("pwm.deinit(); c[2] = 6")
    assert b.light == [5, 0, 6]
    with raises("ValueError", "deinit"):
        b.run("pwm.duty_cycle = 1")
