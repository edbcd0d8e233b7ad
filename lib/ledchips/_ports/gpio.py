"""Which microcontroller this is, and the facts about its pins that the M13551's back ends need."""

import sys

from micropython import const

from .pins import is_machine

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_ENODEV = const(19)
_PADS_CLEAR = const(0x4003B004)  # RP2350: GPIO0's pad, through the alias that clears bits
_PAD_IE = const(0x40)


def _identify(machine: str) -> str:
    """From "Pico 2 with RP2350" or "TinyS3 with ESP32-S3-FN8" to the family's name."""
    name = machine.upper().split(" WITH ")[-1].replace("-", "")
    if name in ("ESP32", "ESP32D0WD") or name.startswith("ESP32PICO"):
        return "ESP32"
    for family in ("RP2040", "RP2350", "ESP32S2", "ESP32S3", "ESP32C3", "ESP32C6"):
        if name.startswith(family) and not name.startswith("ESP32C61"):
            return family
    return ""


FAMILY = _identify(getattr(sys.implementation, "_machine", ""))


def number(pin: "Any") -> int:
    """A pin's GPIO number. `OSError` if it has none, as an expander's pin has not."""
    if is_machine(pin):
        text = str(pin)  # "Pin(GPIO2, mode=IN)" or "Pin(2)": MicroPython tells it in no other way
        digits = text[4:].replace("GPIO", "").replace(")", ",").split(",")[0]
        if text.startswith("Pin(") and digits.isdigit():
            return int(digits)
    elif sys.implementation.name == "circuitpython":
        import microcontroller

        for gpio in range(48):
            if getattr(microcontroller.pin, "GPIO%d" % gpio, None) is pin:
                return gpio
    raise OSError(_ENODEV, '%r is not one of the processor\'s own pins: use backend="python"' % (pin,))


def release(pin: "Any", oe: "Any") -> None:
    """Put `machine` pins in the idle state: the line undriven, with the pad's pulls off."""
    if oe is None:
        pin.init(pin.IN, None)
    else:
        oe.init(oe.OUT, None, value=1)
        pin.init(pin.OUT, None, value=0)


def input_disabler(pin: "Any") -> "Any":
    """A function to call whenever `pin` has been set up.

    It is for the RP2350's erratum E9: a released pad whose input is enabled can stick near 2.2 V.
    """
    try:
        address = FAMILY == "RP2350" and _PADS_CLEAR + 4 * number(pin)
    except OSError:
        address = False
    if not address:
        return lambda: None
    if sys.implementation.name == "circuitpython":
        from memorymap import AddressRange

        def disable() -> None:
            AddressRange(start=address, length=4)[:] = bytes((_PAD_IE, 0, 0, 0))

    else:
        from machine import mem32

        def disable() -> None:
            mem32[address] = _PAD_IE

    return disable
