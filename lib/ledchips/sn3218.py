"""The SN3218, also sold as the IS31FL3218: 18 channels over I2C."""

from ._core.checks import within
from ._core.i2c import I2CChip
from ._core.row import HELP
from ._ports import const
from .gamma import DEFAULT

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._types import Bus, Gamma, Pin

_ADDRESS = const(0x54)  # the datasheet's "1010 1000" includes the R/W bit

# Table 2. Register 00h, shutdown, is in `I2CChip`.
_PWM = const(0x01)  # to 12h
_LED_CONTROL = const(0x13)  # to 15h, six outputs each
_UPDATE = const(0x16)
_RESET = const(0x17)

_MIN_REXT = const(2000)  # the lowest that any of the family's datasheets allows
_MAX_REXT = const(1_000_000)


class SN3218(I2CChip):
    """`rext` is the resistor on R_EXT, in ohms.

    The chip starts awake and dark. With `reset=False` nothing is sent until the first `show()`, so one that
    is lit stays lit.
    """

    _help = HELP
    _shutdown_values = 0x00, 0x01
    _update_register = _UPDATE
    _gain = 1
    _size = 18
    _first = _PWM  # the registers of a whole frame, which runs on through the update
    _last = _UPDATE

    def __init__(
        self,
        i2c: "Bus",
        *,
        sdb: "Pin | None" = None,
        rext: float = 3300,
        reset: bool = True,
        gamma: "Gamma" = DEFAULT,
        brightness: float = 1,
        auto_write: bool = True,
    ) -> None:
        rext = within("rext", rext, _MIN_REXT, _MAX_REXT)
        self._count_milliamps = 76050 / (256 * rext)  # formulas 1 and 2: 58.5 x 1.3 V / R_EXT x PWM / 256
        super().__init__(self._size, gamma, brightness, auto_write)
        frame = bytearray(2 + self._last - self._first)
        frame[0] = self._first
        self._start_up(i2c, _ADDRESS, frame, sdb, _RESET if reset else 0)

    def _send_state(self, everything: bool) -> None:
        bits = self._outputs = self._enabled
        changed = False
        for register in range(_LED_CONTROL, _UPDATE):
            if everything or self._frame[register] != bits & 0x3F:  # the frame passes through these registers
                self._frame[register] = bits & 0x3F
                self._write(register, bits & 0x3F)
                changed = True
            bits >>= 6
        self._send_frame(everything, changed)


IS31FL3218 = SN3218
