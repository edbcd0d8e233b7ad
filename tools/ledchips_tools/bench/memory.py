"""The heap that programs take, and the time that their imports do, from `.mpy` and from source."""

from collections.abc import Iterator

from .. import library, sim
from ..sim.wiring import AutoRig
from .board import Row, boot

_KB = 1024
ONE_SN3218 = "from ledchips import SN3218\nc = SN3218(i2c)"
BREATHING = """from ledchips import SN3218, effects
c = SN3218(i2c)
c.pixels[1] = "orange"
effects.Breathe(c, channels=(0, 1, 2)).start()"""
_README = 'from ledchips import SN3218\nc = SN3218(i2c)\nc.on("orange")\nc.pulse("teal")'


def cost(board: sim.Session, program: str) -> tuple[int, float]:
    """The bytes of heap that a program keeps, and its milliseconds, on a board that has just booted."""
    board.run("import gc\nfrom machine import I2C, Pin\ni2c = I2C(0)\nc = a = b = None")
    now = "__import__('time').ticks_us()"
    us = board.run(
        f"gc.collect(); a = gc.mem_alloc(); b = {now}\n{program}\nprint({now} - b)\ngc.collect(); b = gc.mem_alloc()"
    )
    return board.value("b - a"), int(us) / 1000


def _from_source() -> sim.Session:
    files = library.files_for(library.PICO, compiled=False)
    return sim.start("pico", AutoRig(), {f"lib/ledchips/{name}": text for name, text in files.items()}, blank=True)


def heap() -> Iterator[Row]:
    chips = [(chip, chip, "i2c") for chip in ("SN3218", "SN3112", "IS31FL3193")]
    chips += [
        (f"M13551 on `{name}`", "M13551", f"Pin(2), backend={name!r}") for name in ("pio", "thumb", "viper", "python")
    ]
    programs = [
        (f"the import and one {label}", f"from ledchips import {chip}\nc = {chip}({arguments})")
        for label, chip, arguments in chips
    ]
    programs += [("an SN3218, a named colour and a background `Breathe`", BREATHING)]
    programs += [("the README's first lines, with `on` and `pulse`", _README)]
    for label, program in programs:
        size, ms = cost(sim.start("pico", AutoRig()), program)
        source_size, source_ms = cost(_from_source(), program)
        result = f"{size:,} bytes, {ms:.0f} ms; from source {source_size:,} bytes, {source_ms:.0f} ms"
        most = {ONE_SN3218: 11, BREATHING: 32}.get(program)
        yield Row(label[0].upper() + label[1:], result, f"{most} KB" if most else "", not most or size <= most * _KB)
    board = boot()
    most = max(board.value(f"w.allocated(ledchips.{chip}({arguments}))") for _, chip, arguments in chips)
    yield Row("Heap for ten frames: the most of those chips", f"{most} bytes", "0", most == 0)
