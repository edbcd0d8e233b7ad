"""Which platform a program is written for, from the modules that it imports."""

import sys
from collections.abc import Iterable

NAMES = ("micropython", "circuitpython", "linux")
BOARDS = ("pico", "other")

# The modules of Python's library that a program always takes from the runtime, even if it brings one of that name.
BUILT_IN = {
    *("__future__", "array", "asyncio", "binascii", "builtins", "collections", "errno", "gc", "hashlib", "io", "json"),
    *("math", "os", "random", "re", "select", "struct", "sys", "time", "typing"),
}

_MICROPYTHON = {"machine", "utime", "uasyncio", "rp2", "esp32"}
_CIRCUITPYTHON = {
    *("board", "busio", "bitbangio", "digitalio", "analogio", "pwmio", "keypad", "microcontroller", "supervisor"),
}
_LINUX = {"smbus", "smbus2", "RPi", "gpiozero", "psutil", "fcntl", "signal", "subprocess"}
# Blinka has CircuitPython's modules too, so its programs are known by the rest of Python's library.
_NOT_IN_CIRCUITPYTHON = sys.stdlib_module_names - {
    *("__future__", "array", "asyncio", "atexit", "binascii", "builtins", "codeop", "collections", "errno", "gc"),
    *("getpass", "hashlib", "io", "ipaddress", "json", "locale", "math", "os", "random", "re", "select", "ssl"),
    *("struct", "sys", "time", "traceback", "types", "typing", "warnings", "zlib"),
}


def of(imports: Iterable[str]) -> str:
    return evident(imports) or "micropython"


def evident(imports: Iterable[str]) -> str | None:
    """The platform, if the imports are of one only."""
    packages = _packages(imports)
    if packages & _MICROPYTHON:
        return "micropython"
    if packages & _LINUX:
        return "linux"
    if packages & _CIRCUITPYTHON:
        return "linux" if packages & _NOT_IN_CIRCUITPYTHON else "circuitpython"
    return None


def is_a_pico(platform: str, board: str | None, imports: Iterable[str]) -> bool:
    """Whether a program is held to a Pico's limits. `board` is the user's choice, if there is one."""
    return platform != "linux" and (board == "pico" if board else not _packages(imports) & {"esp", "esp32", "pyb"})


def lacking(platform: str, imports: Iterable[str]) -> list[str]:
    """Those of the imports that belong to another platform than a board's."""
    foreign = _MICROPYTHON if platform == "circuitpython" else _CIRCUITPYTHON
    return sorted(_packages(imports) & (foreign | _LINUX))


def _packages(imports: Iterable[str]) -> set[str]:
    return {name.partition(".")[0] for name in imports}
