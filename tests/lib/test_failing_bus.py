"""A bus that fails while effects run, or as a chip is put away. `test_faults` has a failure at every byte."""

import pytest

from effect_support import IMPORTS
from ledchips_tools import models
from ledchips_tools.models import Line
from ledchips_tools.sim.bus import Fault
from support import SDB, raises

GREEN = [0, 255, 0]


@pytest.fixture
def b(bench):
    b = bench("SN3218", "gamma=None")
    b.run(f"{IMPORTS}from ledchips import Channels, Group")
    return b


@pytest.mark.parametrize("members", ["c, d", "d, c"])
@pytest.mark.parametrize("row", ["g", "g.layer(1)"])
@pytest.mark.parametrize(
    "story",
    [
        "unplug(); attempt(lambda: ROW.flash('red'))",
        "unplug(); attempt(lambda: ROW.flash('red', wait=True))",
        "ROW.flash('red', 9); unplug(); time.sleep(7)",
        "ROW.flash('red', 0.1, count=None); unplug(); time.sleep(2)",
        "f = ROW.flash('red', 9); unplug(); f.stop()",
        "ROW.flash('red', 9); unplug(); effects.stop()",
        "ROW.flash('red', 9); unplug(); attempt(d.deinit)",
        "g.layer(1).blink('red', 0.1, count=99); unplug(); time.sleep(2)",
    ],
)
def test_a_healthy_chip_gets_its_light_back_however_a_flash_ends(b, members, row, story):
    b.rig.add(models.IS31FL3193())
    b.run("""
class Cable:
    def writeto(self, address, data):
        return i2c.writeto(address + self.loose, data)
    loose = 0
def unplug():
    Cable.loose = 1
def attempt(call):
    try:
        call()
    except OSError:
        return
    assert False
d = IS31FL3193(Cable())
""")
    b.run(f"g = Group({members}); g.on('green'); {story.replace('ROW', row)}")
    assert b.light == GREEN * 6


@pytest.mark.parametrize("bus", ["machine", "busio"])
@pytest.mark.parametrize("call", ["sleep", "deinit"])
def test_on_a_stuck_bus_sdb_still_darkens_the_chip(bench, i2c_chip, bus, call):
    b = bench(i2c_chip, bus=bus, sdb=True)
    b.run("c.on()")
    b.bus.fault = Fault(0, "error")
    seen = b.watch(lambda: b.rig.pins[SDB])
    with raises("OSError"):
        b.run(f"c.{call}()")
    assert not any(b.light) and (Line.LOW in seen or b.rig.pins[SDB] is Line.LOW)
    b.run(f"c.{call}()")
    assert not b.model.awake and not b.model.sdb


def test_a_failing_chip_is_tried_once_in_a_frame_however_many_effects_it_has(b):
    b.run("""
class Stuck:
    stuck = False
    def writeto(self, address, data):
        if not self.stuck:
            return i2c.writeto(address, data)
        time.sleep_ms(50)
        raise OSError(110)
effects.use_timer(None)
c = SN3218(Stuck()); c.patience = None
running = [Channels(c, [i]).pulse(period=0.3) for i in range(18)]
Stuck.stuck = True
time.sleep(0.1)
def stall():
    start = time.ticks_ms()
    effects.update()
    taken = time.ticks_diff(time.ticks_ms(), start)
    time.sleep_ms(620)
    return taken
""")
    assert b.value("[stall() for _ in range(2)]") == pytest.approx([55] * 2, abs=5)


def unplugged(b, seconds):
    """What is printed while the chip has no power, and when each write was tried."""
    chips, start = dict(b.bus.chips), b.rig.now
    b.bus.chips.clear()
    b.bus.log.clear()
    said = b.run(f"time.sleep({seconds})")
    b.bus.chips.update(chips)
    b.model.power_cycle()
    return said, [(transfer.time - start) / 1e9 for transfer in b.bus.log]


@pytest.mark.parametrize("patience", [None, 10])
def test_with_patience_the_heartbeat_returns_and_the_error_is_printed_once(b, patience):
    b.run(f"c.patience = {patience}; e = c.blink('green', 0.2); time.sleep(0.05)")
    for _ in range(2):
        said, tries = unplugged(b, 5.5)
        assert said.startswith("ledchips: trying again once a second: OSError") and said.count("\n") == 1
        assert len([time for time in tries if time > 1.2]) == 4 and len(tries) > 40
        seen = b.watch()
        assert b.run("time.sleep(1.2)") == "" and GREEN * 6 in seen
    assert b.value("e.running, e.error, c.patience") == (True, None, patience)


@pytest.mark.parametrize(("patience", "last_try"), [(0, 0.05), (0.5, 0.55), (1, 1.05), (3, 3.05)])
def test_when_its_patience_is_over_it_gives_up(b, patience, last_try):
    assert b.value("c.patience") == 1
    b.run(f"c.patience = {patience}; e = c.blink(period=0.1)")
    said, tries = unplugged(b, 6)
    assert said.count("OSError") == 1 and tries[-1] == pytest.approx(last_try, abs=0.04)
    assert b.value("e.running, isinstance(e.error, OSError)") == (False, True)


def test_an_effect_that_ends_while_its_chip_is_away_leaves_its_last_light(b):
    b.run("c.patience = None; e = c.fade('green', 0.5)")
    unplugged(b, 3)
    b.idle(1.1)
    assert b.light == GREEN * 6 and b.value("e.running") is False and not b.session.timer_running()


def test_patience_belongs_to_each_chip(b):
    with raises("AttributeError", "patience belong to each chip"):
        b.run("c.pixels.patience = None")


@pytest.mark.parametrize(("ramp", "light"), [("ramp_down", [0] * 3), ("ramp_up", [255] * 3)])
@pytest.mark.parametrize("again", ["c.refresh()", "c.sleep(); c.wake()", "c.refresh(); c.refresh(); c.mark = 1"])
@pytest.mark.parametrize("power_is_lost", [False, True])
def test_a_ramp_that_has_been_played_is_never_played_again(bench, ramp, light, again, power_is_lost):
    b = bench("IS31FL3193")
    b.run(f"c.on(); c.{ramp}(); time.sleep(2)")
    if power_is_lost:
        b.model.power_cycle()
        again = f"c.refresh(); {again}"
    seen = b.watch()
    b.run(again)
    for _ in range(15):
        seen.append((b.idle(0.1), b.light)[1])
    assert seen[-15:] == [light] * 15 and (ramp == "ramp_up" or not any(map(any, seen)))
    b.run("c.steady()")
    assert b.light == [255] * 3


def test_a_ramp_that_is_given_in_sleep_is_played_on_waking(bench):
    b = bench("IS31FL3193")
    b.run("c.on(); c.sleep(); c.ramp_up(1); c.refresh(); c.wake(); time.sleep(0.52)")
    assert b.light == pytest.approx([128] * 3, abs=3)


def test_a_verb_in_a_frame_is_shown_although_the_chip_was_not_due_for_another_try(b):
    b.run("""
class Own(Effect):
    def draw(self, ms):
        self.target.fill(1 + ms % 200)
        if ms > 1500:
            c.on("green")
c.patience = None
Own(c).start()
""")
    unplugged(b, 1.2)
    b.idle(0.5)
    assert b.light == GREEN * 6


@pytest.mark.parametrize("verb", ["c.flash('blue')", "Channels(c, [17]).layer(1).blink(count=1)"])
def test_a_verb_that_fails_meanwhile_does_not_end_the_tries(b, verb):
    b.run("c.patience = None; effects.use_timer(None); c.pattern([('red', 0.5), ('green', 30)])")
    b.run("def wait(times):\n return [(ms := effects.update(), time.sleep_ms(ms))[0] for _ in range(times)]")
    chips = dict(b.bus.chips)
    b.bus.chips.clear()
    b.run("wait(55)")
    with raises("OSError"):
        b.run(verb)
    b.bus.chips.update(chips)
    assert b.value("wait(3)")[1:] == [1000, 1000] and b.light == GREEN * 6


def test_a_flash_that_is_stopped_just_after_a_glitch_gives_the_light_back(b):
    b.run("c.on('green'); f = c.flash('red', count=None); time.sleep(0.19)")
    b.bus.fault = Fault(0)
    b.run("time.sleep(0.015); f.stop()")
    assert b.light == GREEN * 6


STUCK = """
class Stuck:
    "As an ESP32's bus, on which a write that fails takes a second."
    stuck, lost = False, 0
    def writeto(self, address, data):
        if not self.stuck:
            return i2c.writeto(address, data)
        time.sleep(1)
        Stuck.lost += 1
        raise OSError(116)
"""

WAIT = """
def wait(seconds):
    start = time.ticks_ms()
    while time.ticks_diff(time.ticks_ms(), start) < 1000 * seconds:
        time.sleep_ms(effects.update())
"""


@pytest.mark.parametrize("lasting", ["patience = None", "keep_alive()"])
@pytest.mark.parametrize("chips", [1, 3])
def test_on_a_stuck_bus_retries_take_under_a_tenth_of_the_time(b, lasting, chips):
    others = [b.rig.add(models.IS31FL3193(0x68 + i)) for i in range(chips)]
    b.run(f"{STUCK}effects.use_timer(None); bus = Stuck()")
    b.run(f"for i in range({chips}): d = IS31FL3193(bus, address=0x68 + i); d.{lasting}; d.blink('green', duty=0.99)")
    b.run(WAIT)
    b.run("bus.stuck = True; wait(10); Stuck.lost = 0; wait(200)")
    assert 10 < b.value("Stuck.lost") < 20
    for other in others:
        other.power_cycle()
    b.run("bus.stuck = False; wait(45)")
    assert all(other.awake for other in others)


def test_a_glitch_on_another_bus_does_not_wait_for_a_stuck_one(b):
    b.rig.add(models.IS31FL3193())
    b.run(f"{STUCK}bus = Stuck(); d = IS31FL3193(bus); d.patience = None; d.blink(period=0.1); bus.stuck = True")
    b.run("time.sleep(2); c.fade('green', 0.1)")
    b.bus.fault = Fault(0)
    b.idle(0.2)
    assert b.light == GREEN * 6


@pytest.mark.parametrize("known_to_fail", [False, True])
@pytest.mark.parametrize(
    "verb",
    [
        "on('red')",
        "blink('red', 9)",
        "fade('red', 0, wait=True)",
        "release(); c.on('red')",
    ],
)
def test_a_verb_is_never_held_up_by_a_chip_that_it_does_not_touch(b, verb, known_to_fail):
    other = b.rig.add(models.IS31FL3193())
    b.run(f"{STUCK}bus = Stuck(); d = IS31FL3193(bus); d.patience = None; d.on('green')")
    b.run(f"Group(c, d).flash('blue', 4, count=50); bus.stuck = True; time.sleep({4.5 * known_to_fail})")
    start = b.rig.now
    b.run(f"c.{verb}")
    assert b.light == [255, 0, 0] * 6
    if known_to_fail:
        assert b.rig.now - start < 0.1e9
        b.run("bus.stuck = False; time.sleep(13)")
        assert other.light(0) == GREEN


@pytest.mark.parametrize("row", ["c", "c.layer(1)"])
@pytest.mark.parametrize(
    "verb",
    [
        "ROW.blink('red')",
        "ROW.blink('red', wait=True)",
        "ROW.pattern([('red', 1), (9, 1)])",
        "Blink(ROW).start()",
    ],
)
def test_a_blink_that_meets_a_failed_write_raises_and_leaves_no_steady_light(b, row, verb):
    b.run("c.on('green')")
    b.bus.fault = Fault(5, "error")
    with raises("OSError"):
        b.run(verb.replace("ROW", row))
    assert b.light == ([0] * 18 if row == "c" else GREEN * 6) == b.value("c.showing()")


@pytest.mark.parametrize(("verb", "light"), [("blink('red', 0.2)", GREEN), ("fade('blue', 9)", [0, 0, 255])])
def test_nor_does_one_that_the_background_gives_up_on_and_a_fade_leaves_its_colour(b, verb, light):
    b.run(f"c.on('green'); c.layer(1).{verb}")
    assert "stopped: OSError" in unplugged(b, 2)[0]
    b.run("c.show()")
    assert b.light == light * 6
