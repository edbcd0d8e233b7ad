"""A long chain on CircuitPython, where the kernels are bytecode or `ulab`."""

from collections.abc import Iterator
from pathlib import Path

from .. import sim
from ..sim.wiring import AutoRig
from .board import Row


def chain() -> Iterator[Row]:
    files = {"workloads.py": Path(__file__).with_name("circuitpython_workloads.py").read_bytes()}
    board = sim.start("circuitpython", AutoRig(), files)
    board.run("import board, ledchips, workloads as w\nfrom ledchips.effects import Rainbow")
    board.run("c = ledchips.M13551(board.GP2, 300, freq=660_000, auto_write=False); p = c.pixels")
    for work, workload, most in (
        ("`show()` of a new frame", "shows(c)", 12.4),
        ("`pixels.fill`, before its `show()`", "mean(lambda: p.fill((1, 2, 3)))", 1.5),
        ("`rotate`, before its `show()`", "mean(lambda: p.rotate(7))", 4.2),
        ("a frame of `Rainbow`, with its `show()`", "steps(Rainbow(c))", 24.4),
    ):
        ms, garbage = board.value(f"w.{workload}")
        yield Row(work[0].upper() + work[1:], f"{ms:.1f} ms; {garbage:,} bytes of garbage", f"{most} ms", ms <= most)
    ms = board.value("w.peer_rainbow(300)")
    yield Row("A rainbow by `adafruit_pixelbuf` and `rainbowio`, with no wire", f"{ms:.1f} ms")
