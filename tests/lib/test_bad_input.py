"""Bad input to every public entry gets a message with the cause, and changes and sends nothing."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support import raises

JUNK = st.sampled_from(["None", "'7'", "b'7'", "[]", "{}", "object()", "len", "1j"])
NOT_FINITE = st.sampled_from(["float('nan')", "float('inf')", "float('-inf')"])


def outside(low, high, margin=1):
    near = st.sampled_from([low - margin, high + margin])
    far = st.integers(max_value=int(low) - 1) | st.integers(min_value=int(high) + 1) | st.floats(high + margin, 1e30)
    return (near | far).map(repr) | NOT_FINITE


def without(strategy, *allowed):
    return strategy.filter(lambda text: text not in allowed)


def spoilt(good, length, bad):
    """Sequences with one bad item, or of another length."""
    one_bad = st.builds(
        lambda at, item: [good] * at + [item] + [good] * (length - 1 - at), st.integers(0, length - 1), bad
    )
    wrong_length = st.sampled_from([[good] * (length - 1), [good] * (length + 1)])
    return (one_bad | wrong_length).map(lambda items: "(" + "".join(item + "," for item in items) + ")")


LEVEL = outside(0, 255, 0.6) | JUNK
COLOR = (
    outside(0, 0xFFFFFF) | JUNK | spoilt("9", 3, LEVEL) | st.sampled_from(["'#ff88'", "'#ff88zz'", "'#+f_f00'", "0.5"])
)
ENDLESS = st.just("iter(Endless())")
OPTIONAL = without(JUNK, "None")
NOT_A_ROW = JUNK | st.just("i2c")

# The code, what goes in its blank, and what the message must say.
ENTRIES = [
    ("c[0] = {}", LEVEL, "0 to 255"),
    ("c.fill({})", LEVEL, " must be "),
    ("c.patience = {}", outside(0, 86400) | OPTIONAL, "0 to 86400"),
    ("c.layer({})", outside(1, 15) | JUNK | st.just("1.5"), "1 to 15"),
    ("g.pixels.layer({})", outside(1, 15) | JUNK, "1 to 15"),
    ("Chip({})", NOT_A_ROW, "a driver has"),
    ("c[1] = {}", st.sampled_from(["(1, 2, 3)", "[1, 2, 3]", "'red'", "0xFF8000"]), ".pixels"),
    ("c[{}] = 1", outside(-3, 2) | JUNK | st.just("1.0"), "0 to 2"),
    ("c[{}]", outside(-3, 2) | JUNK, "0 to 2"),
    ("c[:] = {}", spoilt("9", 3, LEVEL) | ENDLESS | st.just("5"), ""),
    ("c.brightness = {}", outside(0, 1, 0.001) | JUNK, "0.0 to 1.0"),
    ("c.gamma = {}", spoilt("9", 256, LEVEL) | ENDLESS | st.sampled_from(["'2.2'", "bytes(255)"]), "25"),
    ("c.trim = {}", LEVEL.map("[9, {}]".format) | ENDLESS | st.sampled_from(["[]", "[1] * 4", "9"]), " to "),
    ("c.max_milliamps = {}", outside(0, 1_000_000, 0.1) | OPTIONAL, "0 to 1000000"),
    ("c.enabled = {}", outside(0, 7) | JUNK | st.just("1.5"), "0 to 7"),
    ("c.current = {}", outside(5, 42) | JUNK | st.just("20"), "5, 10, 17.5, 30 or 42"),
    ("c.mark = {}", outside(0, 2) | OPTIONAL, "0 to 2"),
    ("c.breathe(2, 2, 2, 2, {})", outside(0, 66.56, 0.1) | JUNK | spoilt("1", 3, outside(0, 66.56)), "delay"),
    ("c.ramp_up({})", outside(0.13, 16.64, 0.01) | JUNK, "rise"),
    ("c.ramp_down({})", outside(0.13, 16.64, 0.01) | JUNK, "fall"),
    ("c.pixels[0] = {}", COLOR, "a colour must be"),
    ("c.pixels.fill({})", COLOR, "a colour must be"),
    ("c.pixels[{}] = 1, 2, 3", outside(-1, 0) | JUNK, "an index must be"),
    ("c.pixels[{}]", outside(-1, 0) | JUNK, "an index must be"),
    ("g.pixels[:] = {}", spoilt("9", 5, COLOR), ""),
    ("g.pixels.brightness = {}", outside(0, 1, 0.001) | JUNK, "0.0 to 1.0"),
    ("g[:] = {}", spoilt("9", 15, LEVEL), ""),
    ("g[{}] = 1", outside(-15, 14) | JUNK, "0 to 14"),
    (
        "Pixels(c, {})",
        JUNK | st.sampled_from(["'RGG'", "'RGBW'", "[(0, 1, 3)]", "[(0, 1)]", "[(0, 1, -1)]", "[0]"]),
        "",
    ),
    ("Pixels({})", NOT_A_ROW | st.just("c.pixels"), "a chip"),
    ("Group(c, {})", NOT_A_ROW | st.just("c.pixels"), "chip"),
    ("Channels(c, [0, {}])", outside(0, 2) | JUNK, "0 to 2"),
    ("Channels(c, [0]).bar({})", outside(0, 1, 0.001) | JUNK, "0.0 to 1.0"),
    ("PWMChannel(c, 0).duty_cycle = {}", outside(0, 65535) | JUNK, "0 to 65535"),
    ("SN3218({})", JUNK | st.sampled_from(["Pin(4)", "0"]), "must be a bus"),
    ("SN3218(i2c, sdb={})", OPTIONAL | st.sampled_from(["i2c", "4"]), "sdb must be a pin"),
    ("SN3218(i2c, rext={})", outside(2000, 1_000_000) | JUNK | st.just("3.3"), "2000 to 1000000"),
    ("SN3112(i2c, channels={})", outside(9, 12) | JUNK | st.just("10"), "9 or 12"),
    ("IS31FL3193(i2c, address={})", outside(0x68, 0x6B) | JUNK, "0x68 to 0x6B"),
    ("IS31FL3193(i2c, current={})", outside(5, 42) | JUNK, "17.5"),
    ("IS31FL3193(i2c, brightness={})", outside(0, 1, 0.001) | JUNK, "0.0 to 1.0"),
    ("M13551({})", JUNK | st.sampled_from(["i2c", "2"]), "pin must be a pin"),
    ("M13551(Pin(2), {})", outside(1, 4096) | JUNK | st.just("2.5"), "1 to 4096"),
    ("M13551(Pin(2), freq={})", outside(5000, 660_000) | JUNK, "5000 to 660000"),
    ("M13551(Pin(2), latch_us={})", outside(400, 1_000_000) | JUNK, "400 to 1000000"),
    ("M13551(Pin(2), oe={})", OPTIONAL, "oe must be a pin"),
    ("M13551(Pin(2), backend={})", OPTIONAL, "['python']"),
    ("gamma.table({})", outside(0.1, 10, 0.05) | JUNK, "0.1 to 10"),
    ("color.hsv({})", JUNK | NOT_FINITE, "hue"),
    ("color.hsv(0, {})", LEVEL, "0 to 255"),
    ("color.hsv(0, 0, {})", LEVEL, "0 to 255"),
    ("color.blend(0, {}, 0)", COLOR, "a colour must be"),
    ("color.blend(0, 0, {})", LEVEL, "0 to 255"),
    ("Fade({}, 0)", NOT_A_ROW, "a chip"),
    ("Fade(c, {})", without(LEVEL, "None"), " must be "),
    ("Fade(c.pixels, {})", without(COLOR, "None"), "a colour must be"),
    ("Fade(c, 0, {})", outside(0, 86400) | JUNK, "0 to 86400"),
    ("Fade(c, 0, channels=[{}])", outside(0, 2) | JUNK, "0 to 2"),
    ("Blink(c, period={})", outside(0.001, 86400, 0.001) | JUNK, "0.001 to 86400"),
    ("Blink(c, duty={})", outside(0, 1, 0.001) | JUNK, "0.0 to 1.0"),
    ("Blink(c, count={})", outside(1, 1_000_000) | OPTIONAL, "1 to 1000000"),
    ("Blink(c).start({})", OPTIONAL, "machine.Timer"),
    ("Breathe(c, steps={})", outside(32, 64) | OPTIONAL, "32, 64"),
    ("Chase(c, tail={})", outside(0, 2) | JUNK, "0 to 2"),
    ("Rainbow({})", NOT_A_ROW, "a chip"),
    ("Rainbow(c, spread={})", JUNK | NOT_FINITE, "spread"),
    ("c.dither = {}", outside(0, 1) | JUNK, "True or False"),
    ("c.gamma = {}", outside(0.1, 10, 0.05), "0.1 to 10"),
    ("c.pixels = {}", COLOR, "a colour must be"),
    ("c.pixels.dim({})", LEVEL, "0 to 255"),
    ("c.pixels.rotate({})", JUNK | NOT_FINITE, "whole number"),
    ("c.pixels.gradient(0, {})", COLOR, "a colour must be"),
    ("g.pixels.segment(0, {})", outside(1, 5) | JUNK, "1 to 5"),
    ("color.kelvin({})", outside(1000, 12000) | JUNK, "1000 to 12000"),
    ("c.on({})", without(LEVEL, "None"), " must be "),
    ("c.fade(9, {})", outside(0, 86400) | JUNK, "0 to 86400"),
    ("g.blink(duty={})", outside(0, 1, 0.001) | JUNK, "0.0 to 1.0"),
    ("g.pixels.pulse({})", without(COLOR, "None", "0.5"), "a colour must be"),
    ("Blink(c).period = {}", outside(0.001, 86400, 0.001) | JUNK, "0.001 to 86400"),
    ("Blink(c.pixels).color = {}", without(COLOR, "None"), "a colour must be"),
    ("Cycle(c.pixels, [0, {}])", without(COLOR, "None"), "a colour must be"),
    ("Twinkle(c, {})", without(COLOR, "None"), "a colour must be"),
    ("Twinkle({})", NOT_A_ROW, "a chip"),
    ("Fire({})", NOT_A_ROW, "a chip"),
    ("Sequence({})", JUNK, "effect"),
    ("Sequence(Blink(c), count={})", outside(1, 1_000_000) | OPTIONAL, "1 to 1000000"),
    ("Together({})", JUNK, "effect"),
    ("BreatheColors({}, [1], Pin(10))", NOT_A_ROW | st.just("g"), "not"),
    ("BreatheColors(c, [1, {}], Pin(10))", COLOR, "a colour must be"),
    ("BreatheColors(c, [1], {})", JUNK, "must be a pin"),
    ("BreatheColors(c, [1], Pin(10), rise={})", outside(0.13, 16.64, 0.01) | JUNK, "rise"),
]

SET_UP = """
from ledchips import Chip, Group, Channels, PWMChannel, color, gamma
from ledchips.effects import *
class Endless:
    def __getitem__(self, i): return 1
c[:] = 10, 20, 30
chain = M13551(Pin(2), 4)
g = Group(c, chain)
def state():
    return list(g), c.brightness, chain.brightness, c.gamma, c.trim, c.max_milliamps, c.enabled, c.current, c.mark
"""


@pytest.mark.parametrize(("code", "bad", "message"), ENTRIES, ids=[entry[0] for entry in ENTRIES])
def test_bad_input(bench, code, bad, message):
    b = bench("IS31FL3193")
    b.run(SET_UP)
    before, sent = b.value("state()"), []
    b.bus.on_transfer.append(sent.append)
    b.rig.on_pin.append(lambda *edge: sent.append(edge))

    @given(bad)
    def check(value):
        with raises("ValueError TypeError IndexError", message):
            b.run(code.format(value))
        b.run("g.show()")
        assert (b.value("state()"), sent) == (before, [])

    check()


def test_each_kind_of_mistake_has_its_exception(bench):
    b = bench("SN3218")
    for kind, codes in {
        "ValueError": ["c[0] = 256", "c[0] = float('nan')", "c[:2] = [1]", "c.pixels[0] = 1, 2", "c.pixels[0] = -1"],
        "TypeError": ["c[0] = None", "c[0] = 1, 2, 3", "c['a']", "c[:2] = 1", "c.pixels[0] = None"],
        "IndexError": ["c[18]", "c[-19] = 0", "c.pixels[6] = 1, 2, 3", "c.pixels[-7] = 1, 2, 3"],
    }.items():
        for code in codes:
            with raises(kind):
                b.run(code)


def test_use_after_deinit(bench, chip):
    b = bench(chip, "auto_write=False")
    b.run(
        "from ledchips import Group\nfrom ledchips.effects import Fade\n"
        "p, g, f = c.pixels, Group(c), Fade(c, 9); c.deinit()"
    )
    uses = [
        "c[0] = 1",
        "c[:1] = [1]",
        "c.fill(1)",
        "c.show()",
        "c.sleep()",
        "c.wake()",
        "c.refresh()",
        "c.gamma = None",
    ]
    uses += ["c.brightness = 1", "c.trim = None", "c.max_milliamps = 1", "p[0] = 1, 2, 3", "p[0] = 1", "p.fill(1)"]
    uses += ["p.show()", "g[0] = 1", "g.fill(1)", "f.step()", "Pixels(c)"] + ["c.enabled = 1"] * (chip != "M13551")
    uses += ["c.current = 5", "c.mark = 0", "c.breathe()", "c.ramp_up()", "c.steady()"] * ("3193" in chip)
    for use in uses:
        b.bus.log.clear()
        with raises("ValueError", "used after deinit()"):
            b.run(use)
        assert not b.bus.log and not any(b.value("list(c)"))


@pytest.mark.parametrize("change", [-1, 1])
def test_a_resized_buf_is_refused(bench, chip, change):
    b = bench(chip)
    with raises("ValueError", f"buf must keep its length of {b.size}"):
        b.run(f"c.buf[:] = b'\\xff' * {b.size + change}; c.show()")
    assert not any(b.light)
