"""Pins of any runtime, in the shape of `machine.Pin`."""

from micropython import const

from .._core.row import load
from .clock import sleep_us

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_WAKE_US = const(10_000)  # no datasheet gives a time; working drivers wait from 0 to 100 ms


def is_blinka(pin: "Any") -> bool:
    return "adafruit_blinka" in str(type(getattr(pin, "_pin", pin)))  # a DigitalInOut keeps its pin there


def is_machine(pin: "Any") -> bool:
    # Blinka's board pins have methods of the same names, which take other arguments.
    return hasattr(pin, "init") and hasattr(pin, "value") and not is_blinka(pin)


def check(name: str, pin: "Any") -> None:
    if not (is_machine(pin) or hasattr(pin, "switch_to_output") or "Pin" in type(pin).__name__):
        raise TypeError("%s must be a pin, such as machine.Pin(2) or board.GP2, not %r" % (name, pin))


def claim(pin: "Any") -> "Any":
    return pin if is_machine(pin) else load("_ports.digitalio_pin").Pin(pin)


def free(pin: "Any") -> None:
    """Undo `claim`."""
    if hasattr(pin, "free"):
        pin.free()


class Shutdown:
    """An I2C chip's SDB pin. The chip is taken to be deaf while it is low."""

    def __init__(self, pin: "Any", chip: "Any") -> None:
        check("sdb", pin)
        self._pin = pin = claim(pin)
        pin.init(pin.OUT, value=1)
        # If the board was reset under a lit chip, the old frame has just come back: cut it short.
        # The chip may not be listening yet, so the reset that counts comes after the wait.
        try:
            chip._set(chip._reset, 0)
        except OSError:
            pass

    def on(self) -> None:
        self._pin.value(1)
        sleep_us(_WAKE_US)

    def off(self) -> None:
        self._pin.value(0)

    def close(self) -> None:
        self.off()
        free(self._pin)
