"""What a program gets for each module that it imports. `ledchips run` and the `led_board` fixture both ask here.

`guest/_plumbing/_circuitpython.py` has what both then withhold from a CircuitPython program.
"""

import sys
from collections.abc import Collection
from enum import Enum, auto
from importlib.machinery import PathFinder
from pathlib import Path

from . import library, paths, platforms, stand_ins

# The stand-ins and their plumbing, by the bare names that import them.
GUESTS = {path.stem: path for path in sorted(paths.GUEST.rglob("*.py")) if path.stem != "__init__"}


class Origin(Enum):
    OWN = auto()  # the program's module, or the user's stand-in
    STAND_IN = auto()  # ours, from `guest/`
    WIRING = auto()
    DRIVER = auto()  # ours, as if it had been copied alone
    INTERPRETER = auto()  # whatever that finds by itself, if anything


def origin(name: str, platform: str, brought: bool) -> Origin:
    """`brought` is whether the program has a module of this name. The first line that fits decides."""
    if name == "ledchips" or name in platforms.BUILT_IN:
        return Origin.INTERPRETER
    if name in GUESTS and not (brought and name in stand_ins.YIELDING):
        return Origin.STAND_IN
    if brought:
        return Origin.OWN
    if name == "wiring":
        return Origin.WIRING
    if name in library.DRIVERS and not (platform == "linux" and PathFinder.find_spec(name)):  # pip has an sn3218 too
        return Origin.DRIVER
    return Origin.INTERPRETER


def hides_pythons(name: str) -> bool:
    """Whether a program's module of this name, such as its secrets.py, takes the place of one in Python's library."""
    return name in sys.stdlib_module_names and name not in platforms.BUILT_IN


def wiring(platform: str, imports: Collection[str]) -> Path:
    """The wiring file of a program that brings none."""
    has_board = platform == "circuitpython" or (platform == "linux" and "board" in imports)
    return paths.wiring("circuitpython" if has_board else "RPI_PICO")
