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
