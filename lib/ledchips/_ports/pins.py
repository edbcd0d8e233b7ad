"""Pins of any runtime, in the shape of `machine.Pin`."""

import sys

from . import CPYTHON, const
from .clock import TICKS, ticks_ms

if CPYTHON:
    from . import linux

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from typing_extensions import TypeIs

    from .._types import InterruptPin, MachinePin, Pin

_WAKE_MS = const(11)  # at least 10, after SDB rises. No datasheet gives a time; other drivers wait 0 to 100 ms


def is_machine(pin: object) -> "TypeIs[InterruptPin]":
    """Whether this is a `machine.Pin`, or something made in its shape, such as an expander's pin."""
    # Blinka's board pins have methods of the same names, which take other arguments.
    return hasattr(pin, "init") and hasattr(pin, "value") and "adafruit_blinka" not in str(type(pin))


def check(name: str, pin: object) -> None:
    """Raise `TypeError` unless the argument called `name` is a pin of some runtime."""
    # A board's pin has nothing but its class to be known by, and small builds give classes no `__name__`.
    if not (is_machine(pin) or hasattr(pin, "switch_to_output") or "Pin" in str(type(pin))):
        raise TypeError("%s must be a pin, such as machine.Pin(2) or board.GP2, not %r" % (name, pin))


def claim(pin: "Pin") -> "MachinePin":
    """Take a pin for our own use. The functions below take what this returns."""
    if is_machine(pin):
        return pin
    from .digitalio_pin import DigitalioPin  # only here, which spares MicroPython its heap

    return DigitalioPin(pin)


def free(pin: "MachinePin | None", given: "Pin") -> None:
    """Undo `claim`, which was given `given`."""
    if pin is not None and pin is not given:
        pin.free()  # type: ignore[attr-defined]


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


def same_wires(one: object, other: object) -> bool:
    """Whether two objects are one I2C bus. Programs often make a new object for each chip."""
    name = repr(one).split(", freq=")[0]
    if name.split("(")[0] in ("I2C", "SoftI2C"):  # `machine`'s, as "I2C(0" or "SoftI2C(scl=5, sda=4"
        return name == repr(other).split(", freq=")[0]
    return CPYTHON and linux.device_of(one) == linux.device_of(other)


class ShutdownPin:
    """An I2C chip's SDB. It starts high, so that a chip that is lit stays lit."""

    def __init__(self, pin: "Pin") -> None:
        check("sdb", pin)
        self._given = pin
        self._pin: MachinePin | None = None
        self._risen_at: int | None = None  # or None while it is low
        self.on(False)

    def on(self, wait: bool = True) -> None:
        """Raise the pin, and wait until the chip listens."""
        if self._pin is None:
            self._pin = claim(self._given)
            self._pin.init(self._pin.OUT, None, value=1)  # given here, the level is set before the pad is driven
        self._pin.value(1)  # at first too: Blinka 9.1 on a Raspberry Pi 5 ends low, whatever level it was given
        if self._risen_at is None:
            self._risen_at = ticks_ms()
        # No sleep, since in a callback that hands an ESP32 to a busy thread.
        while wait and (ticks_ms() - self._risen_at) & TICKS < _WAKE_MS:
            pass

    def off(self) -> None:
        """Lower the pin. The chip is taken to be deaf until it rises."""
        self._risen_at = None
        if self._pin is not None:
            self._pin.value(0)

    def close(self) -> None:
        """Lower the pin, and give it back. `on()` takes it again."""
        self.off()
        free(self._pin, self._given)
        self._pin = None
