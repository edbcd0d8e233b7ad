"""Tab completion, from the names that the running interpreter has."""

import keyword
import re
from collections.abc import Callable
from os.path import commonprefix

_DOTTED = re.compile(r"(?<![\w.])((?:[^\W\d]\w*(?:\[-?\d+\])*\.)*)(\w*)$")  # as in `chips[0].pixels.fi`
_FROM_IMPORT = re.compile(r"\s*from\s+([\w.]+)\s+import\s")
_IMPORT = re.compile(r"\s*(from|import)\s")

_GLOBALS = "print(*globals()); print(*dir(__import__('builtins')))"
_MEMBERS = "print(*dir(__import__(%r, None, None, ['__name__'])))"
_MODULES = """
import os, sys
if sys.implementation.name == "cpython":
    print(*sys.builtin_module_names)
else:
    help("modules")
for folder in sys.path:
    try:
        print(*os.listdir(folder))
    except OSError:
        pass
"""

Ask = Callable[[str], str]  # runs code in the interpreter, and returns what it printed


def complete(line: str, ask: Ask) -> tuple[str, list[str]]:
    """What can be added to the end of a line for certain, and the names that fit there."""
    statement = line.rpartition(";")[2]
    if not (found := _DOTTED.search(statement)):
        return "", []
    owner, typed = found[1].rstrip("."), found[2]
    names = {name for name in _names(statement, owner, ask) if name.isidentifier() and name.startswith(typed)}
    fitting = sorted(name for name in names if typed or not name.startswith("_"))
    return commonprefix(fitting)[len(typed) :], fitting


def _names(statement: str, owner: str, ask: Ask) -> list[str]:
    if source := _FROM_IMPORT.match(statement):
        return ask(_MEMBERS % source[1]).split()
    if _IMPORT.match(statement):
        return ask(_MEMBERS % owner).split() if owner else _modules(ask)
    if owner:
        return ask(f"print(*dir({owner}))").split()
    return [*ask(_GLOBALS).split(), *keyword.kwlist]


def _modules(ask: Ask) -> list[str]:
    listing = ask(f"exec({_MODULES!r}, {{}})").replace("Plus any modules on the filesystem", "")
    return [re.sub(r"(/__init__|\.m?py)$", "", name) for name in listing.split()]
