"""Which rules the program is held to, and the checks that the stand-ins share. The host sets the two flags."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__tracebackhide__ = True

board = False  # it is for MicroPython or CircuitPython, and not for Linux
pico = False  # it is for a Pico, whose pins, timers and watchdog have limits that other boards' have not
in_use: "dict[object, object]" = {}  # CircuitPython's pins and buses, and the object that has each


def whole(number: "Any") -> int:
    """An argument that a board takes only as an int."""
    if not isinstance(number, int):
        raise TypeError("can't convert %s to int" % type(number).__name__)
    return number


def spi_bus(pin: int, role: int) -> "int | None":
    """The bus that an RP2040 has on a pin, if there it is MISO (0), SCK (2) or MOSI (3), as `role` asks."""
    return pin >> 3 & 1 if pin & 3 == role else None


def i2c_bus(scl: int, sda: int) -> "int | None":
    """The bus that an RP2040 has on two pins, if it has one."""
    return sda >> 1 & 1 if scl & 1 and sda & 3 == (scl & 3) - 1 else None
