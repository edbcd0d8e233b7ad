"""Which platform a program is written for, from the modules that it imports."""

from collections.abc import Iterable

NAMES = ("micropython", "circuitpython", "linux")

_MICROPYTHON = {"machine", "utime", "uasyncio", "rp2", "esp32"}
_CIRCUITPYTHON = {"board", "busio", "digitalio", "analogio", "pwmio", "microcontroller", "supervisor"}
# Blinka has CircuitPython's modules too, so a program for Linux is known by what no board has.
_LINUX = {
    *("smbus", "smbus2", "RPi", "gpiozero", "signal", "threading", "subprocess"),
    *("argparse", "atexit", "pathlib", "psutil"),
}


def of(imports: Iterable[str]) -> str:
    packages = {name.partition(".")[0] for name in imports}
    if packages & _MICROPYTHON:
        return "micropython"
    if packages & _LINUX:
        return "linux"
    return "circuitpython" if packages & _CIRCUITPYTHON else "micropython"
