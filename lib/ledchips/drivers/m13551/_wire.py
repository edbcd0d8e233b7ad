"""What a back end of the M13551 is, and what several share: the line, and the pace of a PIO state machine."""

from ._board import FAMILY, const
from ._pins import DigitalioPin, is_machine

if FAMILY.startswith("ESP32") or FAMILY == "RP2350":
    from ._pads import input_disabler, route_to_gpio

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Protocol

    from ._pins import Pin

    class Wire(Protocol):
        """Puts bytes on the line, bit 0 first. A bit is the line driven high or low, and then released."""

        background_us: int
        """How long a frame goes on after `send` returns."""

        frame_us: int
        """About how long a frame takes. It can change in `send`, so read it when it is needed."""

        @staticmethod
        def check(bits: int, freq: int) -> None:
            """Raise `ValueError` for a frame that this back end cannot send safely."""

        def __init__(self, pin: Pin, oe: Pin | None, freq: int, data: bytearray) -> None:
            """Take the pins and release the line. `OSError` means that another back end may still serve."""

        def send(self) -> None:
            """Send what `data` now holds, with no bit faster than `freq`."""

        def close(self) -> None:
            """Give back the pins and whatever else was taken."""


_PIO_CYCLES_A_BIT = const(4)
_SLACK_NS = const(40)  # keeps a jittering edge inside the datasheet's absolute maximum


def _claim(pin: "Pin") -> "Pin":
    return pin if is_machine(pin) else DigitalioPin(pin)


def _free(pin: "Pin") -> None:
    if isinstance(pin, DigitalioPin):
        pin.free()


def _output(pin: "Pin", level: int) -> None:
    """Drive a pin at `level`, with its pulls off, and take it back from any peripheral that had it."""
    pin.init(pin.OUT, None, value=level)  # given here, the level is set before the pad is driven
    pin.value(level)  # Blinka 9.1 on a Raspberry Pi 5 ends low, whatever level it was given


class Line:
    """Takes the pins from whatever had them and releases the line, without driving it on the way."""

    def __init__(self, pin: "Pin", oe: "Pin | None") -> None:
        self.pin = _claim(pin)
        try:
            self.oe = None if oe is None else _claim(oe)
        except:
            _free(self.pin)
            raise
        # Where a pad's input must be off, this is to be called whenever the pin has been set up.
        self.disable_input: Callable[[], None] | None = None
        self.release()
        if FAMILY.startswith("ESP32") and is_machine(pin):
            route_to_gpio(pin)  # only now, or the pad could show what an earlier program left in its GPIO
        elif FAMILY == "RP2350":
            disable_input = input_disabler(pin)
            disable_input()
            if is_machine(pin):  # its `init` turns the input on again, which `digitalio` never does
                self.disable_input = disable_input

    def release(self) -> None:
        """Leave the line undriven, with the pad's pulls off."""
        pin = self.pin
        if self.oe is None:
            pin.init(pin.IN, None)
        else:
            _output(self.oe, 1)  # first, so that the buffer hides what the data pin does
            _output(pin, 0)
        if self.disable_input:
            self.disable_input()

    def close(self) -> None:
        """Give the pins back."""
        _free(self.pin)
        _free(self.oe)


class Paced:
    """The timing half of a `Wire` that sends in the background."""

    # `_pace` sets these.
    background_us: int
    frame_us: int

    @staticmethod
    def check(bits: int, freq: int) -> None:
        """Any length is safe, since interrupts stay on."""

    def __init__(self, freq: int, data: bytearray) -> None:
        bit_ns = 1_000_000_000 // freq + 1 + _SLACK_NS
        self._max_rate = 1_000_000_000 // bit_ns
        self._data = data

    def _pace(self, cpu_hz: int) -> int:
        """Note the system clock, and return the state machine's frequency for it.

        A bit is a whole number of system cycles, so the fractional divider makes them all alike.
        """
        cycles_a_bit = cpu_hz // self._max_rate + 1
        rate = cpu_hz // cycles_a_bit
        ten_bytes_us = 80_000_000 // rate + 1  # ten keep the error small, and the product below a small int
        self.frame_us = (len(self._data) + 1) * ten_bytes_us // 10  # with a byte to spare
        self.background_us = self.frame_us
        self._cpu_hz = cpu_hz
        return _PIO_CYCLES_A_BIT * rate
