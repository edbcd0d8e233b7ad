"""A MicroPython board, through mpremote."""

import contextlib
import io
from typing import Any

from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport

from .. import ToolError
from ..library import Target
from .device import Device

_OLDEST = (1, 22)
_BOARDS = {
    "RP2040": "RPI_PICO",
    "RP2350": "RPI_PICO2",
    "ESP32": "ESP32_GENERIC",
    "ESP32S3": "ESP32_GENERIC_S3",
    "ESP32C3": "ESP32_GENERIC_C3",
}

# These run on the board.
_HELPERS = """
import hashlib, os, sys
def exists(path):
    try: return bool(os.stat(path))
    except OSError: return False
def digests(folder, only):
    found = {}
    for entry in os.ilistdir(folder) if exists(folder) else ():
        if entry[1] == 0x8000 and (not only or entry[0] in only):
            digest = hashlib.sha256()
            with open(folder + "/" + entry[0], "rb") as file:
                while chunk := file.read(1024): digest.update(chunk)
            found[entry[0]] = digest.digest()
    return found
def shadow(package):
    for name in (package, package + ".py", package + ".mpy"):
        if exists(name): return "at /" + name
    path, sys.path = sys.path, [".frozen"]
    try: return __import__(package) and "frozen in the firmware"
    except ImportError: return None
    finally: sys.path = path
"""
_ABOUT = "sys.implementation.name, sys.implementation.version[:3], sys.platform, getattr(sys.implementation, '_mpy', 0)"


class Board(Device):
    main = "main.py"

    def __init__(self, port: str) -> None:
        try:
            self._link = SerialTransport(port, timeout=10)
        except (TransportError, ValueError):
            raise ToolError(
                f"Cannot open {port}: check that the board is plugged in, that you may use the port, "
                "and that no other program, such as Thonny or a REPL, has it open."
            ) from None
        try:
            self._greet(port)
        except BaseException:
            self.close()
            raise

    def _greet(self, port: str) -> None:
        try:
            with contextlib.redirect_stdout(io.StringIO()):  # mpremote prints what it could not understand
                self._link.enter_raw_repl()
            self._link.exec("import sys")
            name, version, platform, mpy = self._ask(_ABOUT)
        except (TransportError, OSError):
            raise ToolError(
                f"{port} does not answer as MicroPython: reset the board, and check its firmware."
            ) from None
        if name != "micropython":
            raise ToolError(f"{port} runs {name}: mount its CIRCUITPY drive, and deploy with --drive.")
        if version < _OLDEST:
            raise ToolError(f"{port} runs MicroPython {version[0]}.{version[1]}: update it to 1.22 or later.")
        self._link.exec(_HELPERS)
        machine = self._ask("sys.implementation._machine")
        self.target = Target(platform, mpy)
        self.board = _BOARDS.get(machine.rpartition(" with ")[2].replace("-RISCV", "").replace("-", ""))
        self.description = f"{machine} on {port}, MicroPython {'.'.join(map(str, version))}"

    def close(self) -> None:
        with contextlib.suppress(OSError):
            self._link.exit_raw_repl()
        with contextlib.suppress(OSError):
            self._link.close()

    def digests(self, folder: str, only: tuple[str, ...] = ()) -> dict[str, bytes]:
        return self._ask(f"digests({folder or '.'!r}, {only!r})")

    def read(self, path: str) -> bytes:
        return bytes(self._link.fs_readfile(path))

    def write(self, path: str, content: bytes) -> None:
        self._link.fs_writefile(path, content, chunk_size=1024)

    def make_folder(self, path: str) -> None:
        if path and not self._ask(f"exists({path!r})"):
            self.make_folder(path.rpartition("/")[0])
            self._link.fs_mkdir(path)

    def rename(self, old: str, new: str) -> None:
        self._link.exec(f"os.rename({old!r}, {new!r})")

    def remove(self, path: str) -> None:
        self._link.fs_rmfile(path)

    def space(self) -> tuple[int, int]:
        _, block, blocks, free = self._ask("os.statvfs('.')[:4]")
        return free * block, blocks * block

    def shadow(self, package: str) -> str | None:
        return self._ask(f"shadow({package!r})")

    def _ask(self, expression: str) -> Any:
        return self._link.eval(f"({expression})")
