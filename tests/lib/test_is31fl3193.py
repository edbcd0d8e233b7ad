"""The 3193: the light after each byte, and the breath over time, in the datasheet's numbers."""

import pytest

from ledchips_tools import models
from support import raises

TIMES = [0, 0.13, 0.26, 0.52, 1.04, 2.08, 4.16, 8.32, 16.64, 33.28, 66.56]


@pytest.mark.parametrize("name", ["IS31FL3193", "SN3193"])
def test_it_resets_first_and_wakes_only_when_all_is_set(bench, name):
    b = bench(name)
    b.run("c.fill(255); c.enabled = 5; c.current = 42; c.mark = 1; c.ramp_up(0.13); time.sleep(1)")
    chip = b.model
    seen = b.watch(lambda: (chip.awake, chip.enabled, chip.current, chip.mode, chip.mark, any(b.light)))
    assert b.traffic("c = make()")[0] == "2f 00"
    assert {state for state in seen[1:] if state[0]} == {seen[-1]} == {(True, 7, 17.5, "steady", None, False)}


def test_the_bytes_of_a_frame(bench):
    b = bench("IS31FL3193", "gamma=None")
    assert b.traffic("c[2] = 255") == ["06 ff", "07 00"]
    assert b.traffic("c[:] = 1, 2, 3") == ["04 01 02 03", "07 00"]


def test_enables_change_all_at_once(bench):
    b = bench("IS31FL3193")
    b.run("c.fill(255); c.enabled = 0b011")
    seen = b.watch(lambda: tuple(b.light))
    b.run("c.enabled = 0b101")
    assert set(seen) == {(255, 255, 0), (255, 0, 255)} and b.light == [255, 0, 255]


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


def test_a_breath_starts_with_all_its_times_at_once(bench):
    b = bench("IS31FL3193")
    seen = b.watch(lambda: tuple(tuple(b.model.times(channel)) for channel in range(3)))
    sent = b.traffic("used = c.breathe(rise=1, hold=0.25, fall=2, off=0.5, delay=0.1)")
    assert b.value("used") == (1.04, 0.26, 2.08, 0.52, 0.13)
    assert set(seen) == {seen[0], ((0.13, 1.04, 0.26, 2.08, 0.52),) * 3}
    assert b.model.mode == "breathe" and sent.count("1c 00") == 1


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
    started = b.model.started
    sent = b.traffic("c.fill(9); c.current = 5; c.enabled = 3; c.mark = 1; c.brightness = 0.5")
    assert b.model.started == started and "1c 00" not in sent
    assert "1c 00" in b.traffic("c.breathe(8)")
    assert "1c 00" in b.traffic("c.sleep(); c.breathe(2); c.breathe(4); c.wake()")


def test_a_breath_that_is_given_again_carries_on_and_a_ramp_begins_anew(bench):
    b = bench("IS31FL3193")
    b.run("for _ in range(10): c.on(); c.breathe(); time.sleep(0.1)")
    assert b.light[0] > 235
    b.run("for _ in range(10): c.ramp_up(); time.sleep(0.1)")
    assert b.light[0] < 30


@pytest.mark.parametrize(("old", "new"), [((5, 7), (42, 1)), ((42, 1), (5, 7)), ((10, 3), (30, 4))])
@pytest.mark.parametrize("program", ["steady()", "ramp_up(0.13)"])
def test_the_current_and_the_enables_changed_together_never_break_the_budget(bench, old, new, program):
    b = bench("IS31FL3193", f"current={old[0]}")
    b.run(f"c.max_milliamps = 12; c.enabled = {old[1]}; c.on(); c.{program}; time.sleep(1)")
    drawn = b.watch(lambda: b.model.milliamps(b.rig.now))
    b.run("c.auto_write = False; c.current, c.enabled = {}, {}; c.show()".format(*new))
    assert 11.5 < drawn[-1] <= max(drawn) <= 12
