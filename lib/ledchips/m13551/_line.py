"""The M13551's line: a data pin, and the enable of the buffer behind it if there is one."""

from micropython import const

from .._ports.pins import claim, free, is_machine, output
from .._ports.processor import FAMILY

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .._types import Pin


class Line:
    """Takes the pins from whatever had them and releases the line, without driving it on the way."""

    def __init__(self, pin: "Pin", oe: "Pin | None") -> None:
        self.pin = claim(pin)
        try:
            self.oe = None if oe is None else claim(oe)
        except:
            free(self.pin)
            raise
        self._disable_input: Callable[[], None] | None = None
        self.release()
        if FAMILY.startswith("ESP32") and is_machine(pin):
            from .._ports.pads import route_to_gpio

            route_to_gpio(pin)  # only now, or the pad could show what an earlier program left in its GPIO
        elif FAMILY == "RP2350":
            from .._ports.pads import input_disabler

            disable_input = input_disabler(pin)
            disable_input()
            if is_machine(pin):  # its `init` turns the input on again, which `digitalio` never does
                self._disable_input = disable_input

    def release(self) -> None:
        """Leave the line undriven, with the pad's pulls off."""
        pin = self.pin
        if self.oe is None:
            pin.init(pin.IN, None)
        else:
            output(self.oe, 1)  # first, so that the buffer hides what the data pin does
            output(pin, 0)
        self.disable_input()

    def disable_input(self) -> None:
        """Turn the pad's input off where it must be, after something else has set the pin up."""
        if self._disable_input:
            self._disable_input()

    def close(self) -> None:
        """Give the pins back."""
        free(self.pin)
        free(self.oe)
