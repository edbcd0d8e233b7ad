import colorsys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledchips import color
from support import raises

BYTE = st.integers(0, 255)


def parts(value):
    return tuple(value.to_bytes(3, "big"))


@given(st.integers(-720, 720), BYTE, BYTE)
def test_hsv_is_the_standard_one(hue, saturation, value):
    standard = [255 * part for part in colorsys.hsv_to_rgb(hue % 360 / 360, saturation / 255, value / 255)]
    assert parts(color.hsv(hue, saturation, value)) == pytest.approx(standard, abs=1)


@given(st.tuples(BYTE, BYTE, BYTE), st.tuples(BYTE, BYTE, BYTE), BYTE)
def test_blend_is_linear_and_exact_at_its_ends(start, end, amount):
    linear = [a + (b - a) * amount / 255 for a, b in zip(start, end, strict=True)]
    assert parts(color.blend(start, end, amount)) == pytest.approx(linear, abs=0.51)
    assert (parts(color.blend(start, end, 0)), parts(color.blend(start, end, 255))) == (start, end)


def test_names_and_hues_on_each_runtime(start, runtime):
    s = start(runtime)
    s.run("from ledchips.color import *")
    wheel = [0xFF0000, 0xFFFF00, 0x00FF00, 0x00FFFF, 0x0000FF, 0xFF00FF]
    assert s.value("[rgb(name) for name in ('RED', 'Yellow', 'green', 'cyaN', 'blue', 'magenta')]") == wheel
    assert s.value("[hsv(hue) for hue in (360, 60.0, 120, 180, -120, 300)]") == wheel
    assert s.value("blend('black', '#FFffFF', 51), len(NAMES) >= 12") == (0x333333, True)
    s.run("class Fractions(tuple):\n rgb_bytes = 255, 128, 0\nNAMES['Sea Green'.lower()] = 7")
    forms = "'#f80', 'off', 'gray', 'GREY', 'Warm White', 'warm-white', 'cool_white', 'CoolWhite', 'Sea green'"
    assert s.value(f"[rgb(form) for form in ({forms}, Fractions((1, 0.5, 0)))]") == [
        0xFF8800, 0, 0x808080, 0x808080, 0xFFAE59, 0xFFAE59, 0xE3E7FF, 0xE3E7FF, 7, 0xFF8000
    ]  # fmt: skip
    with raises("ValueError", "amber, black, blue"):
        s.run("rgb('mauve')")
