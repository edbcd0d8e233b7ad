"""CircuitPython's `digitalio`, over the simulated `machine`."""

import board
from machine import Pin


class Pull:
    UP, DOWN = Pin.PULL_UP, Pin.PULL_DOWN


class DigitalInOut:
    def __init__(self, pin: board.Pin) -> None:
        if not isinstance(pin, board.Pin):
            raise TypeError("pin must be of type Pin")
        self._pad = pin.pad
        self.switch_to_input()

    def switch_to_output(self, value: bool = False) -> None:
        self._pad.init(Pin.OUT, value=value)

    def switch_to_input(self, pull: "int | None" = None) -> None:
        self._pad.init(Pin.IN, pull)

    @property
    def value(self) -> bool:
        return bool(self._pad.value())

    @value.setter
    def value(self, level: bool) -> None:
        self._pad.value(level)

    def deinit(self) -> None:
        self.switch_to_input(Pull.DOWN)
