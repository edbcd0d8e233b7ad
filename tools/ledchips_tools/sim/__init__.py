"""The simulator: the chip models, behind one of four runtimes.

The circuit is a `rig` of models, with their `bus`, `spi`, `wiring`, `looks` and `colours`.
A `session` is an interpreter on a rig. It is `hosted`, with a `controller` to serve its stand-ins, or in `_emulator/`.
`launch` puts a program on one. The other folders are what the `ledchips` command then does with it.
"""

import sys
from contextlib import closing
from dataclasses import replace
from functools import cache
from pathlib import Path

from .. import ToolError, library, paths
from ._emulator import uf2
from ._moved import OldNames
from .hosted import Hosted
from .rig import Rig
from .session import GuestError, Session

__all__ = ["GuestError", "Rig", "Session", "firmware", "library_files", "start"]

sys.meta_path.append(OldNames())

_IMAGES = {
    "pico": ("micropython.uf2", "MicroPython 1.25.0 from https://micropython.org/download/RPI_PICO/"),
    "circuitpython": (
        "circuitpython.uf2",
        "CircuitPython 9.2.8 from https://circuitpython.org/board/raspberry_pi_pico/",
    ),
}


def firmware(runtime: str) -> Path:
    name, origin = _IMAGES[runtime]
    if not (paths.FIRMWARE / name).is_file():
        raise ToolError(f"There is no firmware image: download {origin} and save it as {paths.FIRMWARE / name}")
    return paths.FIRMWARE / name


@cache
def library_files(runtime: str, mpy: int = library.PICO.mpy) -> dict[str, bytes]:
    """The library and a wiring file, as they would lie on that runtime's board. `mpy` is a Pico's `.mpy` version."""
    if runtime == "pico":
        files = library.files_for(replace(library.PICO, mpy=mpy))
    elif runtime == "circuitpython":
        files = library.files_for(library.CIRCUITPYTHON)
    else:
        files = {f"{module}.py": library.source(module) for module in library.MODULES}
    wiring = paths.wiring("circuitpython" if runtime == "circuitpython" else "RPI_PICO")
    return {f"lib/ledchips/{name}": content for name, content in files.items()} | {"wiring.py": wiring.read_bytes()}


def start(
    runtime: str, rig: Rig, files: dict[str, bytes] | None = None, blank: bool = False, firmware: Path | None = None
) -> Session:
    """Boot a runtime with `files` on it and, unless it is to be `blank`, the library.

    `firmware` is an image to boot in place of the runtime's usual one.
    """
    files = files or {}
    if firmware is None and runtime not in _IMAGES:
        return Hosted(rig, files if blank else library_files(runtime) | files, micropython=runtime == "micropython")
    image = _image(runtime, firmware)
    if not blank:
        files = library_files(runtime, _mpy_version(image) if runtime == "pico" else 0) | files
    return _emulate(runtime, rig, image, files)


def _image(runtime: str, chosen: Path | None) -> Path:
    image = chosen or firmware(runtime)
    if (found := uf2.read(image).runtime) != runtime:
        raise ToolError(f"{image} is an image for --runtime {found}, not {runtime}.")
    return image


@cache
def _mpy_version(image: Path) -> int:
    with closing(_emulate("pico", Rig(), image, {})) as board:
        return board.value("getattr(__import__('sys').implementation, '_mpy', 0)")


def _emulate(runtime: str, rig: Rig, image: Path, files: dict[str, bytes]) -> Session:
    try:
        from ._emulator.pico import Pico
    except ModuleNotFoundError as error:
        raise ToolError(f"The emulator needs {error.name}: install ledchips with its [emulator] extra.") from None
    return Pico(rig, image, files, circuitpython=runtime == "circuitpython")
