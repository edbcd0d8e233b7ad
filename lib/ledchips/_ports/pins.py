"""Pins of any runtime, in the shape of `machine.Pin`."""

import sys

from . import const
from .clock import sleep_ms

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from typing_extensions import TypeIs

    from .._types import DigitalInOut, InterruptPin, MachinePin, Pin

_WAKE_MS = const(10)  # after SDB rises. No datasheet gives a time; working drivers wait from 0 to 100 ms


def is_machine(pin: object) -> "TypeIs[InterruptPin]":
    """Whether this is a `machine.Pin`, or something made in its shape, such as an expander's pin."""
    # Blinka's board pins have methods of the same names, which take other arguments.
    return hasattr(pin, "init") and hasattr(pin, "value") and "adafruit_blinka" not in str(type(pin))


def check(name: str, pin: object) -> None:
    """Raise `TypeError` unless the argument called `name` is a pin of some runtime."""
    # A board's pin has nothing but its class to be known by, and small builds give classes no `__name__`.
    if not (is_machine(pin) or hasattr(pin, "switch_to_output") or "Pin" in str(type(pin))):
        raise TypeError("%s must be a pin, such as machine.Pin(2) or board.GP2, not %r" % (name, pin))


class _DigitalioPin:
    """A CircuitPython or Blinka pin. It wraps a `DigitalInOut`, which it makes if it is given a board's pin.

    `digitalio` is imported only where it is needed, since Blinka's refuses a host that it does not know.
    """

    IN = 0
    OUT = 1
    PULL_UP = 1

    def __init__(self, pin: "Pin") -> None:
        self._made = None
        if hasattr(pin, "switch_to_output"):
            self._io: DigitalInOut = pin  # type: ignore[assignment]
        else:
            import digitalio

            self._io = self._made = digitalio.DigitalInOut(pin)

    def init(self, mode: int, pull: "int | None" = None, *, value: int = 0) -> None:
        if mode == self.OUT:
            self._io.switch_to_output(value=bool(value))
        elif pull is None:
            self._io.switch_to_input(pull=None)
        else:
            import digitalio

            self._io.switch_to_input(pull=digitalio.Pull.UP)

    def value(self, level: "int | None" = None) -> "int | None":
        if level is None:
            return self._io.value
        self._io.value = bool(level)
        return None

    def free(self) -> None:
        """Give the pin back, unless the caller made the `DigitalInOut`."""
        if self._made is not None:
            self._made.deinit()
            self._made = None


def claim(pin: "Pin") -> "MachinePin":
    """Take a pin for our own use. The functions below take what this returns."""
    return pin if is_machine(pin) else _DigitalioPin(pin)


def free(pin: "MachinePin | None") -> None:
    """Undo `claim`."""
    if isinstance(pin, _DigitalioPin):
        pin.free()


def watch(pin: "InterruptPin", handler: "Callable[[InterruptPin], None] | None") -> None:
    """Call `handler` as a soft interrupt at both edges of a `machine.Pin`. None stops that."""
    both_edges = pin.IRQ_FALLING | pin.IRQ_RISING
    try:
        pin.irq(handler=handler, trigger=both_edges, hard=False)
    except TypeError:  # there is no choice: the ESP32 family has only soft interrupts, and nRF only hard ones
        if handler is None or sys.platform == "esp32":
            pin.irq(handler=handler, trigger=both_edges)
        else:
            from micropython import schedule

            pin.irq(handler=lambda pin: schedule(handler, pin), trigger=both_edges)


class ShutdownPin:
    """An I2C chip's SDB. It starts high, so that a chip that is lit stays lit."""

    def __init__(self, pin: "Pin") -> None:
        check("sdb", pin)
        self._given = pin
        self._pin: MachinePin | None = None
        self._raise()

    def on(self) -> None:
        """Raise the pin, and wait until the chip listens."""
        self._raise()
        sleep_ms(_WAKE_MS)

    def off(self) -> None:
        """Lower the pin. The chip is taken to be deaf until it rises."""
        if self._pin is not None:
            self._pin.value(0)

    def close(self) -> None:
        """Lower the pin, and give it back. `on()` takes it again."""
        self.off()
        free(self._pin)
        self._pin = None

    def _raise(self) -> None:
        if self._pin is None:
            self._pin = claim(self._given)
            self._pin.init(self._pin.OUT, None, value=1)  # given here, the level is set before the pad is driven
        self._pin.value(1)  # at first too: Blinka 9.1 on a Raspberry Pi 5 ends low, whatever level it was given
