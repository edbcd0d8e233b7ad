"""What the measurements share: a row of the table, and a board with the peers and workloads on it."""

import importlib.util
from dataclasses import dataclass
from pathlib import Path

from .. import ToolError, library, sim
from ..sim.wiring import AutoRig


@dataclass
class Row:
    work: str
    result: str
    target: str = ""
    met: bool = True


def compiled(path: Path, name: str = "") -> bytes:
    """A file's `.mpy` for a Pico. Tracebacks call it `name`."""
    compiler = library.compiler_for(library.PICO)
    if not (compiler and (binary := library.compile_file(compiler, path, library.PICO.architecture, name))):
        raise ToolError(f"mpy-cross is missing, or cannot compile {path}.")
    return binary


def boot() -> sim.Session:
    """A Pico with `ledchips`, `neopixel`, `sn3218`, the workloads as `w`, and `i2c`."""
    peer = importlib.util.find_spec("sn3218")
    if not (peer and peer.origin):
        raise ToolError("The benchmark needs its peer: run it with `make bench`.")
    files = {"sn3218.mpy": Path(peer.origin), "workloads.mpy": Path(__file__).with_name("workloads.py")}
    board = sim.start("pico", AutoRig(), {name: compiled(path) for name, path in files.items()})
    board.run("from machine import I2C, Pin\nimport ledchips, neopixel, sn3218, workloads as w\ni2c = I2C(0)")
    return board
