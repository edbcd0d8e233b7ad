"""The stand-ins for a board's modules, on both hosted runtimes."""

import pytest

from ledchips_tools.models import Line
from support import raises


def test_machine_takes_the_keywords_that_a_pico_takes(start, runtime):
    session = start(runtime)
    session.run("""
from machine import Pin, Timer
ticks = []
Timer(-1).init(mode=Timer.PERIODIC, period=4, callback=ticks.append, hard=False)
Pin(10).irq(handler=None, trigger=Pin.IRQ_RISING, hard=False)
Pin(3).init(mode=Pin.OUT, pull=None, value=1)
""")
    session.idle(0.1)
    assert (session.value("len(ticks)"), session.rig.pins) == (25, {3: Line.HIGH})


def test_deep_sleep_stops_timers_and_ends_the_program_while_a_chip_carries_on(bench):
    b = bench("IS31FL3193")
    b.run("import machine; c.fill(255); c.ramp_up(2); machine.lightsleep(500)")
    started, dim = b.rig.now, b.light[0]
    with raises("SystemExit", "0"):
        b.run("machine.Timer(period=100, callback=lambda _: c.fill(0)); machine.deepsleep(3000); c.fill(0)")
    assert 0 < dim < 100 and b.light == [255] * 3
    assert b.rig.now - started == pytest.approx(3e9, rel=0.01)
