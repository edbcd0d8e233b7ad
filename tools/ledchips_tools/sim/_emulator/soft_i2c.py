"""Decodes I2C that firmware bit-bangs on two pins: `SoftI2C`, `bitbangio` and every `scan()`."""

from collections.abc import Callable

from ..bus import Bus


class SoftI2C:
    def __init__(self, bus: Bus, set_sda: Callable[[bool], None]) -> None:
        self._bus = bus
        self._set_sda = set_sda
        self._sda = self._scl = True
        self._bits: list[bool] | None = None  # None outside a transfer
        self._addressed = False

    def update(self, sda: bool, scl: bool, now: int) -> None:
        """Take the levels that the controller now gives the lines."""
        if scl and self._scl and sda != self._sda:
            self._bits = None if sda else []  # stop, or start
            self._addressed = False
        elif self._bits is not None and scl and not self._scl:
            self._bits.append(sda)
        elif self._bits is not None and self._scl and not scl:
            if len(self._bits) == 8:
                self._answer(sum(bit << 7 - i for i, bit in enumerate(self._bits)), now)
            elif len(self._bits) == 9:
                self._set_sda(True)
                self._bits = []
        self._sda, self._scl = sda, scl

    def _answer(self, byte: int, now: int) -> None:
        if self._addressed:
            acknowledged = self._bus.write(byte, now)
        else:
            acknowledged = self._addressed = self._bus.start(byte >> 1, bool(byte & 1), now)
        self._set_sda(not acknowledged)
        if not acknowledged:
            self._bits = None
