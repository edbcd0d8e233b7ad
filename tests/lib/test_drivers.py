"""Each driver, copied alone under another name. `firmware/` has the same on stock firmware."""

import importlib

import pytest

from ledchips_tools import library, models
from ledchips_tools.sim.bus import Fault
from support import GAMMA, IN_PAUSES, DriverBench, raises


@pytest.fixture
def alone(start, runtime):
    return lambda name, arguments="", runtime=runtime, **wiring: DriverBench(start, runtime, name, arguments, **wiring)


@pytest.mark.parametrize("driver", library.DRIVERS)
def test_its_gamma_table_is_the_datasheets_curve(driver):
    assert list(importlib.import_module(f"ledchips.drivers.{driver}").GAMMA) == GAMMA


@pytest.mark.parametrize("bus", ["machine", "soft", "busio"])
def test_levels_are_stored_through_gamma_and_sent_by_show(alone, chip, bus):
    b = alone(chip, bus=bus)
    assert b.value("len(c), [name for name in __import__('sys').modules if 'ledchips' in name]") == (b.size, [])
    assert b.traffic("c.fill(200); c[0] = 255; c[-1] = 1") == [] and not any(b.light)
    b.run("c.show()")
    assert b.light == [255] + [GAMMA[200]] * (b.size - 2) + [1]
    b.run("c[:] = range(100, 100 + len(c)); c[::-2] = bytes(len(range(len(c))[::2])); c.pwm[1] = 77; c.show()")
    wanted = [0 if (b.size - 1 - i) % 2 == 0 else GAMMA[100 + i] for i in range(b.size)]
    assert b.light == [wanted[0], 77, *wanted[2:]]


@pytest.mark.parametrize(("gamma", "duty"), [("None", 100), ("range(255, -1, -1)", 155)])
def test_another_gamma(alone, chip, gamma, duty):
    b = alone(chip, f"gamma={gamma}")
    b.run("c.fill(100); c.show()")
    assert b.light == [duty] * b.size


@pytest.mark.parametrize("runtime", ["micropython"])
def test_channel_milliamps_is_what_a_full_channel_draws(alone, chip):
    b = alone(chip)
    b.run("c[0] = 255; c.show()")
    assert b.value("c.channel_milliamps") == pytest.approx(b.model.milliamps(0), rel=0.005)


def test_show_sends_whatever_pwm_now_is(alone, chip):
    b = alone(chip, "gamma=None")
    b.run("size = len(c); c.fill(9); c.pwm = bytearray(size); c[1] = 7; c.show()")
    assert b.light == [0, 7] + [0] * (b.size - 2)
    for pwm in ("bytearray(size)", "memoryview(bytearray(size + 4))[2:-2]"):
        b.run(f"mine = c.pwm = {pwm}; c.fill(4); c[0] = 5; mine[2] = 6; c.show()")
        assert b.light == [5, 4, 6] + [4] * (b.size - 3)
    for length in (0, b.size - 1, b.size + 1):
        with raises("ValueError", f"pwm must keep its length of {b.size}, not {length}"):
            b.run(f"c.pwm = bytearray({length}); c.show()")
    assert b.light[:3] == [5, 4, 6]


def test_a_busio_lock_that_was_left_held_is_an_error_that_says_to_unlock(alone, i2c_chip):
    b = alone(i2c_chip, bus="busio", made=False)
    with raises("OSError", "the bus is locked: call i2c.unlock()"):
        b.run("i2c.try_lock(); i2c.scan(); make()")
    assert 0.2e9 < b.rig.now < 2e9
    b.run("assert not i2c.try_lock(); i2c.unlock(); c = make(); c.fill(255); c.show(); assert i2c.try_lock()")
    assert b.light == [255] * b.size


def test_without_auto_show_settings_wait_for_show(alone, i2c_chip):
    b = alone(i2c_chip)
    assert b.traffic("c.auto_show = False; c.fill(255); c.sleep(); c.enabled = 1; c.wake(); c.refresh()") == []
    b.run("c.show(0)")
    assert b.light == [255] + [0] * (b.size - 1)


def test_sleep_wake_refresh_and_deinit(alone, chip):
    b = alone(chip)
    b.run("c.fill(255); c.show(); c.sleep(); c[0] = 0; c.show()")
    assert not any(b.light)
    seen = b.watch()
    b.run("c.wake()")
    assert b.light == [0] + [255] * (b.size - 1) and not any(light[0] for light in seen)
    b.model.power_cycle()
    b.run("c.refresh()")
    assert b.light[1] == 255
    b.run("c.deinit(); c.deinit()")
    assert not any(b.light)
    for use in ("show", "wake", "refresh"):
        with raises("ValueError", "used after deinit()"):
            b.run(f"c.{use}()")


def test_it_starts_dark_at_its_first_write_whatever_the_chip_held(alone, i2c_chip):
    b = alone(i2c_chip)
    b.run("c.fill(255); c.enabled = 5")
    seen = b.watch()
    b.run("make()")
    assert not any(map(any, seen[1:])) and b.model.awake and b.model.enabled == 2**b.size - 1


def test_the_bytes_of_an_sn3218s_frames(alone):
    b = alone("SN3218")
    assert b.traffic("c[0] = 255; c.show()") == ["01 ff" + " 00" * 17 + " 3f 3f 3f 00"]
    assert b.traffic("c[17] = 255; c.show(1 << 17)") == ["12 ff", "16 00"]
    assert b.traffic("c.show(0)") == []


def test_with_no_reset_a_lit_chip_stays_lit(alone, i2c_chip):
    b = alone(i2c_chip)
    b.run("c.fill(255); c.show()")
    seen = b.watch()
    assert b.traffic("c = make(reset=False); c.fill(255)") == []
    b.run("c.show()")
    assert seen and all(light == [255] * b.size for light in seen)


def test_enabled(alone, i2c_chip):
    b = alone(i2c_chip)
    b.run("c.fill(255); c.enabled = 0b101")
    assert (b.light, b.value("c.enabled")) == ([255, 0, 255] + [0] * (b.size - 3), 0b101)


def test_a_3193_breathes_and_ramps(alone):
    b = alone("SN3193", "current=5")
    b.run("c.fill(255); c.mark = 1")
    assert b.value("c.breathe(1, 0.25, (0.1 + 0.03, 2, 4))") == (1.04, 0.26, (0.13, 2.08, 4.16), 0, 0)
    assert (b.model.mode, b.model.mark, b.model.current, b.model.times(2)[3]) == ("breathe", 1, 5, 4.16)
    assert b.value("c.ramp_down(0.5), c.mode") == (0.52, "ramp_down")
    b.idle(2)
    seen = b.watch()
    b.run("c.refresh(); c.sleep(); c.wake(); time.sleep(0.1); c.current = 42")
    assert not any(map(any, [*seen, b.light]))
    b.run("c.steady()")
    assert (b.light, b.model.current) == ([255] * 3, 42)


def test_a_3193_does_without_its_breath_or_its_update_while_they_are_suspended(alone):
    b = alone("IS31FL3193")
    b.run("c.fill(255); c.breathe(); c.suspend(breath=True)")
    assert (b.light, b.model.mode, b.value("c.mode, c.playing")) == ([255] * 3, "steady", ("breathe", False))
    b.run("c.suspend(); time.sleep(1.04)")
    started = b.model.started
    b.run("c.suspend(update=True); c[0] = 0; c.show(); c.ping()")
    assert b.light[0] > 240 and b.value("c.playing")
    b.run("c.suspend()")
    assert (b.light[0], b.model.mode, b.model.started) == (0, "breathe", started)


def test_a_3193s_breath_that_is_given_again_carries_on(alone):
    b = alone("IS31FL3193")
    b.run("c.fill(255)\nfor _ in range(10): c.breathe(); time.sleep(0.1)")
    assert b.light[0] > 235


def test_an_m13551_loads_only_the_back_end_that_it_uses(alone):
    b = alone("M13551")
    loaded = {name.partition(".")[2] for name in b.value("list(__import__('sys').modules)") if "lamp." in name}
    assert b.value("c.backend") == "python" and not loaded & {"_pio", "_rp2pio", "_thumb", "_viper", "_bitbang"}


@pytest.mark.parametrize("runtime", ["micropython"])
def test_a_frame_allocates_nothing(alone, chip):
    b = alone(chip)
    frames = "c.fill(9); c[0] = 255; c.pwm[1] = 7; c.show(); c.show(2); c.sleep(); c.wake(); c.refresh()"
    b.run(f"import micropython\nmicropython.heap_lock(); {frames}; micropython.heap_unlock()")
    assert b.light[:3] == [255, 7, 1]


BAD = [
    ("c[0] = 256", "0 to 255, not 256"),
    ("c[0] = -1", "0 to 255, not -1"),
    ("c[0] = 0.5", "must be an int"),
    ("c[0] = 'red'", "must be an int"),
    ("c.fill(None)", "0 to 255"),
    ("c[len(c)] = 1", "a channel must be 0 to"),
    ("c[:] = 5", "this slice takes"),
    ("c[:] = [1] * (len(c) + 1)", "this slice takes"),
    ("c[:3] = 1, 2, 256", "this slice takes 3 ints"),
    ("c[:3] = 1, 2, -1", "this slice takes 3 ints"),
    ("c[:3] = 'red'", "this slice takes 3 ints"),
    ("make(gamma=2.2)", "gamma takes 256"),
    ("make(gamma=bytes(255))", "gamma takes 256"),
]


def test_bad_input_is_refused_and_changes_nothing(alone, chip):
    b = alone(chip)
    own = {"M13551": [("type(c)(2)", "must be a pin"), ("make(freq=700_000)", "5000 to 660000")]}
    for code, message in BAD + own.get(chip, [("type(c)(0)", "must be a bus"), ("c.enabled = -1", "enabled must")]):
        with raises("ValueError TypeError IndexError", message):
            b.run(code)
        b.run("c.show()")
        assert not any(b.light), code


OPERATIONS = ["c.show()", "c.show(2)", "c.enabled = 5", "c.sleep()", "c.refresh()", "c.deinit()"]
BREATHING = ["c.current = 5", "c.mark = 1", "c.breathe((1, 2, 4))", "c.ramp_up()", "c.ramp_down()"]


@pytest.mark.parametrize("bus", ["machine", "busio"])
@pytest.mark.parametrize(("kind", "delivered"), [("nack", False), ("error", True), ("interrupt", True)])
@pytest.mark.parametrize("i2c_chip", ["SN3218", "SN3112-12", "SN3193"])  # the others differ only in a size or a name
def test_after_any_byte_fails_the_next_show_puts_the_chip_right(alone, i2c_chip, bus, kind, delivered):
    b = alone(i2c_chip, bus=bus)
    before = "c = make(); c.fill(40); c.show(); c[1] = 200"
    for code in OPERATIONS + BREATHING * ("3193" in i2c_chip):
        b.run(before)
        length = sum(len(write.split()) + 1 for write in b.traffic(code))
        wanted = dict(b.model.live)
        for byte in range(length):
            b.run(before)
            b.bus.fault = Fault(byte, kind, delivered)
            with raises(*("KeyboardInterrupt",) if kind == "interrupt" else ("OSError", f"{i2c_chip[:6]}")):
                b.run(code)
            b.run("c.show(0)")
            assert b.model.live == wanted, (code, byte)


@pytest.mark.parametrize("retry", ["c.deinit()", "make()"])
def test_an_m13551s_deinit_frees_its_pin_when_its_frame_is_cut_and_can_be_called_again(alone, retry):
    b = alone("M13551", bus="busio", model=models.M13551(2), first=IN_PAUSES)
    b.model.whole_frames = False
    b.run("c.fill(255); c.show(); time.sleep(0.01); pauses.append('raise TypeError')")
    with raises("TypeError"):
        b.run("c.deinit()")
    b.run(f"import digitalio\ndigitalio.DigitalInOut(pin(2)).deinit(); {retry}")
    assert not any(b.light)
