"""The M13551's back end for any port: pin methods, a bit at a time, with interrupts on."""

from micropython import const

from .._ports.clock import TICKS, sleep_us, ticks_ms
from .._ports.pins import is_blinka
from ._line import Line

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Pin


class Wire:
    """A `_backends.Wire` that is as fast as the runtime's calls, and at most as fast as `freq`."""

    background_us = 0

    @staticmethod
    def check(bits: int, freq: int) -> None:
        """Any length is safe, since interrupts stay on."""

    def __init__(self, pin: "Pin", oe: "Pin | None", freq: int, data: bytearray) -> None:
        if oe is None and is_blinka(pin):
            from warnings import warn

            warn("Blinka drives a pin low as it becomes an output, which spoils each 1: use oe=", stacklevel=4)
        self._data = data
        self._half_bit_us = (500_000 - 1) // freq + 2  # rounded up, and one more since a sleep counts whole ticks
        self.frame_us = 16 * len(data) * self._half_bit_us  # the sleeps alone, until a frame has been timed
        self._timed = False
        self._line = Line(pin, oe)

    def send(self) -> None:
        """Send a frame. The first is timed, since the calls take far longer than the sleeps on most boards."""
        if self._timed:
            self._shift_out()
            return
        start = ticks_ms()  # the one clock that is right over a whole frame on every runtime
        self._shift_out()
        elapsed_ms = (ticks_ms() - start) & TICKS
        self.frame_us = 1000 * (elapsed_ms + 1)
        self._timed = True

    def close(self) -> None:
        """Give the pins back."""
        self._line.close()

    def _shift_out(self) -> None:
        line = self._line
        pin = line.pin
        oe = line.oe
        half_bit_us = self._half_bit_us
        try:
            for byte in self._data:
                for shift in range(8):
                    bit = (byte >> shift) & 1
                    if oe is None:
                        pin.init(pin.OUT, None, value=bit)
                        sleep_us(half_bit_us)
                        line.release()
                    else:
                        pin.value(bit)
                        oe.value(0)
                        sleep_us(half_bit_us)
                        oe.value(1)
                    sleep_us(half_bit_us)
        except:  # Ctrl-C too
            line.release()
            raise
