"""Reads a firmware image: which Python it holds, and where that keeps its files."""

import re
import struct
from dataclasses import dataclass
from pathlib import Path

from ... import ToolError

_BLOCK = struct.Struct("<8s6I476s4x")  # magic, flags, address, size, number, count, family, data
_MAGIC = b"UF2\nWQ]\x9e"
_RP2040 = 0xE48BFF56
_FLASH, _FLASH_SIZE = 0x10000000, 16 << 20
# MicroPython declares its file system for picotool: a block device (7) tagged "MP", then a name, an address and a size.
_MICROPYTHON_DRIVE = re.compile(rb"\x07\x00MP...\x10(...\x10....)", re.DOTALL)
_CIRCUITPYTHON_DRIVE = slice(1 << 20, 2 << 20)


@dataclass(frozen=True)
class Image:
    runtime: str  # "pico" for MicroPython, or "circuitpython"
    flash: bytes
    drive: slice  # the file system's place in the flash


def read(path: Path) -> Image:
    flash = _flash(path)
    if b"Adafruit CircuitPython " in flash:
        if len(flash) > _CIRCUITPYTHON_DRIVE.start:
            raise ToolError(f"{path} is too large for a plain Pico: use CircuitPython's build for that board.")
        return Image("circuitpython", flash, _CIRCUITPYTHON_DRIVE)
    if found := _MICROPYTHON_DRIVE.search(flash):
        address, size = struct.unpack("<2I", found[1])
        return Image("pico", flash, slice(address - _FLASH, address - _FLASH + size))
    raise ToolError(f"{path} holds neither MicroPython nor CircuitPython.")


def _flash(path: Path) -> bytes:
    content = path.read_bytes()
    if not content.startswith(_MAGIC):
        raise ToolError(f"{path} is not a UF2 file: the simulator needs a .uf2 firmware image for the Pico.")
    damaged = ToolError(f"{path} is damaged or cut short: download it again.")
    if len(content) % _BLOCK.size:
        raise damaged
    flash = bytearray()
    for magic, _, address, size, _, count, family, data in _BLOCK.iter_unpack(content):
        if magic == _MAGIC and family != _RP2040:
            raise ToolError(f"{path} is not for the RP2040, the only processor that the simulator emulates.")
        start = address - _FLASH
        if magic != _MAGIC or count * _BLOCK.size > len(content) or not 0 <= start < _FLASH_SIZE:
            raise damaged
        flash += b"\xff" * (start - len(flash))
        flash[start : start + size] = data[:size]
    return bytes(flash)
