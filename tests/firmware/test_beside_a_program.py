"""Background effects beside a program's own timers, long calls, threads, sleep and Ctrl-C, on the emulated Pico."""

import pytest

from ledchips_tools import models, paths
from ledchips_tools.sim import wiring

pytestmark = pytest.mark.parametrize("runtime", ["pico"])

SET_UP = "import machine\nfrom ledchips import effects\n"


@pytest.fixture
def b(bench):
    b = bench("SN3218", "gamma=None")
    b.run(SET_UP)
    return b


def edges_of(b):
    """A list that gets the milliseconds of each change of the first channel."""
    levels, times = [b.light[0]], []

    def note():
        if b.light[0] != levels[-1]:
            levels.append(b.light[0])
            times.append(b.rig.now / 1e6)

    b.rig.on_change.append(note)
    return times


SHARE = """
def spins():
    start, count = time.ticks_ms(), 0
    while time.ticks_diff(time.ticks_ms(), start) < 200:
        count += 1
    return count
"""


def test_however_slow_frames_are_the_program_keeps_a_third_of_the_time_and_ctrl_c(b):
    b.run(f"{SHARE}free = spins()")
    for n, backend in ((600, "pio"), (15, "python")):
        b.run(f"chain = M13551(Pin(2), {n}, backend={backend!r}); effects.Rainbow(chain).start()")
        started = b.rig.now
        b.run("chain[0] = 255; c[0] += 1")
        assert b.rig.now - started < 0.3e9 and b.value("spins() / free") > 1 / 3

    pico = b.session
    for pause in (0.005, 0.016, 0.027, 0.038):
        pico.send(b"while True: pass\x04")
        pico.expect(b"OK")
        pico.idle(pause)
        pico.interrupt()
        pressed = b.rig.now
        assert b"KeyboardInterrupt" in pico.expect(b"\x04>") and b.rig.now - pressed < 0.15e9


def test_a_long_call_loses_no_callback_and_a_full_queue_ends_no_effect(b):
    """`lib/test_timers` has a call of two seconds, which the emulator would take minutes over."""
    b.run("""
rung = []
c.dither = True; e = c.pulse()
timer = machine.Timer(mode=0, period=180, callback=rung.append)
machine.time_pulse_us(Pin(15, Pin.IN, Pin.PULL_DOWN), 1, 200_000)
""")
    assert b.value("len(rung)") == 1
    b.run("""
flood = machine.Timer(period=1, callback=id)
machine.time_pulse_us(Pin(15), 1, 50_000)
flood.deinit()
for _ in range(8): pass  # the firmware runs one of the queue's callbacks at each branch
""")
    b.idle(1.05)
    edges = edges_of(b)
    b.idle(0.1)
    assert len(edges) >= 4 and b.value("e.running")


def test_short_flashes_keep_their_times(b):
    edges = edges_of(b)
    b.run("import gc; gc.collect()")  # among the garbage of the imports, the heap is slow to find a call its room
    b.run("c.blink(period=0.705, duty=5 / 705, count=4); time.sleep(2.9)")
    wanted = [705 * i + lit for i in range(4) for lit in (0, 5)]
    assert [ms - edges[0] for ms in edges] == pytest.approx(wanted, abs=2)


# A thread has 768 bytes beyond its limit for the firmware's own calls, and the main stack only 256. The heap ends just
# beneath that, so a collection keeps those bytes free.
STACK = """
import gc, micropython
def room():
    try:
        return room()
    except RuntimeError:
        return micropython.stack_use()
def with_stack(size, call):
    if micropython.stack_use() < limit - size:
        return with_stack(size, call)
    gc.collect()
    return call()
limit = room()
"""
VERBS = ["on('red')", "toggle()", "stop()", "fade('red')", "blink('red')", "pulse('#f80')", "flash((1, 2.5, 3))"]
VERBS += ["fade('blue', 0.03, wait=True)", "flash(period=0.03, wait=True)", "pattern([('Red', 1), (0, 1)])"]
VERBS[:0] = "crossfade()", "release()", "showing()"
LAYERED = ["fade('red')", "blink('red', count=1)", "flash()", "crossfade()", "release()"]


def test_every_verb_fits_a_threads_stack_and_a_tick_with_no_room_skips_its_frame(b):
    b.rig.add_chain(models.M13551(2), 2)
    b.rig.add(models.IS31FL3193())
    b.run(f"{STACK}\nfrom ledchips import Group\nothers = IS31FL3193(i2c, brightness=0.5), M13551(Pin(2), 2)")
    b.run(f"with_stack(3300, lambda: c.{VERBS[-1]})")  # which makes its pixels too
    for verb in VERBS:  # the emulator has no second core, so this leaves the main thread as little
        b.run(f"for row in (c, Group(*others)): row.flash(); with_stack(3300, lambda: row.{verb}); others[0].breathe()")
    for verb in LAYERED:
        b.run(f"for row in (c, Group(*others)): with_stack(3300, lambda: row.layer(1).{verb})")
        b.run(f"others[0].ramp_down(); with_stack(3300, lambda: row.layer(2).{verb}); others[0].breathe()")
    b.run("e = c.pulse()")
    for size in range(800, 2200, 260):
        assert b.run(f"with_stack({size}, lambda: time.sleep_ms(45))") == "", size
    b.idle(1.05)
    edges = edges_of(b)
    b.idle(0.1)
    assert len(edges) >= 4 and b.value("e.running")


def test_keep_alive_rides_out_a_loose_cable_and_brings_a_steady_light_back(b):
    b.run("errors = []; c.keep_alive(0.05, on_error=errors.append); c.on('green')")
    b.model.power_cycle()
    b.idle(0.06)
    assert b.light == [0, 255, 0] * 6
    chips = dict(b.bus.chips)
    b.bus.chips.clear()
    assert b.run("c.crossfade(0.1); c.on('red'); c.flash('blue', 0.05); time.sleep(0.2)") == ""
    b.model.power_cycle()
    b.bus.chips.update(chips)
    b.idle(0.2)
    assert b.light == [255, 0, 0] * 6 and b.value("len(errors)") == 1
    locked = "micropython.heap_lock(); time.sleep_ms(200); micropython.heap_unlock()"
    assert b.run(f"import micropython; e = c.crossfade(0.1); c.on('blue'); {locked}") == ""
    assert b.light == [0, 0, 255] * 6 and b.value("e.error, len(errors)") == (None, 1)


def test_a_lightsleep_lasts_until_the_light_is_due_to_change(start, runtime):
    image = paths.FIRMWARE / "micropython-1.28.0.uf2"
    if not image.exists():
        pytest.skip(f"there is no {image}")
    pico = start(runtime, wiring.AutoRig(), firmware=image)
    pico.run(f"""{SET_UP}import time
from ledchips import SN3218
def nap():
    start = time.ticks_ms()
    machine.lightsleep(500)
    return time.ticks_diff(time.ticks_ms(), start)
SN3218(machine.I2C(0)).blink(period=1.6)
naps = [nap() for _ in range(4)]""")
    assert pico.value("naps") == pytest.approx([500, 300, 500, 300], abs=8)
