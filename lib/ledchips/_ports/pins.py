"""Pins of any runtime, in the shape of `machine.Pin`."""

import sys

import micropython
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from typing_extensions import TypeIs

    from .._types import InterruptPin, MachinePin, Pin


def is_blinka(pin: object) -> bool:
    """Whether this is one of Blinka's board pins, or a `DigitalInOut` on one."""
    board_pin = getattr(pin, "_pin", pin)
    return "adafruit_blinka" in str(type(board_pin))


def is_machine(pin: object) -> "TypeIs[InterruptPin]":
    """Whether this is a `machine.Pin`, or something made in its shape, such as an expander's pin."""
    # Blinka's board pins have methods of the same names, which take other arguments.
    return hasattr(pin, "init") and hasattr(pin, "value") and not is_blinka(pin)


def check(name: str, pin: object) -> None:
    """Raise `TypeError` unless the argument called `name` is a pin of some runtime."""
    # A board's pin has nothing but its class to be known by, and small builds give classes no `__name__`.
    if not (is_machine(pin) or hasattr(pin, "switch_to_output") or "Pin" in str(type(pin))):
        raise TypeError("%s must be a pin, such as machine.Pin(2) or board.GP2, not %r" % (name, pin))


def claim(pin: "Pin") -> "MachinePin":
    """Take a pin for our own use. The functions below take what this returns."""
    if is_machine(pin):
        return pin
    from .digitalio_pin import DigitalioPin

    return DigitalioPin(pin)


def free(pin: "MachinePin | None") -> None:
    """Undo `claim`."""
    if pin is not None and hasattr(pin, "free"):
        pin.free()


def output(pin: "MachinePin", level: int) -> None:
    """Drive a pin at `level`, with its pulls off, and take it back from any peripheral that had it."""
    pin.init(pin.OUT, None, value=level)  # given here, the level is set before the pad is driven
    pin.value(level)  # Blinka 9.1 on a Raspberry Pi 5 ends low, whatever level it was given


def pulled_up_input(pin: "MachinePin") -> None:
    """Make a pin an input for an open-drain signal."""
    pin.init(pin.IN, pin.PULL_UP)


def watch(pin: "InterruptPin", handler: "Callable[[InterruptPin], None] | None") -> None:
    """Call `handler` as a soft interrupt at both edges of a `machine.Pin`. None stops that."""
    both_edges = pin.IRQ_FALLING | pin.IRQ_RISING
    try:
        pin.irq(handler=handler, trigger=both_edges, hard=False)
    except TypeError:  # there is no choice: the ESP32 family has only soft interrupts, and nRF only hard ones
        if handler is None or sys.platform == "esp32":
            pin.irq(handler=handler, trigger=both_edges)
        else:
            pin.irq(handler=lambda pin: micropython.schedule(handler, pin), trigger=both_edges)
