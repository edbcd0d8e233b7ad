"""The heap and the time that programs take to load, from `.mpy` and from source, and the library's flash."""

import re
from collections.abc import Iterator

from .. import library, mip, sim
from ..deploy import footprint, plan
from ..sim.wiring import AutoRig
from . import stripped
from .board import Row, boot

_KB = 1024
ONE_SN3218 = "from ledchips import SN3218\nc = SN3218(i2c)"
README = 'from ledchips import SN3218\nc = SN3218(i2c)\nc.on("orange")\nc.pulse("teal")'
BACKGROUND = f"from ledchips import background\n{README}"
EVERY_EFFECT = """from ledchips import SN3218, effects
c = SN3218(i2c, brightness=0.5)
effects.Sequence(effects.Fade(c, "red"), effects.Breathe(c), effects.Blink(c)).step()
effects.Together(effects.Chase(c), effects.Cycle(c, (1, 2)), effects.Fire(c), effects.Twinkle(c)).step()
effects.Timed(effects.Pattern(c, ((1, 1),)), 1).step()
effects.Rainbow(c).start()"""
KILOBYTES = {ONE_SN3218: 30, README: 64, BACKGROUND: 88, EVERY_EFFECT: 104}  # the most that each may take
# Each driver, its class and its arguments, and the most that it may take alone.
_ALONE = ("sn3218", "SN3218", "i2c", 6), ("is31fl3193", "IS31FL3193", "i2c", 10), ("m13551", "M13551", "Pin(2)", 16)


def cost(board: sim.Session, program: str) -> tuple[int, float]:
    """The bytes of heap that a program keeps, and its milliseconds, on a board that has just booted."""
    board.run("import gc\nfrom machine import I2C, Pin\ni2c = I2C(0)\nc = a = b = None")
    now = "__import__('time').ticks_us()"
    us = board.run(
        f"gc.collect(); a = gc.mem_alloc(); b = {now}\n{program}\nprint({now} - b)\ngc.collect(); b = gc.mem_alloc()"
    )
    return board.value("b - a"), int(us) / 1000


def _pico(files: dict[str, bytes], folder: str) -> sim.Session:
    return sim.start("pico", AutoRig(), {f"{folder}/{name}": text for name, text in files.items()}, blank=True)


def _row(work: str, program: str, compiled: sim.Session, source: sim.Session, most: int | None) -> Row:
    (size, ms), (source_size, source_ms) = cost(compiled, program), cost(source, program)
    result = f"{size:,} bytes, {ms:.0f} ms; from source {source_size:,} bytes, {source_ms:.0f} ms"
    return Row(work, result, f"{most} KB" if most else "", not most or size <= most * _KB)


def _driver(driver: str, compiled: bool) -> sim.Session:
    return _pico(library.driver_files(library.PICO, driver, compiled), "lib")


def heap() -> Iterator[Row]:
    for driver, chip, arguments, kilobytes in _ALONE:
        program = f"from {driver} import {chip}\nc = {chip}({arguments})"
        yield _row(f"The driver alone: one {chip}", program, _driver(driver, True), _driver(driver, False), kilobytes)
    chips = [("SN3218", "i2c"), ("SN3112", "i2c"), ("IS31FL3193", "i2c"), ("M13551", "Pin(2)")]
    programs = [(f"one {chip}", f"from ledchips import {chip}\nc = {chip}({arguments})") for chip, arguments in chips]
    programs += [("the README's lines, with `on` and `pulse`", README)]
    programs += [("those, with `background`", BACKGROUND)]
    programs += [("an SN3218, every effect and `brightness`", EVERY_EFFECT)]
    source = library.files_for(library.PICO, compiled=False)
    for label, program in programs:
        boards = sim.start("pico", AutoRig()), _pico(source, "lib/ledchips")
        yield _row(f"The library: {label}", program, *boards, KILOBYTES.get(program))
    board = boot()
    chips += [("M13551", f"Pin(2), backend={name!r}") for name in ("thumb", "viper", "python")]
    most = max(board.value(f"w.allocated(ledchips.{chip}({arguments}))") for chip, arguments in chips)
    yield Row("Heap for ten frames: the most of those chips, on any back end", f"{most} bytes", "0", most == 0)


def _heap_and_names(files: dict[str, bytes], program: str) -> tuple[int, int]:
    """The bytes of heap that a program keeps, and the names that MicroPython then holds there."""
    board = _pico(files, "lib/ledchips")
    size = cost(board, program)[0]
    return size, int(re.findall(r"n_qstr=(\d+)", board.run("__import__('micropython').qstr_info()"))[0])


def unused() -> Iterator[Row]:
    whole, without = library.files_for(library.PICO), stripped.files()
    for work, program in (("One SN3218", ONE_SN3218), ("The README's lines", README)):
        (size, names), (less, fewer) = _heap_and_names(whole, program), _heap_and_names(without, program)
        yield Row(work, f"{size - less:,} bytes; {names} names against {fewer}", "2 KB", size - less <= 2 * _KB)


def circuitpython_heap() -> Iterator[Row]:
    verbs = 'c.on("orange")\nc.pulse("teal", 0.1, count=1, wait=True)'
    polled = "from ledchips import background\nbackground.use_timer(None)\nc.pulse()\nbackground.update()"
    for work, program in (
        ("The driver alone: one SN3218", "from sn3218 import SN3218\nc = SN3218(i2c)"),
        ("The library: one SN3218", ONE_SN3218),
        ("The library: the README's lines", f"{ONE_SN3218}\n{verbs}"),
        ("The library: a `pulse` with `background`", f"{ONE_SN3218}\n{polled}"),
        ("The library: with `effects`", f"{ONE_SN3218}\nfrom ledchips import effects"),
    ):
        alone = {f"lib/{name}": text for name, text in library.driver_files(library.CIRCUITPYTHON, "sn3218").items()}
        board = sim.start("circuitpython", AutoRig(), alone)
        board.run("import board, busio, gc\ni2c = busio.I2C(board.GP5, board.GP4)\nc = a = b = None")
        board.run(f"gc.collect(); a = gc.mem_alloc()\n{program}\ngc.collect(); b = gc.mem_alloc()")
        yield Row(work, f"{board.value('b - a'):,} bytes")


def flash() -> Iterator[Row]:
    for work, size, files in (
        ("mip", footprint.of_mip(), mip.installed()),
        ("`ledchips deploy`", footprint.of_deploy(), plan.installed(library.PICO)),
        ("`ledchips deploy SN3218`", footprint.of_deploy("SN3218"), plan.installed(library.PICO, ["SN3218"])),
        ("`ledchips deploy --driver SN3218`", footprint.of_driver("sn3218"), library.driver_files(None, "sn3218")),
    ):
        yield Row(work, f"{size // _KB} KB, in {len(files)} file{'s' * (len(files) > 1)}")
