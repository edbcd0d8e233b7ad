"""A user's own stand-ins, for what a board has and the simulator lacks, and the advice that leads to them.

They lie in a folder `stand_ins` beside the program, which is never deployed. A file there is a module, unless the
simulator has one of its name, as it has `machine`: then it adds to that.
"""

import re
from collections.abc import Iterable
from pathlib import Path

from . import paths, program

FOLDER = "stand_ins"
SUPPLIED = {path.stem for path in paths.GUEST.glob("[!_]*.py")}
YIELDING = {"board", "keypad", "supervisor", "watchdog", "wiring"}  # a firmware may well have modules of these names

_OF_A_BOARD = {
    *("aioble", "alarm", "audiocore", "audioio", "audiopwmio", "bluetooth", "countio", "dht", "displayio"),
    *("ds18x20", "esp", "esp32", "espnow", "framebuf", "neopixel", "neopixel_write", "network", "ntptime", "onewire"),
    *("pulseio", "pyb", "rainbowio", "rotaryio", "rp2", "rp2pio", "rtc", "socketpool", "storage", "touchio", "ulab"),
    *("usb_cdc", "usb_hid", "usb_midi", "wifi"),
}
_NO_MODULE = re.compile(r"[Nn]o module named '(\w+)'$")
_NO_NAME = re.compile(r"(?:import name|module.* has no attribute) '?(\w+)")
_IN_MODULE = re.compile(r"(?:from|module) '(\w+)'")
_PICOS_LIMITS = re.compile(
    r"bad (SCL|SDA|SCK|MOSI|MISO) pin|SPI\(2\) doesn't exist|[Ii]nvalid pins?|timeout (exceeds \d+|must be <= \d+)"
    r"|Timer doesn't exist|freq too small|Pin doesn't have ADC capabilities|I2C peripheral in use"
)


def read(folder: Path) -> dict[str, bytes]:
    """The stand-ins for the programs of a folder, by relative path."""
    top = folder / FOLDER
    files = (file for file in sorted(top.rglob("*.py")) if not file.name.startswith("."))
    return {file.relative_to(top).as_posix(): program.checked(file).encode() for file in files}


def advice(message: str, imports: Iterable[str] = ()) -> str | None:
    """How to supply what an `ImportError` or an `AttributeError` misses.

    MicroPython does not say in which module it missed a name, so that is looked up in the program's `imports`.
    """
    if (missing := _NO_MODULE.search(message)) and missing[1] in _OF_A_BOARD:
        return f"The simulator has no {missing[1]}: write your own, as {FOLDER}/{missing[1]}.py beside the program."
    if missing := _NO_NAME.search(message):
        name, owners = missing[1], _IN_MODULE.findall(message)
        owners = owners or sorted(each.partition(".")[0] for each in imports if each.partition(".")[2] == name)
        for owner in SUPPLIED.intersection(owners):
            return (
                f"The simulator has no {owner}.{name}: if your board has, "
                f"define {name} in {FOLDER}/{owner}.py beside the program."
            )
    return None


def advice_on_any_module(message: str) -> str | None:
    """For a missing module that is not known as a board's."""
    if missing := _NO_MODULE.search(message):
        return (
            f"Put {missing[1]}.py beside the program or in its lib folder. "
            f"If your board has it built in, write a stand-in as {FOLDER}/{missing[1]}.py."
        )
    return None


def is_a_picos_limit(message: str) -> bool:
    """Whether a `ValueError` is one that another board might not raise."""
    return bool(_PICOS_LIMITS.fullmatch(message))
