"""CircuitPython's `analogio`, over the simulated `machine`."""

import machine
import microcontroller


class AnalogIn:
    reference_voltage = 3.3

    def __init__(self, pin: microcontroller.Pin) -> None:
        self._converter = machine.ADC(pin.pad)

    @property
    def value(self) -> int:
        return self._converter.read_u16()

    def deinit(self) -> None:
        pass
