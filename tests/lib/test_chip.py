"""The members that every chip has."""

import pytest

from ledchips_tools import library
from support import GAMMA, expected, raises


def test_starts_awake_and_dark_and_lights_at_once(bench, chip):
    b = bench(chip)
    assert b.value("len(c), list(c), type(c.buf).__name__") == (b.size, [0] * b.size, "bytearray")
    assert b.light == [0] * b.size
    b.run("c[0] = 255; c[-1] = 128")
    assert b.light == [255] + [0] * (b.size - 2) + [74]
    assert b.value("c[0], c[-1], c[len(c) - 1]") == (255, 128, 128)


def test_indexes_and_slices_are_a_lists(bench):
    b = bench("SN3112-09", "gamma=None")
    assert b.run("""
ends = (None, -20, -9, -4, -1, 0, 2, 8, 9, 20)
for start in ends:
    for stop in ends:
        for step in (None, 2, -1, -4):
            twin = list(range(9))
            c[:] = twin
            assert c[start:stop:step] == [twin[i] for i in range(9)[start:stop:step]]
            at = c[start:stop:step]
            c[start:stop:step] = [100 + i for i in at]
            assert list(c) == [i + 100 * (i in at) for i in range(9)]
c[:] = range(9)
print(c[::-4], c[-2:], c[5:2], c[-20:2])
""") == "[8, 4, 0] [7, 8] [] [0, 1]\n"  # fmt: skip


@pytest.mark.parametrize(
    "frame",
    [
        "[1, 2, 3]",
        "(1, 2, 3)",
        "b'\\1\\2\\3'",
        "array('H', [1, 2, 3])",
        "(i + 1 for i in range(3))",
        "[0.6, 2.4, 0.3 * 10]",
    ],
)
def test_a_frame_is_any_iterable(bench, frame):
    b = bench("IS31FL3193", "gamma=None")
    b.run(f"from array import array\nc[:] = {frame}")
    assert b.light == [1, 2, 3]


def test_floats_are_rounded(bench):
    b = bench("IS31FL3193")
    assert (
        b.run("c[0] = 255.4; c[1] = -0.4; c[2] = 99.6; print(list(c)); c.fill(7.7); print(c[0])")
        == "[255, 0, 100]\n8\n"
    )


@pytest.mark.parametrize(
    "change",
    ["c[1] = 9", "c[:2] = 90, 80", "c.fill(30)", "c.brightness = 0.5", "c.gamma = None", "c.trim = [99]"]
    + ["c.max_milliamps = 3", "c.pixels[0] = 1, 2, 3", "c.pixels.fill(0x102030)"],
)
def test_each_assignment_is_one_show_or_waits_for_one(bench, change):
    b = bench("M13551")
    b.run("c.fill(200)")
    assert b.traffic(change) == [96]
    shown = b.light
    b.run("c = make(auto_write=False); c.fill(200); c.show()")
    assert b.traffic(change) == []
    assert b.traffic("c.show()") == [96]
    assert b.light == shown


def test_an_unchanged_frame_sends_nothing(bench, chip):
    b = bench(chip)
    b.run("c.fill(5)")
    assert b.traffic("c.show(); c.fill(5); c[0] = 6; c.wake(); c.brightness = 1") == []  # 5 and 6 are both PWM 1


def test_buf_is_written_directly(bench, chip):
    b = bench(chip)
    assert b.traffic("c.buf[1] = 255") == []
    b.run("c.show()")
    assert b.light[:3] == [0, 255, 0]


def test_brightness_then_gamma_then_trim(bench, chip):
    b = bench(chip, "brightness=0.5")
    b.run("c.fill(200)")
    assert b.light == [GAMMA[100]] * b.size
    b.run("c.trim = 255, 127")
    assert b.light[:3] == [47, 24, 47]
    assert b.value("c[0], c.brightness, c.trim") == (200, 0.5, (255, 127))
    b.run("c.gamma = None; c.trim = None; c.brightness = 1")
    assert b.light == [200] * b.size
    b.run("c.gamma = list(range(255, -1, -1))")
    assert b.light == [55] * b.size


def test_a_full_level_stays_lit_until_brightness_is_zero(bench):
    b = bench("IS31FL3193", "brightness=0.01")
    b.run("c[:] = 0, 1, 255")
    assert b.light == [0, 0, 1]
    b.run("c.brightness = 0")
    assert b.light == [0, 0, 0]


def test_sleep_keeps_the_levels_and_those_set_meanwhile(bench, chip):
    b = bench(chip)
    b.run("c[0] = 255; c.sleep()")
    assert b.traffic("c[1] = 255; c.show(); c.sleep()") == []
    assert (any(b.light), b.value("c.milliamps")) == (False, 0)
    b.run("c.wake()")
    assert b.light[:3] == [255, 255, 0]


def test_sleep_shuts_down_at_its_first_write_and_wake_lights_only_when_all_is_set(bench, i2c_chip):
    b = bench(i2c_chip)
    b.run("c.fill(255); c.auto_write = False; c.fill(99); c.enabled = 3")
    seen = b.watch(lambda: (b.model.awake, *b.light))
    b.run("c.sleep(); c.fill(128); c.enabled = 5; c.show()")
    assert len(seen) > 1 and not any(map(any, seen[1:]))
    b.run("c.wake()")
    assert {state for state in seen[1:] if any(state)} == {(True, 74, 0, 74, *[0] * (b.size - 3))}


def test_sleep_is_dark_even_if_gamma_lights_level_zero(bench, chip):
    b = bench(chip, "gamma=bytes([9] * 256)")
    b.run("c.sleep()")
    assert not any(b.light)


def test_with_ends_dark_and_shut_down(bench, chip):
    b = bench(chip)
    with raises("ZeroDivisionError"):
        b.run("with c as same:\n assert same is c\n c.fill(255)\n 1 / 0")
    assert not any(b.light) and not getattr(b.model, "awake", False)
    assert b.traffic("c.deinit()") == []


def test_dropping_the_driver_leaves_the_light(bench, chip):
    b = bench(chip)
    b.run("c.fill(255); del c; import gc; gc.collect()")
    assert b.light == [255] * b.size


def test_milliamps_is_the_shown_frames(bench, chip):
    b = bench(chip, "auto_write=False")
    b.run("c[:3] = 255, 200, 90; c.enabled = 0b101; c.show(); c.fill(255); c.enabled = 7; c.current = 42")
    assert b.value("c.milliamps") == pytest.approx(b.model.milliamps(0))


@pytest.mark.parametrize("fraction", [0, 0.02, 0.1, 0.5, 0.99])
def test_a_frame_over_budget_is_scaled_evenly(bench, chip, fraction):
    b = bench(chip, "gamma=None")
    b.run("c[:] = [255 - 9 * i for i in range(len(c))]")
    full, budget = b.light, fraction * b.model.milliamps(0)
    one_count = b.model.milliamps(0) / sum(full)
    b.run(f"c.max_milliamps = {budget}")
    assert min(0.97 * budget, budget - one_count) <= b.model.milliamps(0) <= budget
    assert all(abs(now - fraction * was) < 1.5 for now, was in zip(b.light, full, strict=True))
    assert b.value("list(c), c.max_milliamps") == (full, budget)
    b.run("c.max_milliamps = None")
    assert b.light == full


def test_a_frame_within_budget_is_untouched_and_disabled_outputs_are_free(bench):
    b = bench("SN3218")
    b.run("c.max_milliamps = 50; c.enabled = 0b11; c.fill(255)")
    assert b.light == expected([255] * 18, enabled=0b11)
    drawn = b.watch(lambda: b.model.milliamps(0))
    b.run("c.enabled = 0x3FFFF")
    assert 48.5 < drawn[-1] <= max(drawn) <= 50


def test_alike_channels_stay_alike_under_a_generous_budget(bench):
    b = bench("SN3218")
    b.run("c.fill(255); c.max_milliamps = 100")
    assert b.light == [61] * 18


def test_repr(bench):
    assert bench("SN3193").run("c[1] = 7; print(repr(c))") == "<SN3193 at 0x6B [0, 7, 0]>\n"
    assert bench("M13551").run("print(repr(c))") == f"<M13551 x4 on Pin(GPIO2) by python {[0] * 12}>\n"


def test_the_package_loads_only_what_is_named(start, runtime):
    s = start(runtime)
    s.run("import sys, machine, ledchips\nfrom ledchips import IS31FL3218\nc = IS31FL3218")
    loaded = set(s.value("list(sys.modules)"))
    assert {name for name in library.PUBLIC if f"ledchips.{name}" in loaded} == {"gamma", "sn3218", "drivers"}
    assert {name for name in loaded if name.startswith("ledchips.drivers.")} == {"ledchips.drivers.sn3218"}
    assert s.value("len(ledchips.gamma.DEFAULT), hasattr(ledchips, 'nothing'), hasattr(ledchips, '__wrapped__')") == (
        256,
        False,
        False,
    )
    s.run("dir(ledchips); from ledchips import Group, Channels, PWMChannel")
    s.run("from ledchips import " + ", ".join(library.PUBLIC))
    with raises("ImportError AttributeError", "SN9999"):
        s.run("from ledchips import SN9999")
