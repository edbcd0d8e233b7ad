"""`Chip`, on drivers of a program's own."""

import pytest

from support import GAMMA, raises

DRIVERS = """
import time
from ledchips import Chip, Group, effects
class Plain:
    def __init__(self, size):
        self.pwm, self.calls, self.sent, self.fails = bytearray(b"\\x07" * size), [], None, 0
    def show(self):
        self.note("show")
        self.sent = list(self.pwm)
    def note(self, call):
        self.calls.append(call)
        if self.fails:
            self.fails -= 1
            raise OSError(5)
class Full(Plain):
    channel_milliamps = 60
    def sleep(self): self.note("sleep")
    def wake(self): self.note("wake")
    def refresh(self): self.note("refresh")
    def deinit(self): self.note("deinit")
def calls(code):
    d.calls.clear()
    try:
        exec(code, globals())
    except OSError:
        pass
    return d.calls
"""


@pytest.fixture
def s(start, runtime):
    s = start(runtime)
    s.run(DRIVERS)
    return s


@pytest.mark.parametrize("size", [1, 3, 29, 30, 31, 64, 300])
def test_a_driver_of_any_length_starts_dark_and_gets_levels_and_verbs(s, size):
    s.run(f"d = Plain({size}); c = Chip(d)")
    assert s.value("d.calls, d.sent") == (["show"], [0] * size)
    s.run("c[-1] = 128")
    assert s.value("d.sent") == [0] * (size - 1) + [GAMMA[128]]
    s.run("c.max_milliamps = 1e6; c.fade(255, 0.1); time.sleep(0.2); c.layer(1)[0] = 0")
    assert s.value("d.sent, c.milliamps") == ([0] + [255] * (size - 1), pytest.approx(20 * (size - 1)))
    assert s.value("calls('c.show()')") == []


def test_its_options(s):
    s.run(
        "d = Plain(6); c = Chip(d, order='GRB', gamma=None, brightness=0.5, auto_write=False); c.pixels[1] = 200, 0, 50"
    )
    assert not any(s.value("d.sent"))
    assert s.value("c.show(), d.sent, repr(c)")[1:] == ([0, 0, 0, 0, 100, 25], "<Chip of Plain [0, 0, 0, 0, 200, 50]>")


def test_without_a_life_cycle_of_its_own_it_gets_dark_and_whole_frames(s):
    s.run("d = Plain(3); c = Chip(d); c.on()")
    for code, level in [("c.sleep()", 0), ("c.wake()", 255), ("c.refresh()", 255), ("c.deinit()", 0)]:
        assert s.value(f"calls({code!r}), d.sent") == (["show"], [level] * 3), code


def test_with_one_that_is_called(s):
    s.run("d = Full(3); c = Chip(d); c.on()")
    assert s.value("c.milliamps") == pytest.approx(180)
    for code, calls in [
        ("c.sleep(); c[0] = 1", ["sleep"]),
        ("c.wake()", ["show", "wake", "show"]),
        ("c.refresh()", ["refresh"]),
        ("d.fails = 1; c[0] = 200", ["show"]),
        ("c.show()", ["refresh"]),
        ("d.fails = 1; c.sleep()", ["sleep"]),
        ("c.wake()", ["refresh", "wake", "show"]),
        ("d.fails = 1; c.deinit()", ["deinit"]),
        ("c.deinit(); c.deinit()", ["deinit"]),
    ]:
        assert s.value(f"calls({code!r})") == calls, code


@pytest.mark.parametrize("pwm", ["[0, 0, 0]", "bytes(3)", "bytearray()", "__import__('array').array('H', [0] * 3)"])
def test_a_pwm_that_is_not_writable_bytes_is_refused(s, pwm):
    with raises("TypeError", "a driver has show(), and pwm"):
        s.run(f"d = Plain(3); d.pwm = {pwm}; Chip(d)")


def test_our_own_drivers_serve_too(bench, chip):
    b = bench(chip)
    module = {"SN3218": "sn3218", "SN3112": "sn3218", "M13551": "m13551"}.get(chip[:6], "is31fl3193")
    b.run(f"from ledchips import Chip\nassert isinstance(c, Chip); c.deinit()\nfrom ledchips.drivers.{module} import *")
    b.run("c = Chip(make()); c.on(255); c.sleep(); c[0] = 0; c.wake()")
    assert b.light == [0] + [255] * (b.size - 1)
    b.run("c.deinit()")
    assert not any(b.light)


@pytest.mark.parametrize("runtime", ["micropython"])
def test_a_frame_allocates_nothing(s):
    s.run("class Quiet:\n pwm = bytearray(90)\n def show(self): pass\nc = Chip(Quiet()); e = c.pulse(period=0.2)")
    s.run("import micropython; micropython.heap_lock(); time.sleep_ms(90); c.refresh(); micropython.heap_unlock()")
    assert s.value("e.error, Quiet.pwm[89] > 100") == (None, True)


def test_order_is_checked_at_once_and_in_either_case(s):
    with raises("ValueError", "order must be"):
        s.run("Chip(Plain(4), order='GRBW')")
    s.run("from ledchips import Channels\nd = Plain(3); Channels(Chip(d, order='grb'), range(3)).on('red')")
    assert s.value("d.sent") == [0, 255, 0]


POWERED = """
class Powered(Plain):
    "A strip behind a switch, which forgets its light when that is off."
    on, light = True, None
    def show(self):
        self.light = list(self.pwm) if self.on else None
    def sleep(self):
        self.on, self.light = False, None
    def wake(self):
        self.on = True
d = Powered(3)
"""


def test_a_driver_whose_wake_switches_the_power_on_gets_its_frame_after_that(s):
    s.run(f"{POWERED}c = Chip(d); c.on('red'); c.sleep(); c.wake()")
    assert s.value("d.light") == [255, 0, 0]


def test_a_driver_that_is_asleep_is_woken(s):
    s.run(f"{POWERED}d.sleep(); Chip(d).on('red')")
    assert s.value("d.light") == [255, 0, 0]


@pytest.mark.parametrize("size", [3, 40])
def test_enabled_works(s, size):
    s.run(f"d = Plain({size}); c = Chip(d); c.on(); everything = c.enabled; c.enabled = 1 | 1 << {size - 1}")
    assert s.value("d.sent, c.milliamps") == ([255] + [0] * (size - 2) + [255], pytest.approx(40))
    s.run("c.enabled = everything")
    assert s.value("d.sent") == [255] * size


def test_a_new_chip_on_a_driver_stops_the_old_ones_effects(s):
    s.run("d = Plain(3); other = Chip(Plain(3)).blink(); Chip(d).blink('red', 0.1); Chip(d).on('green')")
    assert s.value("calls('time.sleep(0.5)'), d.sent, other.running") == ([], [0, 255, 0], True)


def test_dark_is_what_the_gamma_table_makes_of_level_0(s):
    s.run("d = Plain(3); c = Chip(d, gamma=range(255, -1, -1))")
    for code, sent in [("", 255), ("c.on()", 0), ("c.sleep()", 255), ("c.wake()", 0), ("c.enabled = 0", 255)]:
        assert s.value(f"calls({code!r}), d.sent")[1] == [sent] * 3, code
    assert s.value("calls('c.enabled = 7; c.deinit()'), d.sent")[1] == [255] * 3


def test_without_an_order_the_drivers_own_is_used(bench):
    b = bench("M13551", made=False)
    b.run("from ledchips import Chip\nfrom ledchips.drivers import m13551\nd = m13551.M13551(pin(2), 4)")
    b.run("Chip(d).on('red')")
    assert b.light == [0, 0, 255] * 4
    b.run("Chip(d, order='RGB').on('red')")
    assert b.light == [255, 0, 0] * 4


@pytest.mark.parametrize("order", ["None", "'GRB'"])
def test_a_strip_of_four_bytes_a_pixel_is_refused_unless_its_channels_are_listed(s, order):
    with raises("ValueError", "bpp=4"):
        s.run(f"d = Plain(8); d.bpp = 4; Chip(d, order={order})")
    s.run("Chip(d, order=[(1, 0, 2), (5, 4, 6)]).on('red')")
    assert s.value("d.sent") == [0, 255, 0, 0] * 2
