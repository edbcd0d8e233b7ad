"""Test suites that mock a board's modules, and small builds of MicroPython."""

import subprocess
import sys

import pytest

from ledchips_tools import library
from ledchips_tools.sim.wiring import AutoRig
from support import raises

USE = """
import ledchips, ledchips.drivers.is31fl3193
from ledchips import *
bus = Mock()
leds = SN3218(bus)
leds.fade("red", 0.05, wait=True)
M13551(Mock()).on()
print(bus.writeto.call_args.args[0], leds[:3])
"""


@pytest.mark.parametrize(
    "mocking",
    [
        "sys.modules['micropython'] = MagicMock()",
        "sys.modules['micropython'] = sys.modules['machine'] = MagicMock()",
        "sys.modules['micropython'] = None",
        "time.ticks_us = lambda: 0",
        "time.ticks_ms = lambda: 0",
        "time.sleep_ms = time.sleep_us = Mock()",
    ],
)
def test_the_library_works_among_a_test_suites_mocks(mocking):
    program = f"import sys, time\nfrom unittest.mock import *\n{mocking}{USE}"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=60)
    assert (done.stderr, done.stdout) == ("", "84 [255, 0, 0]\n")


REWORDED = """
import builtins
def reworded(name, *arguments, real=builtins.__import__):
    try:
        return real(name, *arguments)
    except ImportError as error:
        if "no module named" not in str(error):
            raise
        raise ImportError(WORDS.replace("NAME", str(error).split()[-1]))
builtins.__import__ = reworded
import ledchips
"""


@pytest.mark.parametrize("words", ["module not found", "Kein Modul mit dem Namen NAME", "NAME adında bir modül yok"])
def test_a_chip_that_was_not_deployed_is_not_installed_in_any_words(start, words):
    files = library.files_for(library.Target("linux"), ["SN3218"], compiled=False) | {"group.py": b"from sys import x"}
    s = start("micropython", AutoRig(), {f"lib/ledchips/{name}": text for name, text in files.items()}, blank=True)
    s.run(f"WORDS = {words!r}{REWORDED}")
    with raises("AttributeError", "ledchips.M13551 is not installed"):
        s.run("ledchips.M13551")
    with raises("ImportError", "still loading"):
        s.run("ledchips.Group")


def test_without_threads_update_works_under_a_locked_heap(start):
    s = start("micropython", AutoRig())
    s.run("import sys; sys.modules['_thread'] = type('empty', (), {})")
    s.run("import machine, micropython, time\nfrom ledchips import SN3218, background\nbackground.use_timer(None)")
    s.run("c = SN3218(machine.I2C(0)); c.fade(255, 0.1); time.sleep(0.2)")
    s.run("micropython.heap_lock(); background.update(); background.update(); micropython.heap_unlock()")
    assert s.rig.buses[0].chips[0x54].light(0) == [255] * 18
