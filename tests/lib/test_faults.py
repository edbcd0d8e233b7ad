"""The promise under a failed write, a loss of power and Ctrl-C."""

import contextlib
import itertools

import pytest

from ledchips_tools.models import Line
from ledchips_tools.sim import GuestError
from ledchips_tools.sim.bus import Fault
from support import AT_EACH_LINE, SDB, raises

SET_UP = "c.fill(40); c.enabled = 6"
OPERATIONS = [
    "c[1] = 200",
    "c[:2] = 90, 91",
    "c[::len(c) - 1] = 90, 91",
    "c.fill(250)",
    "c.brightness = 0.3",
    "c.gamma = None",
    "c.trim = 99, 200",
    "c.max_milliamps = 0.5",
    "c.enabled = 5",
    "c.sleep()",
    ("c.sleep(); c.fill(99); c.enabled = 3", "c.wake()"),
    "c.refresh()",
    ("c.sleep()", "c.refresh()"),
    "c.deinit()",
]
BREATHING = [
    "c.current = 5",
    "c.current = 42",
    "c.mark = 1",
    "c.breathe((1, 2, 4), 0.5, 2, 8, 0.25)",
    "c.ramp_up(4)",
    ("c.breathe()", "c.ramp_down(2)"),
    ("c.ramp_up()", "c.steady()"),
]


def operations(name):
    for operation in OPERATIONS + BREATHING * ("3193" in name):
        before, code = operation if isinstance(operation, tuple) else ("", operation)
        yield f"c = make(); {SET_UP}; {before}", code


def state(b):
    return dict(b.model.live), dict(b.model.held), b.model.sdb


@pytest.mark.parametrize(
    ("name", "bus", "sdb"),
    [
        ("SN3218", "machine", False),
        ("SN3112-09", "soft", True),
        ("SN3112-12", "busio", False),
        ("IS31FL3193", "machine", False),
        ("SN3193", "busio", True),
    ],
)
@pytest.mark.parametrize(("kind", "delivered"), [("nack", False), ("error", True), ("interrupt", True)])
def test_every_byte_of_every_operation_fails(bench, name, bus, sdb, kind, delivered):
    b = bench(name, bus=bus, sdb=sdb)
    for before, code in operations(name):
        b.run(before)
        length = sum(len(write.split()) + 1 for write in b.traffic(code))
        wanted = state(b), b.value("list(c)")
        assert length
        for byte in range(length):
            b.run(before)
            b.bus.fault = Fault(byte, kind, delivered)
            with raises(*("KeyboardInterrupt",) if kind == "interrupt" else ("OSError", f"{name[:6]}")):
                b.run(code)
            b.run("assert i2c.try_lock(); i2c.unlock(); c.show()" if bus == "busio" else "c.show()")
            assert (state(b), b.value("list(c)")) == wanted, (code, byte)


@pytest.mark.parametrize(("name", "sdb"), [("SN3218", True), ("IS31FL3193", False)])
@pytest.mark.parametrize(("kind", "delivered"), [("nack", False), ("error", True)])
@pytest.mark.parametrize("runtime", ["micropython"])
def test_with_keep_alive_the_background_mends_a_failure_at_every_byte(bench, name, sdb, kind, delivered):
    b = bench(name, sdb=sdb)
    for before, code in [*operations(name), (f"c = make(); {SET_UP}", "time.sleep(9.01)")]:
        if "deinit" in code:
            continue
        before += "\nerrors = []; c.keep_alive(9, on_error=errors.append)"
        b.run(before)
        length = sum(len(write.split()) + 1 for write in b.traffic(code))
        wanted = state(b), b.value("list(c)")
        for byte in range(length):
            b.run(before)
            b.bus.fault = Fault(byte, kind, delivered)
            with raises("OSError") if code == "c.sleep()" else contextlib.nullcontext():
                assert b.run(code) == ""
            assert b.value("time.sleep(0.2), len(errors), list(c)")[1:] == (1, wanted[1]), (code, byte)
            assert state(b) == wanted[0], (code, byte)


def test_every_byte_of_construction_fails(bench, i2c_chip):
    b = bench(i2c_chip, made=False)
    length = sum(len(write.split()) + 1 for write in b.traffic("make()"))
    wanted = state(b)
    for byte in range(length):
        b.run("make().fill(255)")
        b.bus.fault = Fault(byte)
        with raises("OSError"):
            b.run("make()")
        b.run("make()")
        assert state(b) == wanted


def test_going_back_to_the_last_good_frame_after_a_failure_is_sent_too(bench):
    b = bench("SN3218")
    b.bus.fault = Fault(5, delivered=True)  # the update arrives, and its acknowledge is lost
    with raises("OSError"):
        b.run("c[0] = 255")
    assert b.light[0] == 255
    b.run("c[0] = 0")
    assert b.light[0] == 0


@pytest.mark.parametrize(("bus", "errno"), [("machine", 5), ("soft", 19), ("busio", 19)])
def test_a_missing_chip_is_named_and_its_errno_kept(bench, bus, errno):
    b = bench("SN3193", bus=bus, made=False)
    b.bus.chips.clear()
    code = "try:\n make()\nexcept OSError as error:\n caught = error.errno, error.args[1]"
    b.run(code)
    assert b.value("caught") == (
        errno,
        "SN3193 at 0x6B: no answer: check its power, SDA, SCL, pull-ups, address and SDB",
    )


def test_a_short_count_is_an_io_error(bench):
    b = bench("SN3218")
    for code in ("c[0] = 255", "c.fill(255)"):
        b.run("c.fill(0)")
        b.bus.fault = Fault(2)
        with raises("OSError", "[Errno 5]"):
            b.run(code)


def test_an_error_without_an_errno_is_an_io_error(bench):
    b = bench("SN3218", made=False)
    with raises("OSError", "[Errno 5]"):
        b.run("class Vague:\n def writeto(self, address, data): raise OSError('timed out')\nSN3218(Vague())")


def test_a_bus_whose_writeto_returns_nothing_works(bench):
    b = bench("SN3218", made=False)
    b.run("class Quiet:\n def writeto(self, address, data): i2c.writeto(address, data)\nSN3218(Quiet()).fill(255)")
    assert b.light == [255] * 18


def test_a_lock_left_held_is_an_error_within_two_seconds(bench):
    b = bench("SN3218", bus="busio")
    b.run("i2c.try_lock()")
    start = b.rig.now
    with raises("OSError", "SN3218 at 0x54: the bus is locked: call i2c.unlock()"):
        b.run("c[0] = 255")
    assert 0.2e9 < b.rig.now - start < 2e9
    b.run("assert not i2c.try_lock(); i2c.unlock(); c.show()")
    assert b.light[0] == 255


@pytest.mark.parametrize("name", ["SN3218", "SN3112-09", "IS31FL3193"])
@pytest.mark.parametrize("sdb", [False, True])
def test_power_is_lost_after_every_byte_and_refresh_restores_all(bench, name, sdb):
    b = bench(name, sdb=sdb)
    countdown = []
    b.rig.on_change.append(lambda: countdown and countdown.pop() and b.model.power_cycle())
    for before, code in operations(name):
        if "deinit" in code:
            continue
        before += "c.current = 10; c.breathe(2)" * ("3193" in name and before.endswith("; "))
        b.run(before)
        length = len(" ".join(b.traffic(code)).split())
        b.run("c.refresh()")
        wanted = state(b)
        for byte in range(length):
            b.run(before)
            countdown[:] = [True] + [False] * byte
            b.run(code)
            assert not countdown
            b.run("c.refresh()")
            assert state(b) == wanted, (code, byte)


def test_refresh_does_not_blink_a_chip_that_kept_its_power(bench, chip):
    b = bench(chip)
    b.run("c.fill(255)")
    seen = b.watch()
    b.run("c.refresh()")
    assert seen and all(light == [255] * b.size for light in seen)


@pytest.mark.parametrize("sdb", [False, True])
def test_a_warm_restart_never_flashes_the_old_frame_or_42_ma(bench, i2c_chip, sdb):
    b = bench(i2c_chip, sdb=sdb)
    b.run("c.fill(255); c.sleep()")
    seen = b.watch(lambda: (any(b.light), b.model.awake and getattr(b.model, "current", 0) == 42))
    b.run("c = make()")
    assert set(seen) == {(False, False)} and b.model.awake


def test_a_frame_that_raising_sdb_brings_back_is_cut_short(bench):
    b = bench("SN3218", sdb=True)
    b.run(f"c.fill(255); Pin({SDB}).off()")  # as when the board is reset
    seen = b.watch(lambda: (b.rig.now, any(b.light)))
    b.run("make()")
    lit = [now for now, light in seen if light]
    assert next(now for now, light in seen if not light) - lit[0] < 200_000


@pytest.mark.parametrize("bus", ["machine", "busio"])
def test_sleeping_by_sdb_and_waking_to_new_levels(bench, i2c_chip, bus):
    b = bench(i2c_chip, bus=bus, sdb=True)
    b.run("c[0] = 255; c.sleep()")
    assert b.rig.pins[SDB] is Line.LOW
    assert b.traffic("c[0] = 0; c[1] = 255") == []
    seen, start = b.watch(), b.rig.now
    b.traffic("c.wake()")
    assert b.light[:2] == [0, 255] and not any(light[0] for light in seen)
    assert 5e6 <= b.bus.log[0].time - start <= 100e6
    b.run("c.deinit()")
    assert not b.model.sdb


def test_a_digitalinout_serves_as_sdb_and_stays_the_callers(bench):
    b = bench("SN3218", bus="busio", sdb=True, made=False)
    b.run(f"import digitalio\nio = digitalio.DigitalInOut(pin({SDB}))\nc = SN3218(i2c, sdb=io); c[0] = 255")
    assert b.light[0] == 255
    b.run("c.deinit()")
    assert b.rig.pins[SDB] is Line.LOW


@pytest.mark.parametrize("runtime", ["cpython"])
@pytest.mark.parametrize(("name", "bus"), [("SN3218", "machine"), ("IS31FL3193", "machine"), ("SN3112-09", "busio")])
def test_ctrl_c_at_every_line_leaves_the_old_state_or_the_new(bench, name, bus):
    b = bench(name, bus=bus)
    b.run(AT_EACH_LINE)
    for before, code in operations(name):
        if "fill" in code or ":" in code or "refresh" in code:  # a loop over levels may stop part way
            continue
        b.run(before)
        old = state(b)
        b.run(code)
        new = state(b)
        for line in itertools.count():
            b.run(before)
            try:
                b.run(f"at_line({line}, ctrl_c, {code!r})")
                break
            except GuestError as error:
                assert error.kind == "KeyboardInterrupt"
            b.run("c.deinit()" if "deinit" in code else "c.show()")
            assert state(b)[0] in (old[0], new[0]) or "wake" in code and not b.model.awake, (code, line)
        assert line > 5


@pytest.mark.parametrize("runtime", ["cpython"])
@pytest.mark.parametrize(("name", "bus"), [("SN3218", "machine"), ("IS31FL3193", "busio")])
@pytest.mark.parametrize("code", ["c[0] = 200", "c.fill(200)", "c.enabled = 3"])
@pytest.mark.parametrize("callback", ["c[2] = 255", "c.enabled = 5", "c.brightness = 0.5", "c.refresh()"])
def test_a_callback_at_every_line_leaves_the_chip_right(bench, name, bus, code, callback):
    b = bench(name, bus=bus)
    b.run(f"{AT_EACH_LINE}\ndef callback(): {callback}")
    for line in itertools.count():
        b.run("c = make(); c.fill(100)")
        if not b.value(f"at_line({line}, callback, {code!r})"):
            break
        assert b.light == b.described(), line
    assert line > 20
