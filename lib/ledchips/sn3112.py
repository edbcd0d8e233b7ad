"""The SN3112-09 and SN3112-12: channels 3 to 14 of the SN3218's register map."""

from ._core.row import HELP
from ._ports import const
from .gamma import DEFAULT
from .sn3218 import SN3218

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._types import Bus, Gamma, Pin


# Where its table differs from the SN3218's.
_PWM = const(0x04)  # to 0Ch, or on the -12 to 0Fh
_LED_CONTROL = const(0x13)  # OUT1 to OUT3 in bits 3 to 5; then OUT4 to OUT9 in 14h, and on the -12 the rest in 15h


class SN3112(SN3218):
    """`channels` is 9 for the -09 and 12 for the -12. The rest is as for the SN3218."""

    _help = HELP
    _first = _PWM

    def __init__(
        self,
        i2c: "Bus",
        *,
        sdb: "Pin | None" = None,
        rext: float = 3300,
        channels: int = 9,
        reset: bool = True,
        gamma: "Gamma" = DEFAULT,
        brightness: float = 1,
        auto_write: bool = True,
    ) -> None:
        if channels not in (9, 12):
            raise ValueError("channels must be 9 or 12, not %r" % (channels,))
        self._size = int(channels)
        # A frame stops short of the update, since the registers between are unlisted.
        self._last = _PWM + self._size - 1
        super().__init__(
            i2c, sdb=sdb, rext=rext, reset=reset, gamma=gamma, brightness=brightness, auto_write=auto_write
        )

    def _send_state(self, everything: bool) -> None:
        enabled = self._enabled
        changed = enabled ^ self._outputs
        self._outputs = enabled
        if everything or changed & 0x007:
            self._write(_LED_CONTROL, (enabled & 0x007) << 3)
        if everything or changed & 0x1F8:
            self._write(_LED_CONTROL + 1, (enabled & 0x1F8) >> 3)
        if self._size == 12 and (everything or changed & 0xE00):
            self._write(_LED_CONTROL + 2, enabled >> 9)
        self._send_frame(everything, changed != 0)
