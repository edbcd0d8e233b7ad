"""CircuitPython's `analogio`, over the simulated `machine`."""

import _claims
import _rules
import machine
import microcontroller

__tracebackhide__ = True


class AnalogIn(_claims.Owner):  # type: ignore[misc]
    reference_voltage = 3.3

    def __init__(self, pin: microcontroller.Pin) -> None:
        _claims.check_free("pin", pin)
        if _rules.pico and pin.pad._number < 26:
            raise ValueError("Invalid pin")
        self._converter = machine.ADC(pin.pad)
        self._claim(pin)

    @property
    def value(self) -> int:
        self._check_open()
        return self._converter.read_u16()
