"""Gives a program CircuitPython's limits: no `machine`, no threads, and none of MicroPython's `time` functions."""

import builtins
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_ABSENT = ("machine", "_thread", "threading", "utime", "uasyncio")
_TIME = ("localtime", "mktime", "monotonic", "monotonic_ns", "sleep", "struct_time", "time")
_STAND_INS = ("analogio", "bitbangio", "busio", "digitalio", "microcontroller", "micropython")  # built on `machine`
_INTERPRETERS = getattr(sys, "stdlib_module_names", ("asyncio",))


def time_module() -> "Any":
    whole = sys.modules["time"]
    return type("time", (), {name: getattr(whole, name) for name in _TIME if hasattr(whole, name)})


def refuse(name: str) -> None:
    """Raise `ImportError` for a module that CircuitPython lacks."""
    if name in _ABSENT:
        raise ImportError("no module named '%s', since this runs as CircuitPython" % name)


def limit() -> None:
    real = builtins.__import__
    for name in _STAND_INS:
        real(name)
    time = time_module()

    def limited(name: str, scope: "Any" = None, local: "Any" = None, names: "Any" = (), level: int = 0) -> "Any":
        importer = scope.get("__name__", "").partition(".")[0] if scope else ""  # an older MicroPython does not say
        if not level and importer not in _INTERPRETERS and (scope or sys.implementation.name == "micropython"):
            refuse(name)
            if name == "time" and importer not in ("", "ledchips"):  # it picks a clock by `sys.implementation`
                return time
        return real(name, scope, local, names, level)

    builtins.__import__ = limited  # type: ignore[assignment]
