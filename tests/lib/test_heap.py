"""The steady state allocates nothing: MicroPython raises MemoryError if it tries."""

import pytest

from ledchips_tools import models
from ledchips_tools.sim.wiring import AutoRig
from support import CHIPS, raises

BOTH = pytest.mark.parametrize("runtime", ["micropython", "pico"])
ONE_OF_EACH_DRIVER = ("SN3218", "IS31FL3193", "M13551")
TARGETS = ("c", "c.pixels", "Group(c, M13551(Pin(2), 2)).pixels")

STEADY = """
import micropython
from ledchips import Group, Channels, color
def steady(row):
    pixels, colour, palette, indexes = row.pixels, (1, 2, 3), color.palette(0, 255), bytearray(len(row))
    micropython.heap_lock()
    row.fill(200)
    row[0] = row[1] + 55
    row[-1] = 9
    pixels.fill(colour)
    pixels.fill(color.hsv(400, 200, 100))
    pixels.paint(palette, indexes)
    pixels.fill(color.kelvin(2750))
    pixels.rotate(-5)
    pixels.dim(9)
    pixels.fill('red')
    pixels[0] = colour
    pixels[-1] = color.blend(0x102030, colour, 77)
    row.buf[0] = 255
    row.show()
    pixels.write()
    micropython.heap_unlock()
"""


@pytest.mark.parametrize(
    ("runtime", "chip"), [*(("micropython", chip) for chip in CHIPS), *(("pico", chip) for chip in ONE_OF_EACH_DRIVER)]
)
def test_levels_and_pixels(bench, chip):
    b = bench(chip)
    b.run(STEADY)
    for settings in ("", "c.brightness = 0.75; c.trim = 255, 99; c.max_milliamps = 5", "c.dither = True"):
        b.run(f"{settings}\nsteady(c)\nsteady(Group(c))\nsteady(Channels(c, (0, 2, 1)))")
        assert b.light[0]


@BOTH
def test_the_largest_budget(bench):
    b = bench("SN3218", "rext=1_000_000")
    b.run(f"{STEADY}\nc.max_milliamps = 1_000_000; steady(c)")
    assert b.light[0] == 255


@BOTH
def test_settings_and_sleep(bench):
    b = bench("IS31FL3193")
    b.run("import micropython; c.auto_write = False; c.fill(255); c.enabled = 3; c.current = 5; c.max_milliamps = 4")
    b.run("micropython.heap_lock(); c.show(); c.sleep(); c.wake(); micropython.heap_unlock()")
    assert 3.8 < b.model.milliamps(0) <= 4


@pytest.mark.parametrize(
    ("runtime", "target"), [*(("micropython", target) for target in TARGETS), ("pico", TARGETS[-1])]
)
def test_every_step_of_every_effect(bench, target):
    b = bench("SN3218")
    b.rig.add_chain(models.M13551(2), 2)
    seen = b.watch()
    b.run(f"""{STEADY}
from ledchips import effects
def steps(effect):
    micropython.heap_lock()
    for _ in range(4):
        effect.step()
        time.sleep_ms(7)
    micropython.heap_unlock()
class Comet(effects.Effect):
    def draw(self, ms):
        self.target.dim(40)
        self.target[ms // 20 % len(self.target)] = 0xFF8000
t, E = {target}, effects
for effect in (
    E.Fade(t, 255, 0.01), E.Fade(t, 0, 86400, channels=(0, 1)), E.Breathe(t, period=0.1), E.Breathe(t, steps=64),
    E.Blink(t, period=0.01), E.Chase(t, period=0.05, tail=2), E.Rainbow(t, 86400), E.Together(E.Blink(t), E.Chase(t)),
    E.Cycle(t, (1, 2, 3), 0.01), E.Twinkle(t), E.Fire(t), Comet(t.pixels),
    E.Sequence(E.Fade(t, 9, 0.005), E.Together(E.Blink(t, period=0.002, count=2)), count=None),
):
    steps(effect)
c.dither = True
running = E.Rainbow(t, 0.2).start()
micropython.heap_lock()
time.sleep_ms(70)
micropython.heap_unlock()
running.stop()
""")
    assert b.value("running.error") is None and len({tuple(light) for light in seen}) > 10


@BOTH
def test_the_first_frames_of_a_chip_that_was_not_reset(bench):
    b = bench("IS31FL3193", "reset=False")
    b.run("import micropython; micropython.heap_lock(); c[0] = 255; c[1] = 255; micropython.heap_unlock()")
    assert b.light == [255, 255, 0]


@pytest.mark.parametrize("runtime", ["pico"])
def test_a_colour_that_is_a_long_int_as_those_of_a_frozen_tuple_are(bench):
    b = bench("SN3218", "gamma=None")
    b.run("""
import micropython
from ledchips import effects
orange = divmod(0xFF8000 << 40, 1 << 40)[0]
p = c.pixels
every = effects.Together(
    effects.Blink(p, orange), effects.Breathe(p, orange), effects.Fade(p, orange), effects.Chase(p, orange),
    effects.Cycle(p, (orange, 0)), effects.Twinkle(p, orange), effects.Pattern(p, [(orange, 1)]),
)
""")
    with raises("MemoryError"):
        b.run("micropython.heap_lock()\ntry:\n orange >> 8\nfinally:\n micropython.heap_unlock()")
    b.run("micropython.heap_lock(); every.step(); p.fill(orange); p[0] = 0; p[0] = orange; micropython.heap_unlock()")
    assert b.light == [255, 128, 0] * 6


LONG_IDENTITIES = """
import _thread as real, sys
asked = [False]
class stand_in:
    allocate_lock = real.allocate_lock
    def get_ident():
        asked[0] = True
        return real.get_ident() + 2**80
sys.modules["_thread"] = stand_in
"""


@pytest.mark.parametrize("runtime", ["micropython"])
def test_a_threads_identity_that_is_a_long_int(start, runtime):
    """As on an ESP32-C6, where it is an address above 0x40000000."""
    s = start(runtime, AutoRig())
    s.run(LONG_IDENTITIES)
    s.run("import machine, micropython\nfrom ledchips import SN3218\nc = SN3218(machine.I2C(0)); c.fill(9)")
    s.run("micropython.heap_lock(); c.fill(255); micropython.heap_unlock()")
    assert s.rig.buses[0].chips[0x54].light(0) == [255] * 18 and s.value("asked[0]")
