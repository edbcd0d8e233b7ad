"""The M13551's back end for CircuitPython on RP2: the programs of `_pio`, through `rp2pio`."""

import atexit
from array import array

import microcontroller
from rp2pio import StateMachine

from ._board import FAMILY, const
from ._pins import number
from ._wire import Paced

if FAMILY == "RP2350":
    from ._pads import input_disabler

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._pins import Pin

_EBUSY = const(16)

_DIRECT = (0x6001, 0xE181, 0xE080)  # out pins, 1;  set pindirs, 1 [1];  set pindirs, 0
_BUFFERED = (0x6001, 0xE100, 0xE001)  # out pins, 1;  set pins, 0 [1];  set pins, 1


class Wire(Paced):
    """A `_wire.Wire` whose `send` only starts a background write."""

    def __init__(self, pin: "Pin", oe: "Pin | None", freq: int, data: bytearray) -> None:
        super().__init__(freq, data)
        buffered = oe is not None
        gate = pin if oe is None else oe
        if not (isinstance(pin, microcontroller.Pin) and isinstance(gate, microcontroller.Pin)):
            raise OSError(_EBUSY, "pio needs board pins, not a DigitalInOut")
        lower, upper = sorted((number(pin), number(gate)))
        if lower < 16 and upper >= 32:
            raise OSError(_EBUSY, "pio cannot reach a pin below 16 together with one from 32")
        # `rp2pio` knows a loaded program by its address, but does not keep it. Were it collected, another
        # program could be given that address, and would run these instructions.
        self._program = array("H", _BUFFERED if buffered else _DIRECT)
        frequency = self._pace(microcontroller.cpu.frequency)  # not below, where a full stack would seem a full PIO
        try:
            self._state_machine = StateMachine(
                self._program,
                frequency,
                first_out_pin=pin,
                out_pin_count=1,
                initial_out_pin_state=0,
                initial_out_pin_direction=buffered,
                first_set_pin=gate,
                set_pin_count=1,
                initial_set_pin_state=buffered,
                initial_set_pin_direction=buffered,
                auto_pull=True,
                pull_threshold=8,
                out_shift_right=True,
            )
        except RuntimeError:
            raise OSError(_EBUSY, "no PIO state machine is free: deinit() a chain, or use another backend")
        if FAMILY == "RP2350":
            disable_input = input_disabler(pin)
            disable_input()
        # CircuitPython resets the PIO as code.py ends, which would cut the last frame. `unregister` needs
        # the very object that was registered.
        self._at_exit = self._drain
        atexit.register(self._at_exit)

    def send(self) -> None:
        """Start a frame."""
        cpu_hz = microcontroller.cpu.frequency
        if cpu_hz != self._cpu_hz:
            self._state_machine.frequency = self._pace(cpu_hz)
        self._state_machine.background_write(once=self._data)

    def close(self) -> None:
        """Give back the state machine and its pins."""
        atexit.unregister(self._at_exit)
        self._state_machine.deinit()

    def _drain(self) -> None:
        microcontroller.delay_us(self.background_us)
