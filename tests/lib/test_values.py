"""A value means one thing, wherever it comes from."""

import pytest

from effect_support import IMPORTS
from support import DriverBench, raises

RED, DARK, WHITE = [255, 0, 0], [0, 0, 0], [255] * 3


@pytest.fixture
def b(bench):
    b = bench("SN3112-09", "gamma=None")
    b.run(f"{IMPORTS}from array import array\nfrom ledchips import Channels, Chip, Group\np = c.pixels")
    return b


@pytest.mark.parametrize("row", ["c", "p", "Group(c)", "c.layer(1)"])
def test_a_verb_takes_bytes_that_spell_a_colour_as_that_colour(b, row):
    for code, light in [
        ("on(b'#ff8800')", [255, 136, 0]),
        ("on(b'off')", DARK),
        ("on(bytearray(b'Red\\r\\n'))", RED),
        ("fade(b'#00f', 0)", [0, 0, 255]),
        ("blink(b'red')", RED),
        ("pattern([(b'white', 9)])", WHITE),
        ("on(b'\\xff\\x02\\x03')", [255, 2, 3]),
        ("on(b'abc')", [97, 98, 99]),
    ]:
        b.run(f"{row}.{code}")
        assert b.light == light * 3, code
    for data, said in (("b'mauve'", "one of amber"), ("b'\\xff\\xfe'", "")):
        with raises("ValueError UnicodeError UnicodeDecodeError", said):
            b.run(f"{row}.on({data})")


@pytest.mark.parametrize("code", ["p[0] = b'off'", "p.fill(b'off')", "p[:] = [b'off'] * 3", "c[:3] = b'off'"])
def test_an_assignment_takes_three_bytes_as_red_green_and_blue(b, code):
    b.run(code)
    assert b.light[:3] == list(b"off")


def test_true_is_the_brightest_and_false_is_dark(b):
    for code, light in [
        ("c[0] = True", RED),
        ("c[0] = False", DARK),
        ("c.fill(True)", WHITE),
        ("c[:] = [True, 1, False] * 3", [255, 1, 0]),
        ("c[:3] = False, True, 1", [0, 255, 1]),
        ("Group(c)[:3] = [1, False, True]", [1, 0, 255]),
        ("Channels(c, [0])[0] = True", [255, 0, 255]),
        ("p[0] = False", DARK),
        ("p[0] = True", WHITE),
        ("p[0] = (1, True, False)", [1, 255, 0]),
        ("p[:] = [(True, 1, False)] * 3", [255, 1, 0]),
        ("p[:] = False", DARK),
        ("p[:] = True", WHITE),
        ("p.fill(False)", DARK),
        ("p[:] = [True] * 3", WHITE),
    ]:
        b.run(code)
        assert b.light[:3] == light, code


def test_a_driver_takes_the_same(start, runtime, chip):
    b = DriverBench(start, runtime, chip, "gamma=None")
    b.run("from array import array")
    for code, light in [
        ("c.fill(True)", WHITE),
        ("c[1] = False", [255, 0, 255]),
        ("c.fill(False); c[0] = True", RED),
        ("c[:3] = [False, True, 1]", [0, 255, 1]),
        ("c[:3] = array('H', [1, 2, 3])", [1, 2, 3]),
        ("c[:3] = memoryview(array('i', [4, 5, 6]))", [4, 5, 6]),
        ("c[:3] = array('b', [7, 8, 127])", [7, 8, 127]),
    ]:
        b.run(f"{code}; c.show()")
        assert b.light[:3] == light, code
    for values in ("array('b', [-1, 0, 0])", "array('H', [0, 256, 0])", "array('f', [0, 0, 0])", "array('H', [1])"):
        with raises("ValueError", "this slice takes 3 ints"):
            b.run(f"c[:3] = {values}")
    b.run("c.show()")
    assert b.light[:3] == [7, 8, 127]


@pytest.mark.parametrize(
    "code",
    ["c.fade(e, 1)", "p.fade(e, 1)", "c.on(e)", "p.blink(e)", "p.fill(e)", "p[0] = e", "p[:] = e", "c[:] = e"]
    + ["c.pattern(e)", "p.pattern([(e, 1)])", "Cycle(p, e)", "p.gradient(e)"],
)
def test_an_effect_is_no_value_and_the_error_points_to_crossfade(b, code):
    b.run("e = Rainbow(p)")
    with raises("TypeError", "crossfade"):
        b.run(code)
    assert not any(b.light)


@pytest.mark.parametrize("row", ["Chip(Lamp())", "Channels(c, [0])"])
def test_one_led_takes_a_level(b, row):
    b.run(f"class Lamp:\n pwm = bytearray(1)\n def show(self): pass\nlamp = {row}; lamp.on('off')")
    with raises("ValueError", "one LED takes a level"):
        b.run("lamp.on('white')")
