"""Code loads in a few steps, and `from ledchips import effects` is the last."""

import pytest

from ledchips_tools import library
from ledchips_tools.sim.wiring import AutoRig
from support import raises

RULE = "from ledchips import effects"

# Every kind of call, with good and bad arguments, on a chip that only the calls make.
CALLS = """
c = SN3218(I2C(0), sdb=Pin(11), gamma=2.2, rext=3.3e3); c.on("Warm White"); c.toggle(); c.flash((1.5, 2, 3)); c.stop()
c.blink(); c.pulse(); c.fade(9, 0.05, wait=True); c.pattern([("#f80", 1)]); repr(c), repr(c.pixels), repr(c.blink())
SN3218(I2C(0)); SN3218(busio.I2C(board.GP5, board.GP4)); SN3218(None); SN3218(I2C(0), sdb=4)
c[::2] = range(9); c[1:3]; c[0] = 1.5; c[99]; c[0] = "red"; c.fill(300); c.enabled = 1; c.enabled = -1; c.milliamps
c.brightness = 0.5; c.trim = 1, 2; c.dither = True; c.max_milliamps = 5; c.gamma = range(256); c.gamma = None
p = c.pixels; p[:] = [(1, 2, 3)] * 6; p[:2] = "red"; p.gradient(0, 9); p.rotate(1.5); p.select([1]).bar(0.5)
p.segment(0, 2); p.paint(bytes(768), memoryview(bytes(6))); p.paint(0, 0); p.buf; c.sleep(); c.wake(); c.refresh()
for name in effects.__all__: getattr(effects, name)(c)
effects.Breathe(c, steps=32, channels=range(3)).start(); effects.Fade(c, 0, 0).run(); effects.Effect(c).step()
effects.Fire(c).start(); effects.Twinkle(c).start(); asyncio.run(effects.Fade(c, 0, 0).play()); time.sleep(0.1)
effects.use_timer(None); effects.update(); effects.use_timer(Timer(-1)); effects.stop(); c.deinit(); c.on()
d = IS31FL3193(I2C(0)); d.breathe((1, 2, 4)); effects.BreatheColors(d, ["red"], Pin(10)).start(); d.breathe("red")
M13551(Pin(2)).blink(); M13551(Pin(2), backend="python").on(); M13551(Pin(2), backend="pio"); M13551(Pin(2), oe=Pin(3))
"""


def test_after_effects_no_call_loads_a_module(start, runtime):
    s = start(runtime, AutoRig())
    s.run("import asyncio, board, busio, sys, time\nfrom machine import I2C, Pin, Timer")
    s.run("async def nothing(): pass\nasyncio.run(nothing())")
    s.run(f"from ledchips import IS31FL3193, M13551, SN3218\n{RULE}\nloaded, failed = set(sys.modules), []")
    calls = CALLS.strip().replace("; ", "\n").splitlines()
    s.run(f"for call in {calls}:\n try:\n  exec(call)\n except Exception:\n  failed.append(call)")
    assert s.value("sorted(set(sys.modules) - loaded)") == [] and len(s.value("failed")) == 14, s.value("failed")


VERBS = """
c.on("Warm White"); c.toggle(); c.flash((1.5, 2, 3)); c.stop(); c.blink(); c.pulse(); c.fade(9, 0.05, wait=True)
c.pattern([("#f80", 1)]); c.layer(1).fade("red"); c.pixels.layer(2).flash(); c.layer(1).release(); c.fill("red")
c.brightness = 0.5; c.trim = 1, 2; c.dither = True; c.max_milliamps = 5; c.gamma = 2; c.patience = None; c.sleep()
background.use_timer(None); background.update(); background.use_timer(Timer(-1)); time.sleep(0.1); background.stop()
"""


def test_after_background_no_verb_layer_or_setting_loads_a_module_and_no_further_effect_is_loaded(start, runtime):
    s = start(runtime, AutoRig())
    s.run("import sys, time\nfrom machine import I2C, Timer\nfrom ledchips import SN3218, background")
    s.run(f"c = SN3218(I2C(0)); loaded = set(sys.modules){VERBS}")
    assert s.value("sorted(set(sys.modules) - loaded), [name for name in loaded if 'effects' in name]") == ([], [])
    s.run("from ledchips import effects")
    assert (
        s.value("[getattr(effects, name) is getattr(background, name) for name in ('stop', 'update', 'use_timer')]")
        == [True] * 3
    )


def test_effects_brings_everything_that_is_ever_left_to_the_loader():
    reached, pending = set(), ["effects/__init__"]
    while pending:
        module = pending.pop()
        late = library.source(module).decode()
        needs = {need for need in library.needs(module) if f'load("ledchips.{need.replace("/", ".")}"' not in late}
        pending += needs - reached
        reached |= needs
    for module in library.MODULES:
        text = library.source(module).decode()
        assert {
            need for need in library.needs(module) if f'load("ledchips.{need.replace("/", ".")}"' in text
        } <= reached | {"_core/link", "_core/names"}  # naming `Chip` loads the one, and a wrong name the other


def with_callback_in(module):
    """The library, with a callback that lands as one of its modules begins."""
    source = b"import program; program.land()\n" + library.source(module)
    return {f"lib/ledchips/{module}.py": source, "program.py": b""}


@pytest.mark.parametrize(
    ("module", "call", "callback"),
    [
        ("pixels", "c.on('red')", "c.on('green')"),
        ("color", "from ledchips.color import hsv", "c.on('green')"),
        ("_motion/runner", "c.blink()", "c.pulse()"),
        ("_motion/basic", "from ledchips.effects import Blink", "c.pulse()"),
        ("_motion/effect", "from ledchips.effects import Blink", "c.pulse()"),
    ],
)
def test_a_callback_that_lands_in_a_load_is_given_the_rule(start, runtime, module, call, callback):
    s = start(runtime, AutoRig(), with_callback_in(module))
    s.run("import machine, program\nfrom ledchips import SN3218\nc = SN3218(machine.I2C(0))")
    s.run(f"def land():\n global said\n c.on(9)\n try:\n  {callback}\n except ImportError as e:\n  said = str(e)")
    s.run(f"program.land = land\n{call}")
    assert s.value("said").endswith(RULE)
    s.run(f"{callback}; c.on('blue')")
    assert s.rig.buses[0].chips[0x54].light(0) == [0, 0, 255] * 6


def test_a_subclass_reaches_the_verbs_through_super(bench):
    b = bench("SN3218")
    b.run("class Lamp(SN3218):\n def off(self):\n  super().off()\n  super().on(255)\nLamp(i2c).off()")
    assert b.light == [255] * 18


def test_a_name_that_is_not_there_is_an_attribute_error(start, runtime):
    s = start(runtime)
    with raises("AttributeError", "ledchips has no SN9999: it has "):
        s.run("import ledchips; ledchips.SN9999")
