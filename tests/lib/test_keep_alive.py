"""`keep_alive`. `test_faults` has it under a failure at every byte, and `firmware/` on both targets."""

import pytest

from ledchips_tools import models
from ledchips_tools.sim.bus import Fault
from support import changes, raises

RED, GREEN, BLUE, DARK = [255, 0, 0], [0, 255, 0], [0, 0, 255], [0, 0, 0]
SET_UP = "from ledchips import Chip, Group, background\nerrors = []\n"


@pytest.fixture
def b(bench):
    b = bench("SN3218", "gamma=None")
    b.run(f"{SET_UP}c.on('green'); c.keep_alive(on_error=errors.append)")
    return b


class Unplugged:
    """Meanwhile the chip has no power."""

    def __init__(self, b):
        self.b = b

    def __enter__(self):
        self.chips = dict(self.b.bus.chips)
        self.b.bus.chips.clear()

    def __exit__(self, *_):
        self.b.model.power_cycle()
        self.b.bus.chips.update(self.chips)


@pytest.mark.parametrize("row", ["c", "Group(c)"])
def test_a_steady_light_comes_back_after_a_loss_of_power_that_no_write_noticed(bench, chip, row):
    b = bench(chip)
    b.run(f"{SET_UP}c.on(); c.layer(1)[0] = 0; {row}.keep_alive(0.5); time.sleep(0.1)")
    b.model.power_cycle()
    b.idle(0.35)
    assert not any(b.light)
    b.idle(0.1)
    assert b.light == [0] + [255] * (b.size - 1)


@pytest.mark.parametrize(
    "pending",
    [
        "c.fill(9)",
        "c.brightness = 1",
        "c.enabled = 1",
        "c.layer(1).fill(9)",
        "c.buf[0] = 0",
        "c.current = 42",
    ],
)
def test_the_light_never_changes_for_it(bench, chip, pending):
    b = bench(chip, "brightness=0.2")
    b.run(f"c.dither = True; c.on(100); c.auto_write = False; c.keep_alive(0.1); {pending}")
    before = b.light, b.model.milliamps(0)
    seen = b.watch(lambda: (b.light, b.model.milliamps(0)))
    b.idle(0.55)
    assert len(seen) >= 5 and all(state == before for state in seen)


def test_it_sends_nothing_before_the_first_show_or_in_sleep(bench, i2c_chip):
    b = bench(i2c_chip, "reset=False")
    assert b.traffic("c.keep_alive(0.1); time.sleep(0.5)") == []
    b.run("c.on(); c.sleep()")
    assert b.traffic("time.sleep(0.5)") == []


def test_not_even_the_constructor_needs_the_chip(bench):
    b = bench("IS31FL3193", made=False)
    with Unplugged(b):
        said = b.run("c = make(reset=False); c.keep_alive(); c.on('red'); c.blink('green'); time.sleep(3.1)")
    assert said.count("\n") == 1 and "IS31FL3193 at 0x68: no answer" in said
    seen = b.watch()
    assert b.run("time.sleep(2)") == "" and changes(seen)[-3:] == [GREEN, DARK, GREEN]


@pytest.mark.parametrize(
    ("code", "light"),
    [
        ("c.on('red')", RED),
        ("c[:3] = 1, 2, 3", [1, 2, 3]),
        ("c.enabled = 1", DARK),
        ("c.fade('blue', 0.3)", BLUE),
        ("c.fade('blue', 0.3, wait=True)", BLUE),
        ("c.flash('red', count=2)", GREEN),
        ("c.layer(1).on('red'); c.refresh(); c.wake()", RED),
        ("c.crossfade(0.3); c.on('blue')", BLUE),
    ],
)
def test_in_an_outage_nothing_raises_and_what_was_asked_for_stands(b, code, light):
    with Unplugged(b):
        assert b.run(f"{code}; time.sleep(2.5)") == ""
    b.idle(1.05)
    assert b.light[:3] == light and b.value("[type(error).__name__ for error in errors]") == ["OSError"]


def test_effects_keep_their_time_however_long_it_lasts(b):
    b.run("c.off(); e = c.fade(200, 10)")
    with Unplugged(b):
        b.idle(4)
    b.idle(2)
    assert b.light[0] == pytest.approx(120, abs=2) and b.value("e.running, e.error") == (True, None)


def test_a_glitch_is_mended_within_a_frame_or_so_whatever_its_period(b):
    b.run("c.keep_alive(60, on_error=errors.append)")
    for count, (code, light) in enumerate([("c.on('red')", RED), ("c[0] = 0", DARK)], 1):
        b.bus.fault = Fault(0)
        b.run(f"{code}; time.sleep(0.03)")
        assert (b.light[:3], b.value("len(errors)")) == (light, count)


def test_during_an_outage_only_the_background_writes_at_the_pace_of_its_retries(b):
    with Unplugged(b):
        b.run("c.pulse(); time.sleep(2)")
        assert b.traffic("for i in range(50): c.on(i); c.refresh()") == []
        assert len(b.traffic("c.pulse(); time.sleep(5)")) == 5


def test_sleep_and_deinit_still_raise_and_only_they(b):
    with Unplugged(b):
        for _ in range(2):
            with raises("OSError"):
                b.run("c.sleep()")
            b.run("c[0] = 9; c.enabled = 3; c.refresh()")
        with raises("OSError"):
            b.run("c.deinit()")
    assert b.traffic("time.sleep(3)") == []


def test_a_sleep_that_failed_is_sent_by_the_background(b):
    b.bus.fault = Fault(0)
    with raises("OSError"):
        b.run("c.sleep()")
    b.idle(0.05)
    assert not b.model.awake
    b.run("c.wake()")
    assert b.light[:3] == GREEN


def test_on_error_comes_once_for_each_chip_and_outage_and_may_use_the_leds_and_raise(b):
    other = b.rig.add(models.IS31FL3193())
    b.run("""
d = IS31FL3193(i2c); spare = M13551(Pin(2))
def on_error(error):
    errors.append(str(error)); spare.blink(); c.on("red")
    raise KeyError("its own")
Group(c, d).keep_alive(0.1, on_error=on_error)
""")
    for outages in (1, 2):
        with Unplugged(b):
            assert b.run("time.sleep(2)").count("on_error raised: KeyError") == 2
        b.idle(1.1)
        assert b.value("[sum(name in error for error in errors) for name in ('SN3218', 'IS31')]") == [outages] * 2
        assert b.light[:3] == RED and other.awake


def test_given_again_it_keeps_its_time(b):
    b.model.power_cycle()
    b.run("for _ in range(11): c.keep_alive(); time.sleep(0.1)")
    assert b.light[:3] == GREEN


@pytest.mark.parametrize("end", ["c.keep_alive(None)", "Group(c).keep_alive(None)", "c.deinit()", "make(reset=False)"])
def test_what_ends_it(b, end):
    b.run(end)
    assert b.traffic("time.sleep(3)") == [] and not b.session.timer_running()


def test_after_its_end_in_an_outage_errors_raise_again_and_the_next_show_sends_everything(b):
    with Unplugged(b):
        b.run("c.on('red'); c.keep_alive(None)")
        with raises("OSError"):
            b.run("c.show()")
    b.run("c.show()")
    assert b.light[:3] == RED


@pytest.mark.parametrize("code", ["c.stop()", "c.on('green')", "c.release()", "background.stop()"])
def test_what_does_not_end_it(b, code):
    b.run(code)
    b.model.power_cycle()
    b.idle(1.05)
    assert b.light[:3] == GREEN


def test_it_runs_from_update_too(b):
    b.run("background.use_timer(None); c.keep_alive(0.4); time.sleep(0.1)")
    assert b.value("background.update()") == pytest.approx(300, abs=10)
    b.model.power_cycle()
    b.run("time.sleep(1)")
    assert not any(b.light)
    b.run("background.update()")
    assert b.light[:3] == GREEN


def test_a_driver_of_the_programs_own(b):
    b.run("""
class Strip:
    pwm, sent, loose = bytearray(3), None, False
    def show(self):
        if self.loose:
            raise OSError(5)
        self.sent = list(self.pwm)
strip = Strip(); own = Chip(strip); own.keep_alive(on_error=errors.append)
strip.loose = True; own.on("red"); time.sleep(0.5); strip.loose = False; time.sleep(0.1)
""")
    assert b.value("strip.sent, len(errors)") == (RED, 1)
    b.run("Chip(strip); strip.sent = None; time.sleep(2)")
    assert b.value("strip.sent") is None


@pytest.mark.parametrize("arguments", ["0", "-1", "'1'", "1, on_error=5"])
def test_bad_arguments_are_refused(b, arguments):
    with raises("ValueError TypeError", "must be"):
        b.run(f"c.keep_alive({arguments})")


@pytest.mark.parametrize("runtime", ["micropython"])
def test_it_allocates_nothing(bench, chip):
    b = bench(chip)
    b.run("import micropython; c.keep_alive(0.02); e = c.pulse(period=0.2)")
    seen = b.watch()
    assert b.run("micropython.heap_lock(); time.sleep_ms(200); c[0] = 9; micropython.heap_unlock()") == ""
    assert len(changes(seen)) > 5 and b.value("e.error") is None


class TestA3193:
    @pytest.fixture
    def b(self, bench):
        b = bench("IS31FL3193", "gamma=None")
        b.run(f"{SET_UP}c.on('blue'); c.keep_alive(0.25, on_error=errors.append)")
        return b

    @pytest.mark.parametrize("program", ["breathe()", "ramp_up(2)", "ramp_down(2)"])
    def test_in_a_breath_or_a_ramp_it_gets_one_harmless_write(self, b, program):
        b.run(f"c.{program}")
        before = b.model.started, dict(b.model.live)
        assert len(b.traffic("time.sleep(1.6)")) == 6 and (b.model.started, b.model.live) == before

    def test_after_a_failure_it_gets_its_breath_back(self, b):
        b.run("c.breathe()")
        with Unplugged(b):
            b.idle(0.3)
        b.idle(1.06)
        assert b.model.mode == "breathe" and b.light == pytest.approx(BLUE, abs=10)

    @pytest.mark.parametrize(
        ("code", "light"),
        [("c.ramp_up(0.5)", BLUE), ("c.ramp_down(0.5)", DARK), ("c.breathe(); c.layer(1).on('red')", RED)],
    )
    def test_a_ramp_that_has_ended_and_a_breath_beneath_a_layer_count_as_steady(self, b, code, light):
        b.run(f"{code}; time.sleep(0.7)")
        seen = b.watch()
        b.idle(1)
        assert changes(seen) == [light]
        b.model.power_cycle()
        b.idle(0.3)
        assert b.light == light and b.model.awake

    def test_a_ramp_that_is_given_in_an_outage_is_played_whole_after_it(self, b):
        with Unplugged(b):
            b.run("c.ramp_up(1); time.sleep(0.9)")
        b.idle(0.8)
        assert b.light[2] == pytest.approx(195, abs=10)
