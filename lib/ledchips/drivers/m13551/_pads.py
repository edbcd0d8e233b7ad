"""What firmware leaves undone when it makes a pin an input, on the ESP32 family and the RP2350.

Only those import this: a small CircuitPython build could not even compile the addresses.
"""

from ._board import CIRCUITPYTHON, FAMILY, const
from ._pins import number

if CIRCUITPYTHON:
    if FAMILY == "RP2350":
        from memorymap import AddressRange
else:
    from machine import mem32

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from ._pins import Pin

# RP2350
_PADS_CLEAR = const(0x4003B004)  # GPIO0's pad, through the alias that clears bits
_PAD_IE = const(0x40)


def route_to_gpio(pin: "Pin") -> None:
    """Take a `machine.Pin` of the ESP32 family from the PWM, UART or I2C that last had it, without driving it.

    From MicroPython 1.26 only `init(OUT)` does that, and it would put a false bit on a released line.
    """
    # GPIO_FUNC0_OUT_SEL_CFG_REG, and the signal in it that means plain GPIO
    first_register, signal = {
        "ESP32": (0x3FF44530, 0x100),
        "ESP32S2": (0x3F404554, 0x100),
        "ESP32S3": (0x60004554, 0x100),
        "ESP32C2": (0x60004554, 0x80),
        "ESP32C3": (0x60004554, 0x80),
        "ESP32C6": (0x60091554, 0x80),
    }[FAMILY]
    try:
        mem32[first_register + 4 * number(pin)] = signal
    except OSError:  # an expander's pin has no pad
        pass


def input_disabler(pin: "Pin") -> "Callable[[], None]":
    """A function to call whenever a pin of an RP2350 has been set up.

    It is for erratum E9: a released pad whose input is enabled can stick near 2.2 V.
    """
    try:
        address = _PADS_CLEAR + 4 * number(pin)  # a long int, so it is worked out once
    except OSError:  # an expander's pin has no pad
        return lambda: None

    def disable() -> None:
        if CIRCUITPYTHON:
            AddressRange(start=address, length=4)[:] = bytes((_PAD_IE, 0, 0, 0))
        else:
            mem32[address] = _PAD_IE

    return disable
