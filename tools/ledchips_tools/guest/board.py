"""CircuitPython's `board`, with a Pico's pin names."""

import busio
import machine


class Pin:
    def __init__(self, number: int) -> None:
        self.pad = machine.Pin(number)


globals().update({f"GP{number}": Pin(number) for number in range(29)})
SDA, SCL = globals()["GP4"], globals()["GP5"]
_bus = busio.I2C(SCL, SDA)


def I2C() -> busio.I2C:
    return _bus
