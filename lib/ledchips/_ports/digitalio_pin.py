"""A CircuitPython or Blinka pin, in the shape of `machine.Pin`."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


class Pin:
    IN, OUT, PULL_UP = 0, 1, 1

    def __init__(self, pin: "Any") -> None:
        self._ours = not hasattr(pin, "switch_to_output")
        if self._ours:
            from digitalio import DigitalInOut

            pin = DigitalInOut(pin)
        self._io = pin

    def init(self, mode: int, pull: "int | None" = None, value: int = 0) -> None:
        if mode == Pin.OUT:
            self._io.switch_to_output(value=bool(value))
        elif pull:
            from digitalio import Pull

            self._io.switch_to_input(pull=Pull.UP)
        else:
            self._io.switch_to_input()

    def value(self, level: "int | None" = None) -> "Any":
        if level is None:
            return self._io.value
        self._io.value = bool(level)

    def free(self) -> None:
        """Give the pin back, unless the caller made the `DigitalInOut`."""
        if self._ours:
            self._ours = False
            self._io.deinit()
