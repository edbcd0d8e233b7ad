"""CircuitPython's `digitalio`, over the simulated `machine`."""

import _claims
import _rules
import microcontroller
from machine import Pin

__tracebackhide__ = True


class Direction:
    INPUT, OUTPUT = Pin.IN, Pin.OUT


class Pull:
    UP, DOWN = Pin.PULL_UP, Pin.PULL_DOWN


class DigitalInOut(_claims.Owner):  # type: ignore[misc]
    def __init__(self, pin: microcontroller.Pin) -> None:
        _claims.check_free("pin", pin)
        self._claim(pin)
        self._pad = pin.pad
        self.switch_to_input()

    def switch_to_output(self, value: bool = False) -> None:
        self._check_open()
        self._pad.init(Pin.OUT, value=value)

    def switch_to_input(self, pull: "int | None" = None) -> None:
        self._check_open()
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
        self._check_open()
        return bool(self._pad.value())

    @value.setter
    def value(self, level: bool) -> None:
        self._check_open()
        if _rules.board and self.direction == Direction.INPUT:
            raise AttributeError("Cannot set value when direction is input.")
        self._pad.value(level)

    def deinit(self) -> None:
        if not self._closed:
            self.switch_to_input(Pull.DOWN)
        super().deinit()
