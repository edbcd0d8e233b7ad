"""CircuitPython's `digitalio`, over the simulated `machine`."""

import microcontroller
from machine import Pin


class Direction:
    INPUT, OUTPUT = Pin.IN, Pin.OUT


class Pull:
    UP, DOWN = Pin.PULL_UP, Pin.PULL_DOWN


class DigitalInOut:
    def __init__(self, pin: microcontroller.Pin) -> None:
        if not isinstance(pin, microcontroller.Pin):
            raise TypeError("pin must be of type Pin")
        self._pad = pin.pad
        self.switch_to_input()

    def __enter__(self) -> "DigitalInOut":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def switch_to_output(self, value: bool = False) -> None:
        self._pad.init(Pin.OUT, value=value)

    def switch_to_input(self, pull: "int | None" = None) -> None:
        self._pad.init(Pin.IN, pull)

    @property
    def direction(self) -> int:
        return self._pad._mode

    @direction.setter
    def direction(self, direction: int) -> None:
        if direction == Direction.OUTPUT:
            self.switch_to_output()
        else:
            self.switch_to_input()

    @property
    def pull(self) -> "int | None":
        return self._pad._pull

    @pull.setter
    def pull(self, pull: "int | None") -> None:
        if self.direction == Direction.OUTPUT:
            raise AttributeError("Pull not used when direction is output.")
        self.switch_to_input(pull)

    @property
    def value(self) -> bool:
        return bool(self._pad.value())

    @value.setter
    def value(self, level: bool) -> None:
        self._pad.value(level)

    def deinit(self) -> None:
        self.switch_to_input(Pull.DOWN)
