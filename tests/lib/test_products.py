"""Each product's names light the channels that its vendor's library does."""

import pytest

from ledchips_tools import models
from support import raises

RGB = "(1, 2, 3)"
PARTS = {
    "PiGlow": {
        "p.legs[0][:] = range(1, 7)": [6, 7, 8, 5, 4, 9],
        "p.legs[1][:] = range(1, 7)": [17, 16, 15, 13, 11, 10],
        "p.legs[2][:] = range(1, 7)": [0, 1, 2, 3, 14, 12],
        "p.rings[4][:] = 1, 2, 3": [4, 11, 14],
        "p.red[0] = 1; p.orange[0] = 2; p.yellow[1] = 3; p.green[1] = 4; p.blue[2] = 5; p.white[2] = 6": [
            6,
            7,
            15,
            13,
            14,
            12,
        ],
    },
    "DisplayOTron3000": {
        "p.backlight[:] = (1, 2, 3), (4, 5, 6), (7, 8, 9)": [6, 7, 8, 3, 4, 5, 0, 1, 2],
        "p.bar[:] = range(1, 10)": list(range(9, 18)),
        f"type(p)(i2c, swap_green_blue=True, gamma=None).backlight[2] = {RGB}": [0, 2, 1],
    },
    "DisplayOTronHAT": {f"p.backlight[{z}] = {RGB}": [3 * z + 2, 3 * z + 1, 3 * z] for z in range(6)},
    "GFXHAT": {f"p.backlight[{z}] = {RGB}": [s + 2, s + 1, s] for z, s in enumerate([6, 3, 0, 15, 12, 9])},
    "AutomationHAT": {
        f"p.{name} = 1": [channel]
        for channel, name in enumerate(
            "adc1 adc2 adc3 output1 output2 output3 relay1_no relay1_nc relay2_no relay2_nc relay3_no relay3_nc "  # noqa: SIM905
            "input3 input2 input1 warn comms power".split()
        )
    },
    "SpeakerPHAT": {"p.bar[:] = range(1, 11)": [0, 1, 2, 4, 6, 8, 10, 12, 14, 16]},
    "Trilobot": {
        code: [3 * n, 3 * n + 1, 3 * n + 2]
        for n, name in enumerate(
            ["front_right", "front_left", "middle_left", "rear_left", "rear_right", "middle_right"]
        )
        for code in (f"p.{name} = {RGB}", f"p.underlights[{n}] = {RGB}")
    },
}


@pytest.mark.parametrize("product", PARTS)
def test_maps(bench, product):
    b = bench("SN3218", made=False)
    b.run(f"from ledchips.products import {product}\np = {product}(i2c, gamma=None)")
    for code, channels in PARTS[product].items():
        b.run(f"p.fill(0); {code}")
        assert {channel: duty for channel, duty in enumerate(b.light) if duty} == {
            c: i + 1 for i, c in enumerate(channels)
        }


def test_assigning_to_a_name_fills_it(bench):
    b = bench("SN3218", made=False)
    b.run(
        "from ledchips import products\np = products.DisplayOTron3000(i2c, gamma=None)\n"
        "p.backlight = 'red'; p.bar = 0.5"
    )
    assert b.light == [255, 0, 0] * 3 + [255] * 4 + [128] + [0] * 4
    assert b.value("p.bar is p.bar")


def test_waveshares_backlight(bench):
    b = bench("SN3193", made=False, model=models.SN3193(0x6B))
    b.run("from ledchips.products import WaveshareLCD1602\nWaveshareLCD1602(i2c).backlight = 255")
    assert (b.light, b.model.current) == ([255, 0, 0], 42)


def test_dfrobots_backlight(bench):
    b = bench("SN3193", made=False, model=models.SN3193(0x6B))
    b.run("from ledchips.products import DFRobotLCD1602\nDFRobotLCD1602(i2c, gamma=None).backlight = 1, 2, 3")
    assert (b.light, b.model.current) == ([3, 2, 1], 10)


def lit(b):
    return {channel: duty for channel, duty in enumerate(b.light) if duty}


# From Pimoroni's library: the channels of each colour, one on each leg.
PIGLOW = {"red": (6, 17, 0), "orange": (7, 16, 1), "yellow": (8, 15, 2)}
PIGLOW |= {"green": (5, 13, 3), "blue": (4, 11, 14), "white": (9, 10, 12)}


@pytest.fixture
def glow(bench):
    b = bench("SN3218", made=False)
    b.run("from ledchips import Group, effects\nfrom ledchips.products import *\nglow = PiGlow(i2c, gamma=None)")
    return b


def test_a_colour_lights_the_leds_of_that_colour(glow):
    for name, channels in PIGLOW.items():
        for code in (f"glow.on({name!r})", f"glow.fade({name.title()!r}, 0)", f"Group(*glow.rings).blink({name!r})"):
            glow.run(f"glow.on(9); {code}")
            assert lit(glow) == dict.fromkeys(channels, 255), code
        glow.run(f"glow.on('off'); glow.legs[0].on({name!r})")
        assert lit(glow) == {channels[0]: 255}


def test_so_it_does_in_a_pattern_a_cycle_and_beside_another_chip(glow):
    glow.run("glow.pattern([('red', 0.1), ('blue', 1)]); time.sleep(0.2)")
    assert lit(glow) == dict.fromkeys(PIGLOW["blue"], 255)
    glow.run("glow.off(); effects.Cycle(glow, ['orange', 'green'], 2).start(); time.sleep(0.5)")
    assert lit(glow) == dict.fromkeys(PIGLOW["orange"] + PIGLOW["green"], pytest.approx(128, abs=7))
    other = glow.rig.add(models.IS31FL3193())
    glow.run("Group(glow, IS31FL3193(i2c)).on('yellow')")
    assert (lit(glow), other.light(0)) == (dict.fromkeys(PIGLOW["yellow"], 255), [255, 255, 0])


@pytest.mark.parametrize(
    ("code", "names"),
    [
        ("glow.on('teal')", "are blue, green, orange, red, white, yellow:"),
        ("glow.legs[1].pulse((1, 2, 3))", "are blue, green, orange, red, white, yellow:"),
        ("glow.red.flash('blue')", "are red:"),
        ("AutomationHAT(i2c).on('red')", "relay3_no, warn"),
        ("SpeakerPHAT(i2c).blink('red')", "The SpeakerPHAT has bar"),
        ("DisplayOTron3000(i2c).bar.on('red')", "are white:"),
        ("WaveshareLCD1602(i2c, reset=False).on('green')", "has backlight"),
    ],
)
def test_any_other_colour_is_refused_with_the_names(glow, code, names):
    with raises("ValueError", names):
        glow.run(code)
    assert not lit(glow)


def test_a_product_with_pixels_and_a_bar_takes_a_colour_for_its_pixels(glow):
    glow.run("DisplayOTron3000(i2c).on('red')")
    assert lit(glow) == dict.fromkeys((0, 3, 6), 255)
