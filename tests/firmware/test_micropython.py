"""Stock MicroPython on the emulated Pico."""

import pytest

from ledchips_tools import library, models
from ledchips_tools.bench import memory
from ledchips_tools.sim import wiring
from ledchips_tools.sim.bus import Fault
from serial_port import with_port
from support import drivers_alone, raises

pytestmark = pytest.mark.parametrize("runtime", ["pico"])


def test_the_repl_stays_live_under_a_background_effect(bench):
    b = bench("SN3218", "gamma=None")
    pico = b.session

    def type_in(line):
        pico.send(line.encode() + b"\r")
        return pico.expect(b"\r\n>>> ").decode().splitlines()[1:-1]

    pico.send(b"\x02")
    pico.expect(b">>> ")
    type_in("from ledchips.effects import Breathe")
    type_in("e = Breathe(c, 200, period=0.8, channels=(0, 1))")
    b.bus.log.clear()
    type_in("e = e.start()")
    started, samples = b.rig.now, []
    b.rig.on_time.append(lambda: samples.append(((b.rig.now - started) / 1e9, b.light)))
    b.idle(0.3)
    assert type_in("6 * 7") == ["42"]
    type_in("c[17] = 99")
    typed = len(samples)
    b.idle(0.7)
    assert type_in("e.running") == ["True"]
    for seconds, light in samples:  # at most a frame, and the time that start() took, behind the clock
        assert light[0] == light[1] == pytest.approx(200 * (1 - abs(seconds % 0.8 / 0.4 - 1)), abs=14)
    assert all(light[2:] == [0] * 15 + [99] for _, light in samples[typed:])
    type_in("e.stop()")
    samples.clear()
    b.idle(0.2)
    assert type_in("e.running") == ["False"] and len({tuple(light) for _, light in samples}) == 1


def test_a_real_timer_sets_leds_inside_show(bench):
    b = bench("SN3218", "gamma=None", made=False)
    chain = b.rig.add_chain(models.M13551(2), 2)
    b.run("""
import machine
writes = 0
class Counting:
    def writeto(self, address, data, real=i2c):
        global writes
        writes += 1
        return real.writeto(address, data)
i2c = Counting()
c, chain, inside, count = make(), M13551(Pin(2), 2, gamma=None, latch_us=400), 0, 0
def tick(_):
    global inside, count
    before = writes
    count += 1
    c[17] = chain[0] = count & 255
    inside += writes == before  # the show that it landed in will send it
timer = machine.Timer(freq=230, callback=tick)
for level in range(64):
    c.buf[:9] = bytes([level]) * 9
    c.show()
timer.deinit()
""")
    assert b.value("inside") > 3
    assert b.light == b.described() and chain.light(0)[0] == b.value("count & 255")


def test_a_hard_interrupt_sets_leds(bench):
    b = bench("SN3218")
    b.run(
        "def edge(_):\n c[0] = 255\n c.pixels[1] = 0x0000FF\n"
        "c.pixels; Pin(15, Pin.IN).irq(edge, Pin.IRQ_FALLING, hard=True)"
    )
    b.session.mcu.gpio[15].set_input_value(False)
    b.idle(0.002)
    assert b.light[:6] == [255, 0, 0, 0, 0, 255]


def test_breathe_colors_by_interrupt(bench):
    b = bench("IS31FL3193")
    b.run(
        "from ledchips.effects import BreatheColors\n"
        "e = BreatheColors(c, ('red', 'green', 'blue'), Pin(10), rise=0.13, fall=0.13).start()"
    )
    lit = []
    b.rig.on_time.append(lambda: lit.extend(i for i, duty in enumerate(b.light) if duty > 200 and [i] != lit[-1:]))
    b.idle(1.4)
    assert lit == [0, 1, 2, 0]


def test_an_effect_is_awaited(bench):
    b = bench("SN3218")
    b.run(
        "import asyncio\nfrom ledchips.effects import Fade\n"
        "async def main(): await Fade(c, 255, 0.1)\nasyncio.run(main())"
    )
    assert b.light == [255] * 18


@pytest.mark.parametrize(("bus", "absent"), [("machine", "[Errno 5]"), ("soft", "[Errno 19]")])
def test_the_firmwares_own_ways_of_failing(bench, bus, absent):
    b = bench("SN3218", bus=bus, sdb=True)
    for byte, level in enumerate((100, 150, 200, 250)):
        b.bus.fault = Fault(byte * 7)
        with raises("OSError", "[Errno 5]" if byte else absent):
            b.run(f"c.fill({level})")
        b.run("c.show()")
        assert b.light == b.described()


# These are to catch a gross slip, and leave room for features and plain code.
CEILINGS = {
    "the SN3218's driver": ("from sn3218 import SN3218\nc = SN3218(i2c)", 6),
    "the 3193's driver": ("from is31fl3193 import IS31FL3193\nc = IS31FL3193(i2c)", 10),
    "the M13551's driver": ("from m13551 import M13551\nc = M13551(Pin(2))", 16),
    "one SN3218": (memory.ONE_SN3218, 30),
    "the README's lines": (memory.README, 64),
    "background": (memory.BACKGROUND, 88),
    "effects": (memory.EVERY_EFFECT, 104),
}


@pytest.mark.parametrize("work", CEILINGS)
def test_a_programs_heap_is_under_its_ceiling(start, runtime, work):
    program, kilobytes = CEILINGS[work]
    alone = "ledchips" not in program
    board = start(runtime, wiring.AutoRig(), drivers_alone(library.PICO) if alone else None, blank=alone)
    assert memory.cost(board, program)[0] <= kilobytes * 1024


def test_tab_lists_what_can_be_imported(start, runtime):
    pico = start(runtime, wiring.AutoRig())
    pico.run("import ledchips")
    pico.send(b"\x02")
    pico.expect(b">>> ")
    pico.send(b"ledchips.\t")
    listed = pico.expect(b">>> ledchips.").decode().split()[1:-2]
    chips = "SN3218 IS31FL3218 SN3112 IS31FL3193 SN3193 M13551"
    assert set(listed) >= set(f"{chips} Pixels Group Channels PWMChannel color effects gamma products".split())
    pico.send(b"SN3218\r")
    assert b"<class 'SN3218'>" in pico.expect(b"\r\n>>> ")
    pico.send(b"c = ledchips.SN3218(__import__('machine').I2C(0))\r")
    pico.expect(b"\r\n>>> ")
    pico.send(b"c.\t")
    assert {"on", "off", "fade", "blink", "pulse", "dither"} <= set(pico.expect(b">>> c.").decode().split())


def test_import_star_of_effects_on_firmware_that_ignores_all(bench):
    b = bench("SN3218")
    b.run("from ledchips import effects\nfrom ledchips.effects import *\ne = Fade(c, 255, 0); e.run()")
    assert b.light == [255] * 18 and b.value("isinstance(e, Fade), isinstance(e, Effect)") == (True, True)


def test_mpremote_gets_into_a_main_py_that_loops_over_an_endless_effect(start, runtime):
    main = b"from machine import I2C\nfrom ledchips import SN3218, effects\nleds = SN3218(I2C(0))\n"
    rig = wiring.AutoRig()
    pico = start(runtime, rig, {"main.py": main + b"while True: effects.Breathe(leds).run()\n"})
    pico.send(b"\x02\x04")
    pico.idle(0.8)
    assert any(rig.buses[0].chips[0x54].light(0)) and not pico.received.endswith(b">>> ")
    pico.received.clear()
    status, output = with_port(pico, "mpremote", "connect", "PORT", "exec", "print(6 * 7)")
    assert (status, output.strip()) == (0, "42")


def test_a_storm_of_hard_interrupts_never_waits_for_the_call_that_it_interrupts(bench):
    b = bench("SN3218")
    b.rig.on_time.append(lambda end=b.rig.now + 1e9: b.rig.now < end or pytest.fail("it hangs"))
    b.run("""
import rp2
count = 0
@rp2.asm_pio()
def tick():
    irq(rel(0))[31]
    nop()[31]
def edge(_):
    global count
    count += 1
    c.show()
machine = rp2.StateMachine(0, tick, freq=64 * 5003); machine.irq(edge, hard=True); machine.active(1)
while count < 300: c.show()
machine.active(0); c.fill(255)
""")
    assert b.light == [255] * 18


def test_ctrl_c_under_a_locked_heap_never_leaves_the_lock_taken(bench):
    b = bench("SN3218", "gamma=None")
    b.run("""
import micropython
def loop(level):
    micropython.heap_lock()
    try:
        while True:
            c[0] = 1
    except KeyboardInterrupt:
        while micropython.heap_unlock() > 0:
            pass
    micropython.heap_lock()  # so that it would give up, and not hang
    c[1] = level
    micropython.heap_unlock()
""")
    pico = b.session
    for press in range(200):
        pico.send(b"loop(%d)\x04" % (press + 1))
        pico.expect(b"OK")
        pico.step(300_000 + 7_919 * press)
        pico.interrupt()
        assert (pico.expect(b"\x04>"), b.light[1]) == (b"\x04\x04>", press + 1)


NEOPIXEL = """
import neopixel
from machine import Pin
from ledchips import Chip

strip = neopixel.NeoPixel(Pin(16), 12)
strip.pwm, strip.show = strip.buf, strip.write
leds = Chip(strip, order="GRB")
"""


def test_the_firmwares_neopixel_gets_the_verbs(start, runtime):
    pico, edges = start(runtime), []
    pico.run(f"import time{NEOPIXEL}")
    pico.rig.on_pin.append(lambda *_: edges.append(pico.rig.now))

    def last_frame():
        """A WS2812 takes a long high for 1, and the highest bit first."""
        highs = [fall - rise for rise, fall in zip(edges[-576::2], edges[-575::2], strict=True)]
        bits = "".join("01"[high > 600] for high in highs)
        return [int(bits[at : at + 8], 2) for at in range(0, 288, 8)]

    pico.run("leds.fade('red', 0.05); time.sleep(0.1)")
    assert last_frame() == [0, 255, 0] * 12
    pico.run("leds.pixels.segment(11, 12).layer(1).on((1, 128, 255))")
    assert last_frame() == [0, 255, 0] * 11 + [74, 1, 255]
    pico.run("leds.deinit()")
    assert last_frame() == [0] * 36
