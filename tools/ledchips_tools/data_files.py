"""The files beside a program that are not Python, such as its config.json."""

import ast
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from .program import Program, outline

_BLOCK = 4096  # the least flash that a file takes
_ROOM = 512 * 1024  # what an emulated Pico can spare beside the library
_DEPTH = 3
_MOST_FOLDERS = 200
_USES_FILES = {"open", "stat", "listdir", "ilistdir", "getenv"}
_RUN_AT_BOOT = {"boot.txt", "code.txt", "main.txt"}  # by CircuitPython
_PLAIN_NAME = re.compile(r"\w[\w .+-]{0,24}\w", re.ASCII)  # a FAT drive's root has room for only so many letters


def named(program: Program, folder: Path) -> list[str]:
    """Those whose path is a string in the program."""
    nodes = (node for source in program.sources() for node in ast.walk(outline(source)))
    strings = {node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)}
    found = {PurePosixPath(text.lstrip("/")) for text in strings}
    return sorted(str(path) for path in found if ".." not in path.parts and _is_data(folder / path))


def for_flash(program: Program, folder: Path) -> dict[str, bytes]:
    """As many as fit on an emulated board. First come those that the program names, since it may compute others."""
    wanted, files, room = named(program, folder), {}, _ROOM
    others = list(_plain_files(folder)) if program.names() & _USES_FILES else []
    others.sort(key=lambda name: (name.count("/"), (folder / name).stat().st_size, name))
    for name in dict.fromkeys(wanted + others):
        size = ((folder / name).stat().st_size // _BLOCK + 1 + 2 * name.count("/")) * _BLOCK  # a folder takes two
        if size <= room:
            files[name], room = (folder / name).read_bytes(), room - size
        elif name in wanted:
            print(f"ledchips: {name} is too large for the emulated Pico, so it was left out.", file=sys.stderr)
    return files


def _is_data(path: Path) -> bool:
    is_code = path.suffix in (".py", ".mpy", ".pyc") or path.name in _RUN_AT_BOOT
    return not is_code and os.path.isfile(path) and os.access(path, os.R_OK)


def _plain_files(folder: Path) -> Iterator[str]:
    """Not hidden files, nor those of a virtual environment. It stops early in a folder as large as a home."""
    places = [Path()]
    for place in places:
        if not os.access(folder / place, os.R_OK | os.X_OK) or (folder / place / "pyvenv.cfg").exists():
            continue
        for name in filter(_PLAIN_NAME.fullmatch, sorted(os.listdir(folder / place))):
            if _is_data(folder / place / name):
                yield (place / name).as_posix()
            elif os.path.isdir(folder / place / name) and len(place.parts) < _DEPTH and len(places) < _MOST_FOLDERS:
                places.append(place / name)
