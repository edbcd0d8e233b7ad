"""Each whole-frame operation, on every kind of view, against a plain list."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledchips import color
from ledchips_tools import models
from support import raises

SET_UP = """
from array import array
from ledchips import Channels, Group, color
chain = M13551(Pin(2), 8, gamma=None, auto_write=False)
long = M13551(Pin(3), 300, auto_write=False)
c.auto_write = False
"""


def on_sn3218(pixels):
    return [(3 * i, 3 * i + 1, 3 * i + 2) for i in pixels]


def on_chain(pixels, start=18):
    return [(start + 3 * i + 2, start + 3 * i + 1, start + 3 * i) for i in pixels]


# Each view, and where its pixels' red, green and blue are among the channels of c, chain and long.
VIEWS = {
    "c.pixels": on_sn3218(range(6)),
    "chain.pixels": on_chain(range(8)),
    "long.pixels": on_chain(range(300), 42),
    "chain.pixels.segment(2, 7)": on_chain(range(2, 7)),
    "chain.pixels.segment(0, 5, reverse=True)": on_chain(range(4, -1, -1)),
    "chain.pixels.segment(3, 4)": on_chain([3]),
    "Group(c, chain).pixels": on_sn3218(range(6)) + on_chain(range(8)),
    "Group(c, chain).pixels.segment(4, 9, reverse=True).segment(1, 5)": on_chain([1, 0]) + on_sn3218([5, 4]),
    "Channels(chain, range(3, 15)).pixels": on_chain(range(1, 5)),
    "Group(Channels(chain, range(6)), Channels(c, (9, 4, 1))).pixels": on_chain(range(2)) + [(9, 4, 1)],
    "Pixels(c, [(8, 0, 4), (1, 2, 3), (17, 5, 9), (7, 16, 6)])": [(8, 0, 4), (1, 2, 3), (17, 5, 9), (7, 16, 6)],
    "Pixels(Group(c, chain), [(17, 18, 19), (41, 0, 20)])": [(17, 18, 19), (41, 0, 20)],
}

BYTE = st.integers(0, 255)
COLOR = st.tuples(BYTE, BYTE, BYTE)
COLORS = st.lists(COLOR, min_size=1, max_size=5)
END = st.none() | st.integers(-9, 9)
SLICE = st.builds(slice, END, END, st.sampled_from([None, 2, -1, -3]))
OPERATIONS = st.one_of(
    st.tuples(st.just("rotate"), st.integers(-700, 700)),
    st.tuples(st.just("dim"), BYTE),
    st.tuples(st.just("gradient"), COLORS),
    st.tuples(st.just("paint"), COLORS, BYTE, st.sampled_from(["{}", "memoryview({})", "array('B', {})"])),
    st.tuples(st.just("fill"), COLOR),
    st.tuples(st.just("set"), st.integers(0, 299), COLOR, st.booleans()),
    st.tuples(st.just("one"), SLICE, COLOR, st.sampled_from(["tuple", "int", "text"])),
    st.tuples(st.just("each"), SLICE, BYTE, st.sampled_from(["{}", "iter({})", "[color.rgb(x) for x in {}]"])),
)


def spread(colors, count):
    def at(i):
        place = Fraction(i * (len(colors) - 1), max(count - 1, 1))
        low, high = colors[int(place)], colors[min(int(place) + 1, len(colors) - 1)]
        return tuple(int(a + (b - a) * (place % 1) + Fraction(1, 2)) for a, b in zip(low, high, strict=True))

    return [at(i) for i in range(count)]


def apply(pixels, name, *args):
    """Do an operation to a list, and return the code that does it to `p`."""
    n = len(pixels)
    match name, args:
        case "rotate", [places]:
            pixels[:] = [pixels[(i - places) % n] for i in range(n)]
            return f"p.rotate({places})"
        case "dim", [amount]:
            pixels[:] = [tuple(part * (256 - amount) // 256 for part in pixel) for pixel in pixels]
            return f"p.dim({amount})"
        case "gradient", [colors]:
            pixels[:] = spread(colors, n)
            return f"p.gradient(*{colors})"
        case "paint", [colors, seed, form]:
            indexes, entries = bytes((seed + 37 * i) % 256 for i in range(n)), spread(colors, 256)
            pixels[:] = [entries[i] for i in indexes]
            return f"p.paint(color.palette(*{colors}), {form.format(indexes)})"
        case "fill", [value]:
            pixels[:] = [value] * n
            return f"p.fill({value})"
        case "set", [i, value, negative]:
            pixels[i % n] = value
            return f"p[{i % n - n * negative}] = {value if i % 2 else int.from_bytes(bytes(value), 'big')}"
        case "one", [at, value, form]:
            pixels[at] = [value] * len(pixels[at])
            written = {"tuple": value, "int": f"0x{bytes(value).hex()}", "text": f"'#{bytes(value).hex()}'"}[form]
            return f"p[{at.start}:{at.stop}:{at.step}] = {written}"
        case "each", [at, seed, form]:
            pixels[at] = values = [(seed, i % 256, (seed + i) % 256) for i in range(len(pixels[at]))]
            return f"p[{at.start}:{at.stop}:{at.step}] = {form.format(values)}"


@pytest.fixture
def b(bench):
    b = bench("SN3218", "gamma=None")
    b.chain = b.rig.add_chain(models.M13551(8), 2)
    b.run(SET_UP)
    return b


@pytest.mark.parametrize("view", VIEWS)
def test_operations_do_what_they_do_to_a_list_and_touch_nothing_else(b, view):
    places = VIEWS[view]
    b.run(f"p = {view}")

    @settings(max_examples=15)
    @given(st.lists(OPERATIONS, min_size=3, max_size=8))
    def check(operations):
        channels = [i * 7 % 256 for i in range(942)]
        b.run(f"Group(c, chain, long)[:] = {bytes(channels)}")
        pixels = [tuple(channels[at] for at in place) for place in places]
        for operation in operations:
            code = apply(pixels, *operation)
            b.run(code)
            for place, pixel in zip(places, pixels, strict=True):
                for at, part in zip(place, pixel, strict=True):
                    channels[at] = part
            assert b.value("bytes(c.buf + chain.buf + long.buf)") == bytes(channels), code
        assert b.value("list(p)") == pixels

    check()


def test_three_levels_are_one_colour_and_any_other_sequence_is_several(b):
    b.run("p = c.pixels; p[0:3] = (255, 0, 0); p[3:6] = (0xFF0000, 'teal', 0xFF)")
    assert b.value("list(p)") == [(255, 0, 0)] * 4 + [(0, 128, 128), (0, 0, 255)]
    b.run("p[0:3] = [255, 0, 0]; p[3:] = 0.0, 127.6, 1; p[2:2] = 'red'")
    assert b.value("list(p)") == [(0, 0, 255), (0, 0, 0), (0, 0, 0)] + [(0, 128, 1)] * 3


@pytest.mark.parametrize(
    ("view", "lit"),
    [
        ("Channels(chain, range(12))", 2),
        ("Channels(Group(c, chain), range(21, 27))", 5),
        ("Channels(Channels(chain, range(3, 9)), range(3))", 5),
        ("Group(Channels(chain, (0,)), Channels(chain, (1, 2)))", 2),
        ("Channels(chain, (2, 1, 0))", 2),  # an order of the program's own is taken as red, green, blue
        ("Channels(chain, (1, 2, 3))", 1),  # and so are channels of two pixels
    ],
)
def test_whole_pixels_keep_their_chips_order(b, view, lit):
    b.run(f"{view}.pixels[0] = 'red'; chain.show()")
    assert [i for i, duty in enumerate(b.chain.light(0)) if duty] == [lit]


def test_whole_pixels_of_a_product_keep_its_order(b):
    b.run("from ledchips.products import GFXHAT\nChannels(GFXHAT(i2c), range(6)).pixels[1] = 'red'")
    assert b.light[:6] == [0, 0, 0, 0, 0, 255]


OPERATION_CALLS = ["rotate()", "dim(99)", "gradient('red', 'blue')", "paint(color.palette('teal'), bytes(8))"]


@pytest.mark.parametrize("call", OPERATION_CALLS)
def test_each_honours_auto_write(b, call):
    b.run("chain.pixels[0] = 'white'; chain.show(); p = chain.pixels.segment(0, 8)")
    before, count = b.chain.light(0), len(b.chain.frames)
    b.run(f"p.{call}")
    assert b.chain.light(0) == before
    b.run(f"p.auto_write = True; p.{call}")
    assert len(b.chain.frames) == count + 1 and b.chain.light(0) == b.value("list(chain)") != before


def test_any_amount_dims_to_black_in_the_end(b):
    b.run("p = c.pixels; p.fill('white')\nfor _ in range(255): p.dim(1)")
    assert not any(b.value("list(c)"))


def test_a_segment_has_just_the_chips_beneath_it(b):
    assert b.value("Group(c, chain).pixels.segment(6, 9).chips == (chain,)")


@pytest.mark.parametrize(
    ("code", "kinds", "message"),
    [
        ("p.paint(good, bytes(7))", "ValueError", "a byte for each of 8 pixels, not 7"),
        ("p.paint(good, [0] * 8)", "TypeError", "buffer of bytes"),
        ("p.paint(good, 'abcdefgh')", "TypeError", "buffer of bytes"),
        ("p.paint(good, array('H', range(8)))", "TypeError", "buffer of bytes"),
        ("p.paint(good, memoryview(array('H', range(8))))", "TypeError", "buffer of bytes"),
        ("p.paint(good[:-1], bytes(8))", "ValueError", "768 bytes"),
        ("p.paint(['red'] * 256, bytes(8))", "ValueError", "768 bytes"),
        ("p.paint(12345, bytes(8))", "ValueError", "768 bytes"),
        ("p.segment(0, 9)", "ValueError", "stop must be a whole number, 1 to 8"),
        ("p.segment(-1, 3)", "ValueError", "start must be a whole number, 0 to 7"),
        ("p.segment(4, 4)", "ValueError", "5 to 8"),
        ("p.rotate(0.5)", "TypeError", "whole number"),
        ("p.dim(256)", "ValueError", "0 to 255"),
        ("p.gradient()", "ValueError", "1 colour or more"),
        ("p.gradient('red', 'mauve')", "ValueError", "a colour must be"),
        ("p[:2] = [(1, 2, 3), (1, 2, 256)]", "ValueError", "a colour must be"),
        ("p[:2] = [(1, 2, 3), (1, 2, 2**32 + 3)]", "ValueError", "a colour must be"),
        ("p[:2] = [(1, 2, 3), (1, 2, 3, 4)]", "ValueError", "a colour must be"),
        ("p[:2] = (256, 0, 0)", "ValueError", "2 values"),
        ("color.palette()", "ValueError", "1 colour or more"),
        ("color.kelvin(999)", "ValueError", "1000 to 12000"),
    ],
)
def test_a_mistake_gets_a_clear_error_and_changes_nothing(b, code, kinds, message):
    b.run("p = chain.pixels; p.fill(0x010203); good = color.palette('red')")
    with raises(kinds, message):
        b.run(code)
    assert b.value("list(p)") == [(1, 2, 3)] * 8


@pytest.mark.parametrize(
    "code",
    [f"p.{call}" for call in OPERATION_CALLS]
    + ["p.fill(1)", "p[:] = 1", "p[:] = [(1, 2, 3)] * 8", "g[:] = bytes(42)", "g.fill(1)", "chain.fill(1)", "p.on()"]
    + ["fade.step()", "rainbow.step()"],
)
def test_no_kernel_gets_a_resized_buf(b, code):
    b.run("from ledchips.effects import Fade, Rainbow\ng = Group(c, chain); p = g.pixels.segment(2, 10)")
    b.run("fade, rainbow = Fade(p, 9), Rainbow(p); c.buf[:] = b'\\7' * 18; chain.buf[:] = b'\\7' * 3")
    with raises("ValueError", "buf must keep its length of 24, not 3"):
        b.run(code)
    assert b.value("bytes(c.buf + chain.buf)") == b"\7" * 21


def test_kelvin_is_the_colour_of_a_black_body():
    def parts(temperature):
        return tuple(color.kelvin(temperature).to_bytes(3, "big"))

    # A bulb, a neutral white and daylight, roughly as sRGB has them.
    for temperature, usual in {2700: (255, 174, 84), 4000: (255, 211, 163), 6500: (255, 249, 251)}.items():
        assert parts(temperature) == pytest.approx(usual, abs=6)
    blueness = [blue - red for red, _, blue in map(parts, range(1000, 12001, 100))]
    assert blueness == sorted(blueness) and blueness[0] == -255 and blueness[-1] > 50
