"""A chip outlives its driver: `reset=False`, and a new driver where an old one's effects run."""

import pytest

from ledchips_tools import models


@pytest.mark.parametrize("sdb", [False, True])
def test_without_a_reset_nothing_is_sent_and_the_first_show_does_not_blink(bench, i2c_chip, sdb):
    b = bench(i2c_chip, sdb=sdb)
    b.run("c.fill(255); c.enabled = 1")
    seen = b.watch()
    assert b.traffic("c = make(reset=False, brightness=0.999)") == []
    b.run("c.fill(255)")
    assert b.light == [255] * b.size and all(light[0] == 255 for light in seen)


def test_it_also_starts_a_chip_that_has_just_been_powered(bench, i2c_chip):
    b = bench(i2c_chip, "reset=False")
    currents = b.watch(lambda: b.model.awake and getattr(b.model, "current", 0))
    b.run("c[0] = 255")
    assert b.light == [255] + [0] * (b.size - 1) and 42 not in currents


def test_a_3193_breathes_on(bench):
    b = bench("IS31FL3193")
    b.run("c.fill(255); c.breathe()")
    started = b.model.started
    b.run("c = make(reset=False); time.sleep(1)")
    assert (b.model.mode, b.model.started) == ("breathe", started)
    b.run("c.deinit()")
    assert not b.model.awake


@pytest.mark.parametrize(
    ("bus", "again"), [("machine", "i2c"), ("machine", "I2C(0)"), ("soft", "SoftI2C(Pin(5), Pin(4))"), ("busio", "i2c")]
)
def test_a_new_driver_stops_the_old_ones_effects_and_leaves_it_usable(bench, bus, again):
    b = bench("SN3218", bus=bus)
    b.rig.add(models.IS31FL3193())
    b.rig.add(models.SN3218(), bus=1)
    b.run("import machine\nothers = IS31FL3193(i2c).blink(), SN3218(machine.I2C(1)).blink(); old = c.blink(period=0.1)")
    assert b.run(f"leds = SN3218({again}); leds[0] = 255; time.sleep(0.3)") == ""
    assert b.light == [255] + [0] * 17
    assert b.value("old.running, old.error, [e.running for e in others]") == (False, None, [True, True])
    b.run("c.fill(255); c.refresh()")
    assert b.light == [255] * 18


def test_so_does_a_new_chain_on_a_pin(bench):
    b = bench("M13551")
    assert b.run("old = c.blink(period=0.1); c = make(); c[0] = 255; time.sleep(0.3)") == ""
    assert b.light == [255] + [0] * 11 and b.value("old.running, old.error") == (False, None)
