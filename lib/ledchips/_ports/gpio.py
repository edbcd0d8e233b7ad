"""The pin registers of the processors that `processor` knows.

Import this only where `FAMILY` is set: a small CircuitPython build cannot even compile these addresses.
"""

import sys

from micropython import const

from .pins import is_machine
from .processor import FAMILY

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .._types import Pin

if not FAMILY:
    raise ImportError("unknown GPIO registers")

_ENODEV = const(19)

# RP2350
_PADS_CLEAR = const(0x4003B004)  # GPIO0's pad, through the alias that clears bits
_PAD_IE = const(0x40)

# The ESP32 family: GPIO_FUNC0_OUT_SEL_CFG_REG, and the signal in it that means plain GPIO.
_ESP32_OUT_SEL = const(0x530)
_LATER_OUT_SEL = const(0x554)
_XTENSA_GPIO_SIGNAL = const(0x100)
_RISCV_GPIO_SIGNAL = const(0x80)

# The GPIO block's address, then offsets: output clear, output set, enable clear, enable set. The same four
# follow for pins from 32.
_ESP32_OFFSETS = b"\x0c\x08\x28\x24\x18\x14\x34\x30"
_BLOCK, _OFFSETS = {
    "RP2040": (0xD0000000, b"\x18\x14\x28\x24"),
    "RP2350": (0xD0000000, b"\x20\x18\x40\x38\x24\x1c\x44\x3c"),
    "ESP32": (0x3FF44000, _ESP32_OFFSETS),
    "ESP32S2": (0x3F404000, _ESP32_OFFSETS),
    "ESP32S3": (0x60004000, _ESP32_OFFSETS),
    "ESP32C2": (0x60004000, _ESP32_OFFSETS),
    "ESP32C3": (0x60004000, _ESP32_OFFSETS),
    "ESP32C6": (0x60091000, _ESP32_OFFSETS),
}[FAMILY]


def number(pin: "Pin") -> int:
    """A pin's GPIO number. `OSError` if it has none, as an expander's pin has not."""
    if is_machine(pin):
        text = str(pin)  # "Pin(GPIO2, mode=IN)" or "Pin(2)": MicroPython tells it in no other way
        name = text[4:].rstrip(")").split(",")[0]
        digits = name.replace("GPIO", "")
        if text.startswith("Pin(") and digits.isdigit():
            return int(digits)
    elif sys.implementation.name == "circuitpython":
        import microcontroller

        for gpio in range(48):
            if getattr(microcontroller.pin, "GPIO%d" % gpio, None) is pin:
                return gpio
    raise OSError(_ENODEV, '%r is not one of the processor\'s own pins: use backend="python"' % (pin,))


def registers(pin: "Pin") -> "tuple[list[int], int]":
    """The addresses that make a pin low, high, released and driven, and the mask to store there."""
    gpio = number(pin)
    if (FAMILY == "ESP32" and gpio >= 34) or (FAMILY == "ESP32S2" and gpio == 46):
        raise ValueError("%r is input only: use a pin that can drive" % pin)
    bank, bit = divmod(gpio, 32)
    offsets = _OFFSETS[4 * bank : 4 * bank + 4]
    return [_BLOCK + offset for offset in offsets], 1 << bit


def route_to_gpio(pin: "Pin") -> None:
    """Take a pad of the ESP32 family from the PWM, UART or I2C that last had it, without driving it.

    From MicroPython 1.26 only `init(OUT)` does that, and it would put a false bit on a released line.
    """
    if not (FAMILY.startswith("ESP32") and is_machine(pin)):
        return
    try:
        gpio = number(pin)
    except OSError:  # it has no pad
        return
    from machine import mem32

    out_sel = _ESP32_OUT_SEL if FAMILY == "ESP32" else _LATER_OUT_SEL
    signal = _RISCV_GPIO_SIGNAL if FAMILY.startswith("ESP32C") else _XTENSA_GPIO_SIGNAL
    mem32[_BLOCK + out_sel + 4 * gpio] = signal


def input_disabler(pin: "Pin") -> "Callable[[], None] | None":
    """A function to call whenever `pin` has been set up, or None if it needs none.

    It is for the RP2350's erratum E9: a released pad whose input is enabled can stick near 2.2 V.
    """
    if FAMILY != "RP2350":
        return None
    try:
        address = _PADS_CLEAR + 4 * number(pin)  # a long int, so it is worked out once
    except OSError:  # it has no pad
        return None
    if sys.implementation.name == "circuitpython":
        from memorymap import AddressRange

        def disable() -> None:
            AddressRange(start=address, length=4)[:] = bytes((_PAD_IE, 0, 0, 0))

    else:
        from machine import mem32

        def disable() -> None:
            mem32[address] = _PAD_IE

    return disable
