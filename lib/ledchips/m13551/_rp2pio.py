"""The M13551's back end for CircuitPython on RP2: the programs of `_wire_pio`, through `rp2pio`."""

import atexit
from array import array

from microcontroller import Pin, cpu, delay_us
from micropython import const
from rp2pio import StateMachine

from .._ports.gpio import input_disabler
from ._paced import Paced

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_EBUSY = const(16)

_DIRECT = (0x6001, 0xE181, 0xE080)  # out pins, 1;  set pindirs, 1 [1];  set pindirs, 0
_BUFFERED = (0x6001, 0xE100, 0xE001)  # out pins, 1;  set pins, 0 [1];  set pins, 1


class Wire(Paced):
    def __init__(self, pin: "Any", oe: "Any", freq: int, data: bytearray) -> None:
        super().__init__(freq, data)
        buffered = oe is not None
        gate = oe if buffered else pin
        if not (isinstance(pin, Pin) and isinstance(gate, Pin)):
            raise OSError(_EBUSY, "pio needs board pins, not a DigitalInOut")
        try:
            self._machine = StateMachine(
                array("H", _BUFFERED if buffered else _DIRECT),
                self._pace(cpu.frequency),
                first_out_pin=pin,
                initial_out_pin_direction=buffered,
                first_set_pin=gate,
                initial_set_pin_state=buffered,
                initial_set_pin_direction=buffered,
                auto_pull=True,
                pull_threshold=8,
            )
        except RuntimeError:
            raise OSError(_EBUSY, "no PIO state machine is free: deinit() a chain, or use another backend")
        input_disabler(pin)()
        self._at_exit = self._drain  # CircuitPython resets the PIO as code.py ends, which would cut the last frame
        atexit.register(self._at_exit)

    def send(self) -> None:
        if cpu.frequency != self._clock:
            self._machine.frequency = self._pace(cpu.frequency)
        self._machine.background_write(self._data)

    def close(self) -> None:
        atexit.unregister(self._at_exit)
        self._machine.deinit()

    def _drain(self) -> None:
        delay_us(self.background_us)
