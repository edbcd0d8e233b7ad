"""A MicroPython board, through mpremote."""

import contextlib
import io
import time
from typing import Any

from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport

from ledchips.drivers.m13551._board import identify

from .. import ToolError
from ..library import Target
from .device import Device, digest

_OLDEST = (1, 22)
_RAW_PROMPT = b"raw REPL; CTRL-B to exit"
_INTERRUPTS = 20  # half a second apart
_SMALL_HEAP = 64 * 1024
_BOARDS = {
    "RP2040": "RPI_PICO",
    "RP2350": "RPI_PICO2",
    "ESP32": "ESP32_GENERIC",
    "ESP32S3": "ESP32_GENERIC_S3",
    "ESP32C3": "ESP32_GENERIC_C3",
}

# These run on the board, and use only what the smallest ports have. mpremote gives up on a board that is
# silent for ten seconds, and a small one cannot hold a long answer, so they print as they go.
_HELPERS = """
import gc, os, sys
try: from hashlib import sha256
except ImportError: sha256 = None
def kind(path):
    try: return "folder" if os.stat(path)[0] & 0x4000 else "file"
    except OSError: return None
def listing(folder):
    if kind(folder) != "folder": return
    print(folder + "/")
    for entry in os.ilistdir(folder):
        (listing if entry[1] == 0x4000 else print)(folder + "/" + entry[0])
def digest(path):
    if kind(path) != "file": return None
    state = sha256()
    with open(path, "rb") as file:
        while chunk := file.read(1024):
            state.update(chunk)
            print(end=" ")
    return state.digest()
def shadow(package):
    for name in (package, package + ".py", package + ".mpy"):
        if kind(name): return "at /" + name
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
            self._enter()
            self._link.exec("import sys")
            name, version, platform, mpy = self._ask(_ABOUT)
        except (TransportError, OSError):
            raise ToolError(
                f"{port} does not answer as MicroPython: reset the board, and check its firmware, "
                "and that its program lets Ctrl-C stop it."
            ) from None
        if name != "micropython":
            raise ToolError(f"{port} runs {name}: mount its CIRCUITPY drive, and deploy with --drive.")
        if version < _OLDEST:
            raise ToolError(f"{port} runs MicroPython {version[0]}.{version[1]}: update it to 1.22 or later.")
        self._link.exec(_HELPERS)
        machine, self._can_hash, heap = self._ask("sys.implementation._machine, bool(sha256), gc.mem_free()")
        self._chunk = 256 if heap < _SMALL_HEAP else 1024  # the board compiles each chunk from four times its size
        self.target = Target(platform, mpy, identify(machine))
        self.board = _BOARDS.get(self.target.processor)
        self.description = f"{machine} on {port}, MicroPython {'.'.join(map(str, version))}"

    def _enter(self) -> None:
        """Stop the board's program, and get to a raw REPL, by a soft reset if that comes back to one."""
        with contextlib.redirect_stdout(io.StringIO()):  # mpremote prints what it could not understand
            self._interrupt()
            try:
                self._link.enter_raw_repl()
            except TransportError:  # the reset ran a boot.py that does not end
                self._interrupt()
                self._link.enter_raw_repl(soft_reset=False)

    def _interrupt(self) -> None:
        """Press Ctrl-C until there is a prompt. mpremote presses it once, which a program may swallow."""
        serial = self._link.serial
        for _ in range(_INTERRUPTS):
            serial.write(b"\r\x03\r\x01")
            heard, deadline = b"", time.monotonic() + 0.5
            while time.monotonic() < deadline:
                if not serial.in_waiting:
                    time.sleep(0.01)
                elif _RAW_PROMPT in (heard := heard + serial.read(serial.in_waiting)):
                    return
        raise TransportError

    def close(self) -> None:
        with contextlib.suppress(OSError):
            self._link.exit_raw_repl()
        with contextlib.suppress(OSError):
            self._link.close()

    def listing(self, folder: str) -> list[str]:
        return self._link.exec(f"listing({folder!r})").decode(errors="replace").splitlines()

    def digest(self, path: str) -> bytes | None:
        if self._can_hash:
            return self._ask(f"digest({path!r})")
        return digest(self.read(path)) if self._ask(f"kind({path!r})") == "file" else None

    def read(self, path: str) -> bytes:
        return bytes(self._link.fs_readfile(path))

    def write(self, path: str, content: bytes) -> None:
        self._link.fs_writefile(path, content, chunk_size=self._chunk)

    def make_folder(self, path: str) -> None:
        if path and not self._ask(f"kind({path!r})"):
            self.make_folder(path.rpartition("/")[0])
            self._link.fs_mkdir(path)

    def rename(self, old: str, new: str) -> None:
        self._link.exec(f"os.rename({old!r}, {new!r})")

    def remove(self, path: str) -> None:
        if path.endswith("/"):
            self._link.fs_rmdir(path[:-1])
        else:
            self._link.fs_rmfile(path)

    def space(self) -> tuple[int, int]:
        _, block, blocks, free = self._ask("os.statvfs('.')[:4]")
        return free * block, blocks * block

    def shadow(self, package: str) -> str | None:
        return self._ask(f"shadow({package!r})")

    def _ask(self, expression: str) -> Any:
        return self._link.eval(f"({expression})")
