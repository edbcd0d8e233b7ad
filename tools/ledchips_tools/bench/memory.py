"""The heap and the time that programs take to load, from `.mpy` and from source, and the library's flash."""

from collections.abc import Iterator

from .. import library, mip, sim
from ..deploy import footprint, plan
from ..sim.wiring import AutoRig
from .board import Row, boot

_KB = 1024
ONE_SN3218 = "from ledchips import SN3218\nc = SN3218(i2c)"
BREATHING = """from ledchips import SN3218, effects
c = SN3218(i2c)
c.pixels[1] = "orange"
effects.Breathe(c, channels=(0, 1, 2)).start()"""
README = 'from ledchips import SN3218\nc = SN3218(i2c)\nc.on("orange")\nc.pulse("teal")'
EVERY_EFFECT = """from ledchips import SN3218, effects
c = SN3218(i2c, brightness=0.5)
effects.Sequence(effects.Fade(c, "red"), effects.Breathe(c), effects.Blink(c)).step()
effects.Together(effects.Chase(c), effects.Cycle(c, (1, 2)), effects.Fire(c), effects.Twinkle(c)).step()
effects.Timed(effects.Pattern(c, ((1, 1),)), 1).step()
effects.Rainbow(c).start()"""
KILOBYTES = {ONE_SN3218: 18, README: 44, EVERY_EFFECT: 62}  # the most that each may take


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
    chips = [("SN3218", "i2c"), ("SN3112", "i2c"), ("IS31FL3193", "i2c"), ("M13551", "Pin(2)")]
    programs = [
        (f"the import and one {chip}", f"from ledchips import {chip}\nc = {chip}({arguments})")
        for chip, arguments in chips
    ]
    programs += [("an SN3218, a named colour and a background `Breathe`", BREATHING)]
    programs += [("the README's first lines, with `on` and `pulse`", README)]
    programs += [("an SN3218, every effect and `brightness`", EVERY_EFFECT)]
    for label, program in programs:
        size, ms = cost(sim.start("pico", AutoRig()), program)
        source_size, source_ms = cost(_from_source(), program)
        result = f"{size:,} bytes, {ms:.0f} ms; from source {source_size:,} bytes, {source_ms:.0f} ms"
        most = KILOBYTES.get(program)
        yield Row(label[0].upper() + label[1:], result, f"{most} KB" if most else "", not most or size <= most * _KB)
    board = boot()
    chips += [("M13551", f"Pin(2), backend={name!r}") for name in ("thumb", "viper", "python")]
    most = max(board.value(f"w.allocated(ledchips.{chip}({arguments}))") for chip, arguments in chips)
    yield Row("Heap for ten frames: the most of those chips, on any back end", f"{most} bytes", "0", most == 0)


def flash() -> Iterator[Row]:
    for work, size, files in (
        ("mip", footprint.of_mip(), mip.installed()),
        ("`ledchips deploy`", footprint.of_deploy(), plan.installed(library.PICO)),
        ("`ledchips deploy SN3218`", footprint.of_deploy("SN3218"), plan.installed(library.PICO, ["SN3218"])),
    ):
        yield Row(f"Flash used on a Pico by {work}", f"{size // _KB} KB, in {len(files)} files")
