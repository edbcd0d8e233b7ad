"""The 3193: exact traffic and the breath over time, in the datasheet's numbers."""

import pytest

from ledchips_tools import models
from support import raises

TIMES = [0, 0.13, 0.26, 0.52, 1.04, 2.08, 4.16, 8.32, 16.64, 33.28, 66.56]


@pytest.mark.parametrize("name", ["IS31FL3193", "SN3193"])
def test_start_sleep_and_wake(bench, name):
    b = bench(name, made=False)
    times = [f"{register:02x} 00" for register in (0x0A, 0x0B, 0x0C, 0x10, 0x11, 0x12, 0x16, 0x17, 0x18)]
    start = ["2f 00", "03 10", "1d 07", *times, "01 00", "02 00", "04 00 00 00", "07 00", "1c 00", "00 20"]
    assert b.traffic("c = make()") == start
    assert b.traffic("c[2] = 255") == ["06 ff", "07 00"]
    assert b.traffic("c.enabled = 5") == ["1d 05", "07 00"]
    assert b.traffic("c.sleep()")[0] == "00 01"
    assert b.traffic("c.wake()")[-1] == "00 20"


@pytest.mark.parametrize("address", [0x68, 0x69, 0x6A, 0x6B])
def test_addresses(bench, address):
    b = bench("IS31FL3193", f"address={address}, gamma=None", model=models.IS31FL3193(address))
    b.run("c.pixels.fill(0x2080C8)")
    assert b.light == [0x20, 0x80, 0xC8]
    with raises("ValueError", f"use 0x{address:02X}"):
        b.run(f"IS31FL3193(i2c, address={address << 1})")


@pytest.mark.parametrize(("milliamps", "code"), [(42, 0b000), (10, 0b001), (5, 0b010), (30, 0b011), (17.5, 0b100)])
def test_currents(bench, milliamps, code):
    b = bench("IS31FL3193", f"current={milliamps}, gamma=None")
    b.run("c[0] = 0b10110101")
    assert b.model.live[0x03] == code << 2
    assert b.value("c.current, c.milliamps") == (milliamps, pytest.approx(milliamps * 181 / 256))


def test_changing_the_current_never_breaks_the_budget(bench):
    b = bench("IS31FL3193", "current=5")
    b.run("c.max_milliamps = 12; c.fill(255)")
    drawn = b.watch(lambda: b.model.milliamps(0))
    for milliamps in (42, 10, 30, 5, 17.5):
        b.run(f"c.current = {milliamps}")
        assert b.model.current == milliamps and drawn[-1] > 11.6
    assert max(drawn) <= 12


def test_breathe_writes_all_the_times_and_then_loads_them_once(bench):
    b = bench("IS31FL3193")
    sent = b.traffic("used = c.breathe(rise=1, hold=0.25, fall=2, off=0.5, delay=0.1)")
    assert b.value("used") == (1.04, 0.26, 2.08, 0.52, 0.13)
    times = ["0a 10", "0b 10", "0c 10", "10 64", "11 64", "12 64", "16 86", "17 86", "18 86"]
    assert sent == [*times, "02 20", "07 00", "1c 00"]


@pytest.mark.parametrize(
    ("name", "t", "times"),
    [("delay", 0, TIMES), ("rise", 1, TIMES[1:9]), ("hold", 2, TIMES[:9]), ("fall", 3, TIMES[1:9]), ("off", 4, TIMES)],
)
def test_every_time_in_the_tables_and_none_beyond(bench, name, t, times):
    b = bench("IS31FL3193")
    for seconds in times:
        assert seconds in b.value(f"c.breathe({name}={seconds})")
        assert [b.model.times(channel)[t] for channel in range(3)] == [seconds] * 3
    for seconds in (times[0] - 0.01, times[-1] + 0.01):
        with raises("ValueError", f"{name}, in seconds, must be {times[0]} to {times[-1]}"):
            b.run(f"c.breathe({name}={seconds})")


def test_times_for_each_channel_snap_to_the_nearest(bench):
    b = bench("IS31FL3193")
    assert b.value("c.breathe(rise=(0.19, 0.2, 12), delay=[0.06, 0.07, 50])") == (
        (0.13, 0.26, 8.32), 0, 1.04, 0, (0, 0.13, 66.56)
    )  # fmt: skip
    assert [b.model.times(channel)[:2] for channel in range(3)] == [[0, 0.13], [0.13, 0.26], [66.56, 8.32]]


def test_the_breath_and_its_mark_over_time(bench):
    b = bench("IS31FL3193")
    b.run("c.fill(255); c.mark = 1; c.breathe(rise=1.04, hold=0.26, fall=1.04, off=0.52)")
    at = {seconds: b.model.started + round(seconds * 1e9) for seconds in (0.52, 1.2, 1.82, 2.6, 2.86 + 1.2)}
    assert [b.model.light(now)[1] for now in at.values()] == pytest.approx([128, 255, 128, 0, 255], abs=1)
    assert [b.model.vbm(now) for now in at.values()] == [True, False, False, True, False]


def test_ramps_keep_the_mark_and_steady_ends_them(bench):
    b = bench("IS31FL3193")
    b.run("c.fill(255); c.mark = 2")
    assert (b.value("c.ramp_up(0.5)"), b.model.live[0x01], b.model.times(0)[:2]) == (0.52, 0x26, [0, 0.52])
    b.idle(5)
    assert b.light == [255] * 3
    assert (b.value("c.ramp_down(2)"), b.model.live[0x01], b.model.times(0)[:4]) == (2.08, 0x36, [0, 0.13, 0, 2.08])
    b.idle(5)
    assert b.light == [0] * 3
    b.run("c.mark = 0")
    assert (b.model.mode, b.model.mark, b.value("c.mark")) == ("ramp_down", 0, 0)
    b.run("c.steady(); c.mark = None")
    assert (b.light, b.model.live[0x01], b.model.live[0x02], b.value("c.mark")) == ([255] * 3, 0, 0, None)


def test_only_a_new_program_restarts_the_breath(bench):
    b = bench("IS31FL3193")
    b.run("c.breathe()")
    assert "1c 00" not in b.traffic("c.fill(9); c.current = 5; c.enabled = 3; c.mark = 1; c.brightness = 0.5")
    assert "1c 00" in b.traffic("c.breathe()")
    assert "1c 00" in b.traffic("c.sleep(); c.breathe(2); c.breathe(4); c.wake()")
