"""Pins of any runtime, in the shape of `machine.Pin`."""

from ._board import CIRCUITPYTHON, const

if CIRCUITPYTHON:
    import microcontroller

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, TypeAlias

    Pin: TypeAlias = Any  # a `machine.Pin`, a pin from `board`, or a `DigitalInOut`

_ENODEV = const(19)


def is_blinka(pin: "Pin") -> bool:
    """Whether this is one of Blinka's board pins, or a `DigitalInOut` on one."""
    return "adafruit_blinka" in str(type(getattr(pin, "_pin", pin)))


def is_machine(pin: "Pin") -> bool:
    """Whether this is a `machine.Pin`, or something made in its shape, such as an expander's pin."""
    # Blinka's board pins have methods of the same names, which take other arguments.
    return hasattr(pin, "init") and hasattr(pin, "value") and not is_blinka(pin)


def check(name: str, pin: object) -> None:
    """Raise `TypeError` unless the argument called `name` is a pin of some runtime."""
    # A board's pin has nothing but its class to be known by, and small builds give classes no `__name__`.
    if not (is_machine(pin) or hasattr(pin, "switch_to_output") or "Pin" in str(type(pin))):
        raise TypeError("%s must be a pin, such as machine.Pin(2) or board.GP2, not %r" % (name, pin))


def number(pin: "Pin") -> int:
    """A pin's GPIO number, for code that goes to the registers. `OSError` if it has none, as an expander's has not."""
    if is_machine(pin):
        text = str(pin)  # "Pin(GPIO2, mode=IN)" or "Pin(2)": MicroPython tells it in no other way
        name = text[4:].rstrip(")").split(",")[0]
        digits = name.replace("GPIO", "")
        if text.startswith("Pin(") and digits.isdigit():
            return int(digits)
    elif CIRCUITPYTHON:
        for gpio in range(48):
            if getattr(microcontroller.pin, "GPIO%d" % gpio, None) is pin:
                return gpio
    raise OSError(_ENODEV, '%r is not one of the processor\'s own pins: use backend="python"' % (pin,))


class DigitalioPin:
    """A CircuitPython or Blinka pin, with no pulls. It wraps a `DigitalInOut`, which it makes of a board's pin."""

    IN = 0
    OUT = 1

    def __init__(self, pin: "Pin") -> None:
        self._made = not hasattr(pin, "switch_to_output")
        if self._made:
            import digitalio  # only here, since Blinka's refuses a host that it does not know

            pin = digitalio.DigitalInOut(pin)
        self._io = pin

    def init(self, mode: int, pull: None, *, value: int = 0) -> None:
        if mode == self.OUT:
            self._io.switch_to_output(value=bool(value))
        else:
            self._io.switch_to_input(pull=None)

    def value(self, level: int) -> None:
        self._io.value = bool(level)

    def free(self) -> None:
        """Give the pin back, unless the caller made the `DigitalInOut`."""
        if self._made:
            self._io.deinit()
