"""The M13551's back end for any port: pin methods, a bit at a time, with interrupts on."""

from micropython import const

from .._ports.clock import sleep_us
from .._ports.gpio import input_disabler, release
from .._ports.pins import claim, free, is_blinka

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


class Wire:
    """Every back end has this shape. `send` puts `data` on the wire, bit 0 of each byte first."""

    background_us = 0  # how long a frame goes on after `send` returns

    @staticmethod
    def check(bits: int, freq: int) -> None:
        """Refuse a frame that this back end cannot send safely."""

    def __init__(self, pin: "Any", oe: "Any", freq: int, data: bytearray) -> None:
        if oe is None and is_blinka(pin):
            from warnings import warn

            warn("Blinka drives a pin low as it becomes an output, which spoils each 1: use oe=", stacklevel=3)
        self._disable_input = input_disabler(pin)
        self._data = data
        self._half_us = (500_000 - 1) // freq + 2  # rounded up, and one more since a sleep counts whole ticks
        self.frame_us = 16 * len(data) * self._half_us
        self._pin = claim(pin)
        try:
            self._oe = None if oe is None else claim(oe)
        except:
            free(self._pin)
            raise
        self._rest()

    def send(self) -> None:
        pin, oe = self._pin, self._oe
        half = self._half_us
        try:
            for byte in self._data:
                for shift in range(8):
                    if oe is None:
                        pin.init(pin.OUT, None, value=byte >> shift & 1)
                        sleep_us(half)
                        self._rest()
                    else:
                        pin.value(byte >> shift & 1)
                        oe.value(0)
                        sleep_us(half)
                        oe.value(1)
                    sleep_us(half)
        except:
            self._rest()
            raise

    def close(self) -> None:
        free(self._pin)
        free(self._oe)

    def _rest(self) -> None:
        release(self._pin, self._oe)
        self._disable_input()
