"""What the M13551's two PIO back ends share: the clock. Their programs take four PIO cycles a bit."""

from micropython import const

_SLACK_NS = const(40)  # keeps a jittering edge inside the datasheet's absolute maximum


class Paced:
    """`_wire_python` describes a back end's shape."""

    frame_us: int
    background_us: int  # set by `_pace`

    @staticmethod
    def check(bits: int, freq: int) -> None:
        pass

    def __init__(self, freq: int, data: bytearray) -> None:
        self._rate = 1_000_000_000 // (1_000_000_000 // freq + 1 + _SLACK_NS)
        self._data = data

    def _pace(self, clock: int) -> int:
        """The state machine's frequency at this system clock.

        A bit is a whole number of system cycles, so the fractional divider makes them all alike.
        """
        cycles = clock // self._rate + 1
        rate = clock // cycles
        self._clock, self.background_us = clock, (len(self._data) + 1) * (80_000_000 // rate + 1) // 10
        self.frame_us = self.background_us
        return 4 * rate
