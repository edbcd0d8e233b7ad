"""The SN3218, also sold as the IS31FL3218: 18 channels over I2C."""

from micropython import const

from ._core.chip import DEFAULT
from ._core.i2c_chip import I2CChip
from ._core.row import load

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_ADDRESS = const(0x54)  # the datasheet's "1010 1000" includes the R/W bit
_PWM = const(0x01)
_LED_CONTROL = const(0x13)  # to 15h, six outputs each
_UPDATE = const(0x16)
_RESET = const(0x17)

_MIN_REXT = const(2000)  # the lowest that any of the family's datasheets allows
_MAX_REXT = const(1_000_000)

_ENABLES = const(1)  # where the settings keep the three LED control registers


class SN3218(I2CChip):
    """`rext` is the resistor on R_EXT, in ohms. The chip starts awake and dark."""

    _power = b"\x00\x01"
    _update = _UPDATE
    _reset = _RESET
    _size = 18
    _first = 0  # where OUT1 is in the register map

    def __init__(
        self,
        i2c: "Any",
        *,
        sdb: "Any" = None,
        rext: float = 3300,
        gamma: "Any" = DEFAULT,
        brightness: float = 1.0,
        auto_write: bool = True,
    ) -> None:
        if type(rext) is not int or not _MIN_REXT <= rext <= _MAX_REXT:
            rext = load("_core.checks").within("rext, in ohms,", rext, _MIN_REXT, _MAX_REXT)
        self._unit = 76050 / 256 / rext  # formulas 1 and 2: 58.5 x 1.3 V / R_EXT x PWM / 256
        super().__init__(self._size, _ENABLES + 3, gamma, brightness, auto_write)
        # With all 18, one write runs from the PWM registers through the update register.
        frame = bytearray(1 + (self._size if self._first else _UPDATE))
        frame[0] = _PWM + self._first
        self._connect(i2c, _ADDRESS, sdb, frame)

    def _mask(self, data: bytearray) -> int:
        return (data[_ENABLES] | data[_ENABLES + 1] << 6 | data[_ENABLES + 2] << 12) >> self._first

    def _enable(self, value: int) -> None:
        value <<= self._first
        data = self._wanted
        data[_ENABLES], data[_ENABLES + 1], data[_ENABLES + 2] = value & 63, value >> 6 & 63, value >> 12

    def _configure(self, force: bool) -> None:
        self._send(_ENABLES, b"\x13\x14\x15" if self._size > 9 else b"\x13\x14", force)  # no 15h on the SN3112-09
        if not self._first:
            for i in range(3):
                self._frame[_LED_CONTROL + i] = self._written[_ENABLES + i]


IS31FL3218 = SN3218
