"""Which of the processor's GPIOs a pin is, for code that goes past the firmware to the registers."""

import sys

from micropython import const

from .pins import is_machine

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Pin

_ENODEV = const(19)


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
