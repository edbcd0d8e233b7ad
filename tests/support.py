"""One chip on a bench, and what the datasheets say that it should show."""

import contextlib
import math
import re
from itertools import groupby
from pathlib import Path

import pytest

from ledchips_tools import library, models
from ledchips_tools.sim import GuestError, Rig

ROOT = Path(__file__).parents[1]
HOSTED = ("cpython", "micropython")
DATA, OE, SDB, VBM = 2, 3, 11, 10

# For each chip: its model, and the start of the call that makes its driver.
_PARTS = {
    "SN3218": (models.SN3218, "SN3218(i2c"),
    "SN3112-09": (models.SN3112, "SN3112(i2c"),
    "SN3112-12": (lambda: models.SN3112(channels=12), "SN3112(i2c, channels=12"),
    "IS31FL3193": (models.IS31FL3193, "IS31FL3193(i2c"),
    "SN3193": (lambda: models.SN3193(0x6B), "SN3193(i2c, address=0x6B"),
    "M13551": (lambda: models.M13551(4), "M13551(pin(2), 4"),
}
CHIPS = list(_PARTS)
I2C_CHIPS = CHIPS[:-1]

_CLASSES = re.compile(r"\b(?:SN3218|SN3112|IS31FL3193|SN3193|M13551|Pixels)\b")
_BUSES = {
    "machine": "from machine import I2C, Pin\ni2c = I2C(0)\npin = Pin\n",
    "soft": "from machine import SoftI2C, Pin\ni2c = SoftI2C(Pin(5), Pin(4))\npin = Pin\n",
    "busio": "import board, busio\ni2c = busio.I2C(board.GP5, board.GP4)\npin = lambda n: getattr(board, 'GP%d' % n)\n",
}

# Each of the `python` back end's pauses, two to a bit, runs the next statement in `pauses`.
IN_PAUSES = """
import time
pauses = []
def sleep_us(us, real=time.sleep_us):
    real(us)
    if pauses:
        exec(pauses.pop(0), globals())
time.sleep_us = sleep_us
"""

# For CPython: `at_line` calls `event` at one of the library's lines in some code, and says whether it came to that.
AT_EACH_LINE = """
import sys
def at_line(number, event, code):
    left = [number]
    def trace(frame, kind, _):
        if "/ledchips/" not in frame.f_code.co_filename:
            return None
        if kind == "line":
            left[0] -= 1
            if left[0] == -1:
                event()
        return trace
    code = compile(code, "", "exec")
    sys.settrace(trace)
    try:
        exec(code)
    finally:
        sys.settrace(None)
    return left[0] < 0
def ctrl_c():
    raise KeyboardInterrupt
"""

GAMMA = [max(min(level, 1), round(255 * (level / 255) ** 1.8)) for level in range(256)]


def exact(level, brightness=1, gamma=GAMMA, factor=255):
    """A level's PWM duty before any rounding: on the default's own curve, or between the entries of a table."""
    scaled = level * brightness
    if gamma == GAMMA:
        duty = 255 * (scaled / 255) ** 1.8
    else:
        below, above = ((gamma or range(256))[end(scaled)] for end in (math.floor, math.ceil))
        duty = below + (above - below) * (scaled % 1)
    return duty * factor / 255


def expected(levels, brightness=1, gamma=GAMMA, trim=None, enabled=-1):
    """The PWM duties for some levels, by the documented stages."""
    table, duties = gamma or range(256), []
    for i, level in enumerate(levels):
        factor = trim[i % len(trim)] if trim else 255
        if not enabled >> i & 1:
            duties.append(0)
        elif brightness == 1 and not trim:
            duties.append(table[level])
        else:  # rounded once, to the nearest; either way within 0.04 of a tie
            stays_lit = level == 255 and brightness > 0 and factor > 0 and table[255] > 0
            duties.append(pytest.approx(max(exact(level, brightness, gamma, factor), int(stays_lit)), abs=0.54))
    return duties


def changes(seen, part=slice(3)):
    """Each light in turn that some channels have had, from a bench's `watch`."""
    return [light for light, _ in groupby(light[part] for light in seen)]


def on_processor(name):
    """Code after which whatever a hosted MicroPython imports is told that it runs on that processor."""
    return f"""
import machine, sys
machine.mem32 = {{}}
class stand_in:
    modules, platform = sys.modules, sys.platform
    class implementation:
        name, version, _machine = "micropython", sys.implementation.version, "Some board with {name}"
sys.modules["sys"] = stand_in
"""


@contextlib.contextmanager
def raises(kinds, text=""):
    """The guest raises one of these exceptions, with `text` in its message."""
    with pytest.raises(GuestError) as caught:
        yield
    assert caught.value.kind in kinds.split(), str(caught.value)
    assert text in caught.value.message


class Bench:
    """A session in which `c` drives `model`. `make()` makes another driver, and `pin(n)` gives a pin.

    `first` is code that runs before the library is imported, to put a stand-in where the library will look.
    """

    def __init__(
        self, start, runtime, name, arguments, bus="machine", sdb=False, model=None, oe=None, made=True, first=""
    ):
        make_model, call = _PARTS[name]
        self.rig, self.model = Rig(), model or make_model()
        self.bus = self.rig.buses[0]
        if name == "M13551":
            self.rig.add_chain(self.model, DATA, oe)
            call = call.replace("4", str(self.model.n)) + (f", oe=pin({oe})" if oe else "")
        else:
            self.rig.add(self.model, sdb=SDB if sdb else None, vbm=VBM)
            call += f", sdb=pin({SDB})" if sdb else ""
        bus = "busio" if runtime == "circuitpython" else bus
        self.session = start(runtime, self.rig)
        self.idle, self._imported = self.session.idle, set()
        if first:
            self.session.run(first)
        self.run(f"import time\n{_BUSES[bus]}make = lambda **more: {call}, {arguments}{', ' * bool(arguments)}**more)")
        if made:
            self.run("c = make()")
        self.size = len(self.light)

    def run(self, code):
        return self.session.run(self._with_imports(code))

    def value(self, expression):
        return self.session.value(self._with_imports(expression))

    def _with_imports(self, code):
        """Import the classes that some code names. To import them all would take an emulated board many seconds."""
        if names := set(_CLASSES.findall(code)) - self._imported:
            self._imported |= names
            self.session.run(f"from ledchips import {', '.join(sorted(names))}")
        return code

    @property
    def light(self):
        return self.model.light(self.rig.now)

    def traffic(self, code):
        """What some code sends: each I2C write in hex, or the bit count of each M13551 frame."""
        self.bus.log.clear()
        if isinstance(self.model, models.M13551):
            self.model.frames.clear()
            self.run(code)
            return [len(frame.bits) for frame in self.model.frames]
        self.run(code)
        return [transfer.data.hex(" ") for transfer in self.bus.log]

    def watch(self, read=None):
        """A list that from now on gets the light, or what `read` returns, after every byte and latch."""
        seen = []
        self.rig.on_change.append(lambda: seen.append(read() if read else self.light))
        return seen

    def described(self):
        """The light that the driver's public members describe, for a chip that is awake and steady."""
        return expected(
            *self.value("list(c), c.brightness, c.gamma and list(c.gamma), c.trim, getattr(c, 'enabled', -1)")
        )


def copied_alone(chip, name, target=None):
    """The files of a chip's driver, and nothing else, in a board's `lib` under another name."""
    driver = library.driver_for(chip)
    files = library.driver_files(target, driver)
    return {f"lib/{name}{path.removeprefix(driver)}": content for path, content in files.items()}


def drivers_alone(target):
    """The files of all three drivers, and nothing else, as `deploy` leaves them."""
    return {f"lib/{name}": text for one in library.DRIVERS for name, text in library.driver_files(target, one).items()}


class DriverBench(Bench):
    """A `Bench` whose `c` is a driver, on a board that has no library."""

    def __init__(self, start, runtime, name, arguments="", **wiring):
        target = {"pico": library.PICO, "circuitpython": library.CIRCUITPYTHON}.get(runtime)
        files = copied_alone(name, "lamp", target)
        super().__init__(
            lambda runtime, rig: start(runtime, rig, files, blank=True), runtime, name, arguments, **wiring
        )

    def _with_imports(self, code):
        return f"from lamp import {names[0]}\n{code}" if (names := _CLASSES.findall(code)) else code
