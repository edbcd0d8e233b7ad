"""The simulator: the chip models, behind one of four runtimes."""

from functools import cache
from pathlib import Path

from .. import ToolError, library, paths
from .hosted import Hosted
from .rig import Rig
from .session import GuestError, Session

__all__ = ["GuestError", "Rig", "Session", "firmware", "library_files", "start"]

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
def library_files(runtime: str) -> dict[str, bytes]:
    """The library and a wiring file, as they would lie on that runtime's board."""
    if runtime == "pico":
        files = library.files_for(library.PICO)
    elif runtime == "circuitpython":
        files = library.files_for(library.CIRCUITPYTHON)
    else:
        files = {f"{module}.py": library.source(module) for module in library.MODULES}
    wiring = paths.wiring("circuitpython" if runtime == "circuitpython" else "RPI_PICO")
    return {f"lib/ledchips/{name}": content for name, content in files.items()} | {"wiring.py": wiring.read_bytes()}


def start(runtime: str, rig: Rig, files: dict[str, bytes] | None = None, blank: bool = False) -> Session:
    """Boot a runtime with `files` on it and, unless it is to be `blank`, the library."""
    files = ({} if blank else library_files(runtime)) | (files or {})
    if runtime not in _IMAGES:
        return Hosted(rig, files, micropython=runtime == "micropython")
    image = firmware(runtime)
    try:
        from .pico import Pico
    except ModuleNotFoundError as error:
        raise ToolError(f"The emulator needs {error.name}: install ledchips with its [emulator] extra.") from None
    return Pico(rig, image, files, circuitpython=runtime == "circuitpython")
