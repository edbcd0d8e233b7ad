"""What the M13551's two PIO back ends share: the pace of their state machine."""

from micropython import const

_PIO_CYCLES_A_BIT = const(4)
_SLACK_NS = const(40)  # keeps a jittering edge inside the datasheet's absolute maximum


class Paced:
    """The timing half of a `_backends.Wire` that sends in the background."""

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
