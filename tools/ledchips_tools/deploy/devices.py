"""Finds the one board to deploy to, and turns what goes wrong with it into a sentence."""

import contextlib
import errno
import string
import sys
from collections.abc import Iterator
from pathlib import Path

from mpremote.transport import TransportError
from serial.tools.list_ports import comports

from .. import ToolError
from .board import Board
from .device import Device
from .drive import Drive


def _drives() -> list[Path]:
    if sys.platform == "win32":
        roots = [Path(f"{letter}:/") for letter in string.ascii_uppercase]
    else:
        places = (
            "media/CIRCUITPY*",
            "media/*/CIRCUITPY*",
            "run/media/*/CIRCUITPY*",
            "mnt/CIRCUITPY*",
            "Volumes/CIRCUITPY*",
        )
        roots = [root for place in places for root in Path("/").glob(place)]
    return [root for root in roots if (root / "boot_out.txt").exists()]


def _only_one() -> tuple[str | None, Path | None]:
    ports, drives = sorted(port.device for port in comports() if port.vid is not None), _drives()
    if len(drives) == 1 and len(ports) <= 1:  # a CircuitPython board has a serial port too
        return None, drives[0]
    if len(ports) == 1 and not drives:
        return ports[0], None
    if not (ports or drives):
        raise ToolError("No board was found: plug one in with a USB data cable, or name it with --port or --drive.")
    choices = [f"--port {port}" for port in ports] + [f"--drive {drive}" for drive in drives]
    raise ToolError(f"There are several boards: choose one with {' or '.join(choices)}.")


@contextlib.contextmanager
def find(port: str | None, drive: Path | None) -> Iterator[Device]:
    if not (port or drive):
        port, drive = _only_one()
    try:
        if drive:
            yield Drive(drive)
        elif port:
            with contextlib.closing(Board(port)) as board:
                yield board
    except (OSError, TransportError) as error:
        code = getattr(error, "errno", None)
        if code == errno.ENOSPC or str(error).strip().endswith(("OSError: 28", "ENOSPC")):
            raise ToolError("The board's flash is full: remove some files, or name only the chips you need.") from None
        if code in (errno.EROFS, errno.EACCES):
            raise ToolError("The board's file system is read-only: make it writable, and deploy again.") from None
        cause = (str(error).strip().splitlines() or [type(error).__name__])[-1]
        raise ToolError(f"The deploy was cut off ({cause}): run it again to finish.") from None
