"""The M13551's back end for any port: pin methods, a bit at a time, with interrupts on."""

from ._board import CIRCUITPYTHON, CPYTHON, const, sleep_us, stamp, us_since
from ._pins import is_blinka
from ._wire import Line

if CPYTHON:
    from warnings import warn

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._pins import Pin

_CLOCK_ERROR_US = 2000 if CIRCUITPYTHON else 2  # by which `us_since` falls short


class Wire:
    """A `_wire.Wire` that is as fast as the runtime's calls, and at most as fast as `freq`."""

    background_us = 0

    @staticmethod
    def check(bits: int, freq: int) -> None:
        """Any length is safe, since interrupts stay on."""

    def __init__(self, pin: "Pin", oe: "Pin | None", freq: int, data: bytearray) -> None:
        if CPYTHON and oe is None and is_blinka(pin):
            warn("Blinka drives a pin low as it becomes an output, which spoils each 1: use oe=", stacklevel=5)
        self._data = data
        self._half_bit_us = (500_000 - 1) // freq + 2  # rounded up, and one more since a sleep counts whole ticks
        self.frame_us = 16 * len(data) * self._half_bit_us  # the sleeps alone, until a frame has been timed
        self._timed = False
        self._line = Line(pin, oe)

    def send(self) -> None:
        """Send a frame. The first is timed, since the calls take far longer than the sleeps on most boards."""
        pin, oe = self._line.pin, self._line.oe
        disable_input = self._line.disable_input
        half_bit_us = self._half_bit_us
        start = 0 if self._timed else stamp()
        try:
            for byte in self._data:
                for shift in range(8):
                    bit = (byte >> shift) & 1
                    if oe is None:
                        pin.init(pin.OUT, None, value=bit)
                        sleep_us(half_bit_us)
                        pin.init(pin.IN, None)
                        if disable_input:
                            disable_input()
                    else:
                        pin.value(bit)
                        oe.value(0)
                        sleep_us(half_bit_us)
                        oe.value(1)
                    sleep_us(half_bit_us)
        except:  # Ctrl-C too
            self._line.release()
            raise
        if not self._timed:
            self.frame_us = max(self.frame_us, us_since(start) + _CLOCK_ERROR_US)
            self._timed = True

    def close(self) -> None:
        """Give the pins back."""
        self._line.close()
