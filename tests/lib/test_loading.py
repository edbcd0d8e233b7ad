"""Code loads in a few steps, and `from ledchips import effects` is the last."""

import itertools

import pytest

from ledchips_tools import library
from ledchips_tools.sim.wiring import AutoRig
from support import raises

RULE = "from ledchips import effects"

# Every kind of call, on chips that only the calls make.
CALLS = """
c = SN3218(I2C(0), sdb=Pin(11), gamma=2.2, rext=3.3e3); c.on("Warm White"); c.toggle(); c.flash((1.5, 2, 3)); c.stop()
c.blink(); c.pulse(); c.fade(9, 0.05, wait=True); c.pattern([("#f80", 1)]); repr(c), repr(c.pixels), repr(c.blink())
SN3218(I2C(0)); SN3218(busio.I2C(board.GP5, board.GP4))
c[::2] = range(9); c[1:3]; c[0] = 1.5; c.enabled = 1; c.milliamps
c.brightness = 0.5; c.trim = 1, 2; c.dither = True; c.max_milliamps = 5; c.gamma = range(256); c.gamma = None
p = c.pixels; p[:] = [(1, 2, 3)] * 6; p[:2] = "red"; p.gradient(0, 9); p.select([1]).bar(0.5)
p.segment(0, 2); p.paint(bytes(768), memoryview(bytes(6))); c.sleep(); c.wake(); c.refresh()
for kind in effects.Blink, effects.Chase, effects.Rainbow: kind(c).step()
effects.Timed(effects.Sequence(effects.Together(effects.Cycle(c, (1, 2)), effects.Pattern(c, [(1, 1)]))), 1).step()
effects.Breathe(c, steps=32, channels=range(3)).start(); effects.Fade(c, 0, 0).run()
effects.Fire(c).start(); effects.Twinkle(c).start(); asyncio.run(effects.Fade(c, 0, 0).play()); time.sleep(0.1)
effects.use_timer(None); effects.update(); effects.use_timer(Timer(-1)); effects.stop()
d = IS31FL3193(I2C(0)); d.breathe((1, 2, 4)); effects.BreatheColors(d, ["red"], Pin(10)).start()
M13551(Pin(2)).blink(); M13551(Pin(2), backend="python").on(); M13551(Pin(2), oe=Pin(3))
"""
MISTAKES = {
    "TypeError": ["SN3218(None)", "SN3218(I2C(0), sdb=4)", "c[0] = 'red'", "p.rotate(1.5)", "d.breathe('red')"],
    "IndexError": ["c[99]"],
    "AttributeError": ["p.buf"],
    "NotImplementedError": ["effects.Effect(c).step()"],
    "ValueError": [
        "c.fill(300)",
        "c.enabled = -1",
        "p.paint(0, 0)",
        "M13551(Pin(2), backend='pio')",
        "c.deinit(); c.on()",
    ],
}


def test_after_effects_no_call_and_no_mistake_loads_a_module(start, runtime):
    s = start(runtime, AutoRig())
    s.run("import asyncio, board, busio, sys, time\nfrom machine import I2C, Pin, Timer")
    s.run("async def nothing(): pass\nasyncio.run(nothing())")
    s.run(f"from ledchips import IS31FL3193, M13551, SN3218\n{RULE}\nloaded = set(sys.modules){CALLS}")
    for kind, mistakes in MISTAKES.items():
        for mistake in mistakes:
            with raises(kind):
                s.run(mistake)
    assert s.value("sorted(set(sys.modules) - loaded)") == []


VERBS = """
c.on("Warm White"); c.toggle(); c.flash((1.5, 2, 3)); c.stop(); c.blink(); c.pulse(); c.fade(9, 0.05, wait=True)
c.pattern([("#f80", 1)]); c.layer(1).fade("red"); c.pixels.layer(2).flash(); c.layer(1).release(); c.fill("red")
c.brightness = 0.5; c.trim = 1, 2; c.dither = True; c.max_milliamps = 5; c.gamma = 2; c.patience = None; c.sleep()
c.crossfade(); c.pixels.layer(1).crossfade(); c.showing(); c.pixels.showing(); c.release(); c.on(b'red'); repr(c)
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


def test_effects_brings_everything_that_is_ever_left_to_the_loader(start):
    """Twins, ports and back ends are chosen for the board. `Chip`, `keep_alive` and a wrong name load their own."""
    s = start("cpython")
    s.run("import ledchips, sys\nfrom ledchips import Chip, IS31FL3193, M13551, SN3112, SN3218")
    s.run(f"{RULE}\nhasattr(ledchips, 'nothing')")
    s.run("from machine import I2C\nSN3218(I2C(0), reset=False).keep_alive()")
    names = s.value("list(sys.modules)")
    loaded = {one for one in library.MODULES if f"ledchips/{one}".removesuffix("/__init__").replace("/", ".") in names}
    missing = {need for module in loaded for need in library.needs(module)} - loaded
    assert [name for name in missing if not name.startswith(("_ports/", "drivers/")) and "_viper" not in name] == []


# A callback lands at the first `import` of one of the modules that a call loads. Each try has a fresh library.
LANDING = """
import builtins, machine, sys
def land_in(number, call, callback):
    for name in [name for name in sys.modules if name.startswith("ledchips")]:
        del sys.modules[name]
    scope, importers, said, real = {}, [], [], builtins.__import__
    exec("import machine\\nfrom ledchips import SN3218\\nc = SN3218(machine.I2C(0))", scope)
    def hook(name, importer=None, *more):
        name_of_importer = (importer or {}).get("__name__", "")
        if name_of_importer.startswith("ledchips.") and name_of_importer not in before + importers:
            importers.append(name_of_importer)
            if len(importers) == number:
                scope["c"].on(9)
                try:
                    exec(callback, scope)
                    said.append("")
                except ImportError as error:
                    said.append(str(error))
        return real(name, importer, *more)
    before, builtins.__import__ = list(sys.modules), hook
    try:
        exec(call, scope)
    finally:
        builtins.__import__ = real
    exec(callback + "; c.on('blue')", scope)
    return said
"""


@pytest.mark.parametrize(
    ("call", "callback"),
    [
        ("c.on('red')", "c.on('green')"),
        ("from ledchips.color import hsv", "c.on('green')"),
        ("c.blink()", "c.pulse()"),
        ("from ledchips.effects import Blink", "c.pulse()"),
    ],
)
def test_a_callback_that_lands_in_a_load_works_or_is_given_the_rule(start, runtime, call, callback):
    s = start(runtime, AutoRig())
    s.run(LANDING)
    errors = []
    for number in itertools.count(1):
        if not (said := s.value(f"land_in({number}, {call!r}, {callback!r})")):
            break
        assert s.rig.buses[0].chips[0x54].light(0) == [0, 0, 255] * 6
        errors += filter(None, said)
    assert errors and all(error.endswith(RULE) for error in errors), errors


def test_a_subclass_reaches_the_verbs_through_super(bench):
    b = bench("SN3218")
    b.run("class Lamp(SN3218):\n def off(self):\n  super().off()\n  super().on(255)\nLamp(i2c).off()")
    assert b.light == [255] * 18


def test_a_name_that_is_not_there_is_an_attribute_error(start, runtime):
    s = start(runtime)
    with raises("AttributeError", "ledchips has no SN9999: it has "):
        s.run("import ledchips; ledchips.SN9999")
