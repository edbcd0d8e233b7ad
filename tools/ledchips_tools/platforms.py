"""Which platform a program is written for, from the modules that it imports."""

import sys
from collections.abc import Iterable

NAMES = ("micropython", "circuitpython", "linux")

_MICROPYTHON = {"machine", "utime", "uasyncio", "rp2", "esp32"}
_CIRCUITPYTHON = {"board", "busio", "digitalio", "analogio", "pwmio", "microcontroller", "supervisor"}
_LINUX = {"smbus", "smbus2", "RPi", "gpiozero", "psutil", "fcntl", "signal", "subprocess"}
# Blinka has CircuitPython's modules too, so its programs are known by the rest of Python's library.
_NOT_IN_CIRCUITPYTHON = sys.stdlib_module_names - {
    *("__future__", "array", "asyncio", "atexit", "binascii", "builtins", "codeop", "collections", "errno", "gc"),
    *("getpass", "hashlib", "io", "ipaddress", "json", "locale", "math", "os", "random", "re", "select", "ssl"),
    *("struct", "sys", "time", "traceback", "types", "typing", "warnings", "zlib"),
}


def of(imports: Iterable[str]) -> str:
    packages = {name.partition(".")[0] for name in imports}
    if packages & _MICROPYTHON:
        return "micropython"
    if packages & _LINUX:
        return "linux"
    if packages & _CIRCUITPYTHON:
        return "linux" if packages & _NOT_IN_CIRCUITPYTHON else "circuitpython"
    return "micropython"
