"""Gets a hosted interpreter ready for a user's program."""

import builtins
import os
import sys

import _files
import _rules

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def enter(folder: str) -> None:
    """Make a folder the board's root."""
    os.chdir(folder)
    if sys.implementation.name == "micropython":  # `_cpython` has an `open` of its own
        real = builtins.open

        def opened(file: "Any", *arguments: "Any", **options: "Any") -> "Any":
            return real(_files.located(file), *arguments, **options)

        builtins.open = opened


def hold_to(board: bool, pico: bool) -> None:
    _rules.board, _rules.pico = board, pico


def make_way(names: "list[str]") -> None:
    """The program has modules of these names, which the interpreter may have imported from its own library."""
    for name in list(sys.modules):
        if name.split(".")[0] in names:
            del sys.modules[name]


def extend(module: "Any", additions: "Any") -> None:
    """Give one of the stand-ins the public names of a module of the user's."""
    for name in dir(additions):
        if not name.startswith("_"):
            setattr(module, name, getattr(additions, name))
